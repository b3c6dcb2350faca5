#include <stdlib.h>

#include "bake/lightmap/finish.h"

enum { MOST_TAPS = 2 * PACKET_SIZE };
#define SPREAD 1.6f    /* the kernel's standard deviation, in luxels */
#define TOLERANCE 2.5f /* a difference of this many standard errors weighs exp(-1/2) */

/* What a luxel's neighbours weigh it by. */
typedef struct estimate {
    float mean, variance; /* of its luminance, and of that mean */
    float area;
} estimate;

typedef struct filter_job {
    const luxel_grid *grid;
    const gathered_light *gathered;
    const estimate *estimates;
    noisy_light *out;
} filter_job;

static estimate estimate_of(const bake_luxel *luxel, const gathered_light *found) {
    const float groups = (float)found->groups;
    const float mean = luminance(found->sum.flat) / groups;
    const float spread = glm_max(found->squares / groups - mean * mean, 0.0f);
    return (estimate){mean, found->groups < 2 ? mean * mean : spread / (groups - 1.0f),
                      (luxel->coverage + 0.05f) * luxel->size * luxel->size};
}

/* Symmetric but for the area, so that the filter moves light about and loses none. */
static float tap_weight(const filter_job *job, uint32_t index, uint32_t other) {
    const bake_luxel *luxel = &job->grid->map->luxels[index];
    const bake_luxel *tap = &job->grid->map->luxels[other];
    const estimate *own = &job->estimates[index];
    const estimate *theirs = &job->estimates[other];
    const vec3s offset = v3_sub(tap->position, luxel->position);
    const float apart = v3_dot(offset, offset) / (SPREAD * SPREAD * luxel->size * luxel->size);
    const float tolerated = TOLERANCE * TOLERANCE * (own->variance + theirs->variance);
    return theirs->area *
           tap_falloff(luxel, tap, apart, 12.0f, own->mean - theirs->mean, tolerated);
}

static void filter_luxel(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const filter_job *job = user;
    const luxel_map *map = job->grid->map;
    const bake_luxel *luxel = &map->luxels[index];
    const gathered_light *own = &job->gathered[index];
    const bool is_dead = luxel->covered_rays == PACKET_SIZE && own->squares == 0.0f;
    uint32_t taps[MOST_NEARBY];
    const uint32_t nearby = is_dead ? 0 : luxels_near(job->grid, index, LUXEL_REACH, taps);

    /* Among many small charts there are more than are needed. */
    const uint32_t tried = nearby < MOST_TAPS ? nearby : MOST_TAPS;
    float weights[MOST_TAPS] = {0};
    uint32_t count = 0;
    for (uint32_t i = 0; i < tried; i++) {
        taps[count] = taps[nearby == tried ? i : i * nearby / MOST_TAPS];
        weights[count] = tap_weight(job, index, taps[count]) * ((float)nearby / (float)tried);
        count += weights[count] > 0.0f;
    }
    bool visible[MOST_TAPS];
    luxels_visible(map, luxel, taps, count, visible);

    float total = job->estimates[index].area;
    float variance = total * total * job->estimates[index].variance;
    luxel_light sum = luxel_light_scale(&own->sum, total / (float)own->groups);
    for (uint32_t i = 0; i < count; i++) {
        if (!visible[i]) continue;
        const gathered_light *theirs = &job->gathered[taps[i]];
        luxel_light_add(&sum, &theirs->sum, weights[i] / (float)theirs->groups);
        total += weights[i];
        variance += weights[i] * weights[i] * job->estimates[taps[i]].variance;
    }
    job->out[index] = (noisy_light){luxel_light_scale(&sum, 1.0f / total), sqrtf(variance) / total};
}

lw_result filter_light(const luxel_grid *grid, const gathered_light *gathered,
                       bake_progress *progress, noisy_light *out, lw_error *err) {
    const luxel_map *map = grid->map;
    estimate *estimates = array_new(map->count, sizeof *estimates);
    if (!estimates) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < map->count; i++)
        estimates[i] = estimate_of(&map->luxels[i], &gathered[i]);
    filter_job job = {grid, gathered, estimates, out};
    const loop_outputs outputs = {{OUTPUT_ARRAY(out, are_moderate_floats)}};
    const lw_result result =
        share_each_luxel(map, progress, 0.4f, filter_luxel, &job, &outputs, err);
    free(estimates);
    return result;
}
