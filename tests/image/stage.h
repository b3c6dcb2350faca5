/* The fixture of the image tests: one renderer for a program, and an empty scene for each test. */
#pragma once

#include "common/headless.h"
#include "image/optics.h"
#include "support/test.h"

typedef struct stage {
    headless *gl;
    lw_context *context;
    lw_renderer *renderer;
    lw_scene *scene;
    lw_frame_desc frame; /* square; tests may change it */
    lw_camera_desc camera;
    lw_image pictures[6]; /* the last few captures */
    uint32_t picture_count;
} stage;

int stage_open(void **state);
int stage_close(void **state);
int stage_reset(void **state);

#define STAGE_TEST(function) cmocka_unit_test_setup(function, stage_reset)
#define RUN_STAGE_TESTS(tests) cmocka_run_group_tests(tests, stage_open, stage_close)

/* Replaces the renderer with one that has drawn nothing. 0 texels is the default. */
void restart_renderer(stage *s, uint32_t shadow_texels);
void use_renderer(stage *s, lw_renderer_desc desc);

void set_size(stage *s, uint32_t size);
void set_camera(stage *s, lw_camera_desc camera);
void set_ev100(stage *s, float ev100);
void set_uniform_environment(stage *s, float level);
lw_light add_light(stage *s, lw_light_desc light);

/* White lights that cast no shadow. The sun is a point. */
lw_light_desc sun_light(vec direction, float lux);
lw_light_desc point_light(vec position, float candela);
lw_light_desc spot_light(vec position, vec target, float candela, float inner, float outer);

/* Fully rough, with no specular reflection. */
lw_material_desc matte(vec color);
/* Black, but for what it emits. */
lw_material_desc glowing(vec emissive);
lw_material add_material(stage *s, lw_material_desc desc);

void set_numbers(stage *s, lw_material material, const char *id, const char *name,
                 const float *numbers, uint32_t count);
void set_number(stage *s, lw_material material, const char *id, const char *name, float number);

/* In cd/m^2, and as displayed. The stage owns the pixels, until the sixth capture from now. */
lw_image capture_luminance(stage *s);
lw_image capture_display(stage *s);
lw_frame_stats last_stats(const stage *s);

/* cd/m^2 or 0..255, by the image's format. */
vec pixel_at(lw_image image, uint32_t x, uint32_t y);

/* The largest difference in any channel of any pixel. */
double largest_difference(lw_image a, lw_image b);

/* Every channel within `fraction` of the expected one, or of `least` if that is more. */
bool colors_agree(vec actual, vec expected, double fraction, double least);
void expect_pixel(lw_image image, uint32_t x, uint32_t y, vec expected, double fraction,
                  double least);
