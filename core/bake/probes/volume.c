#include "bake/probes/volume.h"

#include "bake/loops/shared_loop.h"
#include "bake/probes/reach.h"
#include "bake/trace/sampling.h"
#include "lighting/volume.h"

enum {
    SMALL_SCENE_CELLS = 10, /* along its longest side */
    SURVEY_RAYS = 48,
    MOST_MOVES = 3,
    FEWEST_RAYS = 128,
    MOST_RAYS = 4096,
    RAY_BUDGET = 12 << 20, /* over all samples, at the default quality */
    RAYS_PER_GLOW_SAMPLE = 2
};

/* In cells: the room that a sample wants, and how far it may move to find it. */
#define CLEARANCE 0.12f
#define LONGEST_MOVE 0.45f

typedef struct volume_job {
    const radiosity *solved;
    baked_volume *volume;
    uint32_t rays;
    reach_lattice lattice;
} volume_job;

/* What a few rays tell of a point's surroundings. */
typedef struct survey {
    bool buried;
    vec3s escape; /* the move that would take it clear; zero if it is */
} survey;

box volume_fitted_bounds(const bake_world *world) {
    box bounds = box_empty();
    for (uint32_t i = 0; i < world->part_count; i++) {
        if (world->parts[i].casts_shadows) bounds = box_union(bounds, world->parts[i].bounds);
    }
    return box_is_empty(bounds) ? world->bounds : bounds;
}

static vec3s wanted_spacing(const lw_bake_desc *settings, vec3s size) {
    const float cell = glm_clamp(glms_vec3_max(size) / SMALL_SCENE_CELLS, 1e-4f, 1.2f);
    vec3s spacing = v3(cell, 2.0f * cell, cell);
    for (uint32_t axis = 0; axis < 3; axis++) {
        const float given = settings->volume_spacing[axis];
        if (given > 0.0f) spacing.raw[axis] = fmaxf(given, 1e-4f);
    }
    return spacing;
}

/* Rounding keeps the outer samples at least a quarter of a cell from the bounds, where walls are.
 */
static vec3s samples_across(vec3s size, vec3s spacing) {
    const vec3s cells = glms_vec3_div(size, spacing);
    return v3(roundf(cells.x) + 2.0f, roundf(cells.y) + 3.0f, roundf(cells.z) + 2.0f);
}

float volume_plan(const bake_world *world, baked_volume *out) {
    *out = (baked_volume){.spacing = v3_all(1.0f)};
    const box bounds = volume_fitted_bounds(world);
    const vec3s size = v3_sub(bounds.max, bounds.min);
    if (box_is_empty(bounds) || !isfinite(glms_vec3_max(size))) return 1.0f;

    const vec3s wanted = wanted_spacing(&world->settings, size);
    float growth = 1.0f;
    vec3s counts = samples_across(size, wanted);
    while (counts.x * counts.y * counts.z > VOLUME_MAX_SAMPLES) {
        growth *= 1.05f;
        counts = samples_across(size, v3_scale(wanted, growth));
    }
    out->spacing = v3_scale(wanted, growth);
    /* Centred on the bounds, but for the extra layer on top. */
    const vec3s span = v3_mul(v3_sub(counts, v3(1.0f, 2.0f, 1.0f)), out->spacing);
    out->origin = v3_madd(box_center(bounds), span, -0.5f);
    for (uint32_t axis = 0; axis < 3; axis++) out->counts[axis] = (uint32_t)counts.raw[axis];
    return growth;
}

static bool is_underground(const bake_world *world, vec3s point) {
    world_hit hit;
    return world_intersect(world, (world_ray){point, v3(0.0f, 1.0f, 0.0f), INFINITY}, &hit) &&
           world_hit_is_inside(world, &hit);
}

/* The move from `point` to `clearance` in front of the face that was hit, or of the side that was
 * hit if the face has two. */
static vec3s move_clear_of(const bake_world *world, const world_hit *hit, vec3s point,
                           float clearance) {
    vec3s normal = world_front_at(world, hit);
    if (hit->backface && !world_hit_is_inside(world, hit)) normal = v3_scale(normal, -1.0f);
    const float height = v3_dot(v3_sub(point, world_position_at(world, hit)), normal);
    return v3_scale(normal, clearance - height);
}

static survey look_around(const bake_world *world, vec3s point, float clearance) {
    world_hit nearest = {.distance = INFINITY};
    world_hit nearest_inside = nearest;
    uint32_t insides = 0;
    uint32_t misses = 0;
    for (uint32_t i = 0; i < SURVEY_RAYS; i++) {
        const world_ray ray = {point, sample_sphere(sample_square(i, 1)), INFINITY};
        world_hit hit;
        if (!world_intersect(world, ray, &hit)) {
            misses++;
        } else if (world_hit_is_inside(world, &hit)) {
            insides++;
            if (hit.distance < nearest_inside.distance) nearest_inside = hit;
        } else if (hit.distance < nearest.distance) {
            nearest = hit;
        }
    }
    /* Outdoors, behind a wall that has only a front, is not buried. */
    survey found = {.buried = insides > SURVEY_RAYS / 4 &&
                              (misses < SURVEY_RAYS / 8 || is_underground(world, point))};
    if (found.buried) {
        found.escape = move_clear_of(world, &nearest_inside, point, clearance);
    } else if (nearest.distance < 0.8f * clearance) {
        found.escape = move_clear_of(world, &nearest, point, clearance);
    }
    return found;
}

/* Moves a sample out of solids and off surfaces. False if it stays buried. */
static bool settle(const bake_world *world, vec3s spacing, vec3s *position) {
    const vec3s home = *position;
    const float clearance = CLEARANCE * glms_vec3_min(spacing);
    /* Off the round coordinates where surfaces tend to be. */
    vec3s point = v3_madd(home, v3(0.013f, 0.017f, 0.011f), clearance);
    bool placed = false;
    for (uint32_t move = 0; move <= MOST_MOVES; move++) {
        const survey found = look_around(world, point, clearance);
        if (!found.buried) {
            *position = point;
            placed = true;
        }
        point = v3_add(point, found.escape);
        const vec3s moved = glms_vec3_abs(glms_vec3_div(v3_sub(point, home), spacing));
        if (v3_length(found.escape) == 0.0f || !(glms_vec3_max(moved) <= LONGEST_MOVE)) break;
    }
    return placed;
}

/* Adds light from a direction to the three faces that it falls on, by their cosines. */
static void deposit(vec3s cube[6], vec3s direction, vec3s amount) {
    for (uint32_t axis = 0; axis < 3; axis++) {
        vec3s *face = &cube[2 * axis + (direction.raw[axis] < 0.0f ? 1 : 0)];
        *face = v3_madd(*face, amount, fabsf(direction.raw[axis]));
    }
}

/* Rays in all directions, which share emitted light with gather_glow. */
static void gather_rays(const volume_job *job, uint32_t seed, volume_sample *sample) {
    const float ray_density = (float)job->rays / (4.0f * PI);
    const float glow_count = (float)job->rays / RAYS_PER_GLOW_SAMPLE;
    vec3s sums[6] = {0};
    vec3s cosines[6] = {0};
    for (uint32_t first = 0; first < job->rays; first += PACKET_SIZE) {
        world_ray rays[PACKET_SIZE];
        ray_light seen[PACKET_SIZE];
        for (uint32_t i = 0; i < PACKET_SIZE; i++) {
            rays[i] = (world_ray){sample->position, sample_sphere(sample_square(first + i, seed)),
                                  INFINITY};
        }
        radiosity_trace(job->solved, rays, PACKET_SIZE, seen);
        for (uint32_t i = 0; i < PACKET_SIZE; i++) {
            float share = 0.0f;
            if (glms_vec3_max(seen[i].emitted) > 0.0f) {
                const float density =
                    glow_density(job->solved->glow, rays[i], v3_all(0.0f), &seen[i].hit);
                share = mis_weight(ray_density, glow_count * density);
            }
            deposit(sums, rays[i].direction, v3_madd(seen[i].reflected, seen[i].emitted, share));
            deposit(cosines, rays[i].direction, v3_all(1.0f));
        }
    }
    /* Dividing by the cosines, and not by their expected sum, makes even light exact. */
    for (uint32_t face = 0; face < 6; face++) {
        sample->cube[face] = glms_vec3_div(sums[face], cosines[face]);
    }
}

/* Rays aimed at small, bright sources. */
static void gather_glow(const volume_job *job, glow_kind kind, uint32_t seed,
                        volume_sample *sample) {
    const glow_sources *glow = job->solved->glow;
    if (!glow_has(glow, kind)) return;
    const uint32_t count = job->rays / RAYS_PER_GLOW_SAMPLE;
    float dimmest = FLT_MAX;
    for (uint32_t face = 0; face < 6; face++)
        dimmest = fminf(dimmest, luminance(sample->cube[face]));
    for (uint32_t i = 0; i < count; i++) {
        glow_sample pick;
        const vec2s u = sample_square(i, seed);
        if (!glow_pick(glow, kind, sample->position, v3_all(0.0f), u, &pick)) continue;
        const float density = (float)count * pick.density;
        const float ray_density = pick.unseen ? 0.0f : (float)job->rays / (4.0f * PI);
        const vec3s amount =
            v3_scale(pick.radiance, mis_weight(density, ray_density) / (PI * density));
        deposit(
            sample->cube, pick.ray.direction,
            glow_arriving(glow, pick.ray, amount, dimmest / (float)count, sample_seed(i, seed)));
    }
}

static void bake_sample(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    const volume_job *job = user;
    const baked_volume *volume = job->volume;
    const uint32_t row = index / volume->counts[0];
    const uint32_t layer = row / volume->counts[1];
    const vec3s cell =
        v3((float)(index % volume->counts[0]), (float)(row % volume->counts[1]), (float)layer);
    volume_sample *sample = &volume->samples[index];
    sample->position = v3_add(volume->origin, v3_mul(cell, volume->spacing));
    sample->valid = settle(job->solved->world, volume->spacing, &sample->position);
    if (!sample->valid) return;

    reach_measure(job->solved->world, &job->lattice, sample);
    gather_rays(job, sample_seed(index, GLOW_KINDS), sample);
    gather_glow(job, GLOW_SURFACES, sample_seed(index, GLOW_SURFACES), sample);
    gather_glow(job, GLOW_ENVIRONMENT, sample_seed(index, GLOW_ENVIRONMENT), sample);
}

/* A power of two: eight times a luxel's rays, or fewer in a large volume. */
static uint32_t rays_per_sample(uint32_t luxel_rays, size_t sample_count) {
    const float quality = (float)luxel_rays / (float)lw_bake_defaults().samples;
    const float wanted =
        fminf(8.0f * (float)luxel_rays, quality * RAY_BUDGET / (float)sample_count);
    uint32_t rays = FEWEST_RAYS;
    while (rays < MOST_RAYS && 2.0f * (float)rays <= wanted) rays *= 2;
    return rays;
}

static bool is_sample(const uint8_t *bytes, size_t size) {
    (void)size;
    return are_moderate_floats(bytes, offsetof(volume_sample, reach));
}

lw_result volume_bake(const radiosity *solved, bool rough, bake_progress *progress,
                      baked_volume *out, lw_error *err) {
    (void)volume_plan(solved->world, out);
    const size_t count = volume_sample_count(out);
    out->samples = array_new(count, sizeof *out->samples);
    if (!out->samples) return FAIL_MEMORY(err);
    if (count == 0) return LW_OK;
    volume_job job = {
        solved, out, rough ? FEWEST_RAYS : rays_per_sample(solved->world->settings.samples, count)};
    reach_lattice_create(out->spacing, &job.lattice);
    const shared_loop loop = {
        (uint32_t)count, 1, bake_sample, &job, {{OUTPUT_ARRAY(out->samples, is_sample)}}};
    return shared_loop_run(&loop, progress, 1.0f, err);
}
