#include "cli/plugin/schema.h"

#include <stdio.h>
#include <stdlib.h>

#include <cJSON.h>
#include <lightwarp/lut.h>
#include <lightwarp/render.h>

#include "common/failure.h"

static const struct {
    const char *name;
    uint32_t numbers;
} types[] = {
    [LW_PARAM_FLOAT] = {"float", 1},     [LW_PARAM_BOOL] = {"bool", 0},
    [LW_PARAM_INT] = {"int", 1},         [LW_PARAM_ENUM] = {"enum", 0},
    [LW_PARAM_VEC2] = {"vec2", 2},       [LW_PARAM_VEC3] = {"vec3", 3},
    [LW_PARAM_VEC4] = {"vec4", 4},       [LW_PARAM_COLOR] = {"color", 3},
    [LW_PARAM_TEXTURE] = {"texture", 0}, [LW_PARAM_TABLE] = {"table", 0},
};

const look_kind_name *schema_kind(uint32_t kind) {
    static const look_kind_name kinds[] = {
        [LW_LOOK_SHADING] = {"shading", "Shading models"},
        [LW_LOOK_TONE_MAP] = {"tone_map", "Tone maps"},
        [LW_LOOK_EFFECT] = {"post", "Post effects"},
    };
    return kind < LW_COUNT(kinds) ? &kinds[kind] : NULL;
}

const char *schema_type(const lw_param *param) {
    return param->type < LW_COUNT(types) ? types[param->type].name : "unknown";
}

uint32_t schema_numbers(const lw_param *param) {
    return param->type < LW_COUNT(types) ? types[param->type].numbers : 0;
}

bool schema_has_range(const lw_param *param) {
    return schema_numbers(param) > 0 && (param->min != 0 || param->max != 0);
}

const char *schema_neutral(const lw_param *param) {
    static const char *const names[] = {
        [LW_NEUTRAL_BASE_COLOR] = "base_color",
        [LW_NEUTRAL_METALLIC] = "metallic",
        [LW_NEUTRAL_ROUGHNESS] = "roughness",
        [LW_NEUTRAL_REFLECTANCE] = "reflectance",
    };
    return param->default_from < LW_COUNT(names) ? names[param->default_from] : NULL;
}

/* Puts item into an array, or under `key` into an object, and returns it. Either may be NULL for
 * want of memory, which clears *ok. */
static cJSON *put(bool *ok, cJSON *parent, const char *key, cJSON *item) {
    if (key ? cJSON_AddItemToObject(parent, key, item) : cJSON_AddItemToArray(parent, item))
        return item;
    cJSON_Delete(item);
    *ok = false;
    return NULL;
}

static void put_text(bool *ok, cJSON *parent, const char *key, const char *text) {
    if (text) put(ok, parent, key, cJSON_CreateString(text));
}

/* Through decimal, so that 0.1f is 0.1 and not 0.10000000149. */
static void put_number(bool *ok, cJSON *parent, const char *key, float value) {
    char text[32];
    snprintf(text, sizeof text, "%.7g", (double)value);
    put(ok, parent, key, cJSON_CreateNumber(strtod(text, NULL)));
}

static void put_default(bool *ok, cJSON *json, const lw_param *param) {
    const uint32_t numbers = schema_numbers(param);
    if (param->type == LW_PARAM_BOOL) {
        put(ok, json, "default", cJSON_CreateBool(param->value[0] != 0));
    } else if (param->type == LW_PARAM_ENUM) {
        put_text(ok, json, "default", param->choices[(size_t)param->value[0]]);
    } else if (numbers == 0) {
        put_text(ok, json, "default", param->texture);
    } else if (numbers == 1) {
        put_number(ok, json, "default", param->value[0]);
    } else {
        cJSON *vector = put(ok, json, "default", cJSON_CreateArray());
        for (uint32_t i = 0; i < numbers; i++) put_number(ok, vector, NULL, param->value[i]);
    }
}

static void put_param(bool *ok, cJSON *list, const lw_param *param) {
    cJSON *json = put(ok, list, NULL, cJSON_CreateObject());
    put_text(ok, json, "name", param->name);
    put_text(ok, json, "type", schema_type(param));
    put_default(ok, json, param);
    put_text(ok, json, "default_from", schema_neutral(param));
    if (param->flags & LW_PARAM_DERIVED) put(ok, json, "derived", cJSON_CreateTrue());
    if (schema_has_range(param)) {
        put_number(ok, json, "min", param->min);
        put_number(ok, json, "max", param->max);
    }
    if (param->type == LW_PARAM_ENUM) {
        cJSON *choices = put(ok, json, "choices", cJSON_CreateArray());
        for (size_t i = 0; param->choices[i]; i++) put_text(ok, choices, NULL, param->choices[i]);
    }
    if (param->type == LW_PARAM_TABLE) {
        cJSON *presets = put(ok, json, "presets", cJSON_CreateArray());
        for (uint32_t i = 0; lw_lut_preset_at(i); i++)
            put_text(ok, presets, NULL, lw_lut_preset_at(i));
    }
    if (param->type == LW_PARAM_TEXTURE)
        put_text(ok, json, "color_space", param->flags & LW_PARAM_SRGB ? "srgb" : "linear");
    if (param->unit && param->unit[0]) put_text(ok, json, "unit", param->unit);
    put_text(ok, json, "help", param->help ? param->help : "");
}

static void put_look(bool *ok, cJSON *list, const lw_look *look) {
    cJSON *json = put(ok, list, NULL, cJSON_CreateObject());
    put_text(ok, json, "id", look->id);
    put_text(ok, json, "kind", schema_kind(look->kind)->id);
    put_text(ok, json, "title", look->title);
    put_text(ok, json, "help", look->help);
    put_text(ok, json, "plugin", look->plugin_path);
    cJSON *terms = put(ok, json, "terms", cJSON_CreateArray());
    for (uint32_t i = 0; i < look->term_count; i++) put_text(ok, terms, NULL, look->terms[i]);
    cJSON *params = put(ok, json, "params", cJSON_CreateArray());
    for (uint32_t i = 0; i < look->param_count; i++) put_param(ok, params, look->params[i]);
}

lw_result schema_print_json(const lw_context *context, lw_error *err) {
    bool ok = true;
    cJSON *root = cJSON_CreateObject();
    cJSON *looks = put(&ok, root, "looks", cJSON_CreateArray());
    const lw_look *look = NULL;
    for (lw_look_kind kind = 0; schema_kind(kind); kind++)
        for (uint32_t i = 0; (look = lw_look_at(context, kind, i)); i++) put_look(&ok, looks, look);
    cJSON *terms = put(&ok, root, "core_terms", cJSON_CreateArray());
    for (uint32_t i = 0; lw_core_term_at(i); i++) put_text(&ok, terms, NULL, lw_core_term_at(i));

    char *text = ok ? cJSON_Print(root) : NULL;
    cJSON_Delete(root);
    if (!text) return OUT_OF_MEMORY(err);
    puts(text);
    cJSON_free(text);
    return LW_OK;
}
