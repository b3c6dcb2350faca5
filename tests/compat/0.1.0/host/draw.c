#include <math.h>
#include <stdio.h>

#define EGL_NO_X11
#include <EGL/egl.h>
#include <EGL/eglext.h>

#include "host.h"

enum { SIZE = 16, CENTRE = 4 * (SIZE * SIZE / 2 + SIZE / 2) };

static EGLDisplay display;

static EGLContext open_gl(void) {
    display = eglGetPlatformDisplay(EGL_PLATFORM_SURFACELESS_MESA, NULL, NULL);
    require(eglInitialize(display, NULL, NULL) && eglBindAPI(EGL_OPENGL_API), "no EGL");
    const EGLint version[] = {EGL_CONTEXT_MAJOR_VERSION, 4, EGL_CONTEXT_MINOR_VERSION, 1, EGL_NONE};
    EGLContext gl = eglCreateContext(display, EGL_NO_CONFIG_KHR, EGL_NO_CONTEXT, version);
    require(eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, gl), "no OpenGL 4.1");
    return gl;
}

/* A card at the origin that faces the camera and 100 pi lux of sun. */
static lw_scene *build_card(lw_context *context) {
    lw_scene *scene = NULL;
    OK(lw_scene_create(context, &scene, &err));
    const lw_mesh_desc mesh = {sizeof mesh, 3,
                               .positions = (const float[]){-9, -9, 0, 9, -9, 0, 0, 9, 0},
                               .uv0 = (const float[]){0, 1, 1, 1, 0, 0}};
    lw_material_desc paint = lw_material_defaults();
    lw_object_desc card = {sizeof card, LW_MOBILITY_MOVING};
    paint.base_color[0] = paint.base_color[1] = paint.base_color[2] = 0.4f;
    OK(lw_mesh_create(scene, &mesh, &card.mesh, &err));
    OK(lw_material_create(scene, &paint, &card.material, &err));
    OK(lw_object_create(scene, &card, &(lw_object){0}, &err));

    lw_light_desc sun = lw_light_defaults(LW_LIGHT_SUN);
    sun.intensity = 314.159265f;
    sun.direction[1] = 0;
    sun.direction[2] = -1;
    sun.shadows = false;
    OK(lw_light_create(scene, &sun, &(lw_light){0}, &err));
    OK(lw_scene_set_camera(scene, &(lw_camera_desc){sizeof(lw_camera_desc), {0, 0, 4}}, &err));
    OK(lw_scene_set_exposure(scene, &(lw_exposure_desc){sizeof(lw_exposure_desc), true, 7}, &err));
    OK(lw_scene_set_shading(scene, "frozen", &err));
    OK(lw_scene_set_tone_map(scene, "frozen_curve", &err));
    OK(lw_scene_set_effects(scene, (const char *[]){"frozen_effect"}, 1, &err));
    OK(lw_param_set(scene, card.material, "frozen", "gain", &(lw_value){1, {2}}, &err));
    return scene;
}

static double centre(lw_renderer *renderer, const lw_scene *scene, lw_frame_desc frame,
                     lw_pixel_format format) {
    lw_image picture;
    OK(lw_renderer_capture(renderer, scene, &frame, format, &picture, &err));
    const double level = format == LW_PIXEL_RGBA8 ? (float)((uint8_t *)picture.pixels)[CENTRE]
                                                  : ((float *)picture.pixels)[CENTRE];
    lw_image_free(&picture);
    return level;
}

static void expect(const char *what, double actual, double expected, double tolerance) {
    snprintf(err.message, sizeof err.message, "%g, not %g", actual, expected);
    require(fabs(actual - expected) <= tolerance, what);
}

void draw(lw_context *context, const lw_scene *baked) {
    EGLContext gl = open_gl();
    lw_renderer *renderer = NULL;
    const lw_renderer_desc desc = {sizeof desc, 256, eglGetProcAddress};
    OK(lw_renderer_create(context, &desc, &renderer, &err));
    OK(lw_renderer_check_look(renderer, "frozen", &err));
    lw_scene *card = build_card(context);
    lw_frame_desc frame = {sizeof frame, SIZE, SIZE};

    /* Lambert, times: gain, on_frame's 4 m / 4, on_object's steps and light weight, the texture. */
    const double luminance = 0.4 * 100 * 2 * 1 * 3 * 0.5 * 0.75;
    expect("shading", centre(renderer, card, frame, LW_PIXEL_RGBA32F), luminance, 0.01 * luminance);
    /* The effect adds a quarter of the light and, at 4 m, its lift. The tone map halves. */
    const double mapped = 0.5 * (1.25 * luminance / (1.2 * 128) + 0.25);
    expect("effect and tone map", centre(renderer, card, frame, LW_PIXEL_RGBA8),
           255 * (1.055 * pow(mapped, 1 / 2.4) - 0.055), 1.5);

    lw_frame_stats stats = {sizeof stats};
    OK(lw_renderer_get_stats(renderer, &stats, &err));
    expect("statistics", stats.triangles + stats.ev100, 1 + 7, 1e-4);
    frame.term = "nothing";
    expect("a term", centre(renderer, card, frame, LW_PIXEL_RGBA32F), 0, 0);

    frame = (lw_frame_desc){sizeof frame,    SIZE, SIZE, .no_shadows = true, .shading = "frozen",
                            .term = "luxels"};
    require(centre(renderer, baked, frame, LW_PIXEL_RGBA32F) > 0, "the baked scene is black");

    lw_scene_destroy(card);
    lw_renderer_destroy(renderer);
    eglMakeCurrent(display, EGL_NO_SURFACE, EGL_NO_SURFACE, EGL_NO_CONTEXT);
    eglDestroyContext(display, gl);
}
