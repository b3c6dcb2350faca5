/* The sections "objects" and "skybox". */
#include "formats/scene/read/read.h"

/* Each object is a line of text, but has a pose as large as its model. */
enum { MOST_PLACED = 1 << 22 };

#define OBJECT(member) offsetof(object_entry, member)
const field OBJECT_FIELDS[] = {
    {"file"},
    {"animation"},
    {"lights"},
    {"matrix"},
    {"name", FIELD_STRING, OBJECT(desc.name)},
    {"position", FIELD_VECTOR, OBJECT(placed.position), .unit = "m"},
    {"rotation", FIELD_VECTOR, OBJECT(placed.rotation), .unit = "°"},
    {"scale", FIELD_TRIPLE, OBJECT(placed.scale)},
    {"static", FIELD_BOOL, OBJECT(is_static)},
    {"shading", FIELD_SHADING, OBJECT(desc.shading)},
    {"light_mode", FIELD_CHOICE, OBJECT(desc.light_mode), .choices = LIGHT_MODE_NAMES},
    {"hidden", FIELD_BOOL, OBJECT(desc.hidden)},
    {"shadows", FIELD_NOT, OBJECT(desc.no_shadows)},
    {"luxel_size", FIELD_POSITIVE, OBJECT(desc.luxel_size), .unit = "m"},
    {"probe", FIELD_STRING, OBJECT(desc.probe)},
    {NULL},
};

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
    if (!value || value->type == LW_JSON_NULL) return LW_OK;
    lw_play_desc desc = lw_play_defaults();
    if (value->type == LW_JSON_OBJECT) {
        TRY(refuse_both(value, "name", "index", err));
        TRY(read_fields(&reader->file, value, ANIMATION_FIELDS, &desc, err));
        TRY(json_get_number(value, "start", &desc.start, err));
    } else if (value->type == LW_JSON_NUMBER) {
        TRY(read_field(&reader->file, value, field_named(ANIMATION_FIELDS, "index"), &desc, err));
    } else if (value->type == LW_JSON_STRING) {
        desc.name = value->string;
    } else {
        return JSON_FAIL(value, NULL, err, "expected a name, an index or an object");
    }
    return with_key_path(value, lw_object_play(reader->scene, placed, &desc, err), err);
}

void placement_matrix(const placement *stated, const skybox_entry *skybox, float out[16]) {
    placement world = *stated;
    for (uint32_t i = 0; skybox && i < 3; i++) {
        world.position[i] = (world.position[i] - skybox->origin[i]) * skybox->scale;
        world.scale[i] *= skybox->scale;
    }
    lw_transform(world.position, world.rotation, world.scale, out);
}

/* Changes `desc`, which for a new object is all zero. */
static lw_result read_description(scene_reader *reader, const json *value,
                                  const skybox_entry *skybox, lw_object_desc *desc, lw_error *err) {
    static const char *const keys[] = {"position", "rotation", "scale"};
    object_entry entry = {.desc = *desc, .placed = {.scale = {1.0f, 1.0f, 1.0f}}};
    TRY(read_fields(&reader->file, value, OBJECT_FIELDS, &entry, err));
    *desc = entry.desc;
    if (json_find(value, "probe")) TRY(check_probe_name(reader, json_find(value, "probe"), err));
    if (json_find(value, "static")) {
        desc->mobility = entry.is_static ? LW_MOBILITY_STATIC : LW_MOBILITY_MOVING;
    }
    bool placed = json_find(value, "file") != NULL;
    for (uint32_t i = 0; i < LW_COUNT(keys); i++) {
        TRY(refuse_both(value, "matrix", keys[i], err));
        placed = placed || json_find(value, keys[i]);
    }
    if (placed) placement_matrix(&entry.placed, skybox, desc->transform);
    return json_get_floats(value, "matrix", 16, desc->transform, err);
}

static lw_result read_parts(scene_reader *reader, const json *value, lw_object id, lw_error *err) {
    TRY(read_model_lights(reader, json_find(value, "lights"),
                          pool_find(&reader->scene->objects, id.id), err));
    return read_animation(reader, json_find(value, "animation"), id, err);
}

static lw_result change_object(scene_reader *reader, const json *value, const object *placed,
                               lw_error *err) {
    const lw_object id = {placed->item.id};
    lw_object_desc desc = placed->desc;
    TRY(read_description(reader, value, NULL, &desc, err));
    desc.name = placed->desc.name;
    if (json_find(value, "animation")) TRY(lw_object_stop(reader->scene, id, 0.0f, err));
    TRY(with_key_path(value, lw_object_set(reader->scene, id, &desc, err), err));
    return read_parts(reader, value, id, err);
}

static lw_result change_base_objects(scene_reader *reader, const json *value, lw_error *err) {
    const char *name = "";
    TRY(json_get_string(value, "name", &name, err));
    uint32_t namesakes = 0;
    bool matched = false;
    for (uint32_t slot = 0; slot < reader->scene->objects.slots.count; slot++) {
        const object *placed = pool_at(&reader->scene->objects, slot);
        if (!placed || placed->item.entry != BASE_ENTRY ||
            !key_selects(name, placed->item.name, &namesakes))
            continue;
        matched = true;
        TRY(change_object(reader, value, placed, err));
    }
    if (!matched)
        warn_at(&reader->file, value, "ignored: the base has no object named \"%.100s\"", name);
    return LW_OK;
}

static lw_result count_placed(scene_reader *reader, const json *value, lw_model id, lw_error *err) {
    const model *the_model = pool_find(&reader->scene->models, id.id);
    reader->placed += (uint64_t)the_model->node_count + the_model->part_count;
    if (reader->placed <= MOST_PLACED) return LW_OK;
    return JSON_FAIL(value, NULL, err,
                     "the objects have too many nodes and parts; the limit is %d in all",
                     MOST_PLACED);
}

static lw_result read_object(scene_reader *reader, const json *value, const skybox_entry *skybox,
                             lw_error *err) {
    if (reader->scene->source.base.name && !skybox && json_find(value, "name") &&
        !json_find(value, "file"))
        return change_base_objects(reader, value, err);
    lw_object_desc desc = {.struct_size = sizeof desc, .skybox = skybox};
    TRY(read_description(reader, value, skybox, &desc, err));
    TRY(json_require(value, "file", err));
    TRY(read_model(reader, json_find(value, "file"), &desc.model, err));
    TRY(count_placed(reader, value, desc.model, err));
    lw_object created;
    TRY(with_key_path(value, lw_object_create(reader->scene, &desc, &created, err), err));
    note_entry(&reader->scene->objects, created.id,
               (skybox ? FIRST_SKYBOX_ENTRY : FIRST_ENTRY) + json_position(value));
    return read_parts(reader, value, created, err);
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
    skybox_entry skybox = {.scale = DEFAULT_SKYBOX_SCALE};
    TRY(read_fields(&reader->file, value, SKYBOX_FIELDS, &skybox, err));
    TRY(json_require(value, "objects", err));
    return read_list(reader, json_find(value, "objects"), &skybox, err);
}
