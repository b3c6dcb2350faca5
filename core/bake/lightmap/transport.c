/* The transport's arrays, and the final gather. */
#include <stdlib.h>

#include "bake/lightmap/hemisphere.h"

#define SEED_GATHER 0x47415448U
/* A basis vector faces the horizon, where cosine-distributed rays are rare. This caps their weight,
 * in the basis maps alone. */
#define LEAST_COSINE 0.1f

lw_result transport_create(luxel_map *map, const glow_sources *glow, light_transport *out,
                           lw_error *err) {
    *out = (light_transport){.map = map,
                             .glow = glow,
                             .direct = array_new(map->count, sizeof *out->direct),
                             .lamplight = array_new(map->count, sizeof *out->lamplight),
                             .exitance = array_new(map->count, sizeof *out->exitance),
                             .gathered = array_new(map->count, sizeof *out->gathered)};
    return out->direct && out->lamplight && out->exitance && out->gathered ? LW_OK
                                                                           : FAIL_MEMORY(err);
}

void transport_free(light_transport *transport) {
    free(transport->direct);
    free(transport->lamplight);
    free(transport->exitance);
    free(transport->gathered);
    *transport = (light_transport){0};
}

/* A luxel's sums while it gathers: a colour for each basis vector, and a flat one. */
typedef struct receiver {
    vec4s rows[3]; /* take a direction to its cosines with the basis and, last, the normal */
    vec4s sums[3]; /* by primary: the basis vectors' shares, then the flat sum */
} receiver;

static inline void receive(receiver *into, vec3s direction, vec3s amount) {
    vec4s cosines = glms_vec4_scale(into->rows[0], direction.x);
    cosines = glms_vec4_muladds(into->rows[1], direction.y, cosines);
    cosines = glms_vec4_muladds(into->rows[2], direction.z, cosines);
    const vec4s least = {{0.0f, 0.0f, 0.0f, LEAST_COSINE}};
    cosines = glms_vec4_maxv(cosines, least);
    const vec4s shares = glms_vec4_divs(cosines, cosines.w);
    for (uint32_t i = 0; i < 3; i++)
        into->sums[i] = glms_vec4_muladds(shares, amount.raw[i], into->sums[i]);
}

/* Gives the group's mean luminance. */
static float receive_group(receiver *into, const vec3s *amounts, const hemisphere *seen,
                           uint32_t group) {
    float total = 0.0f;
    for (uint32_t i = group * GROUP_RAYS; i < (group + 1) * GROUP_RAYS; i++) {
        receive(into, seen->rays[i].direction, amounts[i]);
        total += luminance(amounts[i]);
    }
    for (uint32_t kind = 0; kind < GLOW_KINDS; kind++) {
        const arrival *found = &seen->glows[group][kind];
        if (luminance(found->emitted) <= 0.0f) continue;
        receive(into, found->direction, found->emitted);
        total += luminance(found->emitted);
    }
    return total / GROUP_RAYS;
}

static void add_received(receiver *all, const axes *basis, luxel_light *out) {
    for (uint32_t primary = 0; primary < 3; primary++) {
        const vec4s sums = glms_vec4_scale(all->sums[primary], 1.0f / GROUP_RAYS);
        const vec3s lean = axes_to_world(basis, glms_vec3(sums));
        out->flat.raw[primary] += sums.w;
        for (uint32_t i = 0; i < 3; i++) out->along[i].raw[primary] += lean.raw[i];
        all->sums[primary] = glms_vec4_zero();
    }
}

static void gather_luxel(void *user, uint32_t index, const hemisphere *seen) {
    const light_transport *transport = user;
    const bake_luxel *luxel = &transport->map->luxels[index];
    /* On their own, these reads miss the cache side by side. */
    vec3s amounts[BATCH_RAYS];
    for (uint32_t i = 0; i < seen->groups * GROUP_RAYS; i++) {
        const uint32_t met = seen->luxels[i];
        amounts[i] = met == NO_LUXEL ? seen->rays[i].emitted
                                     : v3_add(seen->rays[i].emitted, transport->exitance[met]);
    }
    const axes basis = luxel_basis(transport->map, luxel);
    receiver all = {0};
    for (uint32_t i = 0; i < 3; i++) {
        all.rows[i] =
            (vec4s){{basis.x.raw[i], basis.y.raw[i], basis.z.raw[i], luxel->normal.raw[i]}};
    }
    gathered_light *out = &transport->gathered[index];
    for (uint32_t i = 0; i < seen->groups; i++) {
        const float mean = receive_group(&all, amounts, seen, i);
        out->squares += mean * mean;
        /* Wherever a preview may pause, so that previews do not change the rounding. */
        if (++out->groups % PACKET_GROUPS == 0 || i + 1 == seen->groups)
            add_received(&all, &basis, &out->sum);
    }
}

static bool is_gathered_light(const uint8_t *bytes, size_t size) {
    gathered_light found;
    memcpy(&found, bytes, size);
    return are_moderate_floats(bytes, sizeof found.sum) && isfinite(found.squares) && found.groups;
}

lw_result transport_gather(light_transport *transport, uint32_t first, uint32_t end,
                           bake_progress *progress, lw_error *err) {
    const hemisphere_pass pass = {transport,
                                  SEED_GATHER,
                                  first,
                                  end,
                                  gather_groups(transport->map->world),
                                  gather_luxel,
                                  transport,
                                  {{OUTPUT_ARRAY(transport->gathered, is_gathered_light)}}};
    return trace_hemispheres(&pass, progress, 1.0f, err);
}
