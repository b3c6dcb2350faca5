/* The section "lights", and an object's changes to the lights of its model. */
#include <stdlib.h>

#include "formats/scene/read/read.h"
#include "scene/adopt.h"
#include "scene/scene.h"

const char *const LIGHT_MODE_NAMES[] = {"mixed", "baked", "dynamic", NULL};
static const char *const WINDOW_NAMES[] = {"frostbite", "gltf", NULL};

/* Both in the order of lw_light_type. */
const char *const LIGHT_TYPE_NAMES[] = {"point",     "spot", "sun",     "sphere", "disk",
                                        "rectangle", "tube", "frustum", NULL};
static const char *const TYPE_PHRASES[] = {"a point light",  "a spot light",   "a sun",
                                           "a sphere light", "a disk light",   "a rectangle light",
                                           "a tube light",   "a frustum light"};

#define SUN VARIANT(LW_LIGHT_SUN)
#define SPOT VARIANT(LW_LIGHT_SPOT)
#define RECTANGLE VARIANT(LW_LIGHT_RECTANGLE)
#define TUBE VARIANT(LW_LIGHT_TUBE)
#define FRUSTUM VARIANT(LW_LIGHT_FRUSTUM)
#define ROUND (VARIANT(LW_LIGHT_SPHERE) | VARIANT(LW_LIGHT_DISK) | TUBE)
#define AREA (ROUND | RECTANGLE)
#define LOCAL (~SUN)
#define PROFILED (VARIANT(LW_LIGHT_POINT) | SPOT)
#define AIMED (PROFILED | FRUSTUM | RECTANGLE | VARIANT(LW_LIGHT_DISK))

#define LIGHT(member) offsetof(lw_light_desc, member)
const field LIGHT_FIELDS[] = {
    {"type", .choices = LIGHT_TYPE_NAMES, .shown_as = LW_PARAM_ENUM},
    {"name", FIELD_STRING, LIGHT(name)},
    {"lux", FIELD_NUMBER, LIGHT(intensity), NOT_NEGATIVE, .only = SUN, .unit = "lux"},
    {"lumens", FIELD_NUMBER, LIGHT(intensity), NOT_NEGATIVE, .only = LOCAL, .unit = "lm"},
    {"candela", FIELD_NUMBER, LIGHT(intensity), NOT_NEGATIVE, .only = LOCAL & ~AREA, .unit = "cd"},
    {"luminance", FIELD_NUMBER, LIGHT(intensity), NOT_NEGATIVE, .only = AREA, .unit = "cd/m²"},
    {"color", FIELD_TRIPLE, LIGHT(color), NOT_NEGATIVE, .shown_as = LW_PARAM_COLOR},
    {"kelvin", FIELD_NUMBER, LIGHT(kelvin), .min = LOWEST_KELVIN, .max = HIGHEST_KELVIN,
     .unit = "K"},
    {"mode", FIELD_CHOICE, LIGHT(mode), .choices = LIGHT_MODE_NAMES},
    {"shadows", FIELD_BOOL, LIGHT(shadows)},
    {"position", FIELD_VECTOR, LIGHT(position), .only = LOCAL, .unit = "m"},
    {"range", FIELD_NUMBER, LIGHT(range), NOT_NEGATIVE, .only = LOCAL, .unit = "m"},
    {"window", FIELD_CHOICE, LIGHT(window), .choices = WINDOW_NAMES, .only = LOCAL},
    {"direction", FIELD_VECTOR, LIGHT(direction)},
    {"target", .only = AIMED},
    {"up", FIELD_VECTOR, LIGHT(up), .only = LOCAL & ~ROUND},
    {"profile", .only = PROFILED},
    {"profile_scale", FIELD_NUMBER, LIGHT(intensity), NOT_NEGATIVE, .only = PROFILED, .unit = "×"},
    {"radius", FIELD_NUMBER, LIGHT(radius), NOT_NEGATIVE, .only = ROUND, .unit = "m"},
    {"width", FIELD_NUMBER, LIGHT(width), NOT_NEGATIVE, .only = RECTANGLE, .unit = "m"},
    {"height", FIELD_NUMBER, LIGHT(height), NOT_NEGATIVE, .only = RECTANGLE, .unit = "m"},
    {"length", FIELD_NUMBER, LIGHT(length), NOT_NEGATIVE, .only = TUBE, .unit = "m"},
    {"visible", FIELD_BOOL, LIGHT(visible), .only = AREA},
    {"fov_x", FIELD_POSITIVE, LIGHT(fov_x), .min = NARROWEST_FRUSTUM, .max = WIDEST_FRUSTUM,
     .only = FRUSTUM, .unit = "°"},
    {"fov_y", FIELD_POSITIVE, LIGHT(fov_y), .min = NARROWEST_FRUSTUM, .max = WIDEST_FRUSTUM,
     .only = FRUSTUM, .unit = "°"},
    {"inner_angle", FIELD_NUMBER, LIGHT(inner_angle), .max = WIDEST_SPOT, .only = SPOT,
     .unit = "°"},
    {"outer_angle", FIELD_POSITIVE, LIGHT(outer_angle), .max = WIDEST_SPOT, .only = SPOT,
     .unit = "°"},
    {"angular_diameter", FIELD_NUMBER, LIGHT(angular_diameter), .max = WIDEST_SUN, .only = SUN,
     .unit = "°"},
    {"order"},
    {NULL},
};

static lw_result aim_at_target(const json *value, lw_light_desc *desc, lw_error *err) {
    if (!(VARIANT(desc->type) & AIMED) || !json_find(value, "target")) return LW_OK;
    TRY(refuse_both(value, "direction", "target", err));
    vec3s target;
    TRY(json_get_floats(value, "target", 3, target.raw, err));
    v3_store(desc->direction, v3_sub(target, v3_load(desc->position)));
    return LW_OK;
}

static lw_result apply_profile(scene_reader *reader, const json *value, lw_light_desc *desc,
                               lw_error *err) {
    const json *file = json_find(value, "profile");
    if (!(VARIANT(desc->type) & PROFILED)) return LW_OK;
    if (!file)
        return json_find(value, "profile_scale") ? json_require(value, "profile", err) : LW_OK;
    TRY(refuse_both(value, "profile_scale", "lumens", err));
    TRY(refuse_both(value, "profile_scale", "candela", err));
    if (!json_find(value, "lumens") && !json_find(value, "candela")) {
        desc->unit = LW_UNIT_PROFILE;
        if (!json_find(value, "profile_scale")) desc->intensity = 1.0f;
    }
    return read_profile(reader, file, &desc->profile, err);
}

/* Changes `desc`; another type starts from that type's defaults. */
static lw_result read_description(scene_reader *reader, const json *value, lw_light_desc *desc,
                                  lw_error *err) {
    uint32_t type = desc->type;
    TRY(json_get_choice(value, "type", LIGHT_TYPE_NAMES, LW_COUNT(TYPE_PHRASES), &type, err));
    if (type != desc->type) *desc = lw_light_defaults((lw_light_type)type);
    TRY(read_variant(&reader->file, value, LIGHT_FIELDS, type, TYPE_PHRASES[type], desc, err));
    TRY(refuse_both(value, "lumens", "candela", err));
    TRY(refuse_both(value, "lumens", "luminance", err));
    if ((VARIANT(type) & LOCAL) && json_find(value, "lumens")) desc->unit = LW_UNIT_LUMENS;
    if ((VARIANT(type) & LOCAL & ~AREA) && json_find(value, "candela"))
        desc->unit = LW_UNIT_CANDELA;
    if ((VARIANT(type) & AREA) && json_find(value, "luminance")) desc->unit = LW_UNIT_LUMINANCE;
    TRY(aim_at_target(value, desc, err));
    return apply_profile(reader, value, desc, err);
}

static lw_result read_light(scene_reader *reader, const json *value, lw_error *err) {
    TRY(json_require(value, "type", err));
    lw_light_desc desc = lw_light_defaults(LW_LIGHT_POINT);
    TRY(read_description(reader, value, &desc, err));
    lw_light created;
    TRY(with_key_path(value, lw_light_create(reader->scene, &desc, &created, err), err));
    note_entry(&reader->scene->lights, created.id, FIRST_ENTRY + json_position(value));
    return LW_OK;
}

lw_result read_lights(scene_reader *reader, const json *value, lw_error *err) {
    TRY(json_get_array(value, NULL, &value, err));
    /* A base's go, last first, so that their slots are used again in order. */
    for (uint32_t slot = reader->scene->lights.slots.count; slot-- > 0;) {
        const light *source = pool_at(&reader->scene->lights, slot);
        if (source && !source->owner)
            TRY(lw_light_destroy(reader->scene, (lw_light){source->item.id}, err));
    }
    for (uint32_t i = 0; i < value->count; i++) TRY(read_light(reader, &value->items[i], err));
    return LW_OK;
}

/* Those that state their place take it, and the others fill the gaps. */
static lw_result arrange(const pool *lights, const json *list, item **order, item **others,
                         uint32_t count, lw_error *err) {
    uint32_t other_count = 0;
    for (uint32_t slot = 0; slot < lights->slots.count; slot++) {
        item *source = pool_at(lights, slot);
        if (!source) continue;
        uint32_t place = count;
        if (source->entry)
            TRY(json_get_integer(&list->items[source->entry - FIRST_ENTRY], "order", 0, INT32_MAX,
                                 &place, err));
        if (place < count && !order[place]) {
            order[place] = source;
        } else {
            others[other_count++] = source;
        }
    }
    for (uint32_t i = 0; i < count; i++) {
        if (!order[i]) order[i] = *others++;
    }
    return LW_OK;
}

lw_result order_lights(scene_reader *reader, const json *value, lw_error *err) {
    const pool *lights = &reader->scene->lights;
    const uint32_t count = lights->slots.count - lights->free_slots.count;
    item **order = (item **)array_new((size_t)2 * count, sizeof(item *));
    if (!order) return FAIL_MEMORY(err);
    const lw_result result = arrange(lights, value, order, order + count, count, err);
    if (result == LW_OK) scene_order_lights(reader->scene, order, count);
    free((void *)order);
    return result;
}

static lw_result change_light(scene_reader *reader, const json *value, const light *source,
                              lw_error *err) {
    const lw_light id = {source->item.id};
    if (value->type == LW_JSON_NULL) return lw_light_destroy(reader->scene, id, err);
    lw_light_desc desc = source->desc;
    TRY(read_description(reader, value, &desc, err));
    return with_key_path(value, lw_light_set(reader->scene, id, &desc, err), err);
}

const light *model_light(const lw_scene *scene, const object *placed, uint32_t node_index) {
    for (uint32_t i = 0; i < placed->lights.count; i++) {
        const light *source = pool_find(&scene->lights, placed->lights.items[i]);
        if (source && source->node == node_index) return source;
    }
    return NULL;
}

const char *model_light_name(const model_node *node) {
    if (!node->light) return NULL;
    return node->light_name ? node->light_name : "";
}

static lw_result change_named(scene_reader *reader, const json *value, const object *placed,
                              lw_error *err) {
    uint32_t namesakes = 0;
    bool matched = false;
    suggestion best = {value->key};
    for (uint32_t i = 0; i < placed->model->node_count; i++) {
        const char *name = model_light_name(&placed->model->nodes[i]);
        if (name) suggest(&best, name);
        if (!name || !key_selects(value->key, name, &namesakes)) continue;
        matched = true;
        const light *source = model_light(reader->scene, placed, i);
        if (source) TRY(change_light(reader, value, source, err));
    }
    if (!best.nearest) {
        warn_at(&reader->file, value, "the model has no lights");
    } else if (!matched) {
        warn_at(&reader->file, value, "no light of the model has this name; the nearest is \"%s\"",
                best.nearest);
    }
    return LW_OK;
}

lw_result read_model_lights(scene_reader *reader, const json *value, const object *placed,
                            lw_error *err) {
    TRY(json_get_object(value, NULL, &value, err));
    for (uint32_t i = 0; i < json_count(value); i++)
        TRY(change_named(reader, &value->items[i], placed, err));
    return LW_OK;
}
