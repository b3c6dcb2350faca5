/* The sections "objects" and "skybox". */
#include "formats/scene_file.h"

typedef struct object_entry {
    lw_object_desc desc;
    float position[3], rotation[3], scale[3];
    bool is_static;
} object_entry;

#define OBJECT(member) offsetof(object_entry, member)
static const field OBJECT_FIELDS[] = {
    {"file"},
    {"animation"},
    {"name", FIELD_STRING, OBJECT(desc.name)},
    {"position", FIELD_VECTOR, OBJECT(position)},
    {"rotation", FIELD_VECTOR, OBJECT(rotation)},
    {"scale", FIELD_TRIPLE, OBJECT(scale)},
    {"static", FIELD_BOOL, OBJECT(is_static)},
    {"shading", FIELD_SHADING, OBJECT(desc.shading)},
    {"light_mode", FIELD_CHOICE, OBJECT(desc.light_mode), .choices = LIGHT_MODE_NAMES},
    {"hidden", FIELD_BOOL, OBJECT(desc.hidden)},
    {"shadows", FIELD_NOT, OBJECT(desc.no_shadows)},
    {"luxel_size", FIELD_POSITIVE, OBJECT(desc.luxel_size)},
    {"probe", FIELD_STRING, OBJECT(desc.probe)},
    {NULL},
};

/* A skybox is modelled small: `origin` is where the scene's own lies in it. */
typedef struct skybox_entry {
    float origin[3], scale;
} skybox_entry;

static const field SKYBOX_FIELDS[] = {
    {"objects"},
    {"origin", FIELD_VECTOR, offsetof(skybox_entry, origin)},
    {"scale", FIELD_POSITIVE, offsetof(skybox_entry, scale)},
    {NULL},
};

#define PLAY(member) offsetof(lw_play_desc, member)
static const field ANIMATION_FIELDS[] = {
    {"name", FIELD_STRING, PLAY(name)},
    {"index", FIELD_INTEGER, PLAY(index), .max = 1e9f},
    {"speed", FIELD_NUMBER, PLAY(speed)},
    {"loop", FIELD_BOOL, PLAY(loop)},
    {"start"},
    {NULL},
};

static lw_result read_animation(scene_reader *reader, const json *value, lw_object placed,
                                lw_error *err) {
    if (!value || value->type == JSON_NULL) return LW_OK;
    lw_play_desc desc = lw_play_defaults();
    if (value->type == JSON_OBJECT) {
        TRY(refuse_both(value, "name", "index", err));
        TRY(read_fields(reader, value, ANIMATION_FIELDS, &desc, err));
        TRY(json_get_number(value, "start", &desc.start, err));
    } else if (value->type == JSON_NUMBER) {
        TRY(read_field(reader, value, field_named(ANIMATION_FIELDS, "index"), &desc, err));
    } else if (value->type == JSON_STRING) {
        desc.name = value->string;
    } else {
        return JSON_FAIL(value, NULL, err, "expected a name, an index or an object");
    }
    return blame(value, lw_object_play(reader->scene, placed, &desc, err), err);
}

static lw_result read_object(scene_reader *reader, const json *value, const skybox_entry *skybox,
                             lw_error *err) {
    object_entry entry = {.desc = {.struct_size = sizeof entry.desc}, .scale = {1.0f, 1.0f, 1.0f}};
    TRY(read_fields(reader, value, OBJECT_FIELDS, &entry, err));
    TRY(json_require(value, "file", err));
    if (entry.desc.probe) TRY(check_probe_name(reader, json_find(value, "probe"), err));
    TRY(read_model(reader, json_find(value, "file"), &entry.desc.model, err));
    if (json_find(value, "static")) {
        entry.desc.mobility = entry.is_static ? LW_MOBILITY_STATIC : LW_MOBILITY_MOVING;
    }
    for (uint32_t i = 0; skybox && i < 3; i++) {
        entry.position[i] = (entry.position[i] - skybox->origin[i]) * skybox->scale;
        entry.scale[i] *= skybox->scale;
    }
    entry.desc.skybox = skybox;
    lw_transform(entry.position, entry.rotation, entry.scale, entry.desc.transform);
    lw_object created;
    TRY(blame(value, lw_object_create(reader->scene, &entry.desc, &created, err), err));
    return read_animation(reader, json_find(value, "animation"), created, err);
}

static lw_result read_list(scene_reader *reader, const json *value, const skybox_entry *skybox,
                           lw_error *err) {
    TRY(json_get_array(value, NULL, &value, err));
    for (uint32_t i = 0; i < value->count; i++)
        TRY(read_object(reader, &value->items[i], skybox, err));
    return LW_OK;
}

lw_result read_objects(scene_reader *reader, const json *value, lw_error *err) {
    return read_list(reader, value, NULL, err);
}

lw_result read_skybox(scene_reader *reader, const json *value, lw_error *err) {
    skybox_entry skybox = {.scale = 16.0f};
    TRY(read_fields(reader, value, SKYBOX_FIELDS, &skybox, err));
    TRY(json_require(value, "objects", err));
    return read_list(reader, json_find(value, "objects"), &skybox, err);
}
