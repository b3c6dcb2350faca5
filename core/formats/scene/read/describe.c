/* Shows the tables of fields to editors. */
#include "base/desc.h"
#include "base/text.h"
#include "formats/scene/read/read.h"

static const field *table_of(const char *section) {
    static const struct {
        const char *section;
        const field *fields;
    } tables[] = {{"bake", BAKE_FIELDS},
                  {"camera", CAMERA_FIELDS},
                  {"decals", DECAL_FIELDS},
                  {"environment", ENVIRONMENT_FIELDS},
                  {"exposure", EXPOSURE_FIELDS},
                  {"fog", FOG_FIELDS},
                  {"lights", LIGHT_FIELDS},
                  {"materials", MATERIAL_FIELDS},
                  {"objects", OBJECT_FIELDS},
                  {"probes", PROBE_FIELDS},
                  {"reflections", REFLECTION_FIELDS},
                  {"volumes", VOLUME_FIELDS}};
    for (uint32_t i = 0; section && i < LW_COUNT(tables); i++) {
        if (text_equal(tables[i].section, section)) return tables[i].fields;
    }
    return NULL;
}

/* False for what no parameter can hold, such as a name. */
static bool param_type_of(const field *spec, lw_param_type *out) {
    static const lw_param_type types[FIELD_TEXTURE + 1] = {
        [FIELD_BOOL] = LW_PARAM_BOOL,      [FIELD_NOT] = LW_PARAM_BOOL,
        [FIELD_INTEGER] = LW_PARAM_INT,    [FIELD_VECTOR] = LW_PARAM_VEC3,
        [FIELD_TRIPLE] = LW_PARAM_VEC3,    [FIELD_CHOICE] = LW_PARAM_ENUM,
        [FIELD_TEXTURE] = LW_PARAM_TEXTURE};
    *out = spec->shown_as ? spec->shown_as : types[spec->type];
    return *out != LW_PARAM_FLOAT || spec->type == FIELD_NUMBER || spec->type == FIELD_POSITIVE;
}

const char *lw_field_at(const char *section, uint32_t kind, uint32_t index) {
    lw_param_type type;
    for (const field *spec = table_of(section); spec && spec->key && kind < 32; spec++) {
        if (field_applies(spec, kind) && param_type_of(spec, &type) && index-- == 0)
            return spec->key;
    }
    return NULL;
}

lw_result lw_field_get(const char *section, const char *key, lw_param *out, lw_error *err) {
    REQUIRE(section, err);
    REQUIRE(key, err);
    REQUIRE(out, err);
    const field *fields = table_of(section);
    const field *spec = fields ? field_named(fields, key) : NULL;
    lw_param param = {sizeof param, .help = ""};
    if (!spec || !param_type_of(spec, &param.type))
        return FAIL(err, LW_ERR_NOT_FOUND, "\"%.100s\" has no field \"%.100s\"", section, key);
    const bool positive = spec->type == FIELD_POSITIVE;
    param.name = spec->key;
    param.unit = spec->unit ? spec->unit : "";
    param.min = positive && spec->min == 0.0f ? FLT_MIN : spec->min;
    param.max = positive && spec->max == 0.0f ? FLT_MAX : spec->max;
    param.choices = spec->choices;
    return DESC_WRITE(lw_param, out, &param, err);
}
