/* Labelled controls that several pages use. Each returns true if the user has changed the value. */
#pragma once

#include <float.h>

#include "common/looks.h"
#include "viewer/controls/fields.h"
#include "viewer/stage/stage.h"
#include "viewer/ui/ui.h"

bool row_number(const char *label, float *value, ui_range range, const char *help);
bool row_count(const char *label, uint32_t *value, ui_range range, const char *help);
bool row_check(const char *label, bool *value, const char *help);

#define SOFT_LUMINANCE ((soft_range){.max = 1e6f, .knee = 1})

/* A colour in cd/m^2, as its strongest part and its tint. */
bool row_luminance(const char *label, const char *color_label, float rgb[3], ui_range range,
                   const char *help);

/* `names` ends with NULL. The result is the new index, or -1. */
int row_choice(const char *label, const char *const *names, int current, const char *help);

/* Picks a look into the setting's text. `none`, unless NULL, names the choice of no look. */
bool row_look(const char *label, const lw_context *context, lw_look_kind kind, const char *none,
              setting *choice, const char *help);

bool row_object(viewer_stage *stage, bool (*fits)(const lw_scene *scene, lw_object object),
                lw_object *choice, const char *help);

typedef struct caption {
    char text[160];
} caption;

/* "rim_exponent" gives "Rim exponent". */
caption caption_of_name(const char *name);

/* A thing's name or, if it has none, its kind and number. */
caption caption_of_thing(const char *name, const char *kind, uint32_t number);
