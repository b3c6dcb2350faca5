/* The transport's arrays, and the final gather. */
#include <stdlib.h>

#include "bake/hemisphere.h"

#define SEED_GATHER 0x47415448U
/* A basis vector faces the horizon, where cosine-distributed rays are rare. This caps their weight,
 * in the basis maps alone. */
#define LEAST_COSINE 0.1f

lw_result transport_create(luxel_map *map, const glow *sources, transport *out, lw_error *err) {
    *out = (transport){.map = map,
                       .glow = sources,
                       .direct = array_new(map->count, sizeof *out->direct),
                       .lamplight = array_new(map->count, sizeof *out->lamplight),
                       .exitance = array_new(map->count, sizeof *out->exitance),
                       .gathered = array_new(map->count, sizeof *out->gathered)};
    return out->direct && out->lamplight && out->exitance && out->gathered ? LW_OK
                                                                           : FAIL_MEMORY(err);
}

void transport_free(transport *flow) {
    free(flow->direct);
    free(flow->lamplight);
    free(flow->exitance);
    free(flow->gathered);
    *flow = (transport){0};
}

typedef struct gather_job {
    transport *flow;
    uint32_t groups;
} gather_job;

static void receive(luxel_light *sum, const axes *basis, vec3s normal, vec3s direction,
                    vec3s amount) {
    if (luminance(amount) <= 0.0f) return;
    sum->flat = v3_add(sum->flat, amount);
    const float cosine = glm_max(v3_dot(direction, normal), LEAST_COSINE);
    luxel_light_receive(sum, basis, direction, v3_scale(amount, 1.0f / cosine));
}

static void add_group(const transport *flow, const hemisphere *seen, uint32_t group,
                      const axes *basis, vec3s normal, gathered_light *out) {
    luxel_light sum = {0};
    for (uint32_t i = group * GROUP_RAYS; i < (group + 1) * GROUP_RAYS; i++) {
        vec3s amount = seen->rays[i].emitted;
        if (seen->luxels[i] != NO_LUXEL) amount = v3_add(amount, flow->exitance[seen->luxels[i]]);
        receive(&sum, basis, normal, seen->rays[i].direction, amount);
    }
    for (uint32_t kind = 0; kind < GLOW_KINDS; kind++) {
        const arrival *found = &seen->glows[group][kind];
        receive(&sum, basis, normal, found->direction, found->emitted);
    }
    luxel_light_add(&out->sum, &sum, 1.0f / GROUP_RAYS);
    const float mean = luminance(sum.flat) / GROUP_RAYS;
    out->squares += mean * mean;
    out->groups++;
}

static void gather_luxel(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const gather_job *job = user;
    const transport *flow = job->flow;
    const luxel *spot = &flow->map->luxels[index];
    gathered_light *out = &flow->gathered[index];
    const axes basis = luxel_basis(flow->map, spot);
    while (out->groups < job->groups) {
        /* Deep in a solid. */
        if (out->groups && out->squares == 0.0f && spot->covered_rays == PACKET_SIZE) break;
        const uint32_t left = job->groups - out->groups;
        const uint32_t groups = left < PACKET_GROUPS ? left : PACKET_GROUPS;
        hemisphere seen;
        hemisphere_trace(flow, spot, sample_seed(index, SEED_GATHER), out->groups, groups, &seen);
        for (uint32_t i = 0; i < groups; i++) add_group(flow, &seen, i, &basis, spot->normal, out);
    }
}

lw_result transport_gather(transport *flow, uint32_t groups, progress *meter, lw_error *err) {
    return for_each_luxel(flow->map, meter, 1.0f, gather_luxel, &(gather_job){flow, groups}, err);
}
