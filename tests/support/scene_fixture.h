/* Loads scene files from text, beside a few small assets, with the schemas plugin:
 *   pair.gltf   two triangles, within 0..1 in X and Y; materials Brass and Cloth
 *   lamp.gltf   the same with a point light
 *   dot.tga     one pixel */
#pragma once

#include "support/test.h"

typedef struct scene_fixture {
    lw_context *context;
    lw_scene *scene;
    captured_log log; /* of the last load */
} scene_fixture;

int scene_fixture_open(void **state);
int scene_fixture_close(void **state);

/* Replaces the fixture's scene. */
lw_result load_path(scene_fixture *f, const char *path, lw_error *err);

/* Writes a file with each ' turned into ", which is easier to read in C. */
const char *write_json(const char *name, const char *content);

/* Loads scene.json: {"lightwarp": 1, MEMBERS}. */
lw_result load_members(scene_fixture *f, const char *members, lw_error *err);

/* The same, which must give no error and no warning. */
void load_cleanly(scene_fixture *f, const char *members);

lw_material material_named(const scene_fixture *f, const char *name);

/* A parameter of paint. */
lw_value paint_value(const scene_fixture *f, lw_material material, const char *name);

#define assert_xyz(numbers, x, y, z)                                                               \
    (assert_near((numbers)[0], (x), 1e-5), assert_near((numbers)[1], (y), 1e-5),                   \
     assert_near((numbers)[2], (z), 1e-5))
