#include "lighting/cube_map.h"

#include <stdlib.h>

#include "base/jobs.h"

enum {
    LOBE_SAMPLES = 96,
    EXHAUSTIVE_SIZE = 16 /* Levels this small weigh every texel, which leaves no pattern. */
};

lw_result cube_map_create(uint32_t size, cube_map *out, lw_error *err) {
    *out = (cube_map){.size = size};
    do {
        vec3s *texels = array_new(cube_map_texels(out, out->level_count), sizeof *texels);
        if (!texels) {
            cube_map_free(out);
            return FAIL_MEMORY(err);
        }
        out->levels[out->level_count++] = texels;
    } while (size >> out->level_count >= CUBE_LAST_SIZE);
    return LW_OK;
}

void cube_map_free(cube_map *map) {
    for (uint32_t i = 0; i < map->level_count; i++) free(map->levels[i]);
    *map = (cube_map){0};
}

vec3s cube_direction(uint32_t face, float u, float v) {
    const float s = 2.0f * u - 1.0f;
    const float t = 2.0f * v - 1.0f;
    const vec3s by_face[6] = {v3(1, -t, -s), v3(-1, -t, s), v3(s, 1, t),
                              v3(s, -1, -t), v3(s, -t, 1),  v3(-s, -t, -1)};
    return v3_unit(by_face[face]);
}

/* `row` counts through all six faces. */
static vec3s texel_direction(uint32_t size, uint32_t row, uint32_t x) {
    return cube_direction(row / size, ((float)x + 0.5f) / (float)size,
                          ((float)(row % size) + 0.5f) / (float)size);
}

/* Where a direction meets a map of this size, in texels from the corner of a face. */
static inline vec2s place_on_face(vec3s d, uint32_t size, uint32_t *face) {
    const vec3s a = glms_vec3_abs(d);
    const uint32_t axis = a.x >= a.y && a.x >= a.z ? 0 : (a.y >= a.z ? 1 : 2);
    *face = 2 * axis + (d.raw[axis] < 0.0f);
    const float s[6] = {-d.z, d.z, d.x, d.x, d.x, -d.x};
    const float t[6] = {-d.y, -d.y, d.z, -d.z, -d.y, -d.y};
    const float half = 0.5f * (float)size;
    const float scale = half / a.raw[axis];
    return (vec2s){{s[*face] * scale + half, t[*face] * scale + half}};
}

vec3s cube_map_nearest(const cube_map *map, vec3s direction) {
    uint32_t face = 0;
    const vec2s place = place_on_face(direction, map->size, &face);
    const float last = (float)map->size - 1.0f;
    const uint32_t column = (uint32_t)glm_clamp(place.x, 0.0f, last);
    const uint32_t row = (uint32_t)glm_clamp(place.y, 0.0f, last);
    return map->levels[0][(face * map->size + row) * map->size + column];
}

static vec3s sample_bilinear(const vec3s *texels, uint32_t size, vec3s d) {
    uint32_t face = 0;
    const vec2s place = place_on_face(d, size, &face);
    const float last = (float)size - 1.001f;
    const float x = glm_clamp(place.x - 0.5f, 0.0f, last);
    const float y = glm_clamp(place.y - 0.5f, 0.0f, last);
    const uint32_t column = (uint32_t)x;
    const uint32_t row = (uint32_t)y;
    const vec3s *at = &texels[((size_t)face * size + row) * size + column];
    return v3_mix(v3_mix(at[0], at[1], x - (float)column),
                  v3_mix(at[size], at[size + 1], x - (float)column), y - (float)row);
}

typedef struct capture_job {
    cube_map *map;
    const environment *surroundings;
    uint32_t steps; /* samples along a texel's edge */
} capture_job;

static void capture_row(void *user, uint32_t row, uint32_t worker) {
    (void)worker;
    const capture_job *job = user;
    const uint32_t size = job->map->size;
    const uint32_t steps = job->steps;
    const float weight = 1.0f / ((float)(steps * steps) * job->surroundings->desc.scale);
    for (uint32_t x = 0; x < size; x++) {
        vec3s sum = v3_all(0.0f);
        for (uint32_t i = 0; i < steps * steps; i++) {
            const vec3s d =
                texel_direction(size * steps, row * steps + i / steps, x * steps + i % steps);
            sum = v3_madd(sum, environment_radiance(job->surroundings, d), weight);
        }
        job->map->levels[0][(size_t)row * size + x] = sum;
    }
}

void cube_map_from_environment(cube_map *map, const environment *surroundings, uint32_t threads) {
    const uint32_t needed = (surroundings->panorama.width + 4 * map->size - 1) / (4 * map->size);
    capture_job job = {map, surroundings, needed < 1 ? 1 : (needed > 8 ? 8 : needed)};
    jobs_run(threads, 6 * map->size, capture_row, &job);
}

static void halve(const vec3s *from, vec3s *to, uint32_t size) {
    for (size_t row = 0; row < (size_t)6 * size; row++) {
        for (size_t x = 0; x < size; x++) {
            const vec3s *top = &from[4 * row * size + 2 * x];
            const vec3s *bottom = top + (size_t)2 * size;
            to[row * size + x] =
                v3_scale(v3_add(v3_add(top[0], top[1]), v3_add(bottom[0], bottom[1])), 0.25f);
        }
    }
}

static float ggx_density(float cos2_half, float alpha2) {
    const float spread = cos2_half * (alpha2 - 1.0f) + 1.0f;
    return alpha2 / (PI * spread * spread);
}

typedef struct lobe_sample {
    vec3s direction; /* about +Z, which is also its n.l weight */
    uint32_t level;
} lobe_sample;

typedef struct filter_job {
    const cube_map *sharp; /* box-filtered levels */
    vec3s *out;
    uint32_t level, size;
    float alpha2;
    lobe_sample samples[LOBE_SAMPLES];
    uint32_t sample_count;
    vec4s *sources; /* exhaustive levels: each source texel's direction and solid angle */
    uint32_t source_level;
} filter_job;

/* Each sample reads the level whose texels match the solid angle that it stands for. */
static void plan_lobe(filter_job *job, uint32_t count) {
    const float texel_angle = 4.0f * PI / (float)cube_map_texels(job->sharp, 0);
    for (uint32_t i = 0; i < count; i++) {
        const float u = ((float)i + 0.5f) / (float)count;
        const float cos2_half = (1.0f - u) / (1.0f + (job->alpha2 - 1.0f) * u);
        const float z = 2.0f * cos2_half - 1.0f;
        if (z <= 0.0f) break;
        const float turn = (float)i * 2.39996323f; /* the golden angle */
        const float across = sqrtf(1.0f - z * z);
        const float sample_angle = 4.0f / ((float)count * ggx_density(cos2_half, job->alpha2));
        const float level = glm_clamp(0.5f * log2f(sample_angle / texel_angle) + 0.5f,
                                      (float)job->level, (float)job->sharp->level_count - 1.0f);
        job->samples[job->sample_count++] =
            (lobe_sample){v3(across * cosf(turn), across * sinf(turn), z), (uint32_t)level};
    }
}

static vec3s filter_by_samples(const filter_job *job, vec3s n) {
    const vec3s t = v3_perpendicular(n);
    const vec3s b = v3_cross(n, t);
    vec3s sum = v3_all(0.0f);
    float total = 0.0f;
    for (uint32_t i = 0; i < job->sample_count; i++) {
        const vec3s local = job->samples[i].direction;
        const uint32_t level = job->samples[i].level;
        const vec3s d = v3_madd(v3_madd(v3_scale(n, local.z), t, local.x), b, local.y);
        sum = v3_madd(sum, sample_bilinear(job->sharp->levels[level], job->sharp->size >> level, d),
                      local.z);
        total += local.z;
    }
    return v3_scale(sum, 1.0f / total);
}

static vec3s filter_exhaustively(const filter_job *job, vec3s n) {
    const vec3s *texels = job->sharp->levels[job->source_level];
    const size_t count = cube_map_texels(job->sharp, job->source_level);
    vec3s sum = v3_all(0.0f);
    float total = 0.0f;
    for (size_t i = 0; i < count; i++) {
        const float cosine = v3_dot(n, v3_load(job->sources[i].raw));
        if (cosine <= 0.0f) continue;
        const float weight =
            ggx_density(0.5f + 0.5f * cosine, job->alpha2) * cosine * job->sources[i].w;
        sum = v3_madd(sum, texels[i], weight);
        total += weight;
    }
    return v3_scale(sum, 1.0f / total);
}

static void filter_row(void *user, uint32_t row, uint32_t worker) {
    (void)worker;
    const filter_job *job = user;
    for (uint32_t x = 0; x < job->size; x++) {
        const vec3s n = texel_direction(job->size, row, x);
        job->out[(size_t)row * job->size + x] =
            job->size <= EXHAUSTIVE_SIZE ? filter_exhaustively(job, n) : filter_by_samples(job, n);
    }
}

static void list_sources(vec4s *sources, uint32_t size) {
    for (uint32_t i = 0; i < 6 * size * size; i++) {
        const vec3s d = texel_direction(size, i / size, i % size);
        const float major = glms_vec3_max(glms_vec3_abs(d));
        sources[i] = glms_vec4(d, major * major * major);
    }
}

lw_result cube_map_prefilter_with(cube_map *map, cube_row_runner run_rows, void *user,
                                  lw_error *err) {
    cube_map sharp;
    TRY(cube_map_create(map->size, &sharp, err));
    uint32_t source_level = 0;
    while (map->size >> source_level > EXHAUSTIVE_SIZE) source_level++;
    vec4s *sources = array_new(cube_map_texels(map, source_level), sizeof *sources);
    if (!sources) {
        cube_map_free(&sharp);
        return FAIL_MEMORY(err);
    }
    list_sources(sources, map->size >> source_level);
    memcpy(sharp.levels[0], map->levels[0], cube_map_texels(map, 0) * sizeof(vec3s));
    for (uint32_t i = 1; i < sharp.level_count; i++) {
        halve(sharp.levels[i - 1], sharp.levels[i], map->size >> i);
    }

    lw_result result = LW_OK;
    for (uint32_t i = 1; result == LW_OK && i < sharp.level_count; i++) {
        const float alpha = powf((float)i / (float)(map->level_count - 1), 4.0f);
        filter_job job = {&sharp, map->levels[i], i, map->size >> i, alpha * alpha};
        job.sources = sources;
        job.source_level = source_level;
        const float lobe_texels = alpha * (float)job.size;
        if (lobe_texels < 0.25f && job.size > EXHAUSTIVE_SIZE) { /* a texel is blur enough */
            memcpy(job.out, sharp.levels[i], cube_map_texels(map, i) * sizeof(vec3s));
            continue;
        }
        plan_lobe(&job, lobe_texels < 1.0f ? LOBE_SAMPLES / 4 : LOBE_SAMPLES);
        result = run_rows(&(cube_rows){job.out, job.size, filter_row, &job}, user, err);
    }
    free(sources);
    cube_map_free(&sharp);
    return result;
}

static lw_result run_rows_on_threads(const cube_rows *rows, void *threads, lw_error *err) {
    (void)err;
    jobs_run(*(const uint32_t *)threads, 6 * rows->size, rows->run, rows->user);
    return LW_OK;
}

lw_result cube_map_prefilter(cube_map *map, uint32_t threads, lw_error *err) {
    return cube_map_prefilter_with(map, run_rows_on_threads, &threads, err);
}
