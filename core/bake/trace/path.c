#include "bake/trace/path.h"

#include <stdlib.h>

#include "bake/trace/lamp_shapes.h"
#include "bake/trace/lamps.h"
#include "bake/trace/standard_brdf.h"

enum {
    FEW_LIGHTS = 8,
    LAMP_PICKS = 4,  /* from the tree at each bounce, where there are more than a few */
    SURE_BOUNCES = 3 /* before Russian roulette */
};
static const float MOST_SURVIVAL = 0.95f;

lw_result path_lights_create(const bake_world *world, path_lights *out, lw_error *err) {
    *out = (path_lights){.constant = array_new(world->light_count, sizeof *out->constant)};
    if (!out->constant || !lamp_tree_build(world, &out->lamps)) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < world->light_count; i++) {
        if (world->light_count <= FEW_LIGHTS || world->lights[i].emitter.type == LW_LIGHT_SUN)
            out->constant[out->constant_count++] = i;
    }
    return glow_create(world, &out->glow, err);
}

void path_lights_free(path_lights *lights) {
    glow_free(&lights->glow);
    light_tree_free(&lights->lamps);
    free(lights->constant);
    *lights = (path_lights){0};
}

/* Each pair has its own order of the samples, so that pairs are independent (Burley 2020). */
vec2s path_draw(path_numbers *numbers) {
    const uint32_t seed = sample_seed(numbers->seed, numbers->drawn++);
    return sample_square(sample_shuffle(numbers->sample, sample_hash(seed + 2)), seed);
}

static uint32_t draw_bits(path_numbers *numbers) {
    return sample_seed(numbers->sample, sample_seed(numbers->seed, numbers->drawn++));
}

/* A point of a path, and the way that the path goes on. */
typedef struct bounce {
    standard_brdf brdf;
    vec3s face_normal;
    world_ray onward; /* from just off the surface */
    brdf_value onward_value;
} bounce;

static bounce bounce_at(const bake_world *world, const world_hit *hit, vec3s arriving, bool lambert,
                        vec2s u) {
    const world_surface surface = world_surface_at(world, hit);
    const world_shading shading = world_shading_at(world, hit, surface.normal);
    bounce out = {brdf_create(surface.albedo, &shading, v3_scale(arriving, -1.0f), lambert),
                  surface.face_normal};
    out.onward = (world_ray){world_lift(surface.position, surface.face_normal),
                             brdf_pick(&out.brdf, u), INFINITY};
    out.onward_value = brdf_evaluate(&out.brdf, out.onward.direction);
    return out;
}

/* Both ways of finding a lamp use its shadow rays, since not all that is seen casts a shadow. */
static vec3s if_unshadowed(const bake_world *world, const world_light *lamp,
                           const lamp_sample *sample, brdf_value value) {
    const vec3s amount = v3_mul(sample->illuminance, value.reflected);
    if (luminance(amount) <= 0.0f || (lamp->shadows && world_occluded(world, sample->ray, lamp)))
        return v3_all(0.0f);
    return amount;
}

static vec3s light_of_lamp(const bake_world *world, const world_light *lamp, const bounce *at,
                           vec2s u) {
    const lamp_sample picked = lamp_pick(lamp, at->onward.origin, u);
    const brdf_value value = brdf_evaluate(&at->brdf, picked.ray.direction);
    vec3s sum = if_unshadowed(world, lamp, &picked, value);
    if (picked.density > 0.0f) sum = v3_scale(sum, mis_weight(picked.density, value.density));

    const float density = at->onward_value.density;
    const lamp_sample met = lamp_find(lamp, at->onward.origin, at->onward.direction);
    if (met.density <= 0.0f || density <= 0.0f) return sum;
    return v3_madd(sum, if_unshadowed(world, lamp, &met, at->onward_value),
                   mis_weight(density, met.density) * met.density / density);
}

static vec3s light_of_lamps(const path_lights *lights, const bounce *at, path_numbers *numbers) {
    const bake_world *world = lights->glow.world;
    vec3s sum = v3_all(0.0f);
    for (uint32_t i = 0; i < lights->constant_count; i++) {
        const world_light *lamp = &world->lights[lights->constant[i]];
        sum = v3_add(sum, light_of_lamp(world, lamp, at, path_draw(numbers)));
    }
    for (uint32_t i = 0; lights->constant_count < world->light_count && i < LAMP_PICKS; i++) {
        vec2s u = path_draw(numbers);
        uint32_t index = 0;
        const float chance =
            light_tree_pick(&lights->lamps, at->onward.origin, at->brdf.frame.z, &u.x, &index);
        if (chance <= 0.0f) continue;
        sum = v3_madd(sum, light_of_lamp(world, &world->lights[index], at, u),
                      1.0f / (chance * LAMP_PICKS));
    }
    return sum;
}

static vec3s light_of_glow(const glow_sources *glow, glow_kind kind, const bounce *at,
                           path_numbers *numbers) {
    if (!glow_has(glow, kind)) return v3_all(0.0f);
    const uint32_t blend_bits = draw_bits(numbers);
    glow_sample picked;
    world_hit hit;
    if (!glow_pick(glow, kind, at->onward.origin, at->brdf.frame.z, path_draw(numbers), &picked) ||
        v3_dot(picked.ray.direction, at->face_normal) <= 0.0f ||
        world_look(glow->world, picked.ray, blend_bits, false, &hit))
        return v3_all(0.0f);
    const brdf_value value = brdf_evaluate(&at->brdf, picked.ray.direction);
    return v3_scale(v3_mul(picked.radiance, value.reflected),
                    mis_weight(picked.density, value.density) / picked.density);
}

/* What the onward ray found, less the share that light_of_glow answers for. */
static vec3s glow_met(const glow_sources *glow, const bounce *from, const world_hit *hit) {
    const bake_world *world = glow->world;
    const vec3s emitted = hit->part == NO_PART
                              ? environment_radiance(&world->environment, from->onward.direction)
                              : world_emission_at(world, hit);
    if (luminance(emitted) <= 0.0f) return v3_all(0.0f);
    const float other = glow_density(glow, from->onward, from->brdf.frame.z, hit);
    return v3_scale(emitted, mis_weight(from->onward_value.density, other));
}

/* The back of a single-sided face is black, as it is to the baker. */
static bool reflects(const bake_world *world, const world_hit *hit) {
    return hit->part != NO_PART &&
           (!hit->backface || world->parts[hit->part].material.double_sided);
}

static vec3s reflected_light(const path_lights *lights, bool lambert, world_hit hit, vec3s arriving,
                             path_numbers *numbers) {
    const bake_world *world = lights->glow.world;
    vec3s sum = v3_all(0.0f);
    vec3s carried = v3_all(1.0f);
    for (uint32_t depth = 1; reflects(world, &hit); depth++) {
        const bounce at = bounce_at(world, &hit, arriving, lambert, path_draw(numbers));
        vec3s direct = light_of_lamps(lights, &at, numbers);
        for (glow_kind kind = 0; kind < GLOW_KINDS; kind++)
            direct = v3_add(direct, light_of_glow(&lights->glow, kind, &at, numbers));
        sum = v3_add(sum, v3_mul(carried, direct));

        arriving = at.onward.direction;
        if (at.onward_value.density <= 0.0f || v3_dot(arriving, at.face_normal) <= 0.0f) break;
        carried =
            v3_mul(carried, v3_scale(at.onward_value.reflected, 1.0f / at.onward_value.density));
        world_look(world, at.onward, draw_bits(numbers), false, &hit);
        sum = v3_add(sum, v3_mul(carried, glow_met(&lights->glow, &at, &hit)));

        const float strongest = glms_vec3_max(carried);
        if (!(strongest > 0.0f)) break;
        if (depth < SURE_BOUNCES) continue;
        const float survival = fminf(2.0f * strongest, MOST_SURVIVAL);
        if (sample_fraction(draw_bits(numbers)) >= survival) break;
        carried = v3_scale(carried, 1.0f / survival);
    }
    return sum;
}

/* The nearest light whose shape is drawn, within the ray's length. */
static const emitter *shape_in_view(const bake_world *world, world_ray ray) {
    const emitter *nearest = NULL;
    for (uint32_t i = 0; i < world->light_count; i++) {
        const world_light *lamp = &world->lights[i];
        if (!lamp->visible || !emitter_has_area(&lamp->emitter)) continue;
        const shape_sample seen = shape_find(&lamp->emitter, ray.origin, ray.direction);
        /* It wins against a wall in its own plane. */
        if (seen.density <= 0.0f || 0.9999f * seen.distance >= ray.length) continue;
        nearest = &lamp->emitter;
        ray.length = seen.distance;
    }
    return nearest;
}

vec3s path_trace(const path_lights *lights, path_settings settings, world_ray ray, vec3s backdrop,
                 path_numbers *numbers) {
    const bake_world *world = lights->glow.world;
    world_hit hit;
    const bool met = world_look(world, ray, draw_bits(numbers), true, &hit);
    if (met) ray.length = hit.distance;
    const emitter *shape = shape_in_view(world, ray);
    if (shape) return shape->luminance;
    if (!met) return environment_radiance(&world->environment, backdrop);
    if (world->parts[hit.part].material.unlit)
        return v3_scale(glms_vec3(world_color_at(world, &hit)), settings.white);
    return v3_add(world_emission_at(world, &hit),
                  reflected_light(lights, settings.lambert, hit, ray.direction, numbers));
}
