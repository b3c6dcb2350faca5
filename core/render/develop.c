/* Shows a picture of luminances as the live one would be shown. */
#include <stdlib.h>

#include "base/desc.h"
#include "render/scene_pass.h"

static const float LARGEST_EXPOSED = 65504.0f; /* as in the live picture's half floats */

static vec4s *exposed_copy(const lw_image *luminance, float exposure) {
    const size_t count = (size_t)luminance->width * luminance->height;
    vec4s *copy = array_new(count, sizeof *copy);
    const float *values = luminance->pixels;
    for (size_t i = 0; copy && i < 4 * count; i++) {
        const float value = values[i] * exposure;
        copy[i / 4].raw[i % 4] = value > 0.0f ? fminf(value, LARGEST_EXPOSED) : 0.0f;
    }
    return copy;
}

/* Rows go in and come out in the same order, so neither is flipped. */
static lw_result tone_map(const frame_state *f, const vec4s *exposed, target canvases[2],
                          const lw_image *out, lw_error *err) {
    painter *brush = f->brush;
    device *dev = &brush->dev;
    const GLsizei width = (GLsizei)out->width;
    const GLsizei height = (GLsizei)out->height;
    TRY(post_chain_update(&f->renderer->post, brush, false, 1, err));
    post_chain_upload(&f->renderer->post, brush, NULL, 1.0f, 0.0f);
    device_upload(dev, &f->renderer->frame_buffer, &f->block, sizeof f->block, GL_STREAM_DRAW);
    dev->gl.BindBufferBase(GL_UNIFORM_BUFFER, BLOCK_FRAME, f->renderer->frame_buffer);

    TRY(target_bind(dev, &canvases[0], (target_shape){out->width, out->height, 1, GL_RGBA32F},
                    err));
    device_edit_texture(dev, GL_TEXTURE_2D, &canvases[0].color);
    dev->gl.TexSubImage2D(GL_TEXTURE_2D, 0, 0, 0, width, height, GL_RGBA, GL_FLOAT, exposed);
    brush->slots[SLOT_SCENE] = target_sampled(dev, &canvases[0]);

    TRY(target_bind(dev, &canvases[1], (target_shape){out->width, out->height, 1, GL_RGBA8}, err));
    dev->gl.Disable(GL_DEPTH_TEST);
    painter_set_pass(brush, &(pass_block){.pixel_to_tile = f->block.picture});
    const variant_key key = {tone_features(f) | dither_features(f), PROGRAM_OUTPUT, .samples = 1};
    TRY(painter_fill(brush, key, err));
    dev->gl.ReadPixels(0, 0, width, height, GL_RGBA, GL_UNSIGNED_BYTE, out->pixels);
    return LW_OK;
}

static lw_result develop(lw_renderer *renderer, const lw_scene *scene, const vec4s *exposed,
                         float exposure, const lw_image *out, lw_error *err) {
    const lw_frame_desc desc = {sizeof desc, out->width, out->height};
    frame_state f = {renderer, &renderer->brush, scene, &desc, .samples = 1};
    f.block.exposure = exposure;
    f.block.largest_value = LARGEST_EXPOSED;
    f.block.picture = (vec4s){{(float)out->width, (float)out->height}};
    f.brush->scene = scene;
    device *dev = &f.brush->dev;
    target canvases[2] = {0};
    device_enter(dev);
    const lw_result result = tone_map(&f, exposed, canvases, out, err);
    f.brush->slots[SLOT_SCENE] = (sampled){0};
    for (uint32_t i = 0; i < 2; i++) target_free(dev, &canvases[i]);
    device_leave(dev);
    return result;
}

lw_result lw_renderer_develop(lw_renderer *renderer, const lw_scene *scene,
                              const lw_image *luminance, float ev100, lw_image *out,
                              lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_image){0};
    REQUIRE(renderer, err);
    REQUIRE(scene, err);
    REQUIRE(luminance, err);
    const device *dev = &renderer->brush.dev;
    if (scene->context != dev->context)
        return FAIL(err, LW_ERR_ARGUMENT,
                    "the scene and the renderer belong to different contexts");
    if (luminance->format != LW_PIXEL_RGBA32F || !luminance->pixels)
        return FAIL(err, LW_ERR_ARGUMENT, "%s: luminance holds no LW_PIXEL_RGBA32F", __func__);
    const float edges[2] = {(float)luminance->width, (float)luminance->height};
    TRY(check_range(edges, 2, 1.0f, (float)dev->max_size, "luminance's width and height", err));
    TRY(check_range(&ev100, 1, -120.0f, 120.0f, "ev100", err));

    const float exposure = 1.0f / (1.2f * exp2f(ev100));
    vec4s *exposed = exposed_copy(luminance, exposure);
    const lw_image image = {luminance->width, luminance->height, LW_PIXEL_RGBA8,
                            array_new((size_t)luminance->width * luminance->height, 4)};
    const lw_result result = exposed && image.pixels
                                 ? develop(renderer, scene, exposed, exposure, &image, err)
                                 : FAIL_MEMORY(err);
    free(exposed);
    if (result == LW_OK)
        *out = image;
    else
        free(image.pixels);
    return result;
}
