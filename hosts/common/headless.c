#include "common/headless.h"

#include <stdlib.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "common/failure.h"

enum { MAX_DEVICES = 16 };

struct headless {
    EGLDisplay display;
    EGLContext context;
};

static EGLContext create_context(EGLDisplay display) {
    /* clang-format off */
    static const EGLint wanted[] = {
        EGL_SURFACE_TYPE, EGL_PBUFFER_BIT,
        EGL_RENDERABLE_TYPE, EGL_OPENGL_BIT,
        EGL_NONE};
    static const EGLint version[] = {
        EGL_CONTEXT_MAJOR_VERSION, 4,
        EGL_CONTEXT_MINOR_VERSION, 1,
        EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
        EGL_NONE};
    /* clang-format on */
    EGLConfig config = EGL_NO_CONFIG_KHR;
    EGLint count = 0;
    if (!eglBindAPI(EGL_OPENGL_API)) return EGL_NO_CONTEXT;
    if (!eglChooseConfig(display, wanted, &config, 1, &count) || count == 0)
        config = EGL_NO_CONFIG_KHR;
    return eglCreateContext(display, config, EGL_NO_CONTEXT, version);
}

static bool open_platform(headless *gl, EGLenum platform, void *device) {
    EGLDisplay display = eglGetPlatformDisplay(platform, device, NULL);
    if (display == EGL_NO_DISPLAY || !eglInitialize(display, NULL, NULL)) return false;
    EGLContext context = create_context(display);
    if (context == EGL_NO_CONTEXT) return false;
    if (!eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, context)) {
        eglDestroyContext(display, context);
        return false;
    }
    *gl = (headless){display, context};
    return true;
}

static bool open_any_device(headless *gl) {
    const PFNEGLQUERYDEVICESEXTPROC query_devices =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    EGLDeviceEXT devices[MAX_DEVICES];
    EGLint count = 0;
    if (!query_devices || !query_devices(MAX_DEVICES, devices, &count)) return false;
    for (EGLint i = 0; i < count; i++)
        if (open_platform(gl, EGL_PLATFORM_DEVICE_EXT, devices[i])) return true;
    return false;
}

lw_result headless_open(headless **out, lw_error *err) {
    *out = NULL;
    headless *gl = calloc(1, sizeof *gl);
    if (!gl) return OUT_OF_MEMORY(err);
    if (!open_platform(gl, EGL_PLATFORM_SURFACELESS_MESA, NULL) && !open_any_device(gl)) {
        free(gl);
        return FAILURE(err, LW_ERR_GL, "no EGL driver offers OpenGL 4.1 core. " GL_INSTALL_HINT);
    }
    *out = gl;
    return LW_OK;
}

/* The display stays initialised: EGL shares it across the process and does not count its users, so
 * eglTerminate would take every other context with it. */
void headless_close(headless *gl) {
    if (!gl) return;
    if (eglGetCurrentContext() == gl->context)
        eglMakeCurrent(gl->display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(gl->display, gl->context);
    free(gl);
}

lw_gl_proc headless_proc(const char *name) {
    return eglGetProcAddress(name);
}
