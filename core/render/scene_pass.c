#include "render/scene_pass.h"

/* A term is shown in clear air. */
static uint64_t fog_features(const frame_state *f) {
    return FEATURE_IF(FOG, f->scene->fog.end > 0.0f && !f->desc->term);
}

static lw_result draw_blended(const frame_state *f, const pass *how, const draw_queue *queue,
                              bool mirrored, lw_error *err) {
    const GladGLContext *gl = &f->brush->dev.gl;
    if (queue->first_blended == queue->draws.count) return LW_OK;
    gl->Enablei(GL_BLEND, 0);
    /* Alpha is coverage, but in the mirrored scene it is depth. */
    gl->BlendFuncSeparatei(0, GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, mirrored ? GL_ZERO : GL_ONE,
                           mirrored ? GL_ONE : GL_ONE_MINUS_SRC_ALPHA);
    gl->DepthMask(GL_FALSE);
    const lw_result result =
        painter_draw(f->brush, how, queue, queue->first_blended, queue->draws.count, err);
    gl->DepthMask(GL_TRUE);
    gl->Disablei(GL_BLEND, 0);
    return result;
}

static lw_result draw_lamps(const frame_state *f, uint64_t output, lw_error *err) {
    if (box_is_empty(f->lamp_shapes) || f->desc->term) return LW_OK;
    TRY(painter_use_meshless(f->brush, (variant_key){output | fog_features(f), PROGRAM_LAMPS},
                             err));
    f->brush->dev.gl.DrawArraysInstanced(GL_TRIANGLES, 0, 6 * LAMP_STEPS * LAMP_STEPS,
                                         (GLsizei)f->renderer->lights.locals.count);
    return LW_OK;
}

/* The skybox and the background, at depths behind the scene's, so that no hidden pixel is shaded.
 */
static lw_result draw_distance(const frame_state *f, const pass *near, uint64_t output,
                               lw_error *err) {
    const uint64_t surroundings = sky_features(&f->scene->environment);
    const draw_queue *queue = &f->renderer->skybox_queue;
    const bool has_skybox = f->brush->list.has_skybox;
    const bool mirrored = near->key.features & FEATURE(DEPTH_IN_ALPHA);
    pass how = *near;
    how.key.features = surroundings | output | fog_features(f);
    how.key.suns = (uint8_t)f->renderer->lights.sun_count;
    how.block.view_projection = f->skybox_camera.view_projection;
    f->brush->dev.gl.DepthRangeIndexed(0, SKYBOX_DEPTH, 1.0);
    if (has_skybox) TRY(painter_draw(f->brush, &how, queue, 0, queue->first_blended, err));
    if (surroundings && !f->desc->term && (mirrored || !f->desc->no_background)) {
        TRY(painter_fill(f->brush, (variant_key){surroundings | output, PROGRAM_BACKGROUND}, err));
    }
    return has_skybox ? draw_blended(f, &how, queue, mirrored, err) : LW_OK;
}

static pass pass_for(const frame_state *f, target_shape shape, uint64_t output) {
    pass how = f->lit;
    how.key.features = (how.key.features & ~FEATURE(FOG)) | fog_features(f) | output;
    how.block.pixel_to_tile = (vec4s){{(float)f->block.clusters[0] / (float)shape.width,
                                       (float)f->block.clusters[1] / (float)shape.height}};
    return how;
}

static lw_result draw_layers(const frame_state *f, const pass *how, uint64_t output,
                             lw_error *err) {
    const GladGLContext *gl = &f->brush->dev.gl;
    const draw_queue *queue = &f->renderer->queue;
    const bool mirrored = how->key.features & FEATURE(DEPTH_IN_ALPHA);
    const double last_depth = last_depth_of(f);
    gl->DepthRangeIndexed(0, 0.0, last_depth);
    TRY(painter_draw(f->brush, how, queue, 0, queue->first_blended, err));
    if (how->key.core_term == TERM_VOLUME)
        TRY(gpu_bake_draw_volume(&f->renderer->bake, f->brush, output, err));
    /* A lamp's own highlight already is its reflection. */
    if (!mirrored) TRY(draw_lamps(f, output, err));
    TRY(draw_distance(f, how, output, err));
    gl->DepthRangeIndexed(0, 0.0, last_depth);
    return draw_blended(f, how, queue, mirrored, err);
}

static lw_result bind_canvas(const frame_state *f, bool mirrored, target_shape shape, target **out,
                             lw_error *err) {
    lw_renderer *r = f->renderer;
    *out = mirrored ? &r->mirror_target : &r->scene_target;
    if (f->brush->rehearsing) {
        *out = &r->rehearsal_targets[mirrored];
        shape.width = shape.height = 1;
    }
    return target_bind(&f->brush->dev, *out, shape, err);
}

/* What screen-space reflections read: this frame's own picture at half size, with depth in alpha.
 * An earlier frame would be cheaper, but would lag, and a single frame would have none. */
static lw_result draw_mirrored_scene(const frame_state *f, lw_error *err) {
    device *dev = &f->brush->dev;
    target *canvas = NULL;
    const target_shape shape = {(f->desc->width + 1) / 2, (f->desc->height + 1) / 2, 1, GL_RGBA32F,
                                true};
    TRY(bind_canvas(f, true, shape, &canvas, err));
    target_clear(dev, (const float[4]){0});
    pass how = pass_for(f, shape, 0);
    how.key.features |= FEATURE(DEPTH_IN_ALPHA);
    TRY(draw_layers(f, &how, 0, err));
    f->brush->slots[SLOT_MIRRORED_SCENE] = target_mipmapped(dev, canvas);
    return LW_OK;
}

lw_result scene_pass_draw(const frame_state *f, lw_error *err) {
    const lw_frame_desc *desc = f->desc;
    device *dev = &f->brush->dev;
    post_chain_upload(&f->renderer->post, f->brush, f->brush->rehearsing ? NULL : &f->camera,
                      (float)last_depth_of(f), desc->delta_time);
    const bool mirrors = f->scene->reflections.screen_space;
    if (mirrors) TRY(draw_mirrored_scene(f, err));

    const GLenum hdr_format = f->luminance ? GL_RGBA32F : GL_RGBA16F;
    const target_shape shape = {desc->width, desc->height, f->samples,
                                f->single_pass ? GL_RGBA8 : hdr_format, true};
    target *canvas = NULL;
    TRY(bind_canvas(f, false, shape, &canvas, err));
    const float coverage = desc->no_background ? 0.0f : 1.0f;
    const float paper = term_of_core(desc->term) == TERM_SILHOUETTE ? coverage : 0.0f;
    target_clear(dev, (const float[4]){paper, paper, paper, coverage});
    const uint64_t output =
        f->single_pass ? FEATURE(SINGLE_PASS) | tone_features(f) | dither_features(f) : 0;
    pass how = pass_for(f, shape, output);
    how.key.features |= mirrors ? FEATURE(SCREEN_REFLECTIONS) | FEATURE(HAS_INDIRECT) : 0;
    how.key.core_term = term_of_core(desc->term);
    how.term = desc->term;
    return draw_layers(f, &how, output, err);
}
