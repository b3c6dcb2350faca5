/* Chooses a device. Opening one loads its driver, so only those that may be the answer are. */
#include "common/headless.h"

#include <ctype.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/egl_device.h"
#include "common/failure.h"

struct headless {
    egl_context context;
    headless_device device, unusable_hardware;
};

/* EGL's devices and then, at items[count], Mesa's own choice. */
typedef struct candidates {
    egl_device items[HEADLESS_MAX_DEVICES];
    uint32_t count;
} candidates;

static candidates find_candidates(void) {
    candidates all = {0};
    all.count = egl_list_devices(all.items);
    return all;
}

static bool open_at(const candidates *all, uint32_t index, headless *gl) {
    const bool opened = egl_open(all->items[index], &gl->context, &gl->device);
    gl->device.index = index;
    return opened;
}

static bool contains_in_any_case(const char *text, const char *part) {
    for (;; text++) {
        size_t i = 0;
        while (part[i] && tolower((unsigned char)text[i]) == tolower((unsigned char)part[i])) i++;
        if (!part[i]) return true;
        if (!*text) return false;
    }
}

/* Mesa takes 1, true and yes. */
static bool user_wants_software(void) {
    const char *value = getenv("LIBGL_ALWAYS_SOFTWARE");
    return value && *value && strchr("1tTyY", *value);
}

static bool user_steers_mesa(void) {
    static const char *const names[] = {"GALLIUM_DRIVER", "MESA_LOADER_DRIVER_OVERRIDE",
                                        "DRI_PRIME"};
    for (uint32_t i = 0; i < LW_COUNT(names); i++) {
        const char *value = getenv(names[i]);
        if (value && *value) return true;
    }
    return false;
}

static bool open_software(const candidates *all, headless *gl) {
    for (uint32_t i = 0; i < all->count; i++)
        if (all->items[i].software && open_at(all, i, gl)) return true;
    return false;
}

static bool open_hardware(const candidates *all, headless *gl) {
    for (uint32_t i = 0; i < all->count; i++) {
        if (all->items[i].software) continue;
        if (!open_at(all, i, gl)) {
            if (!gl->unusable_hardware.problem) gl->unusable_hardware = gl->device;
        } else if (gl->device.software) {
            egl_close(gl->context);
        } else {
            return true;
        }
    }
    return false;
}

/* Mesa's own choice comes last unless the user steers it: beside another maker's driver it is
 * llvmpipe. */
static bool open_default(const candidates *all, headless *gl) {
    if (user_wants_software() && open_software(all, gl)) return true;
    if (user_steers_mesa() && open_at(all, all->count, gl)) return true;
    return open_hardware(all, gl) || open_software(all, gl) || open_at(all, all->count, gl);
}

/* A longer number is a part of a name, such as 4090. */
static bool is_index(const char *choice) {
    const size_t digits = strspn(choice, "0123456789");
    return digits > 0 && digits <= 2 && !choice[digits];
}

static bool is_chosen(const headless_device *device, const char *choice) {
    return is_index(choice) ? strtoul(choice, NULL, 10) == device->index
                            : contains_in_any_case(device->name, choice);
}

static bool open_chosen(const candidates *all, const char *choice, headless *gl) {
    for (uint32_t i = 0; i <= all->count; i++) {
        if (is_index(choice) && strtoul(choice, NULL, 10) != i) continue;
        /* Mesa's own choice is listed, and can be asked for, only where it is the default. */
        if (!(i < all->count ? open_at(all, i, gl) : open_default(all, gl))) continue;
        if (is_chosen(&gl->device, choice)) return true;
        egl_close(gl->context);
    }
    return false;
}

static void list_devices(const candidates *all, headless_devices *out) {
    headless gl = {0};
    for (out->count = 0; out->count < all->count; out->count++) {
        if (open_at(all, out->count, &gl)) egl_close(gl.context);
        out->items[out->count] = gl.device;
    }
    out->default_index = out->count;
    if (!open_default(all, &gl)) return;
    egl_close(gl.context);
    out->default_index = gl.device.index;
    if (gl.device.index == all->count) out->items[out->count++] = gl.device;
}

static void append_devices(const headless_devices *devices, lw_error *err) {
    for (uint32_t i = 0; err && i < devices->count; i++) {
        const headless_device *device = &devices->items[i];
        const size_t used = strlen(err->message);
        snprintf(err->message + used, sizeof err->message - used, "\n  %u: %s (%s%s)", i,
                 device->name,
                 device->problem    ? "unusable: "
                 : device->software ? "software"
                                    : "hardware",
                 device->problem ? device->problem : "");
    }
}

static lw_result refuse_all(lw_error *err) {
    return FAILURE(err, LW_ERR_GL, "no EGL driver offers OpenGL 4.1 core. " GL_INSTALL_HINT);
}

static lw_result refuse_choice(const headless_devices *devices, const char *choice, lw_error *err) {
    if (!choice || devices->default_index == devices->count) return refuse_all(err);
    for (uint32_t i = 0; i < devices->count; i++)
        if (is_chosen(&devices->items[i], choice))
            return FAILURE(err, LW_ERR_GL, "device %u cannot be used. The devices are:", i);
    return FAILURE(err, LW_ERR_NOT_FOUND, "there is no device \"%.60s\". The devices are:", choice);
}

lw_result headless_open_device(const char *choice, headless **out, lw_error *err) {
    *out = NULL;
    headless *gl = calloc(1, sizeof *gl);
    if (!gl) return OUT_OF_MEMORY(err);
    const candidates all = find_candidates();
    if (choice ? open_chosen(&all, choice, gl) : open_default(&all, gl)) {
        *out = gl;
        return LW_OK;
    }
    free(gl);
    headless_devices devices;
    list_devices(&all, &devices);
    const lw_result result = refuse_choice(&devices, choice, err);
    append_devices(&devices, err);
    return result;
}

lw_result headless_open(headless **out, lw_error *err) {
    return headless_open_device(NULL, out, err);
}

void headless_close(headless *gl) {
    if (gl) egl_close(gl->context);
    free(gl);
}

const headless_device *headless_device_of(const headless *gl) {
    return &gl->device;
}

const headless_device *headless_unusable_hardware(const headless *gl) {
    return gl->device.software && gl->unusable_hardware.problem ? &gl->unusable_hardware : NULL;
}

lw_result headless_list_devices(headless_devices *out, lw_error *err) {
    const candidates all = find_candidates();
    list_devices(&all, out);
    return out->default_index < out->count ? LW_OK : refuse_all(err);
}
