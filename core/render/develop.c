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
    const lw_frame_desc desc = {sizeof desc, image.width, image.height, .no_effects = true};
    /* Rows go in and come out in the same order, so neither is flipped. */
    const frame_request request = {renderer, JOB_DEVELOP, scene, &desc, &image, exposed, ev100};
    const lw_result result = exposed && image.pixels ? frame_run(request, err) : FAIL_MEMORY(err);
    free(exposed);
    if (result == LW_OK)
        *out = image;
    else
        free(image.pixels);
    return result;
}
