/* The public calls of render.h: they check their arguments, and guard the host's GL state. */
#include <stdlib.h>

#include "base/desc.h"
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
    const lw_result result = device_open(&renderer->brush.dev, context, own.load_gl, err);
    if (result != LW_OK) {
        free(renderer);
        return result;
    }
    const uint32_t texels = own.shadow_texels ? own.shadow_texels : DEFAULT_SHADOW_TEXELS;
    renderer->sun_shadows.texels =
        texels < renderer->brush.dev.max_size ? texels : renderer->brush.dev.max_size;
    *out = renderer;
    return LW_OK;
}

void lw_renderer_destroy(lw_renderer *renderer) {
    if (!renderer) return;
    device *dev = &renderer->brush.dev;
    draw_queue_free(&renderer->queue, dev);
    draw_queue_free(&renderer->skybox_queue, dev);
    lights_free(&renderer->lights, dev);
    light_profiles_free(&renderer->profiles, dev);
    clusters_free(&renderer->clusters, dev);
    decals_free(&renderer->decals, dev);
    object_lighting_free(&renderer->object_lighting, dev);
    shadow_map_free(&renderer->sun_shadows.map, dev);
    local_shadows_free(&renderer->local_shadows, dev);
    sky_free(&renderer->sky, dev);
    gpu_bake_free(&renderer->bake, dev);
    meter_free(&renderer->meter, dev);
    target_free(dev, &renderer->scene_target);
    target_free(dev, &renderer->mirror_target);
    target_free(dev, &renderer->capture_target);
    for (uint32_t i = 0; i < LW_COUNT(renderer->rehearsal_targets); i++)
        target_free(dev, &renderer->rehearsal_targets[i]);
    dev->gl.DeleteBuffers(1, &renderer->frame_buffer);
    post_chain_free(&renderer->post, dev);
    for (uint32_t i = 0; i < renderer->post_targets.capacity; i++)
        target_free(dev, &renderer->post_targets.items[i]);
    free(renderer->post_targets.items);
    painter_free(&renderer->brush);
    free(renderer);
}

static lw_result read_frame(const lw_renderer *renderer, const lw_scene *scene,
                            const lw_frame_desc *given, lw_frame_desc *out, lw_error *err) {
    const device *dev = &renderer->brush.dev;
    *out = (lw_frame_desc){0};
    TRY(DESC_READ(lw_frame_desc, out, given, err));
    if (scene->context != dev->context) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "the scene and the renderer belong to different contexts");
    }
    if (!out->width || !out->height || out->width > dev->max_size || out->height > dev->max_size) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "lw_frame_desc.width and height are %ux%u; each must be from 1 to %u",
                    out->width, out->height, dev->max_size);
    }
    const float corner[2] = {(float)out->x, (float)out->y};
    TRY(check_range(corner, 2, -MAX_CORNER, MAX_CORNER, "lw_frame_desc.x and y", err));
    return check_range(&out->delta_time, 1, 0.0f, FLT_MAX, "lw_frame_desc.delta_time", err);
}

lw_result lw_renderer_draw(lw_renderer *renderer, const lw_scene *scene, const lw_frame_desc *frame,
                           lw_error *err) {
    REQUIRE(renderer, err);
    REQUIRE(scene, err);
    lw_frame_desc desc;
    TRY(read_frame(renderer, scene, frame, &desc, err));
    device *dev = &renderer->brush.dev;
    if (desc.framebuffer && !dev->gl.IsFramebuffer(desc.framebuffer)) {
        return FAIL(err, LW_ERR_ARGUMENT, "lw_frame_desc.framebuffer %u is not a framebuffer",
                    desc.framebuffer);
    }
    device_enter(dev);
    const lw_result result = frame_draw(renderer, scene, &desc, false, err);
    device_leave(dev);
    return result;
}

lw_result lw_renderer_prepare(lw_renderer *renderer, const lw_scene *scene,
                              const lw_frame_desc *frame, lw_error *err) {
    REQUIRE(renderer, err);
    REQUIRE(scene, err);
    lw_frame_desc desc;
    TRY(read_frame(renderer, scene, frame, &desc, err));
    device_enter(&renderer->brush.dev);
    const lw_result result = frame_rehearse(renderer, scene, &desc, err);
    device_leave(&renderer->brush.dev);
    return result;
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

static lw_result capture(lw_renderer *renderer, const lw_scene *scene, lw_frame_desc desc,
                         const lw_image *image, lw_error *err) {
    device *dev = &renderer->brush.dev;
    const bool luminance = image->format == LW_PIXEL_RGBA32F;
    const target_shape shape = {desc.width, desc.height, 1, luminance ? GL_RGBA32F : GL_RGBA8,
                                false};
    TRY(target_bind(dev, &renderer->capture_target, shape, err));
    desc.framebuffer = renderer->capture_target.framebuffer;
    desc.x = desc.y = 0;
    desc.write_depth = desc.test_depth = false;
    if (desc.no_background) dev->gl.ClearBufferfv(GL_COLOR, 0, (const float[4]){0});
    TRY(frame_draw(renderer, scene, &desc, luminance, err));
    dev->gl.BindFramebuffer(GL_READ_FRAMEBUFFER, desc.framebuffer);
    dev->gl.ReadPixels(0, 0, (GLsizei)desc.width, (GLsizei)desc.height, GL_RGBA,
                       luminance ? GL_FLOAT : GL_UNSIGNED_BYTE, image->pixels);
    flip_rows(image);
    return LW_OK;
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
    device_enter(&renderer->brush.dev);
    const lw_result result = capture(renderer, scene, desc, &image, err);
    device_leave(&renderer->brush.dev);
    if (result == LW_OK)
        *out = image;
    else
        free(image.pixels);
    return result;
}

lw_result lw_renderer_get_stats(const lw_renderer *renderer, lw_frame_stats *out, lw_error *err) {
    REQUIRE(renderer, err);
    return DESC_WRITE(lw_frame_stats, out, &renderer->stats, err);
}

lw_result lw_renderer_get_histogram(const lw_renderer *renderer, lw_histogram *out, lw_error *err) {
    REQUIRE(renderer, err);
    const lw_histogram report = meter_report(&renderer->meter);
    return DESC_WRITE(lw_histogram, out, &report, err);
}
