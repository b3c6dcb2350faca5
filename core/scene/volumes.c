/* Making and changing volumes, and keeping them in the order in which they blend. */
#include "scene/volumes.h"

#include "base/text.h"
#include "scene/edit.h"

static lw_result check_volume(const lw_volume_desc *desc, lw_error *err) {
    TRY(check_enum(desc->shape, LW_VOLUME_GLOBAL, "shape", err));
    TRY(check_range(&desc->weight, 1, 0.0f, 1.0f, "weight", err));
    TRY(check_coordinates(desc->position, 3, "position", err));
    TRY(check_coordinates(desc->rotation, 3, "rotation", err));
    TRY(check_amounts(desc->size, 3, "size", err));
    TRY(check_amounts(&desc->radius, 1, "radius", err));
    TRY(check_amounts(&desc->fade_distance, 1, "fade_distance", err));
    TRY(check_stops(desc->compensation, "compensation", err));
    return check_ev100_limits(desc->min_ev100, desc->max_ev100, err);
}

static bool blends_before(const look_volume *a, const look_volume *b) {
    if (a->desc.priority != b->desc.priority) return a->desc.priority < b->desc.priority;
    return a->created < b->created;
}

/* An insertion sort: at most one is out of place. */
static void restore_order(lw_scene *scene) {
    const look_volume **order = scene->volume_order.items;
    for (uint32_t i = 1; i < scene->volume_order.count; i++) {
        const look_volume *moved = order[i];
        uint32_t at = i;
        for (; at > 0 && blends_before(moved, order[at - 1]); at--) order[at] = order[at - 1];
        order[at] = moved;
    }
    scene_changed(scene);
}

static lw_result assign(look_volume *volume, const lw_volume_desc *given, lw_error *err) {
    lw_volume_desc desc = lw_volume_defaults(LW_VOLUME_BOX);
    TRY(DESC_READ(lw_volume_desc, &desc, given, err));
    TRY(with_item_name(check_volume(&desc, err), "volume", desc.name, err));
    /* A volume that is moved every frame should not allocate. */
    if (!text_equal(desc.name ? desc.name : "", volume->item.name))
        TRY(item_set_strings(&volume->item, desc.name, NULL, NULL, err));
    desc.name = volume->item.name;
    if (desc.weight != volume->desc.weight) volume->fade_seconds = 0.0f;
    volume->desc = desc;
    float turn[16];
    lw_transform(NULL, desc.rotation, NULL, turn);
    memcpy(volume->to_local.raw, turn, sizeof turn);
    volume->to_local = glms_mat4_transpose(volume->to_local);
    return LW_OK;
}

void look_volume_free(void *entry) {
    look_volume *volume = entry;
    if (volume) values_free(&volume->values);
    item_free(entry);
}

lw_result lw_volume_create(lw_scene *scene, const lw_volume_desc *desc, lw_volume *out,
                           lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_volume){0};
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    if (!ARRAY_RESERVE(&scene->volume_order, (size_t)scene->volume_order.count + 1))
        return FAIL_MEMORY(err);
    look_volume *made = item_new(sizeof *made, NULL);
    if (!made) return FAIL_MEMORY(err);
    lw_result result = assign(made, desc, err);
    if (result == LW_OK) result = pool_add(&scene->volumes, scene->context, &made->item, err);
    if (result != LW_OK) {
        look_volume_free(made);
        return result;
    }
    made->created = made->item.revision;
    scene->volume_order.items[scene->volume_order.count++] = made;
    restore_order(scene);
    out->id = made->item.id;
    return LW_OK;
}

lw_result lw_volume_get(const lw_scene *scene, lw_volume volume_id, lw_volume_desc *out,
                        lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const look_volume *volume = NULL;
    FIND(volume, &scene->volumes, volume_id.id, "volume", err);
    return DESC_WRITE(lw_volume_desc, out, &volume->desc, err);
}

lw_result lw_volume_set(lw_scene *scene, lw_volume volume_id, const lw_volume_desc *desc,
                        lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    look_volume *volume = NULL;
    FIND(volume, &scene->volumes, volume_id.id, "volume", err);
    TRY(assign(volume, desc, err));
    restore_order(scene);
    return LW_OK;
}

lw_result lw_volume_destroy(lw_scene *scene, lw_volume volume_id, lw_error *err) {
    REQUIRE(scene, err);
    look_volume *gone = NULL;
    FIND(gone, &scene->volumes, volume_id.id, "volume", err);
    const look_volume **order = scene->volume_order.items;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < scene->volume_order.count; i++) {
        if (order[i] != gone) order[kept++] = order[i];
    }
    scene->volume_order.count = kept;
    pool_remove(&scene->volumes, &gone->item);
    look_volume_free(gone);
    scene_changed(scene);
    return LW_OK;
}

lw_volume lw_volume_next(const lw_scene *scene, lw_volume previous) {
    return (lw_volume){scene ? pool_next(&scene->volumes, previous.id) : 0};
}

lw_volume lw_volume_find(const lw_scene *scene, const char *name) {
    for (uint32_t i = 0; scene && i < scene->volume_order.count; i++) {
        const item *the_item = &scene->volume_order.items[i]->item;
        if (text_equal(the_item->name, name)) return (lw_volume){the_item->id};
    }
    return (lw_volume){0};
}

lw_result volume_store_value(lw_scene *scene, lw_volume volume_id, const char *look,
                             const char *name, const lw_value *value, lw_error *err) {
    look_volume *volume = NULL;
    FIND(volume, &scene->volumes, volume_id.id, "volume", err);
    return values_store(scene, &volume->values, look, name, value, err);
}

lw_result lw_volume_param_get(const lw_scene *scene, lw_volume volume_id, const char *id,
                              const char *name, lw_value *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(id, err);
    REQUIRE(name, err);
    REQUIRE(out, err);
    const look_volume *volume = NULL;
    FIND(volume, &scene->volumes, volume_id.id, "volume", err);
    const lw_value *stored = values_find(&volume->values, id, name);
    *out = stored ? *stored : (lw_value){0};
    return LW_OK;
}
