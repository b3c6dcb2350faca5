#include "scene/values.h"

#include <stdlib.h>

#include "base/text.h"
#include "scene/edit.h"

static named_value *find_entry(const value_bag *bag, const char *look, const char *name) {
    for (uint32_t i = 0; i < bag->entries.count; i++) {
        named_value *entry = &bag->entries.items[i];
        if (text_equal(entry->name, name) && text_equal(entry->look, look)) return entry;
    }
    return NULL;
}

const lw_value *values_find(const value_bag *bag, const char *look, const char *name) {
    const named_value *entry = find_entry(bag, look, name);
    return entry ? &entry->value : NULL;
}

static void free_entry(const named_value *entry) {
    free(entry->look);
    free(entry->name);
    free(entry->text);
}

void values_free(value_bag *bag) {
    for (uint32_t i = 0; i < bag->entries.count; i++) free_entry(&bag->entries.items[i]);
    free(bag->entries.items);
    *bag = (value_bag){0};
}

static lw_result check_value(const lw_scene *scene, const lw_value *value, lw_error *err) {
    TRY(check_enum(value->count, LW_COUNT(value->numbers), "count", err));
    TRY(check_finite(value->numbers, value->count, "numbers", err));
    const uint64_t id = value->texture.id;
    return id && !pool_find(&scene->textures, id) ? refuse_id(id, "texture", err) : LW_OK;
}

static lw_result append_entry(lw_scene *scene, value_bag *bag, const char *look, const char *name,
                              const lw_value *value, lw_error *err) {
    TRY(with_item_name(check_value(scene, value, err), "value", name, err));
    named_value entry = {.look = text_copy(look), .name = text_copy(name), .value = *value};
    entry.value.text = entry.text = text_copy(entry.value.text);
    if (!entry.look || !entry.name || (value->text && !entry.text) ||
        !ARRAY_PUSH(&bag->entries, entry)) {
        free_entry(&entry);
        return FAIL_MEMORY(err);
    }
    texture_retain(scene, entry.value.texture);
    return LW_OK;
}

lw_result values_store(lw_scene *scene, value_bag *bag, const char *look, const char *name,
                       const lw_value *value, lw_error *err) {
    /* The new entry is added first, so that a failure keeps the old one. */
    const bool replaces = find_entry(bag, look, name) != NULL;
    if (!value && !replaces) return LW_OK;
    if (value) TRY(append_entry(scene, bag, look, name, value, err));
    named_value *earlier = replaces ? find_entry(bag, look, name) : NULL;
    if (earlier) {
        texture_release(scene, earlier->value.texture, false);
        free_entry(earlier);
        *earlier = bag->entries.items[--bag->entries.count];
    }
    scene_changed(scene);
    return LW_OK;
}

static lw_result store_value(lw_scene *scene, lw_material material_id, const char *look,
                             const char *name, const lw_value *value, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(look, err);
    REQUIRE(name, err);
    material *the_material = NULL;
    if (material_id.id) FIND(the_material, &scene->materials, material_id.id, "material", err);
    value_bag *bag = the_material ? &the_material->values : &scene->values;
    const uint64_t before = scene->revision;
    TRY(values_store(scene, bag, look, name, value, err));
    if (the_material && scene->revision != before) the_material->item.revision = scene->revision;
    return LW_OK;
}

lw_result scene_store_value(lw_scene *scene, lw_material material_id, const char *look,
                            const char *name, const lw_value *value, lw_error *err) {
    REQUIRE(scene, err);
    const uint64_t before = scene->revision;
    TRY(store_value(scene, material_id, look, name, value, err));
    if (scene->revision != before) scene->structure_revision = scene->revision;
    return LW_OK;
}

lw_result scene_store_post_value(lw_scene *scene, const char *look, const char *name,
                                 const lw_value *value, lw_error *err) {
    return store_value(scene, (lw_material){0}, look, name, value, err);
}

lw_result scene_store_effects(lw_scene *scene, const char *const *ids, uint32_t count,
                              lw_error *err) {
    char *copies[LW_MAX_EFFECTS] = {0};
    bool copied = true;
    for (uint32_t i = 0; i < count; i++) copied &= (copies[i] = text_copy(ids[i])) != NULL;
    for (uint32_t i = 0; i < LW_MAX_EFFECTS; i++) free(copied ? scene->effects[i] : copies[i]);
    if (!copied) return FAIL_MEMORY(err);
    memcpy(scene->effects, copies, sizeof copies);
    scene_changed(scene);
    return LW_OK;
}

lw_result scene_store_look(lw_scene *scene, lw_look_kind kind, const char *id, lw_error *err) {
    char *copy = text_copy(id);
    if (id && !copy) return FAIL_MEMORY(err);
    char **chosen = kind == LW_LOOK_SHADING ? &scene->shading : &scene->tone_map;
    free(*chosen);
    *chosen = copy;
    scene_restructured(scene);
    return LW_OK;
}
