#include "bake/probes/light_visibility.h"

#include "bake/loops/shared_loop.h"
#include "bake/probes/volume.h"
#include "bake/trace/sampling.h"
#include "lighting/light_visibility.h"

enum {
    SUN_SIZE = 512,
    LAMP_SIZE = 128,
    SMALLEST_SIZE = 32,
    TEXEL_BUDGET = 1 << 20 /* for all lamps, and as much again for all suns */
};

typedef struct map_job {
    const bake_world *world;
    const world_light *source;
    baked_light *map;
} map_job;

static uint32_t count_baked(const bake_world *world, bool suns) {
    uint32_t count = 0;
    for (uint32_t i = 0; i < world->light_count; i++) {
        const world_light *source = &world->lights[i];
        count += source->mode != LW_MODE_DYNAMIC && (source->emitter.type == LW_LIGHT_SUN) == suns;
    }
    return count;
}

static uint32_t fitted_size(uint32_t largest, uint32_t light_count) {
    uint32_t size = largest;
    while (size > SMALLEST_SIZE && (uint64_t)size * size * light_count > TEXEL_BUDGET) size /= 2;
    return size;
}

/* How far the box reaches from its centre along a unit axis. */
static float half_extent(box bounds, vec3s axis) {
    return v3_dot(box_half_size(bounds), glms_vec3_abs(axis));
}

/* Fits a sun's map to the casters, and starts it a little before them. */
static void aim_sun_map(baked_light *map, vec3s direction, box casters) {
    const axes frame = axes_around(direction);
    const float margin = 0.01f * box_radius(casters) + world_margin(casters.max);
    map->origin =
        v3_madd(box_center(casters), direction, -half_extent(casters, direction) - margin);
    map->axes[2] = direction;
    for (uint32_t i = 0; i < 2; i++) {
        const vec3s axis = i == 0 ? frame.x : frame.y;
        const float half = half_extent(casters, axis) + margin;
        map->origin = v3_madd(map->origin, axis, -half);
        map->axes[i] = v3_scale(axis, (float)(map->size - 1) / (2.0f * half));
    }
}

static world_ray texel_ray(const baked_light *map, uint32_t column, uint32_t row) {
    if (!map->is_sun) {
        return (world_ray){map->origin, light_visibility_direction(map->size, column, row),
                           INFINITY};
    }
    const vec3s x = v3_scale(map->axes[0], (float)column / glms_vec3_norm2(map->axes[0]));
    const vec3s y = v3_scale(map->axes[1], (float)row / glms_vec3_norm2(map->axes[1]));
    return (world_ray){v3_add(map->origin, v3_add(x, y)), map->axes[2], INFINITY};
}

static void trace_row(void *user, uint32_t row, uint32_t worker) {
    (void)worker;
    const map_job *job = user;
    const baked_light *map = job->map;
    for (uint32_t column = 0; column < map->size; column++) {
        world_ray ray = texel_ray(map, column, row);
        /* A lamp may lie in the plane of a ceiling. */
        ray.origin = world_lift(ray.origin, ray.direction);
        world_hit hit;
        const bool blocked =
            world_first_occluder(job->world, ray, map->is_sun ? NULL : job->source, &hit);
        map->depths[(size_t)row * map->size + column] = blocked ? hit.distance : FLT_MAX;
    }
}

lw_result light_visibility_bake(const bake_world *world, bool rough, bake_progress *progress,
                                bake *result, lw_error *err) {
    const uint32_t suns = count_baked(world, true);
    const uint32_t lamps = count_baked(world, false);
    const uint32_t sun_size = fitted_size(rough ? SUN_SIZE / 4 : SUN_SIZE, suns);
    const uint32_t lamp_size = fitted_size(rough ? SMALLEST_SIZE : LAMP_SIZE, lamps);
    const box casters = volume_fitted_bounds(world);
    result->lights = array_new(suns + lamps, sizeof *result->lights);
    if (!result->lights) return FAIL_MEMORY(err);

    for (uint32_t i = 0; i < world->light_count; i++) {
        const world_light *source = &world->lights[i];
        if (source->mode == LW_MODE_DYNAMIC) continue;
        baked_light *map = &result->lights[result->light_count++];
        map->is_sun = source->emitter.type == LW_LIGHT_SUN;
        if (source->shadows && !box_is_empty(casters)) {
            map->size = map->is_sun ? sun_size : lamp_size;
            map->origin = source->emitter.position;
            if (map->is_sun) aim_sun_map(map, source->emitter.direction, casters);
        }
        map->depths = array_new((size_t)map->size * map->size, sizeof *map->depths);
        if (!map->depths) return FAIL_MEMORY(err);
        map_job job = {world, source, map};
        const shared_loop loop = {map->size,
                                  1,
                                  trace_row,
                                  &job,
                                  {{OUTPUT_RUNS(map->depths, map->size, are_finite_floats)}}};
        TRY(shared_loop_run(&loop, progress, 1.0f / (float)(suns + lamps), err));
    }
    return LW_OK;
}
