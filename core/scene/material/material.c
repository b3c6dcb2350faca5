#include <stdlib.h>

#include "scene/edit.h"

#define SLOT(field)                                                                                \
    { #field, offsetof(lw_material_desc, field) }
static const struct {
    const char *name;
    size_t offset;
} slots[] = {SLOT(base_color_texture), SLOT(metallic_roughness_texture), SLOT(normal_texture),
             SLOT(occlusion_texture), SLOT(emissive_texture)};

static lw_texture_slot *slot_at(lw_material_desc *desc, uint32_t index) {
    return (lw_texture_slot *)((char *)desc + slots[index].offset);
}

static lw_result settle_slot(const lw_scene *scene, lw_texture_slot *slot, lw_error *err) {
    const uint64_t id = slot->texture.id;
    if (id && !pool_find(&scene->textures, id)) return refuse_id(id, "texture", err);
    TRY(check_enum(slot->uv_set, 1, "uv_set", err));
    TRY(check_enum(slot->wrap_u, LW_WRAP_MIRROR, "wrap_u", err));
    TRY(check_enum(slot->wrap_v, LW_WRAP_MIRROR, "wrap_v", err));
    TRY(check_finite(slot->transform, 6, "transform", err));
    if (all_zero(slot->transform, 6)) slot->transform[0] = slot->transform[4] = 1.0f;
    return LW_OK;
}

static lw_result settle_desc(const lw_scene *scene, lw_material_desc *desc, lw_error *err) {
    TRY(check_range(desc->base_color, 4, 0.0f, 1.0f, "base_color", err));
    TRY(check_range(&desc->metallic, 1, 0.0f, 1.0f, "metallic", err));
    TRY(check_range(&desc->roughness, 1, 0.0f, 1.0f, "roughness", err));
    TRY(check_range(&desc->reflectance, 1, 0.0f, 1.0f, "reflectance", err));
    TRY(check_amounts(desc->emissive, 3, "emissive", err));
    TRY(check_coordinates(&desc->normal_scale, 1, "normal_scale", err));
    TRY(check_range(&desc->occlusion_strength, 1, 0.0f, 1.0f, "occlusion_strength", err));
    TRY(check_enum(desc->alpha_mode, LW_ALPHA_BLEND, "alpha_mode", err));
    TRY(check_range(&desc->alpha_cutoff, 1, 0.0f, FLT_MAX, "alpha_cutoff", err));
    for (uint32_t i = 0; i < LW_COUNT(slots); i++) {
        TRY(with_item_name(settle_slot(scene, slot_at(desc, i), err), slots[i].name, NULL, err));
    }
    return LW_OK;
}

static lw_result assign(lw_scene *scene, material *the_material, const lw_material_desc *given,
                        lw_error *err) {
    lw_material_desc desc = lw_material_defaults();
    TRY(DESC_READ(lw_material_desc, &desc, given, err));
    TRY(with_item_name(settle_desc(scene, &desc, err), "material", desc.name, err));
    TRY(item_set_strings(&the_material->item, desc.name, &the_material->shading, desc.shading,
                         err));
    for (uint32_t i = 0; i < LW_COUNT(slots); i++) {
        texture_retain(scene, slot_at(&desc, i)->texture);
        texture_release(scene, slot_at(&the_material->desc, i)->texture, false);
    }
    desc.name = the_material->item.name;
    desc.shading = the_material->shading;
    the_material->desc = desc;
    scene_restructured(scene);
    the_material->item.revision = scene->revision;
    return LW_OK;
}

void material_free(void *entry) {
    material *gone = entry;
    if (!gone) return;
    values_free(&gone->values);
    free(gone->shading);
    item_free(entry);
}

static void remove_material(lw_scene *scene, material *gone, bool unbundle) {
    for (uint32_t i = 0; i < LW_COUNT(slots); i++) {
        texture_release(scene, slot_at(&gone->desc, i)->texture, unbundle);
    }
    for (uint32_t i = 0; i < gone->values.entries.count; i++) {
        texture_release(scene, gone->values.entries.items[i].value.texture, unbundle);
    }
    pool_remove(&scene->materials, &gone->item);
    material_free(gone);
}

lw_result lw_material_create(lw_scene *scene, const lw_material_desc *desc, lw_material *out,
                             lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_material){0};
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    material *made = item_new(sizeof *made, NULL);
    if (!made) return FAIL_MEMORY(err);
    lw_result result = pool_add(&scene->materials, scene->context, &made->item, err);
    if (result != LW_OK) {
        material_free(made);
        return result;
    }
    result = assign(scene, made, desc, err);
    if (result == LW_OK) {
        out->id = made->item.id;
    } else {
        remove_material(scene, made, false);
    }
    return result;
}

lw_result lw_material_get(const lw_scene *scene, lw_material material_id, lw_material_desc *out,
                          lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const material *the_material = NULL;
    FIND(the_material, &scene->materials, material_id.id, "material", err);
    return DESC_WRITE(lw_material_desc, out, &the_material->desc, err);
}

lw_result lw_material_set(lw_scene *scene, lw_material material_id, const lw_material_desc *desc,
                          lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    material *the_material = NULL;
    FIND(the_material, &scene->materials, material_id.id, "material", err);
    return assign(scene, the_material, desc, err);
}

lw_result lw_material_destroy(lw_scene *scene, lw_material material_id, lw_error *err) {
    REQUIRE(scene, err);
    material *gone = NULL;
    FIND(gone, &scene->materials, material_id.id, "material", err);
    TRY(check_unused(&gone->item, "material", "a model, an object or a decal", err));
    remove_material(scene, gone, false);
    scene_restructured(scene);
    return LW_OK;
}

lw_material lw_material_next(const lw_scene *scene, lw_material previous) {
    return (lw_material){scene ? pool_next(&scene->materials, previous.id) : 0};
}

lw_result material_retain(lw_scene *scene, lw_material id, const material **out, lw_error *err) {
    if (!id.id && !pool_find(&scene->materials, scene->default_material.id)) {
        const lw_material_desc defaults = lw_material_defaults();
        TRY(lw_material_create(scene, &defaults, &scene->default_material, err));
    }
    if (!id.id) id = scene->default_material;
    material *the_material = NULL;
    FIND(the_material, &scene->materials, id.id, "material", err);
    the_material->item.users++;
    *out = the_material;
    return LW_OK;
}

void material_release(lw_scene *scene, const material *used, bool unbundle) {
    material *the_material = pool_at(&scene->materials, used->item.slot);
    if (--the_material->item.users > 0) return;
    if ((unbundle && the_material->item.bundled) ||
        the_material->item.id == scene->default_material.id) {
        remove_material(scene, the_material, unbundle);
    }
}

static void bundle_texture(lw_scene *scene, lw_texture id) {
    item *the_item = pool_find(&scene->textures, id.id);
    if (the_item) the_item->bundled = true;
}

void material_bundle(lw_scene *scene, const material *used) {
    if (used->item.id == scene->default_material.id) return;
    material *the_material = pool_at(&scene->materials, used->item.slot);
    the_material->item.bundled = true;
    for (uint32_t i = 0; i < LW_COUNT(slots); i++) {
        bundle_texture(scene, slot_at(&the_material->desc, i)->texture);
    }
    for (uint32_t i = 0; i < the_material->values.entries.count; i++) {
        bundle_texture(scene, the_material->values.entries.items[i].value.texture);
    }
}
