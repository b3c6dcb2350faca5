#include "render/frame.h"

#include <stdlib.h>

/* In order. Each is NAME_pass, in passes/NAME.c. */
#define PASSES(X)                                                                                  \
    X(objects)                                                                                     \
    X(visibility)                                                                                  \
    X(sun_shadows)                                                                                 \
    X(local_shadows)                                                                               \
    X(light_lists)                                                                                 \
    X(decals)                                                                                      \
    X(baked_light)                                                                                 \
    X(sky)                                                                                         \
    X(exposure)                                                                                    \
    X(rehearsal)                                                                                   \
    X(look_values)                                                                                 \
    X(effect_values)                                                                               \
    X(reflected_scene)                                                                             \
    X(opaque)                                                                                      \
    X(volume_term)                                                                                 \
    X(lamps)                                                                                       \
    X(distance)                                                                                    \
    X(blended)                                                                                     \
    X(post)                                                                                        \
    X(handover)

#define DECLARE_PASS(name) extern const render_pass name##_pass;
#define LIST_PASS(name) &name##_pass,
PASSES(DECLARE_PASS)
static const render_pass *const passes[] = {PASSES(LIST_PASS)};
_Static_assert(LW_COUNT(passes) <= MAX_PASSES, "a plan has a bit for each pass");

/* What each job is after, and what it comes with. */
static const struct {
    resource_set goal, given;
} jobs[] = {
    [JOB_DRAW] = {RESOURCE(PICTURE)},
    [JOB_REHEARSE] = {RESOURCE(SCENE_COLOR)},
    [JOB_DEVELOP] = {RESOURCE(PICTURE), RESOURCE(SCENE_COLOR) | RESOURCE(SCENE_DEPTH) |
                                            RESOURCE(VISIBLE) | RESOURCE(EXPOSURE)},
};

/* Works back from the goal, to a bit for each pass that must run. */
static uint64_t plan(const frame_state *frame) {
    resource_set wanted = jobs[frame->job].goal;
    uint64_t chosen = 0;
    for (uint32_t i = LW_COUNT(passes); i-- > 0;) {
        const render_pass *pass = passes[i];
        if (!(pass->writes & wanted) || (pass->applies && !pass->applies(frame))) continue;
        chosen |= (uint64_t)1 << i;
        wanted = ((wanted & ~pass->writes) | pass->reads) & ~jobs[frame->job].given;
    }
    return chosen;
}

static void copy_textures(gpu_sampled *to, const gpu_sampled *from, resource_set which) {
    for (resource_id id = 0; id < TEXTURE_RESOURCE_COUNT; id++) {
        if (which & RESOURCE_BIT(id)) to[id] = from[id];
    }
}

/* The pass gets only the textures that it reads, and only those that it writes are taken back. */
static lw_result run_pass(lw_renderer *renderer, frame_state *frame, uint32_t index,
                          gpu_sampled textures[TEXTURE_RESOURCE_COUNT], lw_error *err) {
    const render_pass *pass = passes[index];
    void **state = &renderer->pass_states[index];
    if (!*state) *state = array_new(1, pass->state_size);
    if (!*state) return FAIL_MEMORY(err);
    pass_run run = {frame,
                    *state,
                    pass->view,
                    {&renderer->cache, frame->scene, frame->list, &frame->block,
                     .raster = pass->raster, .offered = pass->reads}};
    copy_textures(run.draw.textures, textures, pass->reads);
    gpu_begin_group(frame->gpu, pass->name);
    TRY(pass->run(&run, err));
    copy_textures(textures, run.draw.textures, pass->writes);
    return LW_OK;
}

/* Every device that multisamples has 4 samples, and not all have 2. */
static uint32_t samples_for(const lw_frame_desc *desc, const gpu_limits *limits) {
    uint32_t chosen = 1;
    for (uint32_t samples = 4; desc->msaa > 1 && samples <= limits->samples; samples *= 2) {
        if (samples == 4 || samples <= desc->msaa) chosen = samples;
    }
    return chosen;
}

static lw_result set_up(const frame_request *request, const lw_frame_desc *desc, frame_state *frame,
                        lw_error *err) {
    lw_renderer *renderer = request->renderer;
    const lw_scene *scene = request->scene;
    const bool luminance = request->image && request->image->format == LW_PIXEL_RGBA32F;
    *frame = (frame_state){request->job,
                           renderer->gpu,
                           scene,
                           desc,
                           luminance,
                           samples_for(desc, gpu_get_limits(renderer->gpu)),
                           renderer->shadow_texels,
                           .post = &renderer->post,
                           .lights = &renderer->lights};
    if (desc->view || desc->projection)
        TRY(host_camera_read(desc, &frame->host, &frame->camera, err));
    if (request->job != JOB_REHEARSE) TRY(gpu_output_open(frame->gpu, desc, &frame->output, err));
    draw_cache_follow(&renderer->cache, scene);
    const bool with_effects = !luminance && !desc->term && !desc->no_effects;
    TRY(post_chain_update(&renderer->post, &renderer->cache.programs, scene, with_effects,
                          frame->samples, err));
    TRY(lights_gather(frame->lights, scene, !desc->no_shadows, err));
    frame->block.time = (float)scene->time;
    frame->block.picture = (vec4s){{(float)desc->width, (float)desc->height}};
    for (uint32_t i = 0; i < MAX_SUNS; i++) frame->block.suns[i].color.w = -1.0f;
    /* Until the exposure is known, light is in cd/m^2. */
    frame_expose(frame, 1.0f, FLT_MAX);
    return LW_OK;
}

/* Puts a target of our own in place of the host's framebuffer. */
static lw_result aim_at_image(lw_renderer *renderer, const lw_image *image, lw_frame_desc *desc,
                              lw_error *err) {
    gpu_target *target = &renderer->capture_target;
    const gpu_target_desc wanted = {image->width, image->height,
                                    image->format == LW_PIXEL_RGBA32F ? GPU_RGBA32F : GPU_RGBA8};
    TRY(gpu_target_fit(renderer->gpu, target, "the captured picture", wanted, err));
    desc->framebuffer = target->framebuffer;
    desc->x = desc->y = 0;
    desc->write_depth = desc->test_depth = false;
    gpu_target_bind(renderer->gpu, target);
    if (desc->no_background) gpu_clear(renderer->gpu, (const float[4]){0});
    return LW_OK;
}

static lw_result start_from_exposed(const frame_request *request, frame_state *frame,
                                    lw_error *err) {
    gpu_target *target = &request->renderer->exposed_target;
    const gpu_target_desc wanted = {frame->desc->width, frame->desc->height, GPU_RGBA32F};
    TRY(gpu_target_fit(frame->gpu, target, "the picture to develop", wanted, err));
    frame->scene_target = target;
    frame_expose_picture(frame, request->ev100);
    return gpu_texture_write(frame->gpu, &target->color, (gpu_rows){0}, request->exposed, err);
}

static lw_result run_frame(void *user, lw_error *err) {
    const frame_request *request = user;
    lw_renderer *renderer = request->renderer;
    lw_frame_desc desc = *request->desc;
    if (request->image) TRY(aim_at_image(renderer, request->image, &desc, err));
    frame_state frame;
    TRY(set_up(request, &desc, &frame, err));
    if (request->job == JOB_DEVELOP) TRY(start_from_exposed(request, &frame, err));
    gpu_sampled textures[TEXTURE_RESOURCE_COUNT] = {0};
    const uint64_t chosen = plan(&frame);
    for (uint32_t i = 0; i < LW_COUNT(passes); i++) {
        if (chosen >> i & 1U) TRY(run_pass(renderer, &frame, i, textures, err));
    }
    if (request->image)
        gpu_target_read(frame.gpu, &renderer->capture_target, request->image->pixels);
    if (request->job != JOB_DRAW) return LW_OK;
    renderer->stats = frame.stats;
    renderer->stats.programs = renderer->cache.programs.by_variant.count;
    renderer->histogram = frame.histogram;
    return LW_OK;
}

lw_result frame_run(frame_request request, lw_error *err) {
    lw_renderer *renderer = request.renderer;
    const lw_result result = gpu_run(renderer->gpu, run_frame, &request, err);
    gpu_target_free(renderer->gpu, &renderer->exposed_target);
    return result;
}

void frame_release(lw_renderer *renderer) {
    for (uint32_t i = 0; i < LW_COUNT(passes); i++) {
        void *state = renderer->pass_states[i];
        if (state && passes[i]->release) passes[i]->release(state, renderer->gpu);
        free(state);
    }
    free(renderer->lights.locals.items);
    post_chain_free(&renderer->post);
    gpu_target_free(renderer->gpu, &renderer->capture_target);
    draw_cache_free(&renderer->cache);
}
