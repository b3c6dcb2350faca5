/* Shows a picture of luminances as the live one would be shown. */
#include <stdlib.h>

#include "base/desc.h"
#include "render/frame.h"

static vec4s *exposed_copy(const lw_image *luminance, float exposure) {
    const size_t count = (size_t)luminance->width * luminance->height;
    vec4s *copy = array_new(count, sizeof *copy);
    const float *values = luminance->pixels;
    for (size_t i = 0; copy && i < 4 * count; i++) {
        const float value = values[i] * exposure;
        copy[i / 4].raw[i % 4] = value > 0.0f ? fminf(value, LARGEST_HALF) : 0.0f;
    }
    return copy;
}

/* Rows go in and come out in the same order, so neither is flipped. */
static lw_result tone_map(lw_renderer *renderer, const lw_scene *scene, const vec4s *exposed,
                          float ev100, gpu_target targets[2], const lw_image *out, lw_error *err) {
    gpu_device *gpu = renderer->gpu;
    TRY(gpu_target_fit(gpu, &targets[0], "the picture to develop",
                       (gpu_target_desc){out->width, out->height, GPU_RGBA32F}, err));
    TRY(gpu_texture_write(gpu, &targets[0].color, (gpu_rows){0}, exposed, err));
    TRY(gpu_target_fit(gpu, &targets[1], "the developed picture",
                       (gpu_target_desc){out->width, out->height, GPU_RGBA8}, err));
    const lw_frame_desc desc = {sizeof desc, out->width, out->height,
                                .framebuffer = targets[1].framebuffer, .no_effects = true};
    const frame_request request = {JOB_DEVELOP, scene, &desc, .exposed = &targets[0],
                                   .ev100 = ev100};
    TRY(frame_run(renderer, &request, err));
    gpu_target_read(gpu, &targets[1], out->pixels);
    return LW_OK;
}

static lw_result develop(lw_renderer *renderer, const lw_scene *scene, const vec4s *exposed,
                         float ev100, const lw_image *out, lw_error *err) {
    gpu_target targets[2] = {0};
    gpu_enter(renderer->gpu);
    const lw_result result = tone_map(renderer, scene, exposed, ev100, targets, out, err);
    for (uint32_t i = 0; i < 2; i++) gpu_target_free(renderer->gpu, &targets[i]);
    return gpu_leave(renderer->gpu, result, err);
}

lw_result lw_renderer_develop(lw_renderer *renderer, const lw_scene *scene,
                              const lw_image *luminance, float ev100, lw_image *out,
                              lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_image){0};
    REQUIRE(renderer, err);
    REQUIRE(scene, err);
    REQUIRE(luminance, err);
    if (scene->context != renderer->context)
        return FAIL(err, LW_ERR_ARGUMENT,
                    "the scene and the renderer belong to different contexts");
    if (luminance->format != LW_PIXEL_RGBA32F || !luminance->pixels)
        return FAIL(err, LW_ERR_ARGUMENT, "%s: luminance holds no LW_PIXEL_RGBA32F", __func__);
    const float edges[2] = {(float)luminance->width, (float)luminance->height};
    TRY(check_range(edges, 2, 1.0f, (float)gpu_get_limits(renderer->gpu)->size,
                    "luminance's width and height", err));
    TRY(check_range(&ev100, 1, -120.0f, 120.0f, "ev100", err));

    vec4s *exposed = exposed_copy(luminance, exposure_at(ev100));
    const lw_image image = {luminance->width, luminance->height, LW_PIXEL_RGBA8,
                            array_new((size_t)luminance->width * luminance->height, 4)};
    const lw_result result = exposed && image.pixels
                                 ? develop(renderer, scene, exposed, ev100, &image, err)
                                 : FAIL_MEMORY(err);
    free(exposed);
    if (result == LW_OK)
        *out = image;
    else
        free(image.pixels);
    return result;
}
