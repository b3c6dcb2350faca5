/* The section "volumes". */
#include "scene/volumes.h"
#include "formats/scene/param_text.h"
#include "formats/scene/read/read.h"

static const char *const SHAPES[] = {"box", "point", "global", NULL};
static const char *const SHAPE_TITLES[] = {"a box", "a point", "a global volume"};

#define VOLUME(member) offsetof(lw_volume_desc, member)
#define PLACED (VARIANT(LW_VOLUME_BOX) | VARIANT(LW_VOLUME_POINT))
const field VOLUME_FIELDS[] = {
    {"shape", FIELD_CHOICE, VOLUME(shape), .choices = SHAPES},
    {"name", FIELD_STRING, VOLUME(name)},
    {"priority"},
    {"weight", FIELD_NUMBER, VOLUME(weight), .max = 1},
    {"position", FIELD_VECTOR, VOLUME(position), .only = PLACED, .unit = "m"},
    {"fade_distance", FIELD_NUMBER, VOLUME(fade_distance), NOT_NEGATIVE, .only = PLACED,
     .unit = "m"},
    {"rotation", FIELD_VECTOR, VOLUME(rotation), .only = VARIANT(LW_VOLUME_BOX), .unit = "°"},
    {"size", FIELD_TRIPLE, VOLUME(size), NOT_NEGATIVE, .only = VARIANT(LW_VOLUME_BOX), .unit = "m"},
    {"radius", FIELD_NUMBER, VOLUME(radius), NOT_NEGATIVE, .only = VARIANT(LW_VOLUME_POINT),
     .unit = "m"},
    {"exposure"},
    {"params"},
    {NULL},
};

static const field VOLUME_EXPOSURE_FIELDS[] = {
    {"min_ev100", FIELD_NUMBER, VOLUME(min_ev100)},
    {"max_ev100", FIELD_NUMBER, VOLUME(max_ev100)},
    {"compensation", FIELD_NUMBER, VOLUME(compensation)},
    {NULL},
};

/* A limit that is left out is the scene's, as far as the stated one allows. */
static lw_result read_volume_exposure(scene_reader *reader, const json *value, lw_volume_desc *desc,
                                      lw_error *err) {
    TRY(read_fields(&reader->file, value, VOLUME_EXPOSURE_FIELDS, desc, err));
    const lw_exposure_desc *outside = &reader->scene->exposure;
    const bool has_min = json_find(value, "min_ev100") != NULL;
    const bool has_max = json_find(value, "max_ev100") != NULL;
    if (has_min && !has_max) desc->max_ev100 = fmaxf(outside->max_ev100, desc->min_ev100);
    if (has_max && !has_min) desc->min_ev100 = fminf(outside->min_ev100, desc->max_ev100);
    desc->has_limits = has_min || has_max;
    desc->has_compensation = json_find(value, "compensation") != NULL;
    return LW_OK;
}

/* `owner` is NULL where the plugin is missing. */
static lw_result read_blended_value(lw_scene *scene, const json *value, const char *id,
                                    const lw_look *owner, lw_volume zone, lw_error *err) {
    if (value->type == LW_JSON_NULL || (owner && !param_named(owner, value->key))) return LW_OK;
    lw_value given = {0};
    /* Of anything but numbers, the schema says best what is wrong. */
    if (!owner || value->type == LW_JSON_NUMBER || value->type == LW_JSON_ARRAY)
        TRY(read_numbers(value, &given, err));
    const lw_result result = owner ? lw_volume_param_set(scene, zone, id, value->key, &given, err)
                                   : volume_store_value(scene, zone, id, value->key, &given, err);
    return with_key_path(value, result, err);
}

static lw_result read_blended_looks(const scene_reader *reader, const json *looks, lw_volume zone,
                                    lw_error *err) {
    TRY(json_get_object(looks, NULL, &looks, err));
    for (uint32_t i = 0; i < looks->count; i++) {
        const json *members = NULL;
        TRY(json_get_object(&looks->items[i], NULL, &members, err));
        const lw_look *owner = lw_look_find(reader->file.context, members->key);
        if (owner) {
            TRY(check_params(reader, members, owner, NULL, err));
        } else {
            warn_of_missing_look(reader, members);
        }
        for (uint32_t k = 0; k < members->count; k++) {
            TRY(read_blended_value(reader->scene, &members->items[k], members->key, owner, zone,
                                   err));
        }
    }
    return LW_OK;
}

static lw_result read_volume(scene_reader *reader, const json *value, lw_error *err) {
    TRY(json_get_object(value, NULL, &value, err));
    TRY(json_require(value, "shape", err));
    lw_volume_desc desc = {0};
    TRY(read_field(&reader->file, json_find(value, "shape"), &VOLUME_FIELDS[0], &desc, err));
    desc = lw_volume_defaults(desc.shape);
    TRY(read_variant(&reader->file, value, VOLUME_FIELDS, desc.shape, SHAPE_TITLES[desc.shape],
                     &desc, err));
    TRY(read_signed(value, "priority", &desc.priority, err));
    const json *exposure = json_find(value, "exposure");
    if (exposure) TRY(read_volume_exposure(reader, exposure, &desc, err));
    lw_volume zone;
    TRY(with_key_path(value, lw_volume_create(reader->scene, &desc, &zone, err), err));
    note_entry(&reader->scene->volumes, zone.id, FIRST_ENTRY + json_position(value));
    const json *looks = json_find(value, "params");
    return looks ? read_blended_looks(reader, looks, zone, err) : LW_OK;
}

lw_result read_volumes(scene_reader *reader, const json *value, lw_error *err) {
    TRY(json_get_array(value, NULL, &value, err));
    for (lw_volume id = {0}; (id = lw_volume_next(reader->scene, id)).id;)
        TRY(lw_volume_destroy(reader->scene, id, err)); /* a base's */
    for (uint32_t i = 0; i < value->count; i++) TRY(read_volume(reader, &value->items[i], err));
    return LW_OK;
}
