/* Preloaded, it presents the devices that MOCK_EGL_DEVICES lists, as KIND:NAME with commas between.
 * Whichever is opened, Mesa's surfaceless platform does the drawing.
 *
 *   software    the real one           gpu     hardware that works
 *   driverless  will not initialise    old     hardware with OpenGL 3.3
 *   emulated    hardware to EGL, which then draws in software
 *
 * The surfaceless platform gives the real one, as it does beside an older NVIDIA driver. Each
 * display that is initialised adds a line to the file egl.log. */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EGL_NO_X11
#define EGLAPI __attribute__((visibility("default")))
#include <EGL/egl.h>
#include <EGL/eglext.h>

#define REAL(function) (__extension__(__typeof__(function) *) dlsym(RTLD_NEXT, #function))

enum { GL_RENDERER = 0x1F01, GL_VERSION = 0x1F02, DEVICE_RENDERER = 0x335F };

typedef struct device {
    char kind[16], name[64];
} device;

static device devices[8];
static const device *current; /* NULL on the surfaceless platform */

static bool is_kind(const device *candidate, const char *kind) {
    return candidate && strcmp(candidate->kind, kind) == 0;
}

static EGLBoolean query_devices(EGLint most, EGLDeviceEXT *out, EGLint *count) {
    const char *list = getenv("MOCK_EGL_DEVICES");
    for (*count = 0; list && *list && *count < most && *count < 8; ++*count) {
        device *each = out[*count] = &devices[*count];
        sscanf(list, "%15[^:,]:%63[^,]", each->kind, each->name);
        list += strcspn(list, ",");
        list += *list == ',';
    }
    return EGL_TRUE;
}

static const char *query_device_string(EGLDeviceEXT handle, EGLint name) {
    const device *asked = handle;
    if (name == EGL_EXTENSIONS)
        return is_kind(asked, "software") ? "EGL_MESA_device_software" : "EGL_EXT_device_drm";
    return name == DEVICE_RENDERER && is_kind(asked, "driverless") ? asked->name : NULL;
}

static const char *get_string(unsigned name) {
    if (name == GL_VERSION && is_kind(current, "old")) return "3.3.0 Mock";
    if (name == GL_RENDERER && (is_kind(current, "gpu") || is_kind(current, "old")))
        return current->name;
    return ((const char *(*)(unsigned))REAL(eglGetProcAddress)("glGetString"))(name);
}

typedef void (*procedure)(void);

procedure eglGetProcAddress(const char *procname) {
    if (strcmp(procname, "eglQueryDevicesEXT") == 0) return (procedure)query_devices;
    if (strcmp(procname, "eglQueryDeviceStringEXT") == 0) return (procedure)query_device_string;
    if (strcmp(procname, "glGetString") == 0) return (procedure)get_string;
    return REAL(eglGetProcAddress)(procname);
}

EGLDisplay eglGetPlatformDisplay(EGLenum platform, void *native_display,
                                 const EGLAttrib *attrib_list) {
    current = platform == EGL_PLATFORM_DEVICE_EXT ? native_display : NULL;
    return REAL(eglGetPlatformDisplay)(EGL_PLATFORM_SURFACELESS_MESA, NULL, attrib_list);
}

EGLBoolean eglInitialize(EGLDisplay dpy, EGLint *major, EGLint *minor) {
    FILE *log = fopen("egl.log", "a");
    if (!log) abort();
    if (current)
        fprintf(log, "%td\n", current - devices);
    else
        fputs("surfaceless\n", log);
    fclose(log);
    return !is_kind(current, "driverless") && REAL(eglInitialize)(dpy, major, minor);
}

EGLContext eglCreateContext(EGLDisplay dpy, EGLConfig config, EGLContext share_context,
                            const EGLint *attrib_list) {
    for (const EGLint *at = attrib_list; is_kind(current, "old") && *at != EGL_NONE; at += 2)
        if (at[0] == EGL_CONTEXT_MAJOR_VERSION && at[1] > 3) return EGL_NO_CONTEXT;
    return REAL(eglCreateContext)(dpy, config, share_context, attrib_list);
}
