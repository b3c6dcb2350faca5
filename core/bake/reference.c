/* The public reference: a snapshot, a camera, and the sums of each pixel's samples. */
#include <lightwarp/reference.h>
#include <stdlib.h>

#include "bake/loops/progress.h"
#include "bake/trace/path.h"
#include "scene/edit.h"

enum {
    LARGEST_EDGE = 16384,
    SPAN = 64,             /* pixels in a row of memory that make one job */
    MOST_PASS_SAMPLES = 16 /* so that the whole picture improves together */
};
/* An orthographic view's background has this tangent at its top, as in the live picture. */
static const float BACKDROP_SLOPE = 0.4f;

typedef struct pixel_sum {
    double rgb[3];
} pixel_sum;

typedef struct reference_film {
    lw_reference_desc desc;
    lw_camera_desc camera;
    pixel_sum *sums;
    uint32_t *span_samples;
} reference_film;

struct lw_reference {
    uint32_t threads;
    bake_world world;
    path_lights lights;
    bool built;
    atomic_bool busy;
    os_mutex *mutex;
    reference_film film; /* written under the mutex */
};

static uint32_t pixel_count(const reference_film *film) {
    return film->desc.width * film->desc.height;
}

static uint32_t span_count(const reference_film *film) {
    return (pixel_count(film) + SPAN - 1) / SPAN;
}

static void film_free(reference_film *film) {
    free(film->sums);
    free(film->span_samples);
}

static lw_result read_desc(const lw_reference_desc *given, lw_reference_desc *out, lw_error *err) {
    *out = (lw_reference_desc){0};
    TRY(DESC_READ(lw_reference_desc, out, given, err));
    const float edges[2] = {(float)out->width, (float)out->height};
    TRY(check_range(edges, 2, 1.0f, LARGEST_EDGE, "lw_reference_desc.width and height", err));
    TRY(check_enum(out->diffuse, LW_DIFFUSE_LAMBERT, "lw_reference_desc.diffuse", err));
    return check_range(&out->ev100, 1, -120.0f, 120.0f, "lw_reference_desc.ev100", err);
}

static lw_result load_film(lw_reference *reference, reference_film fresh, lw_error *err) {
    fresh.sums = array_new(pixel_count(&fresh), sizeof *fresh.sums);
    fresh.span_samples = array_new(span_count(&fresh), sizeof *fresh.span_samples);
    if (!fresh.sums || !fresh.span_samples) {
        film_free(&fresh);
        return FAIL_MEMORY(err);
    }
    os_mutex_lock(reference->mutex);
    film_free(&reference->film);
    reference->film = fresh;
    os_mutex_unlock(reference->mutex);
    return LW_OK;
}

lw_result lw_reference_create(const lw_scene *scene, const lw_reference_desc *desc,
                              lw_reference **out, lw_error *err) {
    REQUIRE(out, err);
    *out = NULL;
    REQUIRE(scene, err);
    reference_film fresh = {.camera.struct_size = sizeof fresh.camera};
    TRY(read_desc(desc, &fresh.desc, err));
    const float aspect = (float)fresh.desc.width / (float)fresh.desc.height;
    TRY(lw_scene_get_camera(scene, aspect, &fresh.camera, err));
    lw_reference *reference = array_new(1, sizeof *reference);
    if (!reference) return FAIL_MEMORY(err);
    reference->threads = scene->context->threads;
    reference->mutex = os_mutex_create();
    lw_result result = reference->mutex ? load_film(reference, fresh, err) : FAIL_MEMORY(err);
    if (result == LW_OK) result = world_snapshot_whole(scene, &reference->world, err);
    if (result == LW_OK)
        *out = reference;
    else
        lw_reference_destroy(reference);
    return result;
}

lw_result lw_reference_restart(lw_reference *reference, const lw_reference_desc *desc,
                               const lw_camera_desc *camera, lw_error *err) {
    REQUIRE(reference, err);
    reference_film fresh = {0};
    TRY(read_desc(desc, &fresh.desc, err));
    TRY(camera_read(&fresh.camera, camera, err));
    if (atomic_load(&reference->busy))
        return FAIL(err, LW_ERR_IN_USE, "lw_reference_restart: the reference is running");
    return load_film(reference, fresh, err);
}

typedef struct exposure_pass {
    lw_reference *reference;
    axes view; /* right, up and forward */
    path_settings settings;
    uint32_t end; /* the samples that each pixel has after it */
} exposure_pass;

static axes view_axes(const lw_camera_desc *camera) {
    const vec3s forward = v3_unit(v3_sub(v3_load(camera->target), v3_load(camera->position)));
    const vec3s right = right_of(forward, v3_load(camera->up));
    return (axes){right, v3_cross(right, forward), forward};
}

/* `x` and `y` are from the picture's centre, in half heights. */
static vec3s trace_from_camera(const exposure_pass *pass, float x, float y, path_numbers *numbers) {
    const lw_camera_desc *camera = &pass->reference->film.camera;
    const bool is_flat = camera->ortho_height > 0.0f;
    const float slope = is_flat ? BACKDROP_SLOPE : tanf(glm_rad(0.5f * camera->fov_y));
    const vec3s aside = axes_to_world(&pass->view, v3(x, y, 0.0f));
    const vec3s outward = v3_unit(v3_madd(pass->view.z, aside, slope));
    world_ray ray = {v3_madd(v3_load(camera->position), aside, 0.5f * camera->ortho_height),
                     is_flat ? pass->view.z : outward, INFINITY};
    const float per_depth = 1.0f / v3_dot(ray.direction, pass->view.z);
    ray.origin = v3_madd(ray.origin, ray.direction, camera->near_plane * per_depth);
    if (camera->far_plane > 0.0f) ray.length = (camera->far_plane - camera->near_plane) * per_depth;
    return path_trace(&pass->reference->lights, pass->settings, ray, outward, numbers);
}

static void add_sample(const exposure_pass *pass, uint32_t pixel, uint32_t sample, pixel_sum *sum) {
    const lw_reference_desc *desc = &pass->reference->film.desc;
    path_numbers numbers = {pixel, sample, 0};
    const vec2s within = path_draw(&numbers);
    const uint32_t row = pixel / desc->width;
    const float height = (float)desc->height;
    const float x =
        (2.0f * ((float)(pixel % desc->width) + within.x) - (float)desc->width) / height;
    const float y = 1.0f - 2.0f * ((float)row + within.y) / height;
    const vec3s seen = trace_from_camera(pass, x, y, &numbers);
    if (!isfinite(seen.x + seen.y + seen.z)) return;
    for (uint32_t i = 0; i < 3; i++) sum->rgb[i] += seen.raw[i];
}

static void expose_span(void *user, uint32_t span, uint32_t worker) {
    (void)worker;
    const exposure_pass *pass = user;
    reference_film *film = &pass->reference->film;
    const uint32_t start = film->span_samples[span];
    if (start >= pass->end) return;
    const uint32_t first = span * SPAN;
    const uint32_t count = pixel_count(film) - first < SPAN ? pixel_count(film) - first : SPAN;
    pixel_sum sums[SPAN];
    memcpy(sums, film->sums + first, count * sizeof *sums);
    for (uint32_t i = 0; i < count; i++) {
        for (uint32_t sample = start; sample < pass->end; sample++)
            add_sample(pass, first + i, sample, &sums[i]);
    }
    os_mutex_lock(pass->reference->mutex);
    memcpy(film->sums + first, sums, count * sizeof *sums);
    film->span_samples[span] = pass->end;
    os_mutex_unlock(pass->reference->mutex);
}

static lw_result build(lw_reference *reference, lw_error *err) {
    if (reference->built) return LW_OK;
    path_lights_free(&reference->lights);
    TRY(world_build(&reference->world, err));
    TRY(path_lights_create(&reference->world, &reference->lights, err));
    reference->built = true;
    return LW_OK;
}

static lw_result expose(lw_reference *reference, uint32_t samples, bake_progress *progress,
                        lw_error *err) {
    const reference_film *film = &reference->film;
    const uint32_t had = lw_reference_samples(reference);
    exposure_pass pass = {
        reference,
        view_axes(&film->camera),
        {film->desc.diffuse == LW_DIFFUSE_LAMBERT, 1.2f * exp2f(film->desc.ev100)},
        had};
    progress_stage(progress, "tracing", 1.0f);
    while (pass.end < samples) {
        uint32_t step = pass.end / 4 < MOST_PASS_SAMPLES ? pass.end / 4 + 1 : MOST_PASS_SAMPLES;
        if (step > samples - pass.end) step = samples - pass.end;
        pass.end += step;
        const float share = (float)step / (float)(samples - had);
        if (progress_run(progress, share, span_count(film), expose_span, &pass, NULL) != LW_OK)
            return FAIL(err, LW_ERR_CANCELLED, "the reference was cancelled");
        progress->results++;
    }
    return LW_OK;
}

lw_result lw_reference_run(lw_reference *reference, uint32_t samples, lw_progress_callback callback,
                           void *user, lw_error *err) {
    REQUIRE(reference, err);
    if (atomic_exchange(&reference->busy, true))
        return FAIL(err, LW_ERR_IN_USE, "lw_reference_run: the reference is running already");
    bake_progress progress;
    progress_start(&progress, reference->threads, callback, user);
    lw_result result = build(reference, err);
    if (result == LW_OK) result = expose(reference, samples, &progress, err);
    atomic_store(&reference->busy, false);
    return result;
}

uint32_t lw_reference_samples(const lw_reference *reference) {
    if (!reference) return 0;
    uint32_t least = UINT32_MAX;
    os_mutex_lock(reference->mutex);
    for (uint32_t i = 0; i < span_count(&reference->film); i++) {
        if (reference->film.span_samples[i] < least) least = reference->film.span_samples[i];
    }
    os_mutex_unlock(reference->mutex);
    return least;
}

lw_result lw_reference_read(const lw_reference *reference, lw_image *out, lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_image){0};
    REQUIRE(reference, err);
    const reference_film *film = &reference->film;
    os_mutex_lock(reference->mutex);
    float(*pixels)[4] = array_new(pixel_count(film), sizeof *pixels);
    for (uint32_t i = 0; pixels && i < pixel_count(film); i++) {
        const uint32_t samples = film->span_samples[i / SPAN];
        if (!samples) continue;
        for (uint32_t c = 0; c < 3; c++) pixels[i][c] = (float)(film->sums[i].rgb[c] / samples);
        pixels[i][3] = 1.0f;
    }
    if (pixels) *out = (lw_image){film->desc.width, film->desc.height, LW_PIXEL_RGBA32F, pixels};
    os_mutex_unlock(reference->mutex);
    return pixels ? LW_OK : FAIL_MEMORY(err);
}

void lw_reference_destroy(lw_reference *reference) {
    if (!reference) return;
    path_lights_free(&reference->lights);
    world_free(&reference->world);
    film_free(&reference->film);
    if (reference->mutex) os_mutex_destroy(reference->mutex);
    free(reference);
}
