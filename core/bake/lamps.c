#include "bake/lamps.h"

#include <stdlib.h>

lamp_sample lamp_pick(const world_light *lamp, vec3s point, vec2s u) {
    const emitter *source = &lamp->emitter;
    lamp_sample out = {.ray = {.origin = point, .length = INFINITY}};
    out.illuminance = emitter_illuminance(source, point, &out.ray.direction);
    if (source->type != LW_LIGHT_SUN) {
        /* Short of the lamp, which may lie in the plane of a wall. */
        const float distance = v3_length(v3_sub(source->position, point));
        out.ray.length = glm_max(0.9999f * distance - world_margin(source->position), 0.0f);
    } else if (source->angular_radius > 0.0f) {
        /* Uniform over the disk's projection, as for a disk of even luminance. */
        const float sine = sinf(source->angular_radius) * sqrtf(u.x);
        const float cosine = sqrtf(1.0f - sine * sine);
        const axes frame = axes_around(out.ray.direction);
        const float turn = 2.0f * PI * u.y;
        out.ray.direction = axes_to_world(&frame, v3(sine * cosf(turn), sine * sinf(turn), cosine));
        out.illuminance = v3_scale(out.illuminance, 1.0f / glm_max(cosine, 1e-3f));
    }
    return out;
}

bool lamp_tree_build(const world *stage, light_tree *out) {
    *out = (light_tree){0};
    light_bounds *items = array_new(stage->light_count, sizeof *items);
    if (!items) return false;
    for (uint32_t i = 0; i < stage->light_count; i++) {
        const emitter *source = &stage->lights[i].emitter;
        items[i] = (light_bounds){
            {source->position, source->position}, luminance(source->intensity), source->range};
    }
    const bool built = light_tree_build(items, stage->light_count, out);
    free(items);
    return built;
}
