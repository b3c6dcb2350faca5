/* A model or a scene file to a PNG, with no display. */
#include <stdio.h>
#include <string.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <lightwarp/lightwarp.h>

static bool make_current(EGLDisplay display) {
    /* clang-format off */
    const EGLint version[] = {
        EGL_CONTEXT_MAJOR_VERSION, 4,
        EGL_CONTEXT_MINOR_VERSION, 1,
        EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
        EGL_NONE};
    /* clang-format on */
    if (!eglInitialize(display, NULL, NULL) || !eglBindAPI(EGL_OPENGL_API)) return false;
    EGLContext egl = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    return egl && eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, egl);
}

/* Ask by device: Mesa's surfaceless platform draws in software beside another maker's GPU. */
static bool open_device(bool software) {
    const PFNEGLQUERYDEVICESEXTPROC list =
        (PFNEGLQUERYDEVICESEXTPROC)eglGetProcAddress("eglQueryDevicesEXT");
    const PFNEGLQUERYDEVICESTRINGEXTPROC describe =
        (PFNEGLQUERYDEVICESTRINGEXTPROC)eglGetProcAddress("eglQueryDeviceStringEXT");
    EGLDeviceEXT devices[16];
    EGLint count = 0;
    if (!list || !describe || !list(16, devices, &count)) return false;
    for (EGLint i = 0; i < count; i++) {
        const char *extensions = describe(devices[i], EGL_EXTENSIONS);
        const bool is_software = extensions && strstr(extensions, "EGL_MESA_device_software");
        if (is_software == software &&
            make_current(eglGetPlatformDisplay(EGL_PLATFORM_DEVICE_EXT, devices[i], NULL)))
            return true;
    }
    return false;
}

int main(int argc, char **argv) {
    if (argc != 3) return fputs("Usage: headless_png MODEL OUT.png\n", stderr), 2;
    if (!open_device(false) && !open_device(true))
        return fputs("Cannot make an OpenGL 4.1 context\n", stderr), 1;

    lw_context *context = NULL;
    lw_scene *scene = NULL;
    lw_renderer *renderer = NULL;
    lw_image image = {0};
    lw_error err = {0};
    const lw_renderer_desc gl = {.struct_size = sizeof gl, .load_gl = eglGetProcAddress};
    const lw_frame_desc frame = {sizeof frame, .width = 480, .height = 270, .msaa = 4};
    /* LW_OK is zero, so the first call that fails ends the chain, and err has its reason. */
    const bool failed =
        lw_context_create(NULL, &context, &err) || lw_scene_load(context, argv[1], &scene, &err) ||
        lw_renderer_create(context, &gl, &renderer, &err) ||
        lw_renderer_capture(renderer, scene, &frame, LW_PIXEL_RGBA8, &image, &err) ||
        lw_image_save(&image, argv[2], &err);

    if (failed) fprintf(stderr, "%s\n", err.message);
    lw_image_free(&image);
    lw_renderer_destroy(renderer);
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    EGLDisplay display = eglGetCurrentDisplay();
    EGLContext egl = eglGetCurrentContext();
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, egl);
    return failed;
}
