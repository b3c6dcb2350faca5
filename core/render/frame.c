#include "render/frame.h"

#include "base/hash.h"
#include "render/handover.h"
#include "render/post_pass.h"
#include "render/scene_pass.h"
#include "render/terms.h"

static const float LARGEST_HALF = 65504.0f;

static lw_result follow_scene(const frame_state *f, lw_error *err) {
    lw_renderer *renderer = f->renderer;
    draw_list *list = &f->brush->list;
    const char *forced = f->desc->shading;
    const look *shading = NULL;
    TRY(registry_find(f->scene->context, LW_LOOK_SHADING, forced ? forced : f->scene->shading,
                      &shading, err));
    f->brush->scene = f->scene;
    const uint64_t plugins = registry_revision(f->scene->context);
    if (renderer->structure_revision != f->scene->structure_revision ||
        renderer->registry_revision != plugins)
        painter_trim(f->brush);
    renderer->structure_revision = f->scene->structure_revision;
    renderer->registry_revision = plugins;
    const bool with_effects = !f->luminance && !f->desc->term && !f->desc->no_effects;
    TRY(post_chain_update(&renderer->post, f->brush, with_effects, f->samples, err));
    TRY(draw_list_update(list, &f->brush->dev, f->scene, shading, forced, err));
    sun_shadows_disturb(&renderer->sun_shadows, list);
    local_shadows_disturb(&renderer->local_shadows, list);
    TRY(term_check(f->desc->term, shading, &list->surfaces, err));
    surfaces_upload(&list->surfaces, &f->brush->dev, NULL);
    object_lighting_advance(list, f->scene, f->desc->delta_time);
    TRY(gpu_bake_update(&renderer->bake, f->brush, err));
    return sky_update(&renderer->sky, f->brush, err);
}

static lw_result fill_view(const frame_state *f, bool skybox, view *camera, draw_queue *queue,
                           lw_error *err) {
    const queue_request request = {
        camera->volume, camera->eye, camera->depth_plane, .skybox = skybox,
        .also = skybox || box_is_empty(f->lamp_shapes) ? NULL : &f->lamp_shapes};
    TRY(draw_queue_fill(queue, &f->brush->dev, &f->brush->list, &request, err));
    view_fit(camera, queue->min_depth, queue->max_depth, queue->min_distance);
    return LW_OK;
}

static lw_result look_around(frame_state *f, lw_error *err) {
    lw_camera_desc lens = {.struct_size = sizeof lens};
    if (!f->desc->view) {
        const float aspect = (float)f->desc->width / (float)f->desc->height;
        TRY(lw_scene_get_camera(f->scene, aspect, &lens, err));
        f->camera = view_from_camera(&lens, aspect);
    }
    f->lamp_shapes = lights_visible_shapes(f->scene);
    TRY(fill_view(f, false, &f->camera, &f->renderer->queue, err));
    if (!f->desc->view)
        f->host = host_camera_from_lens(&lens, &f->camera, f->desc->depth_zero_to_one);
    if (f->brush->list.has_skybox) {
        f->skybox_camera = f->camera;
        view_set_planes(&f->skybox_camera, 0.0f, VIEW_FARTHEST);
        TRY(fill_view(f, true, &f->skybox_camera, &f->renderer->skybox_queue, err));
    }
    const view *camera = &f->camera;
    f->block.screen_to_ray = view_screen_to_ray(camera);
    f->block.eye = glms_vec4(camera->eye, camera->perspective ? 1.0f : 0.0f);
    f->block.forward = camera->depth_plane;
    f->block.time = (float)f->scene->time;
    f->block.pixel_size = 2.0f / (camera->projection.m11 * (float)f->desc->height);
    f->block.picture = (vec4s){{(float)f->desc->width, (float)f->desc->height}};
    return LW_OK;
}

/* Fills in all that depends on the exposure, and uploads the frame's block. */
static void expose(frame_state *f, float exposure, float largest_value) {
    const environment *surroundings = &f->scene->environment;
    const lights *set = &f->renderer->lights;
    frame_block *block = &f->block;
    block->exposure = exposure;
    block->largest_value = largest_value;
    block->sky_scale = surroundings->desc.scale * exposure;
    block->lightmap_scale = f->scene->bake ? f->scene->bake->lightmaps.scale * exposure : 0.0f;
    if (f->scene->fog.end > 0.0f) {
        const lw_fog_desc *fog = &f->scene->fog;
        const float per_metre = 1.0f / (fog->end - fog->start);
        block->fog_color = glms_vec4(v3_scale(scene_fog_luminance(f->scene), exposure), 0.0f);
        block->fog_ramp = (vec4s){{per_metre, -fog->start * per_metre, fog->max_density}};
    }
    block->mirrors = (vec4s){{f->scene->reflections.max_roughness, f->scene->reflections.thickness,
                              (float)f->renderer->bake.probe_volumes.count}};
    block->sky_last_level = (float)f->renderer->sky.last_level;
    block->sky_rotation = surroundings->desc.rotation / 360.0f;
    for (uint32_t i = 0; i < 6; i++)
        block->ambient[i] = glms_vec4(v3_scale(surroundings->ambient_cube[i], exposure), 0.0f);
    for (uint32_t i = 0; i < set->sun_count; i++) {
        const emitter *sun = &set->suns[i]->emitter;
        block->suns[i].direction =
            glms_vec4(v3_scale(sun->direction, -1.0f), sinf(sun->angular_radius));
        v3_store(block->suns[i].color.raw, v3_scale(sun->intensity, exposure / PI));
    }
    device_upload(&f->brush->dev, &f->renderer->frame_buffer, block, sizeof *block, GL_STREAM_DRAW);
    f->brush->dev.gl.BindBufferBase(GL_UNIFORM_BUFFER, BLOCK_FRAME, f->renderer->frame_buffer);
}

static lw_result offer_lights(const frame_state *f, bool ask_plugins, lw_error *err) {
    lw_renderer *r = f->renderer;
    TRY(object_lighting_update(&r->object_lighting, &f->brush->dev, &f->brush->list, &r->queue,
                               &r->lights, f->block.exposure, ask_plugins, err));
    f->brush->object_blocks = r->object_lighting.buffer;
    TRY(lights_upload(&f->renderer->lights, &f->brush->dev, err));
    f->brush->slots[SLOT_LIGHTS] = table_sampled(&f->renderer->lights.table);
    f->brush->slots[SLOT_CLUSTER_LISTS] = table_sampled(&f->renderer->clusters.table);
    return LW_OK;
}

static lw_result prepare_lights(frame_state *f, lw_error *err) {
    lw_renderer *r = f->renderer;
    TRY(lights_gather(&r->lights, f->scene, &f->camera, r->queue.bounds, !f->desc->no_shadows,
                      err));
    for (uint32_t i = 0; i < MAX_SUNS; i++) f->block.suns[i].color.w = -1.0f;
    expose(f, 1.0f, FLT_MAX); /* vertex stages read the block in shadow passes too */
    r->sun_shadows.map.regions_drawn = r->local_shadows.map.regions_drawn = 0;
    TRY(sun_shadows_update(&r->sun_shadows, f->brush, &r->lights, &f->camera, &r->queue,
                           f->desc->delta_time == 0.0f, &f->block, err));
    TRY(local_shadows_update(&r->local_shadows, f->brush, &r->lights, &f->block, err));
    TRY(clusters_build(&r->clusters, &f->brush->dev, &r->lights, &f->camera, f->desc->width,
                       f->desc->height, &f->block, err));
    f->lit = (pass){.key = {.features = r->lights.features | sky_features(&f->scene->environment) |
                                        gpu_bake_features(f->scene) |
                                        FEATURE_IF(FOG, f->scene->fog.end > 0.0f),
                            .suns = (uint8_t)r->lights.live_sun_count},
                    .baked_features = r->lights.baked_features,
                    .baked_suns = (uint8_t)(r->lights.sun_count - r->lights.live_sun_count),
                    .block.view_projection = f->camera.view_projection};
    TRY(decals_update(&r->decals, f->brush, &f->camera, r->queue.bounds, &f->block, &f->lit, err));
    TRY(light_profiles_update(&r->profiles, &f->brush->dev, &r->lights,
                              &f->brush->slots[SLOT_PROFILES], err));
    return lights_encode(&r->lights, err);
}

static lw_result choose_exposure(frame_state *f, lw_error *err) {
    lw_frame_stats *stats = &f->renderer->stats;
    meter *state = &f->renderer->meter;
    const uint32_t settings[3] = {f->desc->width, f->desc->height, f->desc->no_shadows};
    uint64_t subject = hash_bytes(f->scene->revision, settings, sizeof settings);
    if (f->desc->view) {
        subject = hash_bytes(subject, &f->host.view, sizeof(mat4s));
        subject = hash_bytes(subject, &f->host.projection, sizeof(mat4s));
    }
    const meter_request request = {f->scene, f->camera.eye, f->desc->delta_time, subject};
    if (meter_advance(state, &f->brush->dev, &request)) {
        expose(f, 1.0f, FLT_MAX);
        TRY(offer_lights(f, false, err));
        TRY(meter_measure(state, f->brush, f->lit, &f->renderer->queue, &f->block, &request, err));
    }
    stats->adapting = !meter_is_settled(state, &request);
    stats->ev100 = meter_ev100(state);
    expose(f, 1.0f / (1.2f * exp2f(stats->ev100)), f->luminance ? FLT_MAX : LARGEST_HALF);
    return LW_OK;
}

static void count_work(const frame_state *f) {
    lw_renderer *r = f->renderer;
    r->stats.single_pass = f->single_pass;
    r->stats.adapting |= r->post.camera_moved && (r->post.reads & LW_READS_MOTION);
    r->stats.draw_calls = r->queue.draws.count;
    r->stats.instances = r->queue.order.count;
    for (uint32_t i = 0; i < r->queue.draws.count; i++) {
        const draw *each = &r->queue.draws.items[i];
        r->stats.triangles +=
            f->brush->list.batches.items[each->batch].mesh->index_count / 3 * each->count;
    }
    r->stats.lights = r->lights.in_view_count;
    r->stats.shadow_maps_drawn =
        r->sun_shadows.map.regions_drawn + r->local_shadows.map.regions_drawn;
    r->stats.programs = f->brush->programs.count;
    memcpy(r->stats.view, f->host.view.raw, sizeof r->stats.view);
    memcpy(r->stats.projection, f->host.projection.raw, sizeof r->stats.projection);
}

/* All that comes before the exposure. */
static lw_result set_up(frame_state *f, lw_error *err) {
    const lw_frame_desc *desc = f->desc;
    const device *dev = &f->brush->dev;
    /* Every device has 4 samples, and not all have 2. */
    for (uint32_t samples = 4; desc->msaa > 1 && samples <= dev->max_samples; samples *= 2) {
        if (samples == 4 || samples <= desc->msaa) f->samples = samples;
    }
    dev->gl.Enable(GL_DEPTH_TEST);
    dev->gl.DepthFunc(GL_LEQUAL);
    TRY(follow_scene(f, err));
    /* Blending is right only on linear light. */
    f->single_pass = !f->luminance && !f->brush->list.has_blending &&
                     !f->renderer->post.hdr_count && !desc->force_hdr;
    TRY(look_around(f, err));
    return prepare_lights(f, err);
}

static lw_result shade(const frame_state *f, lw_error *err) {
    surfaces_upload(&f->brush->list.surfaces, &f->brush->dev, &f->block);
    TRY(offer_lights(f, true, err));
    return scene_pass_draw(f, err);
}

lw_result frame_draw(lw_renderer *renderer, const lw_scene *scene, const lw_frame_desc *desc,
                     bool luminance, lw_error *err) {
    frame_state f = {renderer, &renderer->brush, scene, desc, luminance, .samples = 1};
    if (desc->view || desc->projection) TRY(host_camera_read(desc, &f.host, &f.camera, err));
    TRY(handover_bind(&f.brush->dev, desc, err));
    renderer->stats = (lw_frame_stats){0};
    TRY(set_up(&f, err));
    TRY(choose_exposure(&f, err));
    TRY(shade(&f, err));
    TRY(post_pass_draw(&f, err));
    count_work(&f);
    return LW_OK;
}

static lw_result queue_everything(const frame_state *f, lw_error *err) {
    lw_renderer *r = f->renderer;
    queue_request request = {.eye = f->camera.eye, .depth_plane = f->camera.depth_plane};
    for (uint32_t i = 0; i < LW_COUNT(request.volume.planes); i++)
        request.volume.planes[i].w = 1.0f;
    TRY(draw_queue_fill(&r->queue, &f->brush->dev, &f->brush->list, &request, err));
    request.skybox = true;
    return draw_queue_fill(&r->skybox_queue, &f->brush->dev, &f->brush->list, &request, err);
}

lw_result frame_rehearse(lw_renderer *renderer, const lw_scene *scene, const lw_frame_desc *desc,
                         lw_error *err) {
    frame_state f = {renderer, &renderer->brush, scene, desc, .samples = 1};
    if (desc->view || desc->projection) TRY(host_camera_read(desc, &f.host, &f.camera, err));
    TRY(set_up(&f, err));
    TRY(queue_everything(&f, err));
    expose(&f, 1.0f, LARGEST_HALF);
    f.brush->rehearsing = true;
    const lw_result result = shade(&f, err);
    f.brush->rehearsing = false;
    return result;
}
