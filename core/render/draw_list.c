#include "render/draw_list.h"

#include <stdlib.h>

#include "base/hash.h"
#include "render/probe_choice.h"

enum { MAX_DISTURBED = 256 }; /* further boxes are merged into the last */

typedef struct builder {
    draw_list *list;
    const device *dev;
    const lw_scene *scene;
    const look *fallback;
    bool forced, warned;
} builder;

static const look *look_for(builder *build, const object *owner, const material *base) {
    const char *id = owner->desc.shading ? owner->desc.shading : base->desc.shading;
    if (build->forced || !id) return build->fallback;
    const look *chosen = NULL;
    lw_error err;
    if (registry_find(build->scene->context, LW_LOOK_SHADING, id, &chosen, &err) == LW_OK)
        return chosen;
    if (!build->warned) {
        log_warning(build->scene->context, "%s; using \"%s\"", err.message,
                    build->fallback->info.id);
    }
    build->warned = true;
    return build->fallback;
}

static uint64_t key_of(const void *a, const void *b, const void *c, uint64_t seed) {
    const void *const pointers[3] = {a, b, c};
    return hash_bytes(seed, pointers, sizeof pointers) | 1U;
}

static lit_object *lit_object_for(draw_list *list, const listed_object *entry,
                                  const surface *finish) {
    const uint64_t key = key_of(entry, finish, NULL, 0);
    lit_object *found = id_map_find(&list->by_key, key);
    if (found) return found;
    found = &list->lit_objects.items[list->lit_objects.count++];
    *found = (lit_object){.entry = entry, .surface = finish};
    return id_map_add(&list->by_key, key, found) ? found : NULL;
}

/* Light may wrap around a figure: a moving object that is not flat, or a roundish static part. */
static bool is_figure(const object *owner, const part *piece) {
    if (owner->desc.skybox) return false;
    vec3s size = box_half_size(piece->mesh->bounds);
    for (uint32_t axis = 0; axis < 3; axis++)
        size.raw[axis] *= v3_length(v3_load(owner->node_matrices[piece->node].raw[axis]));
    if (part_is_static(owner, piece))
        return piece->mesh->roundness >= 0.45f && glms_vec3_min(size) > 0.15f * glms_vec3_max(size);
    if (owner->model->part_count > 1 || piece->skin) size = box_half_size(owner->bounds);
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

static lw_result batch_for(builder *build, const listed_object *entry, uint32_t index,
                           const batch **out, lw_error *err) {
    const object *owner = entry->owner;
    const part *piece = &owner->model->parts[index];
    draw_list *list = build->list;
    const mesh *shape = piece->mesh;
    const look *shading = look_for(build, owner, piece->material);
    const bool moving = !part_is_static(owner, piece) && !owner->desc.skybox;
    batch wanted = {.mesh = shape,
                    .baked = baked_part_of(owner, index),
                    .features =
                        FEATURE_IF(HAS_UV0, shape->uv0) | FEATURE_IF(HAS_UV1, shape->uv1) |
                        FEATURE_IF(HAS_COLORS, shape->colors) | FEATURE_IF(SKINNED, piece->skin) |
                        FEATURE_IF(MORPHED, shape->morph_count) | FEATURE_IF(MOVING, moving) |
                        FEATURE_IF(FIGURE, is_figure(owner, piece))};
    TRY(surfaces_get(&list->surfaces, build->dev, build->scene, piece->material, shading,
                     &wanted.surface, err));
    const bool picks = moving && shading->on_object;
    const bool names_probe =
        owner->desc.probe && build->scene->bake && build->scene->bake->probe_count;
    wanted.features |=
        FEATURE_IF(WORLD, wanted.baked) | FEATURE_IF(PROBES, names_probe && !owner->desc.skybox);
    if (picks || (build->scene->bake && is_model(build->scene, owner, index))) {
        wanted.lit = lit_object_for(list, entry, picks ? wanted.surface : NULL);
        if (!wanted.lit) return FAIL_MEMORY(err);
        /* The plugin may put light into a cube that has none. */
        wanted.features |=
            FEATURE(OBJECT_LIGHTING) | FEATURE(HAS_INDIRECT) | FEATURE_IF(PICKS_LIGHTS, picks);
    }
    const void *geometry = wanted.baked ? (const void *)wanted.baked : shape;
    const uint64_t key = key_of(geometry, wanted.surface, wanted.lit, wanted.features);
    *out = id_map_find(&list->by_key, key);
    if (*out) return LW_OK;
    batch *made = &list->batches.items[list->batches.count++];
    *made = wanted;
    *out = made;
    return id_map_add(&list->by_key, key, made) ? LW_OK : FAIL_MEMORY(err);
}

static void store_rows(vec4s rows[3], const mat4s *matrix) {
    const mat4s transposed = glms_mat4_transpose(*matrix);
    memcpy(rows, transposed.col, 3 * sizeof *rows);
}

static uint32_t pose_texel_count(const model *shape) {
    return 3 * shape->joint_count + shape->weight_count;
}

static void place(draw_list *list, const lw_scene *scene, listed_object *entry) {
    const object *owner = entry->owner;
    const model *shape = owner->model;
    const uint32_t first_weight = entry->first_pose_texel + 3 * shape->joint_count;
    for (uint32_t i = 0; i < shape->joint_count; i++) {
        store_rows(&list->pose_texels.items[entry->first_pose_texel + 3 * i],
                   &owner->joint_matrices[i]);
    }
    for (uint32_t i = 0; i < shape->weight_count; i++) {
        list->pose_texels.items[first_weight + i].x = owner->morph_weights[i];
    }
    entry->model_bounds = box_empty();
    for (uint32_t i = 0; i < shape->part_count; i++) {
        if (is_model(scene, owner, i))
            entry->model_bounds = box_union(entry->model_bounds, owner->part_bounds[i]);
    }
    for (uint32_t i = 0; i < shape->part_count; i++) {
        const part *piece = &shape->parts[i];
        const uint32_t first_joint = piece->skin ? piece->skin->first_joint : 0;
        const mat4s *matrix =
            piece->skin ? &owner->joint_matrices[first_joint] : &owner->node_matrices[piece->node];
        const box figure = part_is_static(owner, piece) || owner->desc.skybox
                               ? owner->part_bounds[i]
                               : entry->model_bounds;
        drawable *out = &list->drawables.items[entry->first_drawable + i];
        out->bounds = owner->part_bounds[i];
        out->mirrored = transform_mirrors(matrix);
        out->placement = (instance){
            .min = figure.min,
            .max = figure.max,
            .probes = probe_choice(scene, owner, box_center(figure), is_model(scene, owner, i)),
            .first_joint = (float)(entry->first_pose_texel + 3 * first_joint),
            .first_weight = (float)(first_weight + shape->nodes[piece->node].first_weight)};
        store_rows(out->placement.rows, matrix);
    }
    entry->revision = owner->item.revision;
    entry->bounds = owner->bounds;
}

/* Leaves out the shading model unless it moves vertices, so that a switch keeps the shadow maps. */
static uint64_t hash_caster(uint64_t hash, const lw_scene *scene, const object *owner,
                            const surface *finish) {
    const lw_material_desc *base = &finish->material->desc;
    const uint64_t mask =
        base->alpha_mode == LW_ALPHA_MASK ? base->base_color_texture.texture.id : 0;
    const uint64_t stamps[3] = {owner->item.revision, finish->material->item.revision,
                                revision_of(&scene->textures, mask)};
    const tuned_look *shading = &finish->shading;
    hash = hash_bytes(hash, stamps, sizeof stamps);
    if (!shading->look->vertex.text) return hash;
    for (uint32_t i = 0; i < shading->look->info.param_count; i++) {
        const texture *map = shading->textures[i];
        if (map) hash = hash_bytes(hash, &map->item.revision, sizeof map->item.revision);
    }
    return hash_bytes(hash ^ shading->constants_hash, shading->numbers,
                      shading->look->info.param_count * sizeof *shading->numbers);
}

static lw_result add_object(builder *build, const object *owner, lw_error *err) {
    draw_list *list = build->list;
    listed_object *entry = &list->objects.items[list->objects.count++];
    *entry = (listed_object){.owner = owner,
                             .first_drawable = list->drawables.count,
                             .first_pose_texel = list->pose_texels.count};
    list->pose_texels.count += pose_texel_count(owner->model);
    for (uint32_t i = 0; i < owner->model->part_count; i++) {
        const batch *group = NULL;
        TRY(batch_for(build, entry, i, &group, err));
        const uint64_t features = group->surface->key.features;
        const bool blended = features & FEATURE(ALPHA_BLEND);
        list->drawables.items[list->drawables.count++] =
            (drawable){.batch = (uint32_t)(group - list->batches.items),
                       .casts_shadow = !blended && !owner->desc.no_shadows,
                       .in_skybox = owner->desc.skybox};
        list->has_skybox |= owner->desc.skybox;
        list->has_blending |= blended;
        list->has_moving |= (group->features & FEATURE(MOVING)) != 0;
        entry->deforms |= (features & FEATURE(VERTEX_STAGE)) != 0;
        list->caster_hash = hash_caster(list->caster_hash, build->scene, owner, group->surface);
    }
    place(list, build->scene, entry);
    return LW_OK;
}

static const object *shown_object(const lw_scene *scene, uint32_t slot) {
    const object *owner = pool_at(&scene->objects, slot);
    return owner && !owner->desc.hidden ? owner : NULL;
}

static lw_result rebuild(builder *build, lw_error *err) {
    draw_list *list = build->list;
    const uint32_t slots = build->scene->objects.slots.count;
    size_t parts = 0;
    size_t pose_texels = 0;
    for (uint32_t i = 0; i < slots; i++) {
        const object *owner = shown_object(build->scene, i);
        parts += owner ? owner->model->part_count : 0;
        pose_texels += owner ? pose_texel_count(owner->model) : 0;
    }
    list->objects.count = list->drawables.count = list->batches.count = 0;
    list->lit_objects.count = list->pose_texels.count = 0;
    list->has_blending = list->has_skybox = list->has_moving = false;
    list->caster_hash = 0;
    id_map_clear(&list->by_key);
    if (!ARRAY_RESERVE(&list->objects, slots) || !ARRAY_RESERVE(&list->drawables, parts) ||
        !ARRAY_RESERVE(&list->batches, parts) || !ARRAY_RESERVE(&list->lit_objects, parts) ||
        !ARRAY_RESERVE(&list->pose_texels, pose_texels) ||
        !ARRAY_RESERVE(&list->disturbed, MAX_DISTURBED)) {
        return FAIL_MEMORY(err);
    }
    TRY(surfaces_reset(&list->surfaces, (uint32_t)parts, err));
    for (uint32_t i = 0; i < slots; i++) {
        const object *owner = shown_object(build->scene, i);
        if (owner) TRY(add_object(build, owner, err));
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

/* True if a pose has changed. */
static bool follow_moves(draw_list *list, const lw_scene *scene) {
    const double time = scene->time;
    bool posed = false;
    list->bounds = box_empty();
    for (uint32_t i = 0; i < list->objects.count; i++) {
        listed_object *entry = &list->objects.items[i];
        const object *owner = entry->owner;
        if (entry->revision != owner->item.revision || (entry->deforms && time != list->time)) {
            if (!owner->desc.no_shadows && !owner->desc.skybox)
                disturb(list, box_union(entry->bounds, owner->bounds));
            place(list, scene, entry);
            posed |= pose_texel_count(owner->model) > 0;
        }
        if (!owner->desc.skybox) list->bounds = box_union(list->bounds, entry->bounds);
    }
    list->time = time;
    return posed;
}

lw_result draw_list_update(draw_list *list, device *dev, const lw_scene *scene,
                           const look *fallback, bool forced, lw_error *err) {
    const uint64_t look_revision = fallback->revision * 2 + forced;
    const bool stale = list->structure_revision != scene->structure_revision ||
                       list->look_revision != look_revision ||
                       list->registry_revision != registry_revision(scene->context);
    list->structure_revision = 0; /* until all is well */
    list->disturbed.count = 0;
    if (stale) TRY(rebuild(&(builder){list, dev, scene, fallback, forced}, err));
    if ((follow_moves(list, scene) || stale) && list->pose_texels.count) {
        TRY(table_upload(dev, &list->poses, GL_RGBA32F, list->pose_texels.items,
                         list->pose_texels.count, sizeof(vec4s), err));
    }
    list->structure_revision = scene->structure_revision;
    list->look_revision = look_revision;
    list->registry_revision = registry_revision(scene->context);
    return LW_OK;
}

void draw_list_free(draw_list *list, device *dev) {
    surfaces_free(&list->surfaces, dev);
    free(list->objects.items);
    free(list->drawables.items);
    free(list->batches.items);
    free(list->lit_objects.items);
    free(list->pose_texels.items);
    free(list->disturbed.items);
    id_map_free(&list->by_key);
    table_free(dev, &list->poses);
}
