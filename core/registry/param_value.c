/* Whether a value fits a parameter, and the numbers that it stands for. */
#include "base/desc.h"
#include "registry/schema_private.h"

/* Past this a float skips integers. */
#define LARGEST_INT 16777216.0f

uint32_t param_width(const lw_param *param) {
    switch (param->type) {
    case LW_PARAM_TEXTURE:
    case LW_PARAM_TABLE: return 0;
    case LW_PARAM_VEC2: return 2;
    case LW_PARAM_VEC3:
    case LW_PARAM_COLOR: return 3;
    case LW_PARAM_VEC4: return 4;
    default: return 1;
    }
}

static bool has_range(const lw_param *param) {
    return param->min != 0.0f || param->max != 0.0f;
}

float param_clamp(const lw_param *param, float number) {
    return has_range(param) ? glm_clamp(number, param->min, param->max) : number;
}

static lw_result read_choice(const lw_param *param, const lw_value *value, float *index,
                             lw_error *err) {
    for (uint32_t i = 0; !value->texture.id && param->choices[i]; i++) {
        const bool chosen = value->text ? text_equal(value->text, param->choices[i])
                                        : value->count == 1 && value->numbers[0] == (float)i;
        if (!chosen) continue;
        *index = (float)i;
        return LW_OK;
    }
    text choices = {0};
    for (uint32_t i = 0; err && param->choices[i]; i++)
        text_printf(&choices, "%s%s", i ? ", " : "", param->choices[i]);
    error_set(err, LW_ERR_ARGUMENT, "expected one of %s",
              choices.chars ? choices.chars : "its choices");
    if (value->text) error_prefix(err, "\"%.80s\" is not a choice", value->text);
    text_free(&choices);
    return LW_ERR_ARGUMENT;
}

static lw_result check_numbers(const lw_param *param, const lw_value *value, lw_error *err) {
    const float first = value->numbers[0];
    const uint32_t width = param_width(param);
    const bool numeric =
        !value->text && !value->texture.id && (value->count == 1 || value->count == width);
    if (param->type == LW_PARAM_BOOL) {
        if (numeric && (first == 0.0f || first == 1.0f)) return LW_OK;
        return FAIL(err, LW_ERR_ARGUMENT, "expected true (1) or false (0)");
    }
    if (!numeric && width == 1) return FAIL(err, LW_ERR_ARGUMENT, "expected one number");
    if (!numeric) return FAIL(err, LW_ERR_ARGUMENT, "expected %u numbers, or one for all", width);

    const float limit = param->type == LW_PARAM_INT ? LARGEST_INT : FLT_MAX;
    TRY(check_range(value->numbers, value->count, param_clamp(param, -limit),
                    param_clamp(param, limit), "the value", err));
    if (param->type != LW_PARAM_INT || (first == floorf(first) && fabsf(first) <= limit))
        return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "the value is %g; expected a whole number", first);
}

lw_result param_read(const lw_param *param, const lw_value *value, float numbers[4],
                     lw_error *err) {
    if (param->type == LW_PARAM_ENUM) return read_choice(param, value, numbers, err);
    if (param_takes_texture(param)) {
        if (value->texture.id && !value->text && value->count == 0) return LW_OK;
        return FAIL(err, LW_ERR_ARGUMENT, "expected a %s",
                    param->type == LW_PARAM_TABLE ? "colour table" : "texture");
    }
    TRY(check_numbers(param, value, err));
    for (uint32_t i = 0; i < param_width(param); i++)
        numbers[i] = value->numbers[value->count == 1 ? 0 : i];
    return LW_OK;
}
