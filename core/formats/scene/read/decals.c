/* The section "decals". */
#include "formats/scene/read/read.h"
#include "scene/scene.h"

#define DECAL(member) offsetof(lw_decal_desc, member)
const field DECAL_FIELDS[] = {
    {"material"},
    {"order"},
    {"name", FIELD_STRING, DECAL(name)},
    {"position", FIELD_VECTOR, DECAL(position), .unit = "m"},
    {"direction", FIELD_VECTOR, DECAL(direction)},
    {"up", FIELD_VECTOR, DECAL(up)},
    {"size", FIELD_TRIPLE, DECAL(size), NOT_NEGATIVE, .unit = "m"},
    {"color_opacity", FIELD_NUMBER, DECAL(color_opacity), .max = 1},
    {"normal_opacity", FIELD_NUMBER, DECAL(normal_opacity), .max = 1},
    {"finish_opacity", FIELD_NUMBER, DECAL(finish_opacity), .max = 1},
    {"fade_start", FIELD_NUMBER, DECAL(fade_start), .max = 180, .unit = "°"},
    {"fade_end", FIELD_NUMBER, DECAL(fade_end), .max = 180, .unit = "°"},
    {"depth_fade", FIELD_NUMBER, DECAL(depth_fade), .max = 1},
    {"on_moving", FIELD_BOOL, DECAL(on_moving)},
    {"hidden", FIELD_BOOL, DECAL(hidden)},
    {NULL},
};

static lw_result read_decal(scene_reader *reader, const json *value, lw_error *err) {
    lw_decal_desc desc = lw_decal_defaults();
    TRY(read_fields(&reader->file, value, DECAL_FIELDS, &desc, err));
    TRY(read_signed(value, "order", &desc.order, err));
    TRY(json_require(value, "material", err));
    TRY(read_own_material(reader, json_find(value, "material"), &desc.material, err));
    if (!json_find(value, "fade_start") && desc.fade_start > desc.fade_end)
        desc.fade_start = desc.fade_end;
    if (!json_find(value, "fade_end") && desc.fade_start > desc.fade_end)
        desc.fade_end = desc.fade_start;
    lw_decal created;
    TRY(with_key_path(value, lw_decal_create(reader->scene, &desc, &created, err), err));
    note_entry(&reader->scene->decals, created.id, FIRST_ENTRY + json_position(value));
    return LW_OK;
}

lw_result read_decals(scene_reader *reader, const json *value, lw_error *err) {
    TRY(json_get_array(value, NULL, &value, err));
    for (lw_decal id = {0}; (id = lw_decal_next(reader->scene, id)).id;)
        TRY(lw_decal_destroy(reader->scene, id, err)); /* a base's */
    for (uint32_t i = 0; i < value->count; i++) TRY(read_decal(reader, &value->items[i], err));
    return LW_OK;
}
