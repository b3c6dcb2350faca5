/* Compares a drawn unit sphere, pixel by pixel, with a shading model's equations. */
#pragma once

#include "image/shapes.h"

typedef struct rig {
    const char *name;
    lw_light_desc lights[6];
    uint32_t light_count;
    lw_environment_desc environment;
} rig;

typedef struct surface_point {
    vec position, n, v;
    const rig *lighting;
} surface_point;

/* The luminance that leaves a point, in cd/m^2. */
typedef vec (*equation)(const void *parameters, const surface_point *at);

/* Adds the sphere, and gives its material. */
lw_material add_test_sphere(stage *s);

/* Six unlike colours. */
lw_environment_desc colorful_cube(void);
lw_environment_desc uniform_surroundings(void);

/* Wants every pixel within 2%, but for those on the outline. */
void expect_sphere(stage *s, const rig *lighting, equation model, const void *parameters);

/* The same under a sun, a point light, a spot, both range windows and all of them at once. */
void expect_sphere_under_each_light(stage *s, lw_environment_desc environment, equation model,
                                    const void *parameters);
