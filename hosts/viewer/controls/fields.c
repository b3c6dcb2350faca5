#include "viewer/controls/fields.h"

#include <float.h>
#include <math.h>
#include <stdio.h>

ui_range range_of_param(const lw_param *param) {
    const bool limited = param->min != 0 || param->max != 0;
    return (ui_range){limited ? param->min : -FLT_MAX, limited ? param->max : FLT_MAX, param->unit,
                      .whole = param->type == LW_PARAM_INT};
}

/* A key that does not exist is the viewer's own mistake, which its tests then see. */
static lw_param describe(const char *section, const char *key) {
    lw_param field = {.struct_size = sizeof field};
    lw_error err;
    if (lw_field_get(section, key, &field, &err) != LW_OK)
        fprintf(stderr, "lightwarp: %s\n", err.message);
    return field;
}

ui_range field_range(const char *section, const char *key, soft_range soft) {
    const lw_param field = describe(section, key);
    ui_range range = range_of_param(&field);
    if (soft.min != 0) range.min = fmaxf(range.min, soft.min);
    if (soft.max != 0) range.max = fminf(range.max, soft.max);
    range.knee = soft.knee;
    return range;
}

const char *const *field_choices(const char *section, const char *key) {
    return describe(section, key).choices;
}
