#include "bake/trace/lamps.h"

#include <stdlib.h>

#include "bake/trace/lamp_shapes.h"

/* Short of the lamp, which may lie in the plane of a wall. */
static world_ray ray_towards(const emitter *source, vec3s point, vec3s direction, float distance) {
    return (world_ray){point, direction,
                       glm_max(0.9999f * distance - world_margin(source->position), 0.0f)};
}

static lamp_sample from_shape(const emitter *source, vec3s point, shape_sample seen) {
    lamp_sample out = {ray_towards(source, point, seen.direction, seen.distance),
                       .density = seen.density};
    if (seen.density > 0.0f)
        out.illuminance = v3_scale(shape_luminance(source, point), 1.0f / seen.density);
    return out;
}

lamp_sample lamp_pick(const world_light *lamp, vec3s point, vec2s u) {
    const emitter *source = &lamp->emitter;
    if (emitter_has_shape(source)) return from_shape(source, point, shape_pick(source, point, u));
    vec3s direction;
    const vec3s illuminance = emitter_illuminance(source, point, &direction);
    const float distance =
        source->type == LW_LIGHT_SUN ? INFINITY : v3_length(v3_sub(source->position, point));
    return (lamp_sample){ray_towards(source, point, direction, distance), illuminance, 0.0f};
}

lamp_sample lamp_find(const world_light *lamp, vec3s point, vec3s direction) {
    const emitter *source = &lamp->emitter;
    return emitter_has_shape(source)
               ? from_shape(source, point, shape_find(source, point, direction))
               : (lamp_sample){0};
}

bool lamp_tree_build(const bake_world *world, light_tree *out) {
    *out = (light_tree){0};
    light_bounds *items = array_new(world->light_count, sizeof *items);
    if (!items) return false;
    for (uint32_t i = 0; i < world->light_count; i++) {
        const emitter *source = &world->lights[i].emitter;
        const vec3s reach = v3_all(emitter_extent(source));
        const float power = source->type == LW_LIGHT_SUN ? 0.0f : luminance(source->intensity);
        items[i] =
            (light_bounds){{v3_sub(source->position, reach), v3_add(source->position, reach)},
                           power,
                           source->range};
    }
    const bool built = light_tree_build(items, world->light_count, out);
    free(items);
    return built;
}
