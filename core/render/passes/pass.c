#include "render/passes/pass.h"

#include "render/draw/terms.h"

void pass_draw_into(pass_run *pass, const gpu_target *target) {
    const frame_state *frame = pass->frame;
    const float width = (float)target->desc.width;
    const float height = (float)target->desc.height;
    gpu_target_bind(frame->gpu, target);
    if (pass->view == VIEW_SCREEN) pass->draw.block = (pass_block){.values = {{width, height}}};
    if (pass->view == VIEW_CAMERA) {
        const int32_t *tiles = frame->block.clusters;
        pass->draw.block = (pass_block){frame->camera.view_projection,
                                        {{(float)tiles[0] / width, (float)tiles[1] / height}}};
    }
}

void frame_expose(frame_state *frame, float exposure, float largest_value) {
    const lw_scene *scene = frame->scene;
    frame_block *block = &frame->block;
    block->exposure = exposure;
    block->largest_value = largest_value;
    block->sky_scale = scene->environment.desc.scale * exposure;
    block->lightmap_scale = scene->bake ? scene->bake->lightmaps.scale * exposure : 0.0f;
    if (scene->fog.end > 0.0f) {
        const lw_fog_desc *fog = &scene->fog;
        const float per_metre = 1.0f / (fog->end - fog->start);
        block->fog_color = glms_vec4(v3_scale(scene_fog_luminance(scene), exposure), 0.0f);
        block->fog_ramp = (vec4s){{per_metre, -fog->start * per_metre, fog->max_density}};
    }
    for (uint32_t i = 0; i < 6; i++)
        block->ambient[i] = glms_vec4(v3_scale(scene->environment.ambient_cube[i], exposure), 0.0f);
    for (uint32_t i = 0; i < frame->lights->sun_count; i++) {
        const emitter *sun = &frame->lights->suns[i]->emitter;
        block->suns[i].direction =
            glms_vec4(v3_scale(sun->direction, -1.0f), sinf(sun->angular_radius));
        v3_store(block->suns[i].color.raw, v3_scale(sun->intensity, exposure / PI));
    }
}

void frame_expose_picture(frame_state *frame, float ev100) {
    frame_expose(frame, exposure_at(ev100), frame->luminance ? FLT_MAX : LARGEST_HALF);
}

uint64_t sky_features(const frame_state *frame) {
    const environment *sky = &frame->scene->environment;
    return FEATURE_IF(HAS_INDIRECT, sky->desc.type != LW_ENVIRONMENT_NONE) |
           FEATURE_IF(SKY_MAP, sky->panorama.pixels);
}

void add_tone_map(const frame_state *frame, variant *wanted) {
    if (!frame->post->tone_map.look || term_of_core(frame->desc->term)) return;
    wanted->key.features |= FEATURE(TONE_MAP);
    wanted->tone_map = &frame->post->tone_map;
}

uint64_t dither_features(const frame_state *frame) {
    const lw_frame_desc *desc = frame->desc;
    return FEATURE_IF(DITHER, !desc->no_dither && !frame->luminance && !term_of_core(desc->term));
}

bool hands_over_color(const frame_state *frame) {
    return !frame->luminance && (frame->desc->test_depth || frame->desc->no_background);
}
