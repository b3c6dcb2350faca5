/* A greedy cover. `Sites` are samples where a probe could go, and `clients` are samples that have
 * surfaces near them. Each round takes the site that best serves the clients not yet served. */
#include "bake/probes/placement.h"

#include <stdlib.h>

#include "bake/probes/volume.h"
#include "bake/trace/sampling.h"
#include "lighting/volume.h"

enum { MOST_POINTS = 512, CAVITY_RAYS = 16 };

/* A probe serves this many cells around it. */
#define SERVICE_CELLS 9.0f
/* One more must serve this share of all the clients, or a small room's worth, in cubic metres. */
#define SMALLEST_SHARE 0.04f
#define SMALL_ROOM 12.0f
/* Of the brightest sample's light. */
#define DARK_SHARE 0.005f

/* An even choice among the samples that are offered. */
typedef struct point_set {
    uint32_t count, offered;
    const volume_sample *samples[MOST_POINTS];
} point_set;

typedef struct cover {
    const bake_world *world;
    float range;
    point_set sites, clients;
    float needs[MOST_POINTS];                /* per client; 0 once it is served */
    float service[MOST_POINTS][MOST_POINTS]; /* by site and client; 0 if hidden or too far */
} cover;

/* Reservoir sampling. */
static void offer(point_set *set, const volume_sample *sample) {
    set->offered++;
    const uint32_t slot =
        set->count < MOST_POINTS ? set->count++ : sample_hash(set->offered) % set->offered;
    if (slot < MOST_POINTS) set->samples[slot] = sample;
}

/* The share of directions in which a sample has a surface within reach. */
static float enclosure(const volume_sample *sample) {
    uint32_t blocked = 0;
    for (uint32_t i = 0; i < REACH_NODES; i++) blocked += sample->reach[i] < UINT8_MAX;
    return (float)blocked / REACH_NODES;
}

/* From 0.5 to 1: a surface close by would fill a probe's view. */
static float roominess(const volume_sample *sample) {
    uint8_t nearest = UINT8_MAX;
    for (uint32_t i = 0; i < REACH_NODES; i++) {
        if (sample->reach[i] < nearest) nearest = sample->reach[i];
    }
    return 0.5f + 0.5f * saturate(2.0f * (float)nearest / REACH_STEPS_PER_CELL);
}

static float brightness(const volume_sample *sample) {
    float sum = 0.0f;
    for (uint32_t face = 0; face < 6; face++) sum += luminance(sample->cube[face]);
    return sum;
}

/* The hollow of a wall with two-sided faces is dark, and unlike a dark room, shows their backs. */
static bool is_in_cavity(const bake_world *world, const volume_sample *sample, float brightest) {
    if (brightness(sample) >= DARK_SHARE * brightest) return false;
    uint32_t backs = 0;
    for (uint32_t i = 0; i < CAVITY_RAYS; i++) {
        const world_ray ray = {sample->position, sample_sphere(sample_square(i, 1)), INFINITY};
        world_hit hit;
        backs += world_intersect(world, ray, &hit) && hit.backface;
    }
    return backs > CAVITY_RAYS / 4;
}

static void list_points(cover *plan, const baked_volume *volume, box bounds) {
    /* Open ground has its probes above it. */
    bounds.max.y = fmaxf(bounds.max.y, bounds.min.y + volume->spacing.y);
    float brightest = 0.0f;
    for (size_t i = 0; i < volume_sample_count(volume); i++) {
        brightest = fmaxf(brightest, brightness(&volume->samples[i]));
    }
    for (size_t i = 0; i < volume_sample_count(volume); i++) {
        const volume_sample *sample = &volume->samples[i];
        if (!sample->valid || box_distance(bounds, sample->position) > 0.0f) continue;
        if (is_in_cavity(plan->world, sample, brightest)) continue;
        offer(&plan->sites, sample);
        if (enclosure(sample) > 0.0f) offer(&plan->clients, sample);
    }
    for (uint32_t i = 0; i < plan->clients.count; i++) {
        /* Unlit space, which may be a void between walls, waits until the rest is served. */
        const volume_sample *client = plan->clients.samples[i];
        const float lit = saturate(brightness(client) / fmaxf(DARK_SHARE * brightest, FLT_MIN));
        plan->needs[i] = enclosure(client) * fmaxf(lit * lit, 1e-4f);
    }
}

static void rate_site(void *user, uint32_t site, uint32_t worker) {
    (void)worker;
    cover *plan = user;
    const volume_sample *from = plan->sites.samples[site];
    const float quality = roominess(from);
    for (uint32_t i = 0; i < plan->clients.count; i++) {
        const world_ray ray = world_segment(from->position, plan->clients.samples[i]->position);
        const float far = ray.length / plan->range;
        if (far > 1.0f || (far > 0.0f && world_occluded(plan->world, ray, NULL))) continue;
        /* A square law, whose sum is greatest in the middle of a room. */
        plan->service[site][i] = quality * (1.0f - 0.75f * far * far);
    }
}

static uint32_t best_site(const cover *plan) {
    uint32_t best = 0;
    float best_gain = 0.0f;
    for (uint32_t site = 0; site < plan->sites.count; site++) {
        float gain = 0.0f;
        for (uint32_t i = 0; i < plan->clients.count; i++) {
            gain += plan->needs[i] * plan->service[site][i];
        }
        if (gain > best_gain) {
            best = site;
            best_gain = gain;
        }
    }
    return best;
}

/* Gives the number of clients that had no probe before. */
static uint32_t serve(cover *plan, uint32_t site) {
    uint32_t served = 0;
    for (uint32_t i = 0; i < plan->clients.count; i++) {
        if (plan->service[site][i] == 0.0f || plan->needs[i] == 0.0f) continue;
        plan->needs[i] = 0.0f;
        served++;
    }
    return served;
}

static void choose(cover *plan, vec3s spacing, probe_places *out) {
    if (plan->clients.count == 0) return;
    const float clients = (float)plan->clients.count;
    const float space = spacing.x * spacing.y * spacing.z * (float)plan->clients.offered;
    const float enough = clients * fminf(SMALLEST_SHARE, SMALL_ROOM / space);
    while (out->count < MOST_PLACED_PROBES) {
        const uint32_t site = best_site(plan);
        const uint32_t served = serve(plan, site);
        if (served == 0) return;
        if (out->count > 0 && (float)served < enough) continue;
        out->points[out->count++] = plan->sites.samples[site]->position;
    }
}

lw_result probes_place(const bake_world *world, const baked_volume *volume, bake_progress *progress,
                       float share, probe_places *out, lw_error *err) {
    *out = (probe_places){0};
    if (volume_sample_count(volume) == 0) return LW_OK;
    cover *plan = array_new(1, sizeof *plan);
    if (!plan) return FAIL_MEMORY(err);
    const box bounds = volume_fitted_bounds(world);
    plan->world = world;
    /* A fine volume does not call for more probes. */
    const float cell = fmaxf(fmaxf(volume->spacing.x, volume->spacing.z), 1.2f);
    plan->range = SERVICE_CELLS * cell;
    list_points(plan, volume, bounds);
    const lw_result result = progress_run(progress, share, plan->sites.count, rate_site, plan, err);
    if (result == LW_OK) choose(plan, volume->spacing, out);
    free(plan);

    if (out->count == 0) { /* The world is one solid lump. */
        const vec3s center = box_center(bounds);
        out->points[out->count++] = v3(center.x, bounds.max.y + volume->spacing.y, center.z);
    }
    return result;
}
