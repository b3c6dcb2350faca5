#include "lighting/volume.h"

#include "base/error.h"
#include "scene/scene.h"

/* The share of a wider kernel, which lets the next samples stand in for dropped or hidden ones. */
#define WIDE_SHARE 0.08f
/* In cells: how far behind a surface a point must be to lose most of a sample's light. */
#define WALL_SOFTNESS 0.03f
/* The environment's weight, which tells only where every sample around is dropped. */
#define LAST_RESORT 1e-18f

/* The three samples nearest to a point along one axis, and their weights in the two kernels. */
typedef struct axis_taps {
    uint32_t indices[3];
    float linear[3], quadratic[3];
} axis_taps;

typedef struct neighbour {
    const volume_sample *sample;
    float weight; /* by distance alone */
} neighbour;

vec3s volume_reach_direction(uint32_t node_index) {
    const uint32_t face = node_index / (REACH_SIZE * REACH_SIZE);
    const uint32_t row = node_index / REACH_SIZE % REACH_SIZE;
    const uint32_t column = node_index % REACH_SIZE;
    const uint32_t axis = face / 2;
    vec3s direction = v3_all(face % 2 ? -1.0f : 1.0f);
    direction.raw[(axis + 1) % 3] = 2.0f * (float)column / (REACH_SIZE - 1) - 1.0f;
    direction.raw[(axis + 2) % 3] = 2.0f * (float)row / (REACH_SIZE - 1) - 1.0f;
    return direction;
}

/* The depth in cells at (u, v), each -1 to 1, of one face of a reach map. */
static float reach_depth(const uint8_t *face, float u, float v) {
    const float x = saturate(0.5f * u + 0.5f) * (REACH_SIZE - 1);
    const float y = saturate(0.5f * v + 0.5f) * (REACH_SIZE - 1);
    const uint32_t column = (uint32_t)glm_min(x, REACH_SIZE - 2);
    const uint32_t row = (uint32_t)glm_min(y, REACH_SIZE - 2);
    float nearness = 0.0f;
    for (uint32_t j = row; j < row + 2; j++) {
        for (uint32_t i = column; i < column + 2; i++) {
            const float weight = (1.0f - fabsf(x - (float)i)) * (1.0f - fabsf(y - (float)j));
            nearness += weight / ((float)face[j * REACH_SIZE + i] + 0.5f);
        }
    }
    return 1.0f / (nearness * REACH_STEPS_PER_CELL);
}

/* 1 if the sample sees the point. It falls steeply behind a surface, but never to 0, so that the
 * least hidden sample serves a point that none can see. */
static float sample_visibility(const volume_sample *sample, vec3s spacing, vec3s point) {
    const vec3s offset = glms_vec3_div(v3_sub(point, sample->position), spacing);
    const vec3s size = glms_vec3_abs(offset);
    uint32_t axis = size.y > size.x ? 1 : 0;
    if (size.z > size.raw[axis]) axis = 2;
    const float depth = size.raw[axis];
    if (!(depth > 1e-6f)) return 1.0f;

    const size_t face = 2 * axis + (offset.raw[axis] < 0.0f ? 1 : 0);
    const float seen =
        reach_depth(&sample->reach[face * REACH_SIZE * REACH_SIZE],
                    offset.raw[(axis + 1) % 3] / depth, offset.raw[(axis + 2) % 3] / depth);
    /* The fall starts a little before the surface. */
    const float behind = (depth - glm_max(seen - WALL_SOFTNESS, 0.0f)) / WALL_SOFTNESS;
    if (behind <= 0.0f) return 1.0f;
    const float fall = 1.0f / (1.0f + behind * behind);
    return fall * fall * fall * fall;
}

static axis_taps taps_along(float coordinate, uint32_t count) {
    const float last = (float)(count - 1);
    const float within = fminf(fmaxf(coordinate, 0.0f), last);
    const float middle = floorf(within + 0.5f);
    const float t = within - middle;
    return (axis_taps){
        .indices = {(uint32_t)glm_max(middle - 1.0f, 0.0f), (uint32_t)middle,
                    (uint32_t)glm_min(middle + 1.0f, last)},
        .linear = {glm_max(-t, 0.0f), 1.0f - fabsf(t), glm_max(t, 0.0f)},
        .quadratic = {0.5f * (0.5f - t) * (0.5f - t), 0.75f - t * t,
                      0.5f * (0.5f + t) * (0.5f + t)},
    };
}

/* The valid samples around a point; returns how many. */
static uint32_t find_neighbours(const baked_volume *volume, vec3s point, neighbour out[27]) {
    const vec3s cell = glms_vec3_div(v3_sub(point, volume->origin), volume->spacing);
    const axis_taps x = taps_along(cell.x, volume->counts[0]);
    const axis_taps y = taps_along(cell.y, volume->counts[1]);
    const axis_taps z = taps_along(cell.z, volume->counts[2]);
    uint32_t count = 0;
    for (uint32_t tap = 0; tap < 27; tap++) {
        const uint32_t i = tap % 3;
        const uint32_t j = tap / 3 % 3;
        const uint32_t k = tap / 9;
        const size_t row = (size_t)z.indices[k] * volume->counts[1] + y.indices[j];
        const volume_sample *sample = &volume->samples[row * volume->counts[0] + x.indices[i]];
        if (!sample->valid) continue;
        const float narrow = x.linear[i] * y.linear[j] * z.linear[k];
        const float wide = x.quadratic[i] * y.quadratic[j] * z.quadratic[k];
        out[count++] = (neighbour){sample, narrow + WIDE_SHARE * wide};
    }
    return count;
}

static void interpolate(const baked_volume *volume, vec3s point, const vec3s outside[6],
                        vec3s cube[6]) {
    neighbour around[27];
    const uint32_t count = find_neighbours(volume, point, around);
    float total = LAST_RESORT;
    for (uint32_t face = 0; face < 6; face++) cube[face] = v3_scale(outside[face], total);
    for (uint32_t i = 0; i < count; i++) {
        const volume_sample *sample = around[i].sample;
        const float weight = around[i].weight * sample_visibility(sample, volume->spacing, point);
        for (uint32_t face = 0; face < 6; face++) {
            cube[face] = v3_madd(cube[face], sample->cube[face], weight);
        }
        total += weight;
    }
    for (uint32_t face = 0; face < 6; face++) cube[face] = v3_scale(cube[face], 1.0f / total);
}

/* The nearest sample that sees the point; if none does, the least hidden. */
static void take_nearest(const baked_volume *volume, vec3s point, const vec3s outside[6],
                         vec3s cube[6]) {
    neighbour around[27];
    const uint32_t count = find_neighbours(volume, point, around);
    const vec3s *best = outside;
    float best_visibility = 0.0f;
    float best_distance = FLT_MAX;
    for (uint32_t i = 0; i < count; i++) {
        const volume_sample *sample = around[i].sample;
        /* All that the point is in front of tie: 1/16 is the visibility at a surface. */
        const float visibility =
            glm_min(sample_visibility(sample, volume->spacing, point), 1.0f / 16.0f);
        const float distance = v3_length(v3_sub(point, sample->position));
        if (visibility < best_visibility) continue;
        if (visibility > best_visibility || distance < best_distance) {
            best = sample->cube;
            best_visibility = visibility;
            best_distance = distance;
        }
    }
    memcpy(cube, best, 6 * sizeof *cube);
}

void volume_lookup(const baked_volume *volume, vec3s position, lw_ambient_lookup method,
                   const vec3s outside[6], vec3s cube[6]) {
    if (volume_sample_count(volume) == 0) {
        memcpy(cube, outside, 6 * sizeof *cube);
        return;
    }
    const vec3s cells = v3((float)(volume->counts[0] - 1), (float)(volume->counts[1] - 1),
                           (float)(volume->counts[2] - 1));
    const box grid = {volume->origin, v3_add(volume->origin, v3_mul(cells, volume->spacing))};
    const vec3s within = glms_vec3_maxv(grid.min, glms_vec3_minv(position, grid.max));
    if (method == LW_LOOKUP_NEAREST) {
        take_nearest(volume, within, outside, cube);
    } else {
        interpolate(volume, within, outside, cube);
    }

    /* The world's share of the view falls as it does for a disc of the same size. */
    const float away = v3_length(v3_sub(position, within)) / (0.5f * box_radius(grid));
    const float share = saturate(1.0f / (1.0f + away * away));
    for (uint32_t face = 0; face < 6; face++) {
        cube[face] = v3_madd(v3_scale(cube[face], share), outside[face], 1.0f - share);
    }
}

lw_result lw_scene_ambient_cube(const lw_scene *scene, const float position[3], float out[6][3],
                                lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(position, err);
    REQUIRE(out, err);
    if (!isfinite(position[0]) || !isfinite(position[1]) || !isfinite(position[2])) {
        return FAIL(err, LW_ERR_ARGUMENT, "%s: position is not finite", __func__);
    }
    const baked_volume none = {0};
    vec3s cube[6];
    volume_lookup(scene->bake ? &scene->bake->volume : &none, v3_load(position),
                  scene->bake_settings.lookup, scene->environment.ambient_cube, cube);
    for (uint32_t face = 0; face < 6; face++) v3_store(out[face], cube[face]);
    return LW_OK;
}
