/* The section "lights". */
#include "base/vector.h"
#include "formats/scene_file.h"

const char *const LIGHT_MODE_NAMES[] = {"mixed", "baked", "dynamic", NULL};
static const char *const WINDOW_NAMES[] = {"frostbite", "gltf", NULL};

/* Both in the order of lw_light_type. */
static const char *const TYPE_NAMES[] = {"point", "spot",      "sun",  "sphere",
                                         "disk",  "rectangle", "tube", "frustum"};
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
static const field LIGHT_FIELDS[] = {
    {"type"},
    {"name", FIELD_STRING, LIGHT(name)},
    {"lux", FIELD_NUMBER, LIGHT(intensity), NOT_NEGATIVE, .only = SUN},
    {"lumens", FIELD_NUMBER, LIGHT(intensity), NOT_NEGATIVE, .only = LOCAL},
    {"candela", FIELD_NUMBER, LIGHT(intensity), NOT_NEGATIVE, .only = LOCAL & ~AREA},
    {"luminance", FIELD_NUMBER, LIGHT(intensity), NOT_NEGATIVE, .only = AREA},
    {"color", FIELD_TRIPLE, LIGHT(color), NOT_NEGATIVE},
    {"kelvin", FIELD_NUMBER, LIGHT(kelvin), .min = 1000, .max = 15000},
    {"mode", FIELD_CHOICE, LIGHT(mode), .choices = LIGHT_MODE_NAMES},
    {"shadows", FIELD_BOOL, LIGHT(shadows)},
    {"position", FIELD_VECTOR, LIGHT(position), .only = LOCAL},
    {"range", FIELD_NUMBER, LIGHT(range), NOT_NEGATIVE, .only = LOCAL},
    {"window", FIELD_CHOICE, LIGHT(window), .choices = WINDOW_NAMES, .only = LOCAL},
    {"direction", FIELD_VECTOR, LIGHT(direction)},
    {"target", .only = AIMED},
    {"up", FIELD_VECTOR, LIGHT(up), .only = LOCAL & ~ROUND},
    {"profile", .only = PROFILED},
    {"radius", FIELD_NUMBER, LIGHT(radius), NOT_NEGATIVE, .only = ROUND},
    {"width", FIELD_NUMBER, LIGHT(width), NOT_NEGATIVE, .only = RECTANGLE},
    {"height", FIELD_NUMBER, LIGHT(height), NOT_NEGATIVE, .only = RECTANGLE},
    {"length", FIELD_NUMBER, LIGHT(length), NOT_NEGATIVE, .only = TUBE},
    {"visible", FIELD_BOOL, LIGHT(visible), .only = AREA},
    {"fov_x", FIELD_POSITIVE, LIGHT(fov_x), .max = 170, .only = FRUSTUM},
    {"fov_y", FIELD_POSITIVE, LIGHT(fov_y), .max = 170, .only = FRUSTUM},
    {"inner_angle", FIELD_NUMBER, LIGHT(inner_angle), .max = 90, .only = SPOT},
    {"outer_angle", FIELD_POSITIVE, LIGHT(outer_angle), .max = 90, .only = SPOT},
    {"angular_diameter", FIELD_NUMBER, LIGHT(angular_diameter), NOT_NEGATIVE, .only = SUN},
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
    if (!file || !(VARIANT(desc->type) & PROFILED)) return LW_OK;
    if (!json_find(value, "lumens") && !json_find(value, "candela")) {
        desc->unit = LW_UNIT_PROFILE;
        desc->intensity = 1.0f;
    }
    return read_profile(reader, file, &desc->profile, err);
}

static lw_result read_light(scene_reader *reader, const json *value, lw_error *err) {
    uint32_t type = 0;
    TRY(json_require(value, "type", err));
    TRY(json_get_choice(value, "type", TYPE_NAMES, LW_COUNT(TYPE_NAMES), &type, err));
    lw_light_desc desc = lw_light_defaults((lw_light_type)type);
    TRY(read_variant(reader, value, LIGHT_FIELDS, type, TYPE_PHRASES[type], &desc, err));
    TRY(refuse_both(value, "lumens", "candela", err));
    TRY(refuse_both(value, "lumens", "luminance", err));
    if ((VARIANT(type) & LOCAL & ~AREA) && json_find(value, "candela")) desc.unit = LW_UNIT_CANDELA;
    if ((VARIANT(type) & AREA) && json_find(value, "luminance")) desc.unit = LW_UNIT_LUMINANCE;
    TRY(aim_at_target(value, &desc, err));
    TRY(apply_profile(reader, value, &desc, err));
    lw_light created;
    return blame(value, lw_light_create(reader->scene, &desc, &created, err), err);
}

lw_result read_lights(scene_reader *reader, const json *value, lw_error *err) {
    TRY(json_get_array(value, NULL, &value, err));
    for (uint32_t i = 0; i < value->count; i++) TRY(read_light(reader, &value->items[i], err));
    return LW_OK;
}
