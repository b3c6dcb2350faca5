/* Hashes of what a bake depends on. Bake files hold them, so the labels, their order and the
 * values must stay as they are. A field that is zero adds nothing: give a new field a new label,
 * and hash it so that its default is zero. */
#include <stdlib.h>

#include "base/hash.h"
#include "scene/edit.h"

/* Hashes of what many parts share, by slot or node. 0: not known yet. A table that could not be
 * allocated is NULL, which only costs time. */
typedef struct hash_cache {
    uint64_t *meshes, *textures, *materials, *profiles, *nodes;
} hash_cache;

static void add_bytes(uint64_t *hash, const char *label, const void *bytes, size_t size) {
    if (bytes && size > 0) *hash = hash_bytes(hash_text(*hash, label), bytes, size);
}

static void add_integer(uint64_t *hash, const char *label, uint64_t value) {
    if (value != 0) add_bytes(hash, label, &value, sizeof value);
}

static void add_floats(uint64_t *hash, const char *label, const float *numbers, size_t count) {
    if (all_zero(numbers, count)) return;
    *hash = hash_text(*hash, label);
    for (size_t i = 0; i < count; i++) {
        const float number = numbers[i] + 0.0f; /* -0 is 0 */
        *hash = hash_bytes(*hash, &number, sizeof number);
    }
}

static void add_float(uint64_t *hash, const char *label, float number) {
    add_floats(hash, label, &number, 1);
}

static uint64_t recall(const uint64_t *table, uint32_t index) {
    return table ? table[index] : 0;
}

static uint64_t remember(uint64_t *table, uint32_t index, uint64_t hash) {
    if (table) table[index] = hash;
    return hash;
}

static uint64_t hash_mesh(const hash_cache *cache, const mesh *the_mesh) {
    uint64_t hash = recall(cache->meshes, the_mesh->item.slot);
    if (hash) return hash;
    const size_t column = the_mesh->vertex_count * sizeof(float);
    add_bytes(&hash, "positions", the_mesh->positions, 3 * column);
    add_bytes(&hash, "normals", the_mesh->normals, 3 * column);
    add_bytes(&hash, "tangents", the_mesh->tangents, 4 * column);
    add_bytes(&hash, "uv0", the_mesh->uv0, 2 * column);
    add_bytes(&hash, "uv1", the_mesh->uv1, 2 * column);
    add_bytes(&hash, "colors", the_mesh->colors, 4 * column);
    add_bytes(&hash, "weights", the_mesh->weights, 4 * column);
    add_bytes(&hash, "joints", the_mesh->joints, 4 * sizeof(uint16_t) * the_mesh->vertex_count);
    add_bytes(&hash, "indices", the_mesh->indices, the_mesh->index_count * sizeof(uint32_t));
    add_bytes(&hash, "morph_positions", the_mesh->morph_positions,
              3 * column * the_mesh->morph_count);
    add_bytes(&hash, "morph_normals", the_mesh->morph_normals, 3 * column * the_mesh->morph_count);
    return remember(cache->meshes, the_mesh->item.slot, hash);
}

static uint64_t hash_local(const object *placed, uint32_t index) {
    const local_transform local = node_rest(&placed->model->nodes[index]);
    uint64_t hash = 0;
    add_floats(&hash, "translation", local.translation.raw, 3);
    add_floats(&hash, "rotation", local.rotation.raw, 4);
    add_floats(&hash, "scale", local.scale.raw, 3);
    return hash;
}

/* The stated transforms from a node up to its root, since their product's last bits depend on the
 * compiler. A polynomial, so that the walk can stop at any node that is known. */
static uint64_t hash_chain(const object *placed, const uint64_t *known, uint32_t index) {
    const uint64_t base = 0x9E3779B97F4A7C15U;
    uint64_t sum = 0;
    uint64_t power = 1;
    for (int32_t at = (int32_t)index; at >= 0; at = placed->model->nodes[at].parent) {
        if (recall(known, (uint32_t)at)) return sum + power * known[at];
        sum += power * hash_local(placed, (uint32_t)at);
        power *= base;
    }
    return sum;
}

static uint64_t *hash_chains(const object *placed) {
    uint64_t *known = array_new(placed->model->node_count, sizeof *known);
    for (uint32_t i = 0; known && i < placed->model->node_count; i++) {
        const uint32_t index = placed->model->node_order[i];
        known[index] = hash_chain(placed, known, index);
    }
    return known;
}

static uint64_t hash_pose(const hash_cache *cache, const object *placed, const part *the_part) {
    uint64_t hash = 0;
    add_floats(&hash, "transform", placed->desc.transform, 16);
    add_floats(&hash, "morph_weights",
               placed->morph_weights + placed->model->nodes[the_part->node].first_weight,
               the_part->mesh->morph_count);
    const model_skin *skin = the_part->skin;
    if (!skin) add_integer(&hash, "node", hash_chain(placed, cache->nodes, the_part->node));
    for (uint32_t i = 0; skin && i < skin->joint_count; i++) {
        float inverse_bind[16];
        memcpy(inverse_bind, skin->inverse_binds[i].raw, sizeof inverse_bind);
        add_integer(&hash, "joint", hash_chain(placed, cache->nodes, skin->joints[i]));
        add_floats(&hash, "inverse_bind", inverse_bind, 16);
    }
    return hash;
}

static uint64_t hash_texture(const hash_cache *cache, const texture *source) {
    uint64_t hash = recall(cache->textures, source->item.slot);
    if (hash) return hash;
    const lw_image *image = &source->image;
    const size_t texel_size = bytes_per_pixel(image->format);
    add_integer(&hash, "width", image->width);
    add_integer(&hash, "height", image->height);
    add_bytes(&hash, "pixels", image->pixels, texel_size * image->width * image->height);
    return remember(cache->textures, source->item.slot, hash);
}

static uint64_t hash_slot(const lw_scene *scene, const hash_cache *cache,
                          const lw_texture_slot *slot) {
    const texture *source = pool_find(&scene->textures, slot->texture.id);
    if (!source) return 0;
    uint64_t hash = hash_texture(cache, source);
    add_integer(&hash, "uv_set", slot->uv_set);
    add_integer(&hash, "wrap_u", slot->wrap_u);
    add_integer(&hash, "wrap_v", slot->wrap_v);
    add_floats(&hash, "transform", slot->transform, 6);
    return hash;
}

static uint64_t hash_material(const lw_scene *scene, const hash_cache *cache,
                              const material *base) {
    uint64_t hash = recall(cache->materials, base->item.slot);
    if (hash) return hash;
    const lw_material_desc *desc = &base->desc;
    hash = hash_text(0, "material");
    add_floats(&hash, "base_color", desc->base_color, desc->alpha_mode == LW_ALPHA_OPAQUE ? 3 : 4);
    add_integer(&hash, "base_color_texture", hash_slot(scene, cache, &desc->base_color_texture));
    if (!all_zero(desc->emissive, 3)) {
        add_floats(&hash, "emissive", desc->emissive, 3);
        add_integer(&hash, "emissive_texture", hash_slot(scene, cache, &desc->emissive_texture));
    }
    if (scene->bake_settings.albedo == LW_ALBEDO_STANDARD) {
        const float finish[3] = {desc->metallic, desc->roughness, desc->reflectance};
        add_floats(&hash, "finish", finish, 3);
        add_integer(&hash, "metallic_roughness_texture",
                    hash_slot(scene, cache, &desc->metallic_roughness_texture));
    }
    add_integer(&hash, "alpha_mode", desc->alpha_mode);
    if (desc->alpha_mode == LW_ALPHA_MASK) add_float(&hash, "alpha_cutoff", desc->alpha_cutoff);
    add_integer(&hash, "double_sided", desc->double_sided);
    return remember(cache->materials, base->item.slot, hash);
}

static void add_object(const lw_scene *scene, hash_cache *cache, const object *placed,
                       uint64_t out[BAKE_INPUT_COUNT]) {
    cache->nodes = hash_chains(placed);
    for (uint32_t i = 0; i < placed->model->part_count; i++) {
        const part *the_part = &placed->model->parts[i];
        if (!part_is_static(placed, the_part)) continue;
        add_integer(&out[BAKE_GEOMETRY], "mesh", hash_mesh(cache, the_part->mesh));
        add_integer(&out[BAKE_GEOMETRY], "pose", hash_pose(cache, placed, the_part));
        add_integer(&out[BAKE_GEOMETRY], "no_shadows", placed->desc.no_shadows);
        add_integer(&out[BAKE_MATERIALS], "material",
                    hash_material(scene, cache, the_part->material));
        const float own = placed->desc.luxel_size;
        add_float(&out[BAKE_SETTINGS], "part_luxel_size",
                  own > 0.0f ? own : scene->bake_settings.luxel_size);
    }
    free(cache->nodes);
}

static uint64_t hash_profile(const hash_cache *cache, const profile *the_profile) {
    uint64_t hash = recall(cache->profiles, the_profile->item.slot);
    if (hash) return hash;
    add_floats(&hash, "polar_angles", the_profile->polar_angles, the_profile->polar_count);
    add_floats(&hash, "azimuths", the_profile->azimuths, the_profile->azimuth_count);
    add_bytes(&hash, "values", the_profile->values,
              sizeof(float) * the_profile->polar_count * the_profile->azimuth_count);
    add_float(&hash, "peak_candela", the_profile->peak_candela);
    add_floats(&hash, "tilt_angles", the_profile->tilt_angles, the_profile->tilt_count);
    add_floats(&hash, "tilt_factors", the_profile->tilt_factors, the_profile->tilt_count);
    return remember(cache->profiles, the_profile->item.slot, hash);
}

static uint64_t hash_light(const hash_cache *cache, const light *source) {
    const lw_light_desc *desc = &source->desc;
    uint64_t hash = hash_text(0, "light");
    add_integer(&hash, "type", desc->type);
    add_integer(&hash, "mode", desc->mode);
    add_float(&hash, "intensity", desc->intensity);
    add_integer(&hash, "unit", desc->unit);
    add_floats(&hash, "color", desc->color, 3);
    add_float(&hash, "kelvin", desc->kelvin);
    add_integer(&hash, "no_shadows", !desc->shadows);
    if (desc->type != LW_LIGHT_POINT) add_floats(&hash, "direction", desc->direction, 3);
    if (desc->type == LW_LIGHT_SUN) {
        add_float(&hash, "angular_diameter", desc->angular_diameter);
    } else {
        add_floats(&hash, "position", desc->position, 3);
        add_float(&hash, "range", desc->range);
        if (desc->range > 0.0f) add_integer(&hash, "window", desc->window);
    }
    if (desc->type == LW_LIGHT_SPOT) {
        add_float(&hash, "inner_angle", desc->inner_angle);
        add_float(&hash, "outer_angle", desc->outer_angle);
    }
    const emitter *the_emitter = &source->emitter;
    if (the_emitter->profile) {
        add_integer(&hash, "profile", hash_profile(cache, the_emitter->profile));
        add_floats(&hash, "profile_direction", desc->direction, 3);
        add_floats(&hash, "up", desc->up, 3);
    }
    if (desc->type > LW_LIGHT_SUN) {
        add_floats(&hash, "up", desc->up, 3);
        add_float(&hash, "radius", the_emitter->radius);
        if (desc->type == LW_LIGHT_TUBE) add_float(&hash, "length", desc->length);
        if (desc->type == LW_LIGHT_RECTANGLE)
            add_floats(&hash, "size", (const float[]){desc->width, desc->height}, 2);
        if (desc->type == LW_LIGHT_FRUSTUM)
            add_floats(&hash, "fov", (const float[]){desc->fov_x, desc->fov_y}, 2);
    }
    if (source->owner) {
        add_floats(&hash, "transform", source->owner->desc.transform, 16);
        add_integer(&hash, "node", hash_chain(source->owner, NULL, source->node));
    }
    return hash;
}

static uint64_t hash_environment(const lw_scene *scene, const hash_cache *cache) {
    const lw_environment_desc *desc = &scene->environment.desc;
    uint64_t hash = 0;
    add_integer(&hash, "type", desc->type);
    switch (desc->type) {
    case LW_ENVIRONMENT_NONE: break;
    case LW_ENVIRONMENT_UNIFORM: add_floats(&hash, "luminance", desc->luminance, 3); break;
    case LW_ENVIRONMENT_AMBIENT_CUBE:
        add_bytes(&hash, "ambient_cube", desc->ambient_cube, sizeof desc->ambient_cube);
        break;
    case LW_ENVIRONMENT_IMAGE:
        add_integer(&hash, "image",
                    hash_texture(cache, pool_find(&scene->textures, desc->image.id)));
        add_float(&hash, "scale", desc->scale);
        add_float(&hash, "rotation", desc->rotation);
        break;
    case LW_ENVIRONMENT_SKY:
        add_float(&hash, "scale", desc->scale);
        add_floats(&hash, "sun_direction", desc->sun_direction, 3);
        break;
    }
    return hash;
}

static void add_settings(uint64_t *hash, const lw_scene *scene) {
    const lw_bake_desc *desc = &scene->bake_settings;
    add_float(hash, "luxel_size", desc->luxel_size);
    add_integer(hash, "bounces", desc->bounces);
    add_integer(hash, "file_uvs", desc->file_uvs);
    add_integer(hash, "no_filter", desc->no_filter);
    if (desc->albedo != LW_ALBEDO_BASE_COLOR) add_integer(hash, "albedo", desc->albedo);
    add_integer(hash, "atlas_size", desc->atlas_size);
    add_floats(hash, "volume_spacing", desc->volume_spacing, 3);
    for (uint32_t i = 0; i < scene->probes.count; i++) {
        add_integer(hash, "probe", i + 1U);
        add_floats(hash, "position", scene->probes.items[i].desc.position, 3);
    }
}

void scene_bake_inputs(const lw_scene *scene, uint64_t out[BAKE_INPUT_COUNT]) {
    hash_cache cache = {.meshes = array_new(scene->meshes.slots.count, sizeof(uint64_t)),
                        .textures = array_new(scene->textures.slots.count, sizeof(uint64_t)),
                        .materials = array_new(scene->materials.slots.count, sizeof(uint64_t)),
                        .profiles = array_new(scene->profiles.slots.count, sizeof(uint64_t))};
    memset(out, 0, BAKE_INPUT_COUNT * sizeof *out);
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        const object *placed = pool_at(&scene->objects, slot);
        if (placed && !placed->desc.hidden) add_object(scene, &cache, placed, out);
    }
    for (uint32_t slot = 0; slot < scene->lights.slots.count; slot++) {
        const light *source = pool_at(&scene->lights, slot);
        if (!source || !light_is_on(source) || light_bake_mode(source) == LW_MODE_DYNAMIC) continue;
        add_integer(&out[BAKE_LIGHTS], "light", hash_light(&cache, source));
    }
    out[BAKE_ENVIRONMENT] = hash_environment(scene, &cache);
    add_settings(&out[BAKE_SETTINGS], scene);
    free(cache.meshes);
    free(cache.textures);
    free(cache.materials);
    free(cache.profiles);
}
