#include "render/draw/list.h"

#include <stdlib.h>

#include "base/hash.h"
#include "render/draw/probe_choice.h"

enum { MAX_DISTURBED = 256 }; /* further boxes are merged into the last */

typedef struct list_job {
    draw_list *list;
    gpu_device *gpu;
    const lw_scene *scene;
    const look *fallback;
    bool forced, warned;
} list_job;

static const look *look_for(list_job *job, const object *owner, const material *source) {
    const char *id = owner->desc.shading ? owner->desc.shading : source->desc.shading;
    if (job->forced || !id) return job->fallback;
    const look *chosen = NULL;
    lw_error err;
    if (registry_find(job->scene->context, LW_LOOK_SHADING, id, &chosen, &err) == LW_OK)
        return chosen;
    if (!job->warned) {
        log_warning(job->scene->context, "%s; using \"%s\"", err.message, job->fallback->info.id);
    }
    job->warned = true;
    return job->fallback;
}

static uint64_t key_of(const void *a, const void *b, const void *c, uint64_t seed) {
    const void *const pointers[3] = {a, b, c};
    return hash_bytes(seed, pointers, sizeof pointers) | 1U;
}

static lit_object *lit_object_for(draw_list *list, const listed_object *entry,
                                  const draw_surface *surface) {
    const uint64_t key = key_of(entry, surface, NULL, 0);
    lit_object *found = id_map_find(&list->by_key, key);
    if (found) return found;
    found = &list->lit_objects.items[list->lit_objects.count++];
    *found = (lit_object){.entry = entry, .surface = surface};
    return id_map_add(&list->by_key, key, found) ? found : NULL;
}

/* Light may wrap around a figure: a moving object that is not flat, or a roundish static part. */
static bool is_figure(const object *owner, const part *model_part) {
    if (owner->desc.skybox) return false;
    vec3s size = box_half_size(model_part->mesh->bounds);
    for (uint32_t axis = 0; axis < 3; axis++)
        size.raw[axis] *= v3_length(v3_load(owner->node_matrices[model_part->node].raw[axis]));
    if (part_is_static(owner, model_part))
        return model_part->mesh->roundness >= 0.45f &&
               glms_vec3_min(size) > 0.15f * glms_vec3_max(size);
    if (owner->model->part_count > 1 || model_part->skin) size = box_half_size(owner->bounds);
    return glms_vec3_min(size) > 0.03f * glms_vec3_max(size);
}

static const baked_part *baked_part_of(const object *owner, uint32_t index) {
    return owner->baked && part_is_static(owner, &owner->model->parts[index]) ? owner->baked[index]
                                                                              : NULL;
}

/* Before any bake, static parts stand in for the world. */
static bool is_model(const lw_scene *scene, const object *owner, uint32_t index) {
    if (owner->desc.skybox) return false;
    return scene->bake ? !baked_part_of(owner, index)
                       : !part_is_static(owner, &owner->model->parts[index]);
}

static lw_result batch_for(list_job *job, const listed_object *entry, uint32_t index,
                           const draw_batch **out, lw_error *err) {
    const object *owner = entry->owner;
    const part *model_part = &owner->model->parts[index];
    draw_list *list = job->list;
    const mesh *part_mesh = model_part->mesh;
    const look *shading = look_for(job, owner, model_part->material);
    const bool moving = !part_is_static(owner, model_part) && !owner->desc.skybox;
    draw_batch wanted = {
        .mesh = part_mesh,
        .baked = baked_part_of(owner, index),
        .features = FEATURE_IF(HAS_UV0, part_mesh->uv0) | FEATURE_IF(HAS_UV1, part_mesh->uv1) |
                    FEATURE_IF(HAS_COLORS, part_mesh->colors) |
                    FEATURE_IF(SKINNED, model_part->skin) |
                    FEATURE_IF(MORPHED, part_mesh->morph_count) | FEATURE_IF(MOVING, moving) |
                    FEATURE_IF(FIGURE, is_figure(owner, model_part))};
    TRY(surfaces_get(&list->surfaces, job->gpu, job->scene, model_part->material, shading,
                     &wanted.surface, err));
    const bool picks = moving && shading->on_object;
    const bool names_probe = owner->desc.probe && job->scene->bake && job->scene->bake->probe_count;
    wanted.features |=
        FEATURE_IF(WORLD, wanted.baked) | FEATURE_IF(PROBES, names_probe && !owner->desc.skybox);
    if (picks || (job->scene->bake && is_model(job->scene, owner, index))) {
        wanted.lit = lit_object_for(list, entry, picks ? wanted.surface : NULL);
        if (!wanted.lit) return FAIL_MEMORY(err);
        /* The plugin may put light into a cube that has none. */
        wanted.features |=
            FEATURE(OBJECT_LIGHTING) | FEATURE(HAS_INDIRECT) | FEATURE_IF(PICKS_LIGHTS, picks);
    }
    const void *geometry = wanted.baked ? (const void *)wanted.baked : part_mesh;
    const uint64_t key = key_of(geometry, wanted.surface, wanted.lit, wanted.features);
    *out = id_map_find(&list->by_key, key);
    if (*out) return LW_OK;
    draw_batch *made = &list->batches.items[list->batches.count++];
    *made = wanted;
    *out = made;
    return id_map_add(&list->by_key, key, made) ? LW_OK : FAIL_MEMORY(err);
}

static void store_rows(vec4s rows[3], const mat4s *matrix) {
    const mat4s transposed = glms_mat4_transpose(*matrix);
    memcpy(rows, transposed.col, 3 * sizeof *rows);
}

static uint32_t pose_texel_count(const model *owner_model) {
    return 3 * owner_model->joint_count + owner_model->weight_count;
}

static void place(draw_list *list, const lw_scene *scene, listed_object *entry) {
    const object *owner = entry->owner;
    const model *owner_model = owner->model;
    const uint32_t first_weight = entry->first_pose_texel + 3 * owner_model->joint_count;
    for (uint32_t i = 0; i < owner_model->joint_count; i++) {
        vec4s rows[3];
        store_rows(rows, &owner->joint_matrices[i]);
        gpu_table_write(&list->table, entry->first_pose_texel + 3 * i, rows, sizeof rows);
    }
    for (uint32_t i = 0; i < owner_model->weight_count; i++)
        gpu_table_write(&list->table, first_weight + i, &owner->morph_weights[i], sizeof(float));
    entry->model_bounds = box_empty();
    for (uint32_t i = 0; i < owner_model->part_count; i++) {
        if (is_model(scene, owner, i))
            entry->model_bounds = box_union(entry->model_bounds, owner->part_bounds[i]);
    }
    for (uint32_t i = 0; i < owner_model->part_count; i++) {
        const part *model_part = &owner_model->parts[i];
        const uint32_t first_joint = model_part->skin ? model_part->skin->first_joint : 0;
        const mat4s *matrix = model_part->skin ? &owner->joint_matrices[first_joint]
                                               : &owner->node_matrices[model_part->node];
        const box figure = part_is_static(owner, model_part) || owner->desc.skybox
                               ? owner->part_bounds[i]
                               : entry->model_bounds;
        drawable *out = &list->drawables.items[entry->first_drawable + i];
        out->bounds = owner->part_bounds[i];
        out->mirrored = transform_mirrors(matrix);
        object_record record = {
            .min = figure.min,
            .max = figure.max,
            .probes = probe_choice(scene, owner, box_center(figure), is_model(scene, owner, i)),
            .first_joint = entry->first_pose_texel + 3 * first_joint,
            .first_weight = first_weight + owner_model->nodes[model_part->node].first_weight};
        store_rows(record.rows, matrix);
        gpu_table_write(&list->table, (size_t)(entry->first_drawable + i) * OBJECT_TEXELS, &record,
                        sizeof record);
    }
    entry->revision = owner->item.revision;
    entry->bounds = owner->bounds;
}

/* Leaves out the shading model unless it moves vertices, so that a switch keeps the shadow maps. */
static uint64_t hash_caster(uint64_t hash, const lw_scene *scene, const object *owner,
                            const draw_surface *surface) {
    const lw_material_desc *desc = &surface->material->desc;
    const uint64_t mask =
        desc->alpha_mode == LW_ALPHA_MASK ? desc->base_color_texture.texture.id : 0;
    const uint64_t stamps[3] = {owner->item.revision, surface->material->item.revision,
                                revision_of(&scene->textures, mask)};
    const tuned_look *shading = &surface->shading;
    hash = hash_bytes(hash, stamps, sizeof stamps);
    if (!shading->look->vertex.text) return hash;
    for (uint32_t i = 0; i < shading->look->info.param_count; i++) {
        const texture *map = shading->textures[i];
        if (map) hash = hash_bytes(hash, &map->item.revision, sizeof map->item.revision);
    }
    return hash_bytes(hash ^ shading->constants_hash, shading->numbers,
                      shading->look->info.param_count * sizeof *shading->numbers);
}

static lw_result add_object(list_job *job, const object *owner, lw_error *err) {
    draw_list *list = job->list;
    listed_object *entry = &list->objects.items[list->objects.count++];
    *entry = (listed_object){.owner = owner,
                             .first_drawable = list->drawables.count,
                             .first_pose_texel = list->table.texels.count};
    TRY(gpu_table_append(&list->table, NULL, pose_texel_count(owner->model) * sizeof(vec4s), err));
    for (uint32_t i = 0; i < owner->model->part_count; i++) {
        const draw_batch *batch = NULL;
        TRY(batch_for(job, entry, i, &batch, err));
        const uint64_t features = batch->surface->key.features;
        const bool blended = features & FEATURE(ALPHA_BLEND);
        list->drawables.items[list->drawables.count++] =
            (drawable){.batch = (uint32_t)(batch - list->batches.items),
                       .casts_shadow = !blended && !owner->desc.no_shadows,
                       .in_skybox = owner->desc.skybox};
        list->has_skybox |= owner->desc.skybox;
        list->has_blending |= blended;
        list->has_moving |= (batch->features & FEATURE(MOVING)) != 0;
        entry->deforms |= (features & FEATURE(VERTEX_STAGE)) != 0;
        list->caster_hash = hash_caster(list->caster_hash, job->scene, owner, batch->surface);
    }
    place(list, job->scene, entry);
    return LW_OK;
}

static const object *shown_object(const lw_scene *scene, uint32_t slot) {
    const object *owner = pool_at(&scene->objects, slot);
    return owner && !owner->desc.hidden ? owner : NULL;
}

static lw_result rebuild(list_job *job, lw_error *err) {
    draw_list *list = job->list;
    const uint32_t slots = job->scene->objects.slots.count;
    size_t parts = 0;
    for (uint32_t i = 0; i < slots; i++) {
        const object *owner = shown_object(job->scene, i);
        parts += owner ? owner->model->part_count : 0;
    }
    list->objects.count = list->drawables.count = list->batches.count = 0;
    list->lit_objects.count = list->table.texels.count = 0;
    list->has_blending = list->has_skybox = list->has_moving = false;
    list->caster_hash = 0;
    id_map_clear(&list->by_key);
    if (!ARRAY_RESERVE(&list->objects, slots) || !ARRAY_RESERVE(&list->drawables, parts) ||
        !ARRAY_RESERVE(&list->batches, parts) || !ARRAY_RESERVE(&list->lit_objects, parts) ||
        !ARRAY_RESERVE(&list->disturbed, MAX_DISTURBED)) {
        return FAIL_MEMORY(err);
    }
    TRY(gpu_table_append(&list->table, NULL, parts * sizeof(object_record), err));
    TRY(surfaces_reset(&list->surfaces, (uint32_t)parts, err));
    for (uint32_t i = 0; i < slots; i++) {
        const object *owner = shown_object(job->scene, i);
        if (owner) TRY(add_object(job, owner, err));
    }
    return LW_OK;
}

static void disturb(draw_list *list, box bounds) {
    if (box_is_empty(bounds)) return;
    if (list->disturbed.count < MAX_DISTURBED)
        list->disturbed.items[list->disturbed.count++] = bounds;
    box *last = &list->disturbed.items[list->disturbed.count - 1];
    *last = box_union(*last, bounds);
}

static void follow_moves(draw_list *list, const lw_scene *scene) {
    const double time = scene->time;
    list->bounds = box_empty();
    for (uint32_t i = 0; i < list->objects.count; i++) {
        listed_object *entry = &list->objects.items[i];
        const object *owner = entry->owner;
        if (entry->revision != owner->item.revision || (entry->deforms && time != list->time)) {
            if (!owner->desc.no_shadows && !owner->desc.skybox)
                disturb(list, box_union(entry->bounds, owner->bounds));
            place(list, scene, entry);
        }
        if (!owner->desc.skybox) list->bounds = box_union(list->bounds, entry->bounds);
    }
    list->time = time;
    list->disturbances += list->disturbed.count > 0;
}

lw_result draw_list_update(draw_list *list, gpu_device *gpu, const lw_scene *scene,
                           const look *fallback, bool forced, lw_error *err) {
    const uint64_t look_revision = fallback->revision * 2 + forced;
    const bool stale = list->structure_revision != scene->structure_revision ||
                       list->look_revision != look_revision ||
                       list->registry_revision != registry_revision(scene->context);
    list->structure_revision = 0; /* until all is well */
    list->disturbed.count = 0;
    if (stale) TRY(rebuild(&(list_job){list, gpu, scene, fallback, forced}, err));
    follow_moves(list, scene);
    list->structure_revision = scene->structure_revision;
    list->look_revision = look_revision;
    list->registry_revision = registry_revision(scene->context);
    return LW_OK;
}

bool draw_list_keeps_shadows(const draw_list *list, caster_watch *watch) {
    const bool kept = watch->caster_hash == list->caster_hash &&
                      watch->disturbances + (list->disturbed.count > 0) == list->disturbances;
    *watch = (caster_watch){list->caster_hash, list->disturbances};
    return kept;
}

void draw_list_free(draw_list *list, gpu_device *gpu) {
    surfaces_free(&list->surfaces, gpu);
    free(list->objects.items);
    free(list->drawables.items);
    free(list->batches.items);
    free(list->lit_objects.items);
    free(list->disturbed.items);
    id_map_free(&list->by_key);
    gpu_table_free(gpu, &list->table);
}
