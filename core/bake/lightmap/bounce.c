/* Every bounce but the last. Each luxel traces one packet and remembers which luxels it met; light
 * then flows along those links, with no more rays. */
#include <stdlib.h>

#include "bake/lightmap/hemisphere.h"

#define SEED_LINKS 0x4c494e4bU
#define SETTLED 3e-4 /* the share by which a bounce still raises the mean luxel */

typedef struct bounce_job {
    light_transport *transport;
    uint32_t (*links)[PACKET_SIZE];
    vec3s *last, *next; /* the exitance that one bounce adds */
} bounce_job;

static void link_luxel(void *user, uint32_t index, const hemisphere *seen) {
    const bounce_job *job = user;
    const light_transport *transport = job->transport;
    transport->map->luxels[index].covered_rays = (uint8_t)seen->covered_rays;
    transport->map->luxels[index].inside_rays = (uint8_t)seen->inside_rays;
    memcpy(job->links[index], seen->luxels, sizeof job->links[index]);
    vec3s sum = v3_all(0.0f);
    for (uint32_t i = 0; i < PACKET_SIZE; i++) sum = v3_add(sum, seen->rays[i].emitted);
    for (uint32_t i = 0; i < seen->groups * GLOW_KINDS; i++) {
        sum = v3_add(sum, seen->glows[i / GLOW_KINDS][i % GLOW_KINDS].emitted);
    }
    const vec3s arrived = v3_madd(transport->lamplight[index], sum, 1.0f / PACKET_SIZE);
    job->last[index] = v3_mul(arrived, transport->map->albedos[index]);
    if (transport->map->world->settings.bounces > 0) transport->exitance[index] = job->last[index];
}

static void bounce_luxel(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const bounce_job *job = user;
    vec3s sum = v3_all(0.0f);
    for (uint32_t i = 0; i < PACKET_SIZE; i++) {
        const uint32_t other = job->links[index][i];
        /* Links may come from a checkpoint, which is a file like any other. */
        if (other < job->transport->map->count) sum = v3_add(sum, job->last[other]);
    }
    job->next[index] =
        v3_mul(v3_scale(sum, 1.0f / PACKET_SIZE), job->transport->map->albedos[index]);
    job->transport->exitance[index] = v3_add(job->transport->exitance[index], job->next[index]);
}

/* Relative to each luxel's own light, so that a dim room settles as well as a sunlit yard. */
static bool has_settled(const bounce_job *job) {
    double growth = 0.0;
    double lit = 0.0;
    for (uint32_t i = 0; i < job->transport->map->count; i++) {
        const float added = glms_vec3_max(job->last[i]);
        if (added <= 0.0f) continue;
        growth += added / glms_vec3_max(job->transport->exitance[i]);
        lit++;
    }
    return growth <= SETTLED * lit;
}

static lw_result run_bounces(bounce_job *job, bake_progress *progress, lw_error *err) {
    const luxel_map *map = job->transport->map;
    const loop_outputs outputs = {{OUTPUT_ARRAY(job->links, NULL),
                                   OUTPUT_ARRAY(job->last, are_moderate_floats),
                                   OUTPUT_ARRAY(job->transport->exitance, are_moderate_floats),
                                   OUTPUT_MEMBER(map->luxels, bake_luxel, covered_rays, NULL),
                                   OUTPUT_MEMBER(map->luxels, bake_luxel, inside_rays, NULL)}};
    const hemisphere_pass pass = {job->transport, SEED_LINKS, 0,   PACKET_GROUPS,
                                  PACKET_GROUPS,  link_luxel, job, outputs};
    TRY(trace_hemispheres(&pass, progress, 0.85f, err));
    for (uint32_t i = 1; i < map->world->settings.bounces && !has_settled(job); i++) {
        TRY(for_each_luxel(map, progress, 0.01f, bounce_luxel, job, err));
        vec3s *const spent = job->last;
        job->last = job->next;
        job->next = spent;
    }
    return LW_OK;
}

lw_result transport_bounce(light_transport *transport, bake_progress *progress, lw_error *err) {
    const uint32_t count = transport->map->count;
    bounce_job job = {.transport = transport,
                      .links = array_new(count, sizeof *job.links),
                      .last = array_new(count, sizeof *job.last),
                      .next = array_new(count, sizeof *job.next)};
    const lw_result result =
        job.links && job.last && job.next ? run_bounces(&job, progress, err) : FAIL_MEMORY(err);
    free(job.links);
    free(job.last);
    free(job.next);
    return result;
}
