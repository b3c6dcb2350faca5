#include "formats/scene/param_text.h"

#include <lightwarp/load.h>
#include <lightwarp/lut.h>

#include "base/text.h"
#include "scene/scene.h"

const lw_param *param_for_image(const lw_look *owner, const lw_param *param) {
    if (param->type == LW_PARAM_TEXTURE) return param;
    if (param->type == LW_PARAM_BOOL || param->type == LW_PARAM_ENUM) return NULL;
    const size_t length = strlen(param->name);
    for (uint32_t i = 0; i < owner->param_count; i++) {
        const lw_param *other = owner->params[i];
        if (other->type == LW_PARAM_TEXTURE && strncmp(other->name, param->name, length) == 0 &&
            text_equal(other->name + length, "_texture")) {
            return other;
        }
    }
    return NULL;
}

static const char *skip_spaces(const char *at) {
    return at + strspn(at, " \t\r\n");
}

bool param_numbers_from_text(const char *string, lw_value *out) {
    *out = (lw_value){0};
    const char *at = skip_spaces(string);
    const char closer = *at == '[' ? ']' : '\0';
    if (closer) at = skip_spaces(at + 1);
    while (out->count < LW_COUNT(out->numbers)) {
        const char *end = at;
        const double number = os_parse_double(at, &end);
        if (end == at || !(fabs(number) <= (double)FLT_MAX)) return false;
        out->numbers[out->count++] = (float)number;
        at = skip_spaces(end);
        if (*at == closer) return !closer || !*skip_spaces(at + 1);
        if (*at == ',') at = skip_spaces(at + 1);
        if (at == end) return false;
    }
    return false;
}

static bool bool_from_text(const char *string, lw_value *out) {
    static const char *const words[] = {"false", "true", "off", "on", "no", "yes", "0", "1"};
    for (uint32_t i = 0; i < LW_COUNT(words); i++) {
        if (!text_equal_nocase(string, words[i])) continue;
        *out = (lw_value){.count = 1, .numbers = {(float)(i % 2)}};
        return true;
    }
    return false;
}

static bool value_from_text(const lw_param *param, const char *string, lw_value *out) {
    switch (param->type) {
    case LW_PARAM_TEXTURE: return false;
    case LW_PARAM_BOOL: return bool_from_text(string, out);
    case LW_PARAM_ENUM: *out = (lw_value){.text = string}; return true;
    default: return param_numbers_from_text(string, out);
    }
}

static const char *expected_text(const lw_param *param) {
    switch (param->type) {
    case LW_PARAM_BOOL: return "true or false";
    case LW_PARAM_INT: return "an integer";
    case LW_PARAM_FLOAT: return "a number";
    case LW_PARAM_VEC2: return "2 numbers";
    case LW_PARAM_VEC4: return "4 numbers";
    default: return "3 numbers";
    }
}

static lw_result set_image(lw_scene *scene, lw_material material_id, const char *id,
                           const char *name, const char *path, lw_error *err) {
    lw_value value = {0};
    TRY(lw_texture_load(scene, path, &value.texture, err));
    const lw_result result = lw_param_set(scene, material_id, id, name, &value, err);
    if (result != LW_OK) lw_texture_destroy(scene, value.texture, NULL);
    return result;
}

static lw_result set_table(lw_scene *scene, lw_material material_id, const char *id,
                           const char *name, const char *source, lw_error *err) {
    if (text_equal(source, "none")) return lw_param_set(scene, material_id, id, name, NULL, err);
    lw_value value = {0};
    lw_result result = lw_table_load(scene, source, &value.texture, err);
    if (result != LW_OK) {
        error_prefix(err, "%s.%s", id, name);
        return result;
    }
    result = lw_param_set(scene, material_id, id, name, &value, err);
    if (result != LW_OK) lw_texture_destroy(scene, value.texture, NULL);
    return result;
}

lw_result lw_param_parse(lw_scene *scene, lw_material material_id, const char *id, const char *name,
                         const char *text_value, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(text_value, err);
    lw_value value = {0};
    /* This checks the material, the id and the name before any file is read. */
    TRY(lw_param_get(scene, material_id, id, name, &value, NULL, err));
    const lw_look *owner = lw_look_find(scene->context, id);
    const lw_param *param = param_named(owner, name);
    if (param->type == LW_PARAM_TABLE) {
        return set_table(scene, material_id, id, name, text_value, err);
    }
    if (value_from_text(param, text_value, &value)) {
        return lw_param_set(scene, material_id, id, name, &value, err);
    }
    const lw_param *image = param_for_image(owner, param);
    if (!image) {
        return FAIL(err, LW_ERR_ARGUMENT, "%s.%s: expected %s, not \"%s\"", id, name,
                    expected_text(param), text_value);
    }
    const lw_result result = set_image(scene, material_id, id, image->name, text_value, err);
    if (result != LW_OK && image == param) error_prefix(err, "%s.%s", id, name);
    if (result != LW_OK && image != param) {
        error_prefix(err, "%s.%s: expected %s or an image", id, name, expected_text(param));
    }
    return result;
}
