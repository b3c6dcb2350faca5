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

static void receive(luxel_light *sum, const axes *basis, vec3s normal, vec3s direction,
                    vec3s amount) {
    if (luminance(amount) <= 0.0f) return;
    sum->flat = v3_add(sum->flat, amount);
    const float cosine = glm_max(v3_dot(direction, normal), LEAST_COSINE);
    luxel_light_receive(sum, basis, direction, v3_scale(amount, 1.0f / cosine));
}

static void add_group(const vec3s *amounts, const hemisphere *seen, uint32_t group,
                      const axes *basis, vec3s normal, gathered_light *out) {
    luxel_light sum = {0};
    for (uint32_t i = group * GROUP_RAYS; i < (group + 1) * GROUP_RAYS; i++) {
        receive(&sum, basis, normal, seen->rays[i].direction, amounts[i]);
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

static void gather_luxel(void *user, uint32_t index, const hemisphere *seen) {
    const transport *flow = user;
    const luxel *spot = &flow->map->luxels[index];
    const axes basis = luxel_basis(flow->map, spot);
    /* On their own, these reads miss the cache side by side. */
    vec3s amounts[BATCH_RAYS];
    for (uint32_t i = 0; i < seen->groups * GROUP_RAYS; i++) {
        const uint32_t met = seen->luxels[i];
        amounts[i] = met == NO_LUXEL ? seen->rays[i].emitted
                                     : v3_add(seen->rays[i].emitted, flow->exitance[met]);
    }
    for (uint32_t i = 0; i < seen->groups; i++) {
        add_group(amounts, seen, i, &basis, spot->normal, &flow->gathered[index]);
    }
}

lw_result transport_gather(transport *flow, uint32_t first, uint32_t end, progress *meter,
                           lw_error *err) {
    const hemisphere_pass pass = {
        flow, SEED_GATHER, first, end, gather_luxel, flow, {{OUTPUT_ARRAY(flow->gathered)}}};
    return trace_hemispheres(&pass, meter, 1.0f, err);
}
