#include "registry/schema_private.h"

#include "base/desc.h"

enum { LONGEST_NAME = 63, MOST_NAMES = 256 };

static bool is_letter(char c) {
    return c >= 'a' && c <= 'z';
}

/* GLSL reserves double underscores, and a word is joined to others by single ones. */
static bool is_word(const char *word) {
    char previous = '_';
    size_t length = 0;
    for (; word[length]; previous = word[length++]) {
        const char c = word[length];
        if (!is_letter(c) && !(c >= '0' && c <= '9') && (c != '_' || previous == '_')) return false;
    }
    return previous != '_' && length <= LONGEST_NAME;
}

static lw_result check_word(const char *word, const char *field, lw_error *err) {
    if (!word) return FAIL(err, LW_ERR_ARGUMENT, "%s is NULL", field);
    if (is_word(word)) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT,
                "%s \"%.80s\" must be 1 to %d lower-case letters and digits, with single "
                "underscores between them",
                field, word, LONGEST_NAME);
}

lw_result check_name(const char *name, const char *field, lw_error *err) {
    TRY(check_word(name, field, err));
    if (is_letter(name[0])) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "%s \"%s\" must start with a letter", field, name);
}

lw_result schema_copy_names(plugin *owner, const char *const *given, const char *field,
                            const char *const **out, uint32_t *count, lw_error *err) {
    uint32_t length = 0;
    for (; given && given[length]; length++) {
        if (length == MOST_NAMES)
            return FAIL(err, LW_ERR_ARGUMENT, "%s has more than %d entries", field, MOST_NAMES);
        TRY(check_word(given[length], field, err));
        for (uint32_t i = 0; i < length; i++) {
            if (!text_equal(given[i], given[length])) continue;
            return FAIL(err, LW_ERR_ARGUMENT, "%s has \"%s\" twice", field, given[i]);
        }
    }
    const char **copy = plugin_allocate(owner, length + 1, sizeof *copy);
    if (!copy) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < length; i++) {
        copy[i] = plugin_keep_text(owner, given[i]);
        if (!copy[i]) return FAIL_MEMORY(err);
    }
    *out = copy;
    *count = length;
    return LW_OK;
}

static bool suits_neutral(const lw_param *param) {
    if (param->default_from == LW_NEUTRAL_NONE) return true;
    if (param->default_from == LW_NEUTRAL_BASE_COLOR) return param_width(param) >= 3;
    return param->type == LW_PARAM_FLOAT;
}

static lw_result check_options(const lw_param *param, lw_error *err) {
    const uint32_t texture_flags = LW_PARAM_SRGB | LW_PARAM_LOOKUP;
    const uint32_t unknown = param->flags & ~(texture_flags | LW_PARAM_DERIVED);
    TRY(check_enum(param->type, LW_PARAM_TABLE, "type", err));
    TRY(check_enum(param->default_from, LW_NEUTRAL_REFLECTANCE, "default_from", err));
    TRY(check_finite(&param->min, 1, "min", err));
    TRY(check_range(&param->max, 1, param->min, FLT_MAX, "max", err));
    if (unknown) return FAIL(err, LW_ERR_ARGUMENT, "flags has the unknown bits 0x%x", unknown);
    if (param->type != LW_PARAM_TEXTURE && (param->texture || (param->flags & texture_flags))) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "texture, LW_PARAM_SRGB and LW_PARAM_LOOKUP need type LW_PARAM_TEXTURE");
    }
    if ((param->type == LW_PARAM_ENUM) != (param->choices && param->choices[0])) {
        return FAIL(err, LW_ERR_ARGUMENT, "an enum needs choices, and no other type has them");
    }
    return suits_neutral(param) ? LW_OK
                                : FAIL(err, LW_ERR_ARGUMENT, "default_from does not suit its type");
}

/* Also zeroes the numbers that the type does not have. */
static lw_result settle_default(lw_param *param, lw_error *err) {
    lw_value value = {.count = param_width(param)};
    TRY(check_finite(param->value, value.count, "value", err));
    /* Where the default comes from elsewhere, `value` may have been left at zero. */
    const bool stands_in =
        param->default_from != LW_NEUTRAL_NONE || (param->flags & LW_PARAM_DERIVED);
    for (uint32_t i = 0; i < value.count; i++) {
        value.numbers[i] = stands_in ? param_clamp(param, param->value[i]) : param->value[i];
    }
    memset(param->value, 0, sizeof param->value);
    if (param_takes_texture(param)) return LW_OK;
    const lw_result result = param_read(param, &value, param->value, err);
    if (result != LW_OK) error_prefix(err, "the default");
    return result;
}

static lw_result copy_param(plugin *owner, lw_param *param, lw_error *err) {
    TRY(check_name(param->name, "name", err));
    TRY(check_options(param, err));
    uint32_t choice_count = 0;
    if (param->choices)
        TRY(schema_copy_names(owner, param->choices, "choices", &param->choices, &choice_count,
                              err));
    TRY(settle_default(param, err));
    if (param->texture && !(param->texture = plugin_keep_text(owner, param->texture)))
        return FAIL_MEMORY(err);
    param->name = plugin_keep_text(owner, param->name);
    param->help = plugin_keep_text(owner, param->help);
    param->unit = plugin_keep_text(owner, param->unit);
    return param->name && param->help && param->unit ? LW_OK : FAIL_MEMORY(err);
}

/* Whether `constant` is NAME_C for one of the parameter's choices. */
static bool declares(const lw_param *param, const char *constant) {
    const size_t length = strlen(param->name);
    if (strncmp(constant, param->name, length) != 0 || constant[length] != '_') return false;
    for (const char *const *choice = param->choices; choice && *choice; choice++) {
        if (text_equal(*choice, constant + length + 1)) return true;
    }
    return false;
}

/* An enum's constants have no prefix of their own, so they can collide with other names. */
static lw_result check_constants(const lw_look *earlier, const lw_param *param, lw_error *err) {
    static const char *const reserved[] = {"gl_", "lw_", "p_", "has_", "term_"};
    for (const char *const *choice = param->choices; choice && *choice; choice++) {
        char constant[2 * LONGEST_NAME + 2];
        text_format(constant, sizeof constant, "%s_%s", param->name, *choice);
        for (uint32_t i = 0; i < LW_COUNT(reserved); i++) {
            if (strncmp(constant, reserved[i], strlen(reserved[i])) != 0) continue;
            return FAIL(err, LW_ERR_ARGUMENT, "its constant %s has the reserved prefix %s",
                        constant, reserved[i]);
        }
        for (uint32_t i = 0; i < earlier->param_count; i++) {
            if (!declares(earlier->params[i], constant)) continue;
            return FAIL(err, LW_ERR_ARGUMENT, "its constant %s is also one of \"%s\"", constant,
                        earlier->params[i]->name);
        }
    }
    return LW_OK;
}

static lw_result accept_param(plugin *owner, const lw_look *earlier, lw_param *param,
                              lw_error *err) {
    TRY(copy_param(owner, param, err));
    if (schema_find(earlier, param->name) >= 0)
        return FAIL(err, LW_ERR_ARGUMENT, "the name is used twice");
    return check_constants(earlier, param, err);
}

lw_result schema_copy(plugin *owner, const lw_param *given, uint32_t count, lw_look *out,
                      lw_error *err) {
    TRY(check_enum(count, MAX_PARAMS, "param_count", err));
    if (count && !given)
        return FAIL(err, LW_ERR_ARGUMENT, "params is NULL, but param_count is %u", count);
    lw_param *params = plugin_allocate(owner, count, sizeof *params);
    const lw_param **pointers = plugin_allocate(owner, count, sizeof(lw_param *));
    if (!params || !pointers) return FAIL_MEMORY(err);
    out->params = pointers;
    for (uint32_t i = 0; i < count; i++) {
        TRY(DESC_READ_AT(lw_param, &params[i], given, i, err));
        const char *name = params[i].name ? params[i].name : "";
        const lw_result result = accept_param(owner, out, &params[i], err);
        if (result != LW_OK) {
            error_prefix(err, "params[%u] \"%.80s\"", i, name);
            return result;
        }
        pointers[out->param_count++] = &params[i];
    }
    return LW_OK;
}

int32_t schema_find(const lw_look *info, const char *name) {
    for (uint32_t i = 0; i < info->param_count; i++) {
        if (text_equal(info->params[i]->name, name)) return (int32_t)i;
    }
    return -1;
}

const lw_param *param_named(const lw_look *owner, const char *name) {
    const int32_t index = schema_find(owner, name);
    return index < 0 ? NULL : owner->params[index];
}
