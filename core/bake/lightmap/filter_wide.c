/* Where light comes through small gaps, noise outlasts the first filter as blotches. These passes
 * average what is still noisy over a wider disk each time, with sparse taps weighed by the noise
 * that is left. */
#include <stdlib.h>

#include "bake/lightmap/finish.h"

enum { TAPS = PACKET_SIZE };
#define FIRST_RADIUS (2.0f * LUXEL_REACH)
#define UNSEEN_NOISE 0.02f /* a standard error, as a share of the light */
#define TOLERANCE 2.0f     /* a difference of this many standard errors weighs exp(-1/2) */
#define NEWS_PER_TAP 0.25f /* taps overlap what the pass before has averaged */

typedef struct wide_job {
    const luxel_map *map;
    float radius; /* in luxels */
    vec2s disk[TAPS];
    const noisy_light *in;
    noisy_light *out;
} wide_job;

/* From 0 where the noise cannot be seen to 1 at twice that. */
static float need_of(const noisy_light *own) {
    const float unseen = UNSEEN_NOISE * luminance(own->light.flat);
    return unseen > 0.0f ? saturate(own->noise / unseen - 1.0f) : 0.0f;
}

/* Where every ray happened to miss a small light, only the luxels around tell of the noise. */
static bool is_near_noise(const wide_job *job, const bake_luxel *luxel) {
    const luxel_map *map = job->map;
    const int64_t reach = (int64_t)(0.5f * job->radius);
    for (uint32_t i = 0; i < LUXEL_NEIGHBORS; i++) {
        const int64_t texel = luxel->texel + reach * (neighbor_offset(i, 0) +
                                                      neighbor_offset(i, 1) * (int64_t)map->width);
        if (texel < 0 || (size_t)texel >= luxel_map_texels(map)) continue;
        const uint32_t other = map->by_texel[texel];
        if (other != NO_LUXEL && map->luxels[other].chart == luxel->chart &&
            need_of(&job->in[other]) > 0.0f)
            return true;
    }
    return false;
}

/* Taps are what an eye above the luxel sees, so they follow curves and cross charts and meshes, but
 * never walls. */
static void find_taps(const wide_job *job, const bake_luxel *luxel, uint32_t out[TAPS]) {
    const bake_world *world = job->map->world;
    const float radius = job->radius * luxel->size;
    world_hit above;
    const float room =
        world_intersect(world, (world_ray){luxel->position, luxel->normal, radius}, &above)
            ? above.distance
            : radius;
    const vec3s eye = v3_madd(luxel->position, luxel->normal, 0.5f * room);
    const axes frame = axes_around(luxel->normal);
    world_ray rays[TAPS];
    for (uint32_t i = 0; i < TAPS; i++) {
        const vec3s aim = v3(radius * job->disk[i].x, radius * job->disk[i].y, -0.5f * room);
        rays[i] = (world_ray){eye, v3_unit(axes_to_world(&frame, aim)), 1.5f * radius};
    }
    world_hit hits[TAPS];
    world_intersect_packet(world, rays, TAPS, hits);
    luxels_at(job->map, hits, TAPS, out);
}

/* The same both ways between luxels of one size, so that little light is gained or lost. */
static float tap_weight(const wide_job *job, uint32_t index, uint32_t other) {
    const bake_luxel *luxel = &job->map->luxels[index];
    const bake_luxel *tap = &job->map->luxels[other];
    if (luxel_is_buried(tap)) return 0.0f;
    const noisy_light *own = &job->in[index];
    const noisy_light *theirs = &job->in[other];
    const vec3s offset = v3_scale(v3_sub(tap->position, luxel->position), 1.0f / luxel->size);
    const float apart = 2.0f * v3_dot(offset, offset) / (job->radius * job->radius);
    const float step = 0.5f * v3_dot(offset, v3_add(luxel->normal, tap->normal));
    const float difference = luminance(v3_sub(own->light.flat, theirs->light.flat));
    const float variance = glm_pow2(own->noise) + glm_pow2(theirs->noise);
    const float falloff = tap_falloff(luxel, tap, apart + step * step, 8.0f, difference,
                                      TOLERANCE * TOLERANCE * variance);
    return falloff * glm_max(need_of(own), need_of(theirs));
}

static void widen_luxel(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const wide_job *job = user;
    const bake_luxel *luxel = &job->map->luxels[index];
    noisy_light sum = job->out[index] = job->in[index];
    if (luxel_is_buried(luxel) || (need_of(&sum) <= 0.0f && !is_near_noise(job, luxel))) return;
    uint32_t taps[TAPS];
    find_taps(job, luxel, taps);
    float total = 1.0f;
    float variance = glm_pow2(sum.noise);
    for (uint32_t i = 0; i < TAPS; i++) {
        if (taps[i] == NO_LUXEL) continue;
        const float weight = tap_weight(job, index, taps[i]);
        luxel_light_add(&sum.light, &job->in[taps[i]].light, weight);
        variance += weight * glm_pow2(job->in[taps[i]].noise);
        total += weight;
    }
    job->out[index] =
        (noisy_light){luxel_light_scale(&sum.light, 1.0f / total),
                      sqrtf(variance / total / (1.0f + NEWS_PER_TAP * (total - 1.0f)))};
}

lw_result filter_widely(const luxel_map *map, noisy_light *lights, bake_progress *progress,
                        lw_error *err) {
    noisy_light *between = array_new(map->count, sizeof *between);
    if (!between) return FAIL_MEMORY(err);
    wide_job job = {map, FIRST_RADIUS, .in = lights, .out = between};
    /* A golden spiral and its opposite, so that an even slope of light is left as it is. */
    for (uint32_t i = 0; i < TAPS / 2; i++) {
        const float turn = (float)i * 0.19098f; /* half the golden angle, in turns */
        const float distance = sqrtf(((float)i + 0.5f) / (TAPS / 2.0f));
        job.disk[i] = glms_vec2_scale(circle_point(turn - floorf(turn)), distance);
        job.disk[TAPS / 2 + i] = glms_vec2_negate(job.disk[i]);
    }
    lw_result result = LW_OK;
    for (uint32_t pass = 0; pass < 2 && result == LW_OK; pass++) {
        const loop_outputs outputs = {{OUTPUT_ARRAY(job.out, are_moderate_floats)}};
        result = share_each_luxel(map, progress, 0.2f, widen_luxel, &job, &outputs, err);
        job.radius *= 2.0f;
        job.in = between;
        job.out = lights;
    }
    free(between);
    return result;
}
