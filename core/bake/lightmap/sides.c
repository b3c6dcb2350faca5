#include "bake/lightmap/sides.h"

#include "bake/trace/lamps.h"

/* Of PROBES rays from the back, how many must escape or see a light, or meet no other back. */
enum { PROBES = 256, LEAST_LIT = 6, LEAST_IN_OPEN = 192, LAMPS_PER_PROBE = 16 };

static bool sees_lamp(const bake_world *world, const world_part *piece, vec3s point, vec3s normal,
                      uint32_t turn) {
    uint32_t tried = 0;
    for (uint32_t i = 0; i < world->light_count && tried < LAMPS_PER_PROBE; i++) {
        const world_light *lamp = &world->lights[(i + turn) % world->light_count];
        const lamp_sample sample = lamp_pick(lamp, point, sample_square(turn, i));
        if (luminance(sample.illuminance) * v3_dot(sample.ray.direction, normal) <= 0.0f) continue;
        if (piece->is_bulb && box_distance(piece->bounds, lamp->emitter.position) == 0.0f) continue;
        if (!world_occluded(world, sample.ray, lamp)) return true;
        tried++;
    }
    return false;
}

static void probe_back(const bake_world *world, world_hit at, uint32_t index, uint32_t *lit,
                       uint32_t *in_open) {
    const vec2s weights = sample_triangle(sample_square(index, sample_seed(at.part, 0)));
    at.u = weights.x;
    at.v = weights.y;
    const world_surface back = world_surface_at(world, &at);
    const axes frame = axes_around(back.face_normal);
    const vec3s local = sample_cosine(sample_square(sample_hash(index), sample_seed(at.part, 1)));
    const world_ray ray = {world_lift(back.position, frame.z), axes_to_world(&frame, local),
                           INFINITY};
    world_hit hit;
    const bool escapes = !world_intersect(world, ray, &hit);
    const bool meets_front = !escapes && !hit.backface;
    const bool meets_glow = !escapes && luminance(world_emission_at(world, &hit)) > 0.0f;
    *in_open += meets_front || meets_glow; /* the inside of a glowing dome is a place */
    *lit += escapes || (meets_front && meets_glow) ||
            sees_lamp(world, &world->parts[at.part], ray.origin, frame.z, sample_hash(index) >> 8U);
}

static void judge_part(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    bake_world *world = user;
    world_part *piece = &world->parts[index];
    if (!piece->material.double_sided) return;
    double total = 0.0;
    for (uint32_t i = 0; i < piece->triangle_count; i++) {
        total += v3_length(world_face_vector(piece, i));
    }
    double passed = 0.0;
    uint32_t taken = 0;
    uint32_t lit = 0;
    uint32_t in_open = 0;
    for (uint32_t i = 0; i < piece->triangle_count && lit < LEAST_LIT; i++) {
        passed += v3_length(world_face_vector(piece, i));
        const world_hit at = {.part = index, .triangle = i, .backface = true};
        while ((taken + 0.5) * total < passed * PROBES)
            probe_back(world, at, taken++, &lit, &in_open);
    }
    piece->two_sided = lit >= LEAST_LIT || in_open >= LEAST_IN_OPEN;
}

lw_result find_two_sided_parts(bake_world *world, bake_progress *progress, lw_error *err) {
    return progress_run(progress, 0.2f, world->part_count, judge_part, world, err);
}
