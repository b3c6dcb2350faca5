/* Writes a material's entry. */
#include "formats/scene/save/private.h"

static void write_slot_image(scene_writer *writer, json_node *entry, const char *key,
                             const texture *image) {
    json_node *value = node_find(entry, key);
    if (image->item.loaded && image->green_inverted) {
        value = node_member(entry, key);
        node_wrap(value, "file");
        node_set_bool(node_member(value, "invert_green"), true);
    }
    if (!value || value->type != LW_JSON_OBJECT) {
        write_asset_path(writer, entry, key, &image->item);
    } else if (write_asset_path(writer, value, "file", &image->item) && !image->green_inverted) {
        node_remove(value, "invert_green");
    }
}

static void write_slot(scene_writer *writer, json_node *entry, const char *key,
                       const lw_texture_slot *live, const lw_texture_slot *saved) {
    const texture *image = pool_find(&writer->scene->textures, live->texture.id);
    if (!image) {
        if (!saved->texture.id) return;
        note_difference(writer, entry, key);
        write_none(entry, key);
        return;
    }
    if (!same_texture(writer, live->texture, saved->texture))
        write_slot_image(writer, entry, key, image);
    const bool same_transform = same_floats(live->transform, saved->transform, 6);
    if (same_transform && !fields_differ(SLOT_FIELDS, 0, live, saved)) return;
    json_node *value = node_member(entry, key);
    node_wrap(value, "file");
    write_fields(writer, value, SLOT_FIELDS, 0, live, saved);
    if (same_transform) return;
    note_difference(writer, value, "transform");
    node_set_floats(node_member(value, "transform"), live->transform, 6);
}

static void write_base_color(scene_writer *writer, json_node *entry, const float live[4],
                             const float saved[4]) {
    if (same_floats(live, saved, 4)) return;
    note_difference(writer, entry, "base_color");
    json_node *value = node_member(entry, "base_color");
    if (live[3] != saved[3] || (value && value->count == 4)) {
        node_set_floats(value, live, 4);
    } else {
        write_triple(value, live);
    }
}

void write_material(scene_writer *writer, json_node *entry, const material *live,
                    const material *saved) {
    const bool own = entry != NULL;
    if (!own)
        entry = node_object(node_object(writer->draft.root, "materials"),
                            item_key(writer, &writer->saved->materials, &saved->item, NULL));
    const lw_material_desc *now = &live->desc;
    const lw_material_desc *then = &saved->desc;
    write_base_color(writer, entry, now->base_color, then->base_color);
    if (!same_floats(now->emissive, then->emissive, 3)) node_remove(entry, "emissive_ev");
    write_fields(writer, entry, MATERIAL_FIELDS, 0, now, then);
    for (const field *spec = MATERIAL_FIELDS; spec->key; spec++) {
        if (spec->type != FIELD_TEXTURE) continue;
        write_slot(writer, entry, spec->key, (const void *)((const char *)now + spec->offset),
                   (const void *)((const char *)then + spec->offset));
    }
    /* A decal's own material is never shaded, so it has no parameters. */
    if (!own) write_values(writer, entry, &live->values, &saved->values);
}
