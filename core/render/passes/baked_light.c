/* Offers the bake's lightmaps and probes, and puts the probes' volumes into the frame's table. */
#include <stdlib.h>

#include "render/draw/probe_choice.h"
#include "render/passes/pass.h"

/* Six texels, as lw_volume_reflection in shaders/lights/reflections.glsl reads them. */
typedef struct volume_entry {
    vec4s to_volume[3], extent, capture;
    float number, scale, cubic_metres, unused;
} volume_entry;

typedef struct bake_copy {
    uint64_t bake_revision, structure_revision;
    gpu_texture lightmaps, probes;
    ARRAY(volume_entry) volumes; /* of the probes with a box or a sphere, smallest first */
} bake_copy;

static volume_entry entry_of(const lw_probe_desc *desc, const baked_probe *baked, uint32_t number) {
    const bool sphere = desc->shape == LW_PROBE_SPHERE;
    const vec3s half = sphere ? v3_all(desc->radius) : v3_scale(v3_load(desc->size), 0.5f);
    const vec3s center = v3_add(v3_load(desc->position), v3_load(desc->offset));
    volume_entry entry = {.extent = glms_vec4(half, sphere ? 1.0f : 0.0f),
                          .capture = glms_vec4(baked->position, 1.0f / desc->fade),
                          .number = (float)number,
                          .scale = baked->scale,
                          .cubic_metres =
                              half.x * half.y * half.z * (sphere ? 4.0f / 3.0f * PI : 8.0f)};
    float turn[16];
    lw_transform(NULL, desc->rotation, NULL, turn);
    for (size_t axis = 0; axis < 3; axis++) {
        const vec3s along = v3_load(&turn[4 * axis]);
        entry.to_volume[axis] = glms_vec4(along, -v3_dot(along, center));
    }
    return entry;
}

static lw_result list_volumes(bake_copy *copy, const lw_scene *scene, lw_error *err) {
    if (!ARRAY_RESERVE(&copy->volumes, scene->bake->probe_count)) return FAIL_MEMORY(err);
    volume_entry *entries = copy->volumes.items;
    copy->volumes.count = 0;
    for (uint32_t i = 0; i < scene->bake->probe_count; i++) {
        if (!probe_has_volume(scene, i)) continue;
        const volume_entry made =
            entry_of(&scene->probes.items[i].desc, &scene->bake->probes[i], i);
        uint32_t at = copy->volumes.count++;
        for (; at > 0 && entries[at - 1].cubic_metres > made.cubic_metres; at--)
            entries[at] = entries[at - 1];
        entries[at] = made;
    }
    copy->structure_revision = scene->structure_revision;
    return LW_OK;
}

static lw_result upload_lightmaps(gpu_texture *image, gpu_device *gpu, const baked_lightmaps *maps,
                                  lw_error *err) {
    const gpu_texture_desc desc = {GPU_2D_ARRAY, GPU_RGB9E5, maps->width, maps->height,
                                   maps->page_count * LIGHTMAP_LAYERS};
    TRY(gpu_texture_fit(gpu, image, "the bake's lightmaps, four layers to a page", desc, err));
    for (uint32_t layer = 0; layer < desc.layers; layer++) {
        TRY(gpu_texture_write(gpu, image, (gpu_rows){.layer = layer},
                              maps->texels + (size_t)layer * maps->width * maps->height, err));
    }
    return LW_OK;
}

static lw_result upload_probes(gpu_texture *image, gpu_device *gpu, const bake *baked,
                               lw_error *err) {
    const gpu_texture_desc desc = {GPU_CUBE_ARRAY,         GPU_RGB9E5,  PROBE_SIZE, PROBE_SIZE,
                                   6 * baked->probe_count, PROBE_LEVELS};
    TRY(gpu_texture_fit(gpu, image, "the bake's probes, six layers each", desc, err));
    for (uint32_t i = 0; i < baked->probe_count; i++) {
        const uint32_t *texels = baked->probes[i].texels;
        for (uint32_t face = 0; face < 6 * PROBE_LEVELS; face++) {
            const gpu_rows rows = {face / 6, 6 * i + face % 6};
            TRY(gpu_texture_write(gpu, image, rows, texels, err));
            texels += (size_t)PROBE_SIZE * PROBE_SIZE >> 2 * rows.level;
        }
    }
    return LW_OK;
}

static void release(void *state, gpu_device *gpu) {
    bake_copy *copy = state;
    gpu_texture_free(gpu, &copy->lightmaps);
    gpu_texture_free(gpu, &copy->probes);
    free(copy->volumes.items);
    *copy = (bake_copy){0};
}

static lw_result follow_bake(bake_copy *copy, gpu_device *gpu, const lw_scene *scene,
                             lw_error *err) {
    if (copy->bake_revision == scene->bake_revision) return LW_OK;
    release(copy, gpu);
    const bake *baked = scene->bake;
    if (baked && baked->lightmaps.page_count)
        TRY(upload_lightmaps(&copy->lightmaps, gpu, &baked->lightmaps, err));
    if (baked && baked->probe_count) TRY(upload_probes(&copy->probes, gpu, baked, err));
    copy->bake_revision = scene->bake_revision;
    return LW_OK;
}

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    const lw_scene *scene = frame->scene;
    bake_copy *copy = pass->state;
    TRY(follow_bake(copy, frame->gpu, scene, err));
    if (!scene->bake) return LW_OK;
    if (copy->structure_revision != scene->structure_revision) TRY(list_volumes(copy, scene, err));
    const uint32_t volumes = copy->volumes.count;
    frame->block.first_probe_volume = (int32_t)frame->table->texels.count;
    TRY(gpu_table_append(frame->table, copy->volumes.items, volumes * sizeof(volume_entry), err));
    frame->block.probe_volume_count = (int32_t)volumes;
    frame->lighting.features |= FEATURE(HAS_INDIRECT) | FEATURE_IF(PROBE_VOLUMES, volumes) |
                                FEATURE_IF(PROBES, volumes < scene->bake->probe_count);
    draw_offer(&pass->draw, RESOURCE_LIGHTMAPS,
               gpu_sample_clamped(frame->gpu, &copy->lightmaps, GPU_LINEAR));
    draw_offer(&pass->draw, RESOURCE_PROBES,
               gpu_sample_clamped(frame->gpu, &copy->probes, GPU_MIPMAPS));
    return LW_OK;
}

const render_pass baked_light_pass = {
    .name = "baked light",
    .reads = RESOURCE(LIGHTING),
    .writes = RESOURCE(LIGHTMAPS) | RESOURCE(PROBES) | RESOURCE(LIGHTING),
    .run = run,
    .state_size = sizeof(bake_copy),
    .release = release,
};
