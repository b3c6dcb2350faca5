/* The public calls of render.h: they check their arguments, and ask for a frame. */
#include <stdlib.h>

#include "base/desc.h"
#include "render/camera/meter.h"
#include "render/frame.h"

enum { DEFAULT_SHADOW_TEXELS = 1536, MIN_SHADOW_TEXELS = 256, MAX_CORNER = 1 << 20 };

lw_result lw_renderer_create(lw_context *context, const lw_renderer_desc *desc, lw_renderer **out,
                             lw_error *err) {
    REQUIRE(out, err);
    *out = NULL;
    REQUIRE(context, err);
    lw_renderer_desc own = {0};
    TRY(DESC_READ(lw_renderer_desc, &own, desc, err));
    if (!own.load_gl) return FAIL(err, LW_ERR_ARGUMENT, "lw_renderer_desc.load_gl is NULL");
    if (own.shadow_texels && own.shadow_texels < MIN_SHADOW_TEXELS) {
        return FAIL(err, LW_ERR_ARGUMENT, "lw_renderer_desc.shadow_texels is %u; the least is %d",
                    own.shadow_texels, MIN_SHADOW_TEXELS);
    }
    lw_renderer *renderer = calloc(1, sizeof *renderer);
    if (!renderer) return FAIL_MEMORY(err);
    const lw_result result = gpu_open(context, &own, &renderer->gpu, err);
    if (result != LW_OK) {
        free(renderer);
        return result;
    }
    const uint32_t texels = own.shadow_texels ? own.shadow_texels : DEFAULT_SHADOW_TEXELS;
    const uint32_t largest = gpu_get_limits(renderer->gpu)->size;
    renderer->shadow_texels = texels < largest ? texels : largest;
    renderer->context = context;
    renderer->cache = (draw_cache){renderer->gpu, {renderer->gpu, context}};
    renderer->histogram = meter_report(&(light_meter){0});
    *out = renderer;
    return LW_OK;
}

void lw_renderer_destroy(lw_renderer *renderer) {
    if (!renderer) return;
    frame_release(renderer);
    gpu_close(renderer->gpu);
    free(renderer);
}

static lw_result read_frame(const lw_renderer *renderer, const lw_scene *scene,
                            const lw_frame_desc *given, lw_frame_desc *out, lw_error *err) {
    const uint32_t largest = gpu_get_limits(renderer->gpu)->size;
    *out = (lw_frame_desc){0};
    TRY(DESC_READ(lw_frame_desc, out, given, err));
    if (scene->context != renderer->context) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "the scene and the renderer belong to different contexts");
    }
    if (!out->width || !out->height || out->width > largest || out->height > largest) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "lw_frame_desc.width and height are %ux%u; each must be from 1 to %u",
                    out->width, out->height, largest);
    }
    const float corner[2] = {(float)out->x, (float)out->y};
    TRY(check_range(corner, 2, -MAX_CORNER, MAX_CORNER, "lw_frame_desc.x and y", err));
    return check_range(&out->delta_time, 1, 0.0f, FLT_MAX, "lw_frame_desc.delta_time", err);
}

static lw_result run_job(lw_renderer *renderer, frame_job job, const lw_scene *scene,
                         const lw_frame_desc *frame, lw_error *err) {
    lw_frame_desc desc;
    TRY(read_frame(renderer, scene, frame, &desc, err));
    return frame_run((frame_request){renderer, job, scene, &desc}, err);
}

lw_result lw_renderer_draw(lw_renderer *renderer, const lw_scene *scene, const lw_frame_desc *frame,
                           lw_error *err) {
    REQUIRE(renderer, err);
    REQUIRE(scene, err);
    return run_job(renderer, JOB_DRAW, scene, frame, err);
}

lw_result lw_renderer_prepare(lw_renderer *renderer, const lw_scene *scene,
                              const lw_frame_desc *frame, lw_error *err) {
    REQUIRE(renderer, err);
    REQUIRE(scene, err);
    return run_job(renderer, JOB_REHEARSE, scene, frame, err);
}

static size_t row_bytes(const lw_image *image) {
    return (size_t)image->width * (image->format == LW_PIXEL_RGBA8 ? 4 : 16);
}

static void flip_rows(const lw_image *image) {
    const size_t size = row_bytes(image);
    for (size_t row = 0; row < image->height / 2; row++) {
        uint8_t *top = (uint8_t *)image->pixels + row * size;
        uint8_t *bottom = (uint8_t *)image->pixels + (image->height - 1 - row) * size;
        for (size_t i = 0; i < size; i++) {
            const uint8_t swapped = top[i];
            top[i] = bottom[i];
            bottom[i] = swapped;
        }
    }
}

lw_result lw_renderer_capture(lw_renderer *renderer, const lw_scene *scene,
                              const lw_frame_desc *frame, lw_pixel_format format, lw_image *out,
                              lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_image){0};
    REQUIRE(renderer, err);
    REQUIRE(scene, err);
    lw_frame_desc desc;
    TRY(read_frame(renderer, scene, frame, &desc, err));
    if (format != LW_PIXEL_RGBA8 && format != LW_PIXEL_RGBA32F) {
        return FAIL(err, LW_ERR_ARGUMENT, "%s: format %d is not an lw_pixel_format", __func__,
                    (int)format);
    }
    lw_image image = {desc.width, desc.height, format, NULL};
    image.pixels = array_new(image.height, row_bytes(&image));
    if (!image.pixels) return FAIL_MEMORY(err);
    const lw_result result =
        frame_run((frame_request){renderer, JOB_DRAW, scene, &desc, &image}, err);
    if (result != LW_OK) {
        free(image.pixels);
        return result;
    }
    flip_rows(&image);
    *out = image;
    return LW_OK;
}

lw_result lw_renderer_get_stats(const lw_renderer *renderer, lw_frame_stats *out, lw_error *err) {
    REQUIRE(renderer, err);
    return DESC_WRITE(lw_frame_stats, out, &renderer->stats, err);
}

lw_result lw_renderer_get_histogram(const lw_renderer *renderer, lw_histogram *out, lw_error *err) {
    REQUIRE(renderer, err);
    return DESC_WRITE(lw_histogram, out, &renderer->histogram, err);
}
