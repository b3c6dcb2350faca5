/* A model or a scene file to a PNG, with no display. */
#include <stdio.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>
#include <lightwarp/lightwarp.h>

int main(int argc, char **argv) {
    if (argc != 3) return fputs("Usage: headless_png MODEL OUT.png\n", stderr), 2;

    /* clang-format off */
    const EGLint version[] = {
        EGL_CONTEXT_MAJOR_VERSION, 4,
        EGL_CONTEXT_MINOR_VERSION, 1,
        EGL_CONTEXT_OPENGL_PROFILE_MASK, EGL_CONTEXT_OPENGL_CORE_PROFILE_BIT,
        EGL_NONE};
    /* clang-format on */
    EGLDisplay display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    eglInitialize(display, NULL, NULL);
    eglBindAPI(EGL_OPENGL_API);
    EGLContext egl = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    if (!egl || !eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, egl))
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
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, egl);
    return failed;
}
