/* Small scenes to bake, and reading their lightmaps as the renderer does. */
#pragma once

#include "bake/trace/world.h"
#include "base/rgb9e5.h"
#include "unit/scene_fixture.h"

static inline lw_material_desc gray(float albedo) {
    lw_material_desc desc = lw_material_defaults();
    v3_store(desc.base_color, v3_all(albedo));
    return desc;
}

/* The unit square's placement, so that it faces along a x b. */
static inline lw_object_desc quad_desc(vec3s corner, vec3s a, vec3s b, lw_material_desc look) {
    lw_object_desc desc = {.mesh = add_mesh(square_desc()), .material = add_material(look)};
    v3_store(desc.transform, a);
    v3_store(desc.transform + 4, b);
    v3_store(desc.transform + 8, v3_unit(v3_cross(a, b)));
    v3_store(desc.transform + 12, corner);
    desc.transform[15] = 1.0f;
    return desc;
}

static inline void add_quad(vec3s corner, vec3s a, vec3s b, lw_material_desc look) {
    add_object(quad_desc(corner, a, b, look));
}

/* At y = 0, facing up, with its tangent along +X and its bitangent along -Z. */
static inline void add_ground(float half, float albedo) {
    add_quad(v3(-half, 0, half), v3(2 * half, 0, 0), v3(0, 0, -2 * half), gray(albedo));
}

/* Over the origin, facing down. */
static inline lw_object_desc ceiling_desc(float half, float height, lw_material_desc look) {
    return quad_desc(v3(-half, height, -half), v3(2 * half, 0, 0), v3(0, 0, 2 * half), look);
}

/* A box with no bottom, turned about Y. */
static inline void add_shell(vec3s half, float turn, bool inward, lw_material_desc look) {
    const vec3s x = v3(cosf(turn) * half.x, 0, sinf(turn) * half.x);
    const vec3s z = v3(-sinf(turn) * half.z, 0, cosf(turn) * half.z);
    const vec3s y = v3(0, half.y, 0);
    const vec3s faces[5][3] = {
        {x, y, z}, {z, x, y}, {y, z, x}, {v3_scale(x, -1), z, y}, {v3_scale(z, -1), y, x}};
    for (size_t i = 0; i < 5; i++) {
        const vec3s a = faces[i][inward ? 2 : 1];
        const vec3s b = faces[i][inward ? 1 : 2];
        add_quad(v3_sub(v3_add(y, faces[i][0]), v3_add(a, b)), v3_scale(a, 2), v3_scale(b, 2),
                 look);
    }
}

static inline lw_light add_lamp(vec3s position, float candela, lw_light_mode mode) {
    lw_light_desc desc = lw_light_defaults(LW_LIGHT_POINT);
    v3_store(desc.position, position);
    desc.intensity = candela;
    desc.unit = LW_UNIT_CANDELA;
    desc.mode = mode;
    lw_light id = {0};
    assert_ok(lw_light_create(scene, &desc, &id, &err));
    return id;
}

/* Baked, and of pi lux: a surface that faces it has a lightmap of 1. */
static inline void add_sun(vec3s direction, float angular_diameter) {
    lw_light_desc desc = lw_light_defaults(LW_LIGHT_SUN);
    v3_store(desc.direction, direction);
    desc.intensity = PI;
    desc.angular_diameter = angular_diameter;
    desc.mode = LW_MODE_BAKED;
    assert_ok(lw_light_create(scene, &desc, &(lw_light){0}, &err));
}

static inline void add_white_sky(void) {
    const lw_environment_desc desc = {sizeof desc, LW_ENVIRONMENT_UNIFORM, {1, 1, 1}};
    assert_ok(lw_scene_set_environment(scene, &desc, &err));
}

static inline lw_bake_desc quick_settings(float luxel_size, uint32_t samples) {
    lw_bake_desc desc = lw_bake_defaults();
    desc.luxel_size = luxel_size;
    desc.samples = samples;
    v3_store(desc.volume_spacing, v3_all(20.0f));
    return desc;
}

/* With one probe, far away, where it costs little. */
static inline void use_settings(lw_bake_desc desc) {
    const lw_probe_desc far = {sizeof far, {0, 1000, 0}};
    assert_ok(lw_scene_set_probes(scene, &far, 1, &err));
    assert_ok(lw_scene_set_bake_settings(scene, &desc, &err));
}

static bake_world baked_world;

static inline void bake_with(lw_bake_desc desc) {
    use_settings(desc);
    assert_ok(lw_scene_bake(scene, NULL, NULL, &err));
    world_free(&baked_world);
    assert_ok(world_snapshot(scene, &baked_world, &err));
    assert_ok(world_build(&baked_world, &err));
}

static inline int close_baked_scene(void **state) {
    world_free(&baked_world);
    return close_scene(state);
}

#define BAKE_TEST(test) cmocka_unit_test_setup_teardown(test, open_scene, close_baked_scene)

static inline vec3s lightmap_texel(uint32_t page, uint32_t layer, uint32_t x, uint32_t y) {
    const baked_lightmaps *maps = &scene->bake->lightmaps;
    assert_true(page < maps->page_count && x < maps->width && y < maps->height);
    const size_t row = ((size_t)page * LIGHTMAP_LAYERS + layer) * maps->height + y;
    return v3_scale(rgb9e5_unpack(maps->texels[row * maps->width + x]), maps->scale);
}

/* Bilinear, on the first surface along a ray. */
static inline float lightmap_along(vec3s origin, vec3s direction, uint32_t layer) {
    world_hit hit;
    assert_true(world_intersect(&baked_world, (world_ray){origin, v3_unit(direction), 100}, &hit));
    const baked_part *piece = &scene->bake->parts[hit.part];
    const world_part *shape = &baked_world.parts[hit.part];
    const size_t triangle = hit.triangle + (hit.backface ? shape->triangle_count : 0);
    assert_true(3 * triangle < piece->index_count);
    const float weights[3] = {1 - hit.u - hit.v, hit.u, hit.v};
    vec3s uv = v3_all(0);
    for (size_t i = 0; i < 9; i++) {
        const uint32_t vertex = piece->indices[3 * triangle + i / 3];
        if (piece->sources[vertex] == shape->indices[3 * hit.triangle + i % 3])
            uv = v3_madd(uv, piece->uvs[vertex], weights[i % 3]);
    }
    const float x = uv.x * (float)scene->bake->lightmaps.width - 0.5f;
    const float y = uv.y * (float)scene->bake->lightmaps.height - 0.5f;
    float sum = 0;
    for (uint32_t i = 0; i < 4; i++) {
        const uint32_t column = (uint32_t)x + i % 2;
        const uint32_t row = (uint32_t)y + i / 2;
        const float weight = (1 - fabsf(x - (float)column)) * (1 - fabsf(y - (float)row));
        if (weight > 0)
            sum += weight * luminance(lightmap_texel((uint32_t)roundf(uv.z), layer, column, row));
    }
    return sum;
}

static inline float ground_layer(float x, float z, uint32_t layer) {
    return lightmap_along(v3(x, 0.001f, z), v3(0, -1, 0), layer);
}

static inline float ground_light(float x, float z) {
    return ground_layer(x, z, LIGHTMAP_FLAT);
}

#define assert_within(actual, expected, share) assert_near(actual, expected, (share) * (expected))
