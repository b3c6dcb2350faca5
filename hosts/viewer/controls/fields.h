/* The limits, units and choices of a scene's own fields, as lw_field_get gives them. */
#pragma once

#include <lightwarp/inspect.h>

#include "viewer/ui/ui.h"

/* All that a parameter or a field allows. */
ui_range range_of_param(const lw_param *param);

/* The part of a field's range that is comfortable to drag through. A zero keeps the field's own
 * limit; `knee` is ui_range's. */
typedef struct soft_range {
    float min, max, knee;
} soft_range;

#define WHOLE_RANGE ((soft_range){0})

ui_range field_range(const char *section, const char *key, soft_range soft);

/* Ended by NULL. */
const char *const *field_choices(const char *section, const char *key);
