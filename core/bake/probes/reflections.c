#include "bake/probes/reflections.h"

#include "bake/loops/shared_loop.h"
#include "bake/probes/placement.h"
#include "bake/trace/lamps.h"
#include "base/rgb9e5.h"
#include "lighting/cube_map.h"

enum {
    TILE_SIZE = 4,        /* a tile is one packet of rays */
    MOST_SHARP_LIGHTS = 4 /* With more, each costs the same and shows less: the luxels serve. */
};
_Static_assert(PACKET_SIZE == TILE_SIZE * TILE_SIZE, "a tile is a packet");

#define PLACING_SHARE 0.05f

typedef struct capture {
    radiosity solved; /* lacks the direct light of sharp_lights */
    const world_light *sharp_lights[MOST_SHARP_LIGHTS];
    uint32_t sharp_count;
    cube_map sky; /* area-averaged, so that a small sun keeps its energy */
    cube_map view;
    vec3s position;
    uint32_t enclosing; /* the solid that the probe is inside, and looks out through; or NO_PART */
} capture;

static void choose_sharp_lights(capture *job, const vec3s *lightmap) {
    const bake_world *world = job->solved.world;
    uint32_t count = 0;
    for (uint32_t i = 0; lightmap && i < world->light_count; i++) {
        if (world->lights[i].mode != LW_MODE_MIXED) continue;
        if (count == MOST_SHARP_LIGHTS) return;
        job->sharp_lights[count++] = &world->lights[i];
    }
    job->sharp_count = count;
    if (count > 0) job->solved.light = lightmap;
}

/* Irradiance / pi. The probe does not see the lamp itself, whose highlight is the live light's. */
static vec3s area_light(const bake_world *world, const world_light *source,
                        const world_surface *at) {
    const vec3s start = world_lift(at->position, at->face_normal);
    world_ray rays[PACKET_SIZE];
    vec3s amounts[PACKET_SIZE];
    uint32_t count = 0;
    for (uint32_t i = 0; i < PACKET_SIZE; i++) {
        /* The same points everywhere: steps in a penumbra show less in a mirror than grain. */
        const lamp_sample sample = lamp_pick(source, start, sample_square(i, 0));
        const float cosine = v3_dot(at->normal, sample.ray.direction);
        if (cosine * luminance(sample.illuminance) <= 0.0f) continue;
        rays[count] = sample.ray;
        amounts[count++] = v3_scale(sample.illuminance, cosine / (PI * PACKET_SIZE));
    }
    const uint32_t blocked =
        source->shadows && count ? world_occluded_packet(world, rays, count, source) : 0;
    vec3s sum = v3_all(0.0f);
    for (uint32_t i = 0; i < count; i++) {
        if (!(blocked & 1U << i)) sum = v3_add(sum, amounts[i]);
    }
    return sum;
}

/* Irradiance / pi. */
static vec3s direct_light(const bake_world *world, const world_light *source,
                          const world_surface *at) {
    if (emitter_has_area(&source->emitter)) return area_light(world, source, at);
    vec3s to_light;
    const vec3s lux = emitter_illuminance(&source->emitter, at->position, &to_light);
    const float cosine = v3_dot(at->normal, to_light);
    if (cosine <= 0.0f || glms_vec3_max(lux) <= 0.0f) return v3_all(0.0f);

    const vec3s start = world_lift(at->position, at->face_normal);
    const bool is_sun = source->emitter.type == LW_LIGHT_SUN;
    const world_ray ray = is_sun ? (world_ray){start, to_light, INFINITY}
                                 : world_segment(start, source->emitter.position);
    if (source->shadows && world_occluded(world, ray, is_sun ? NULL : source)) return v3_all(0.0f);
    return v3_scale(lux, cosine / PI);
}

static vec3s surface_luminance(const capture *job, world_ray ray, const world_hit *hit) {
    const ray_light seen = radiosity_shade(&job->solved, ray, hit);
    vec3s sum = v3_add(seen.reflected, seen.emitted);
    if (seen.inside || job->sharp_count == 0) return sum;
    const bake_world *world = job->solved.world;
    const world_surface at = world_surface_at(world, hit);
    const vec3s albedo = glms_vec3(world_albedo_at(world, hit));
    for (uint32_t i = 0; i < job->sharp_count; i++) {
        sum = v3_add(sum, v3_mul(albedo, direct_light(world, job->sharp_lights[i], &at)));
    }
    return sum;
}

static uint32_t find_enclosing_part(const bake_world *world, vec3s position) {
    uint32_t enclosing = NO_PART;
    for (uint32_t i = 0; i < PACKET_SIZE; i++) {
        const world_ray ray = {position, sample_sphere(sample_square(i, 1)), INFINITY};
        world_hit hit;
        if (!world_intersect(world, ray, &hit) || !world_hit_is_inside(world, &hit) ||
            (i > 0 && hit.part != enclosing))
            return NO_PART;
        enclosing = hit.part;
    }
    return enclosing;
}

static void leave_enclosing_part(const capture *job, world_ray *ray, world_hit *hit) {
    if (hit->part == NO_PART || hit->part != job->enclosing || !hit->backface) return;
    const bake_world *world = job->solved.world;
    const vec3s outward = world_front_at(world, hit);
    ray->origin = world_lift(world_position_at(world, hit), outward);
    world_intersect(world, *ray, hit);
}

/* `top` counts rows through all six faces. */
static void capture_tile(const capture *job, uint32_t left, uint32_t top) {
    const bake_world *world = job->solved.world;
    world_ray rays[PACKET_SIZE];
    world_hit hits[PACKET_SIZE];
    size_t texels[PACKET_SIZE];
    for (uint32_t i = 0; i < PACKET_SIZE; i++) {
        const uint32_t column = left + i % TILE_SIZE;
        const uint32_t row = top + i / TILE_SIZE;
        const vec3s direction =
            cube_direction(row / PROBE_SIZE, ((float)column + 0.5f) / PROBE_SIZE,
                           ((float)(row % PROBE_SIZE) + 0.5f) / PROBE_SIZE);
        rays[i] = (world_ray){job->position, direction, INFINITY};
        texels[i] = (size_t)row * PROBE_SIZE + column;
    }
    world_intersect_packet(world, rays, PACKET_SIZE, hits);
    for (uint32_t i = 0; i < PACKET_SIZE; i++) {
        leave_enclosing_part(job, &rays[i], &hits[i]);
        job->view.levels[0][texels[i]] =
            hits[i].part == NO_PART
                ? v3_scale(job->sky.levels[0][texels[i]], world->environment.desc.scale)
                : surface_luminance(job, rays[i], &hits[i]);
    }
}

static void capture_band(void *user, uint32_t band, uint32_t worker) {
    (void)worker;
    for (uint32_t left = 0; left < PROBE_SIZE; left += TILE_SIZE) {
        capture_tile(user, left, band * TILE_SIZE);
    }
}

static lw_result share_rows(const cube_rows *rows, void *progress, lw_error *err) {
    const loop_outputs outputs = {{OUTPUT_RUNS(rows->texels, rows->size, are_moderate_floats)}};
    const shared_loop loop = {6 * rows->size, 1, rows->run, rows->user, outputs};
    return shared_loop_run(&loop, progress, 0.0f, err);
}

/* Puts the brightest texel high in RGB9E5's range, which leaves 2^-38 of it for the darkest. */
static void pack(const cube_map *view, baked_probe *out) {
    float brightest = 1e-20f;
    for (size_t i = 0; i < cube_map_texels(view, 0); i++) {
        brightest = glm_max(brightest, glms_vec3_max(view->levels[0][i]));
    }
    out->scale = fminf(brightest, FLT_MAX) / (0.25f * RGB9E5_MAX);
    uint32_t *texel = out->texels;
    for (uint32_t level = 0; level < view->level_count; level++) {
        for (size_t i = 0; i < cube_map_texels(view, level); i++) {
            *texel++ = rgb9e5_pack(v3_scale(view->levels[level][i], 1.0f / out->scale));
        }
    }
}

static lw_result capture_all(capture *job, const vec3s *points, uint32_t count,
                             bake_progress *progress, bake *result, lw_error *err) {
    TRY(cube_map_create(PROBE_SIZE, &job->sky, err));
    TRY(cube_map_create(PROBE_SIZE, &job->view, err));
    cube_map_from_environment(&job->sky, &job->solved.world->environment, progress->threads);
    for (uint32_t i = 0; i < count; i++) {
        baked_probe *out = &result->probes[result->probe_count++];
        out->position = job->position = points[i];
        job->enclosing = find_enclosing_part(job->solved.world, points[i]);
        out->texels = array_new(PROBE_TEXELS, sizeof *out->texels);
        if (!out->texels) return FAIL_MEMORY(err);
        const shared_loop loop = {
            6 * PROBE_SIZE,
            TILE_SIZE,
            capture_band,
            job,
            {{OUTPUT_RUNS(job->view.levels[0], PROBE_SIZE, are_moderate_floats)}}};
        TRY(shared_loop_run(&loop, progress, (1.0f - PLACING_SHARE) / (float)count, err));
        TRY(cube_map_prefilter_with(&job->view, share_rows, progress, err));
        pack(&job->view, out);
    }
    return LW_OK;
}

lw_result probes_bake(const radiosity *solved, const vec3s *lightmap, bake_progress *progress,
                      bake *result, lw_error *err) {
    const bake_world *world = solved->world;
    probe_places placed = {0};
    if (world->probe_count == 0) {
        TRY(probes_place(world, &result->volume, progress, PLACING_SHARE, &placed, err));
    }
    const vec3s *points = world->probe_count > 0 ? world->probes : placed.points;
    const uint32_t count = world->probe_count + placed.count;
    result->probes = array_new(count, sizeof *result->probes);
    if (!result->probes) return FAIL_MEMORY(err);
    if (count == 0) return LW_OK;

    capture job = {.solved = *solved};
    choose_sharp_lights(&job, lightmap);
    const lw_result outcome = capture_all(&job, points, count, progress, result, err);
    cube_map_free(&job.sky);
    cube_map_free(&job.view);
    return outcome;
}
