/* The `volume` term: draws a ball for each sample of the bake's irradiance volume. */
#include "render/draw/terms.h"
#include "render/passes/layers.h"
#include "render/programs/glsl.h"

#include "volume.glsl.h"
#include "volume_vertex.glsl.h"

typedef struct volume_balls {
    uint64_t bake_revision;
    uint32_t count;
    gpu_table table;
} volume_balls;

static void assemble(const variant *wanted, glsl *vertex, glsl *fragment) {
    ADD_CORE(vertex, volume_vertex);
    glsl_add_store(fragment, wanted);
    ADD_CORE(fragment, volume);
}

static const program_template volume_template = {"volume", RESOURCE(VOLUME), assemble};

static lw_result list_balls(volume_balls *balls, const lw_scene *scene, lw_error *err) {
    const baked_volume *volume = &scene->bake->volume;
    const size_t count = (size_t)volume->counts[0] * volume->counts[1] * volume->counts[2];
    balls->bake_revision = balls->count = balls->table.texels.count = 0;
    for (size_t i = 0; i < count; i++) {
        const volume_sample *sample = &volume->samples[i];
        if (!sample->valid) continue;
        vec4s ball[7] = {glms_vec4(sample->position, 0.08f * glms_vec3_min(volume->spacing))};
        for (uint32_t face = 0; face < 6; face++)
            ball[1 + face] = glms_vec4(sample->cube[face], 0.0f);
        TRY(gpu_table_append(&balls->table, ball, sizeof ball, err));
        balls->count++;
    }
    balls->bake_revision = scene->bake_revision;
    return LW_OK;
}

static lw_result run(pass_run *pass, lw_error *err) {
    const frame_state *frame = pass->frame;
    volume_balls *balls = pass->state;
    if (balls->bake_revision != frame->scene->bake_revision)
        TRY(list_balls(balls, frame->scene, err));
    gpu_sampled table;
    TRY(gpu_table_upload(frame->gpu, &balls->table, "the irradiance volume", &table, err));
    draw_offer(&pass->draw, RESOURCE_VOLUME, table);
    layers_begin_scene(pass);
    const draw_setup setup = layers_with(&pass->draw, &volume_template);
    return draw_vertices(&setup, 6, balls->count, err);
}

static bool applies(const frame_state *frame) {
    return frame->scene->bake && term_of_core(frame->desc->term) == TERM_VOLUME;
}

static void release(void *state, gpu_device *gpu) {
    gpu_table_free(gpu, &((volume_balls *)state)->table);
}

const render_pass volume_term_pass = {
    .name = "volume term",
    .reads = SHADED_READS | SCENE_TARGET,
    .writes = SCENE_TARGET,
    .view = VIEW_CAMERA,
    .raster = {GPU_LESS_OR_EQUAL},
    .applies = applies,
    .run = run,
    .state_size = sizeof(volume_balls),
    .release = release,
};
