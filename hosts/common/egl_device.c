#include "common/egl_device.h"

#include <stdio.h>
#include <string.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

/* Not in older headers. */
enum { DEVICE_RENDERER = 0x335F, DEVICE_RENDER_NODE = 0x3377 };
enum { GL_RENDERER = 0x1F01, GL_VERSION = 0x1F02 };

static const char *device_string(EGLDeviceEXT device, EGLint name) {
    const PFNEGLQUERYDEVICESTRINGEXTPROC query =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    return device && query ? query(device, name) : NULL;
}

uint32_t egl_list_devices(egl_device out[MAX_EGL_DEVICES]) {
    const PFNEGLQUERYDEVICESEXTPROC query =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    EGLDeviceEXT devices[MAX_EGL_DEVICES];
    EGLint count = 0;
    if (!query || !query(MAX_EGL_DEVICES, devices, &count)) return 0;
    for (EGLint i = 0; i < count; i++) {
        const char *extensions = device_string(devices[i], EGL_EXTENSIONS);
        out[i] =
            (egl_device){devices[i], extensions && strstr(extensions, "EGL_MESA_device_software")};
    }
    return (uint32_t)count;
}

static void describe_unopened(egl_device device, headless_device *out) {
    const char *name = device_string(device.handle, DEVICE_RENDERER);
    if (!name) name = device_string(device.handle, DEVICE_RENDER_NODE);
    if (!name) name = device_string(device.handle, EGL_DRM_DEVICE_FILE_EXT);
    *out = (headless_device){.software = device.software};
    snprintf(out->name, sizeof out->name, "%s", name ? name : "unnamed");
}

/* The driver's name has the last word: Mesa draws in software on a card that it has no driver for,
 * and reaches a GPU under WSL or Zink through its software device. */
static void describe_current(headless_device *out) {
    static const char *const software_drivers[] = {"llvmpipe", "softpipe", "SwiftShader"};
    const char *(*get_string)(unsigned) =
        (const char *(*)(unsigned))eglGetProcAddress("glGetString");
    const char *name = get_string ? get_string(GL_RENDERER) : NULL;
    const char *version = get_string ? get_string(GL_VERSION) : NULL;
    if (!name || !version) return;
    snprintf(out->name, sizeof out->name, "%s", name);
    snprintf(out->version, sizeof out->version, "%.*s", (int)strcspn(version, " "), version);
    out->software = false;
    for (uint32_t i = 0; i < LW_COUNT(software_drivers); i++)
        out->software |= strstr(name, software_drivers[i]) != NULL;
}

static bool open_context(EGLDisplay display, EGLint major, EGLint minor, egl_context *out,
                         headless_device *description) {
    /* clang-format off */
    static const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
        EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
        EGL_NONE};
    const EGLint version[] = {
        EGL_CONTEXT_MAJOR_VERSION, major,
        EGL_CONTEXT_MINOR_VERSION, minor,
        EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
        EGL_NONE};
    /* clang-format on */
    EGLConfig config = EGL_NO_CONFIG_KHR;
    EGLint count = 0;
    if (!eglBindAPI(EGL_OPENGL_API)) return false;
    if (!eglChooseConfig(display, wanted, &config, 1, &count) || count == 0)
        config = EGL_NO_CONFIG_KHR;
    *out = (egl_context){display, eglCreateContext(display, config, EGL_NO_CONTEXT, version)};
    if (out->handle == EGL_NO_CONTEXT) return false;
    if (!eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, out->handle)) {
        eglDestroyContext(display, out->handle);
        return false;
    }
    describe_current(description);
    return true;
}

bool egl_open(egl_device device, egl_context *out, headless_device *description) {
    describe_unopened(device, description);
    EGLDisplay display = eglGetPlatformDisplay(device.handle ? EGL_PLATFORM_DEVICE_EXT
                                                             : EGL_PLATFORM_SURFACELESS_MESA,
                                               device.handle, NULL);
    if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL)) {
        description->problem = "its driver is missing, or this user may not open it";
        return false;
    }
    if (open_context(display, 4, 1, out, description)) return true;
    /* An older context can still tell its name and version. */
    egl_context older;
    if (open_context(display, 3, 2, &older, description)) egl_close(older);
    description->problem = "it does not offer OpenGL 4.1 core";
    return false;
}

/* The display stays initialised: EGL shares it across the process and does not count its users, so
 * eglTerminate would take every other context with it. */
void egl_close(egl_context context) {
    if (eglGetCurrentContext() == context.handle)
        eglMakeCurrent(context.display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(context.display, context.handle);
}

lw_gl_proc headless_proc(const char *name) {
    return eglGetProcAddress(name);
}
