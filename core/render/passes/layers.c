#include "render/passes/layers.h"

#include "render/draw/terms.h"
#include "render/programs/templates.h"

#include "background.glsl.h"

static const uint64_t OUTPUT_FEATURES =
    FEATURE(SINGLE_PASS) | FEATURE(TONE_MAP) | FEATURE(DITHER) | FEATURE(FOG);

lw_result light_models(pass_run *pass, object_lighting *models, bool ask_plugins,
                       draw_lighting *lighting, lw_error *err) {
    const frame_state *frame = pass->frame;
    TRY(object_lighting_update(models, frame->gpu, frame->list, frame->queue, frame->lights,
                               frame->table, frame->block.exposure, ask_plugins, err));
    lighting->object_blocks = &models->buffer;
    gpu_sampled table;
    TRY(gpu_table_upload(frame->gpu, frame->table, "the table of lights and decals", &table, err));
    draw_offer(&pass->draw, RESOURCE_FRAME_TABLE, table);
    return LW_OK;
}

lw_result layer_targets_fit(layer_targets *targets, const frame_state *frame, const char *label,
                            gpu_target_desc desc, const gpu_target **out, lw_error *err) {
    gpu_target *target = &targets->real;
    if (frame->job == JOB_REHEARSE) {
        target = &targets->rehearsed;
        desc.width = desc.height = desc.levels = 1;
    }
    *out = target;
    return gpu_target_fit(frame->gpu, target, label, desc, err);
}

void layer_targets_release(void *targets, gpu_device *gpu) {
    gpu_target_free(gpu, &((layer_targets *)targets)->real);
    gpu_target_free(gpu, &((layer_targets *)targets)->rehearsed);
}

void layers_begin(pass_run *pass, const gpu_target *target) {
    const frame_state *frame = pass->frame;
    draw_setup *draw = &pass->draw;
    pass_draw_into(pass, target);
    /* A term is shown in clear air. */
    const bool foggy = frame->scene->fog.end > 0.0f && !frame->desc->term;
    draw->base = (variant){&forward_template, {FEATURE_IF(FOG, foggy)}};
    draw->raster.depth_insets[1] = 1.0f - last_depth_of(frame);
    draw->lighting = frame->lighting;
    draw->with_hulls = true;
    draw->most_indices = frame->job == JOB_REHEARSE ? 3 : 0;
}

void layers_begin_scene(pass_run *pass) {
    const frame_state *frame = pass->frame;
    draw_setup *draw = &pass->draw;
    layers_begin(pass, frame->scene_target);
    draw->term = frame->desc->term;
    draw->base.key.core_term = term_of_core(draw->term);
    if (frame->scene->reflections.screen_space)
        draw->lighting.features |= FEATURE(SCREEN_REFLECTIONS) | FEATURE(HAS_INDIRECT);
    if (!frame->single_pass) return;
    draw->base.key.features |= FEATURE(SINGLE_PASS) | dither_features(frame);
    add_tone_map(frame, &draw->base);
}

draw_setup layers_with(const draw_setup *setup, const program_template *program) {
    draw_setup other = *setup;
    other.raster.blend = GPU_REPLACE;
    other.base = (variant){
        program, {setup->base.key.features & OUTPUT_FEATURES}, .tone_map = setup->base.tone_map};
    return other;
}

lw_result layers_draw_opaque(const draw_setup *setup, const draw_queue *queue, lw_error *err) {
    draw_setup opaque = *setup;
    opaque.raster.blend = GPU_REPLACE;
    return draw_meshes(&opaque, queue, 0, queue->first_blended, err);
}

lw_result layers_draw_blended(const draw_setup *setup, const draw_queue *queue, lw_error *err) {
    draw_setup blended = *setup;
    blended.raster.keeps_depth = true;
    return draw_meshes(&blended, queue, queue->first_blended, queue->draws.count, err);
}

static void assemble_background(const variant *wanted, glsl *vertex, glsl *fragment) {
    glsl_add_screen_frame(wanted, vertex, fragment);
    ADD_CORE(fragment, background);
}

static const program_template background_template = {"background", RESOURCE(PANORAMA),
                                                     assemble_background};

lw_result layers_draw_distance(const pass_run *pass, bool with_background, lw_error *err) {
    const frame_state *frame = pass->frame;
    const uint64_t sky = sky_features(frame);
    draw_setup distant = pass->draw;
    distant.raster.depth_insets[0] = SKYBOX_DEPTH;
    distant.raster.depth_insets[1] = 0.0f;
    distant.block.view_projection = frame->skybox_camera.view_projection;
    distant.lighting = (draw_lighting){sky, .suns = (uint8_t)frame->lights->sun_count};
    if (frame->list->has_skybox) TRY(layers_draw_opaque(&distant, frame->skybox_queue, err));
    if (sky && with_background && !frame->desc->term) {
        draw_setup background = layers_with(&distant, &background_template);
        background.base.key.features = (background.base.key.features & ~FEATURE(FOG)) | sky;
        TRY(draw_screen(&background, err));
    }
    return frame->list->has_skybox ? layers_draw_blended(&distant, frame->skybox_queue, err)
                                   : LW_OK;
}
