/* Worlds of boxes, for the tests of what a bake gives to models. */
#pragma once

#include "unit/lightmap_fixture.h"

static inline lw_material_desc glowing(vec3s emissive) {
    lw_material_desc desc = gray(0.0f);
    v3_store(desc.emissive, emissive);
    return desc;
}

/* One of +X -X +Y -Y +Z -Z. */
static inline void add_box_side(box shape, uint32_t side, bool inward, lw_material_desc look) {
    const uint32_t axis = side / 2;
    const vec3s size = v3_sub(shape.max, shape.min);
    vec3s corner = shape.min;
    vec3s edges[2] = {0};
    if (side % 2 == 0) corner.raw[axis] = shape.max.raw[axis];
    for (uint32_t i = 0; i < 2; i++) {
        edges[i].raw[(axis + 1 + i) % 3] = size.raw[(axis + 1 + i) % 3];
    }
    const uint32_t first = (side + inward) % 2;
    add_quad(corner, edges[first], edges[1 - first], look);
}

static inline void add_solid(box shape, lw_material_desc look) {
    for (uint32_t side = 0; side < 6; side++) add_box_side(shape, side, false, look);
}

static inline void add_room(box shape, lw_material_desc look) {
    for (uint32_t side = 0; side < 6; side++) add_box_side(shape, side, true, look);
}

static inline void add_mixed_sun(vec3s direction, float lux) {
    lw_light_desc desc = lw_light_defaults(LW_LIGHT_SUN);
    v3_store(desc.direction, direction);
    desc.intensity = lux;
    assert_ok(lw_light_create(scene, &desc, &(lw_light){0}, &err));
}

static inline void set_sky(float level) {
    const lw_environment_desc desc = {sizeof desc, LW_ENVIRONMENT_UNIFORM, {level, level, level}};
    assert_ok(lw_scene_set_environment(scene, &desc, &err));
}

static inline void set_probe(vec3s position) {
    const lw_probe_desc desc = {sizeof desc, {position.x, position.y, position.z}};
    assert_ok(lw_scene_set_probes(scene, &desc, 1, &err));
}

/* A spacing of 0 is the default. */
static inline void bake_spaced(float luxel_size, uint32_t samples, float spacing) {
    lw_bake_desc desc = quick_settings(luxel_size, samples);
    v3_store(desc.volume_spacing, v3_all(spacing));
    assert_ok(lw_scene_set_bake_settings(scene, &desc, &err));
    assert_ok(lw_scene_bake(scene, NULL, NULL, &err));
}
