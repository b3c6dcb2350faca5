#include <stdlib.h>

#include "bake/lightmap/finish.h"

#define MEND_REACH 1.8f /* in luxels: bilinear filtering carries a luxel no farther */
#define SAME_SIDE 2.0f  /* light within this factor of the darkest is taken to be from its side */
#define LEAK 4.0f       /* a wall with this factor across it is worth a dark fringe */
enum { SURELY_BURIED = PACKET_SIZE - 2 };

typedef struct mend_job {
    const luxel_grid *grid;
    const luxel_light *before;
    luxel_light *after;
} mend_job;

static bool any_visible(const luxel_map *map, const bake_luxel *from, const uint32_t *others,
                        uint32_t count) {
    bool visible[MOST_NEARBY];
    luxels_visible(map, from, others, count, visible);
    for (uint32_t i = 0; i < count; i++) {
        if (visible[i]) return true;
    }
    return false;
}

static void fill_buried(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const mend_job *job = user;
    const luxel_map *map = job->grid->map;
    const bake_luxel *luxel = &map->luxels[index];
    job->after[index] = job->before[index];
    if (!luxel_is_buried(luxel)) return;
    uint32_t open[MOST_NEARBY];
    const uint32_t nearby = luxels_near(job->grid, index, MEND_REACH, open);
    uint32_t count = 0;
    float darkest = FLT_MAX;
    for (uint32_t i = 0; i < nearby; i++) {
        if (luxel_is_buried(&map->luxels[open[i]])) continue;
        darkest = glm_min(darkest, luminance(job->before[open[i]].flat));
        open[count++] = open[i];
    }
    /* One that shares their space is only under a one-sided roof, and its own light is right. */
    if (luxel->covered_rays < SURELY_BURIED && any_visible(map, luxel, open, count)) return;
    luxel_light sum = {0};
    float total = 0.0f;
    for (uint32_t i = 0; i < count; i++) {
        if (luminance(job->before[open[i]].flat) > SAME_SIDE * darkest) continue;
        luxel_light_add(&sum, &job->before[open[i]], 1.0f);
        total++;
    }
    if (total > 0.0f) job->after[index] = luxel_light_scale(&sum, 1.0f / total);
}

/* False for the two sides of a wall; true for those of a post. */
static bool has_way_round(const luxel_grid *grid, uint32_t index, const bake_luxel *other) {
    uint32_t nearby[MOST_NEARBY];
    bool visible[MOST_NEARBY];
    const uint32_t count = luxels_near(grid, index, LUXEL_REACH, nearby);
    luxels_visible(grid->map, &grid->map->luxels[index], nearby, count, visible);
    uint32_t seen = 0;
    for (uint32_t i = 0; i < count; i++) {
        if (visible[i]) nearby[seen++] = nearby[i];
    }
    return any_visible(grid->map, other, nearby, seen);
}

static void take_darker(luxel_light *own, const luxel_light *other) {
    for (uint32_t primary = 0; primary < 3; primary++) {
        if (other->flat.raw[primary] >= own->flat.raw[primary]) continue;
        own->flat.raw[primary] = other->flat.raw[primary];
        for (uint32_t i = 0; i < 3; i++) own->along[i].raw[primary] = other->along[i].raw[primary];
    }
}

static void seal_luxel(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const mend_job *job = user;
    const luxel_map *map = job->grid->map;
    const bake_luxel *luxel = &map->luxels[index];
    luxel_light *own = &job->after[index];
    *own = job->before[index];
    for (uint32_t i = 0; i < LUXEL_NEIGHBORS; i++) {
        if (!(map->walls[index] & 1U << i)) continue;
        const uint32_t beyond = neighbor_luxel(map, luxel, i);
        if (beyond == NO_LUXEL) continue; /* walls may come from a checkpoint */
        const bake_luxel *other = &map->luxels[beyond];
        /* No room lies beyond: this luxel's reach ends inside the wall. */
        if (other->pushed || other->inside_rays > 1 || other->covered_rays >= SURELY_BURIED)
            continue;
        const luxel_light *theirs = &job->before[beyond];
        const bool leaks = glms_vec3_max(v3_madd(own->flat, theirs->flat, -LEAK)) > 0.0f;
        if (leaks && !has_way_round(job->grid, index, other)) take_darker(own, theirs);
    }
}

lw_result mend_light(const luxel_grid *grid, luxel_light *lights, bake_progress *progress,
                     lw_error *err) {
    const luxel_map *map = grid->map;
    luxel_light *filled = array_new(map->count, sizeof *filled);
    if (!filled) return FAIL_MEMORY(err);
    lw_result result =
        for_each_luxel(map, progress, 0.05f, fill_buried, &(mend_job){grid, lights, filled}, err);
    if (result == LW_OK)
        result = for_each_luxel(map, progress, 0.05f, seal_luxel, &(mend_job){grid, filled, lights},
                                err);
    free(filled);
    return result;
}
