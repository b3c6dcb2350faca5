#include "render/probe_volumes.h"

#include <stdlib.h>

/* Six texels, as lw_volume_reflection in shaders/reflections.glsl reads them. */
typedef struct volume_entry {
    vec4s to_volume[3], extent, capture;
    float number, scale, cubic_metres, unused;
} volume_entry;

static volume_entry entry_of(const lw_probe_desc *desc, const baked_probe *baked, uint32_t number) {
    const bool sphere = desc->shape == LW_PROBE_SPHERE;
    const vec3s half = sphere ? v3_all(desc->radius) : v3_scale(v3_load(desc->size), 0.5f);
    const vec3s center = v3_add(v3_load(desc->position), v3_load(desc->offset));
    volume_entry entry = {.extent = glms_vec4(half, sphere ? 1.0f : 0.0f),
                          .capture = glms_vec4(baked->position, 1.0f / desc->fade),
                          .number = (float)number,
                          .scale = baked->scale,
                          .cubic_metres =
                              half.x * half.y * half.z * (sphere ? 4.0f / 3.0f * PI : 8.0f)};
    float turn[16];
    lw_transform(NULL, desc->rotation, NULL, turn);
    for (size_t axis = 0; axis < 3; axis++) {
        const vec3s along = v3_load(&turn[4 * axis]);
        entry.to_volume[axis] = glms_vec4(along, -v3_dot(along, center));
    }
    return entry;
}

lw_result probe_volumes_update(probe_volumes *state, device *dev, const lw_scene *scene,
                               lw_error *err) {
    if (state->structure_revision == scene->structure_revision) return LW_OK;
    volume_entry *entries = array_new(scene->bake->probe_count, sizeof *entries);
    if (!entries) return FAIL_MEMORY(err);
    state->count = 0;
    for (uint32_t i = 0; i < scene->bake->probe_count; i++) {
        if (!probe_has_volume(scene, i)) continue;
        const volume_entry made =
            entry_of(&scene->probes.items[i].desc, &scene->bake->probes[i], i);
        uint32_t at = state->count++;
        for (; at > 0 && entries[at - 1].cubic_metres > made.cubic_metres; at--)
            entries[at] = entries[at - 1];
        entries[at] = made;
    }
    const lw_result result =
        table_upload(dev, &state->table, GL_RGBA32F, entries,
                     state->count * (sizeof *entries / sizeof(vec4s)), sizeof(vec4s), err);
    if (result == LW_OK) state->structure_revision = scene->structure_revision;
    free(entries);
    return result;
}
