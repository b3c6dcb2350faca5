/* Words for looks and their parameters, shared by the two forms of the plugin list. */
#pragma once

#include <lightwarp/looks.h>

typedef struct look_kind_name {
    const char *id, *heading;
} look_kind_name;

/* NULL past the last kind. */
const look_kind_name *schema_kind(uint32_t kind);

const char *schema_type(const lw_param *param);

/* How many numbers it holds: 0 for a bool, an enum or a texture. */
uint32_t schema_numbers(const lw_param *param);

bool schema_has_range(const lw_param *param);

/* The property of the neutral material that is its default, or NULL. */
const char *schema_neutral(const lw_param *param);

/* Prints every look as one JSON document. */
lw_result schema_print_json(const lw_context *context, lw_error *err);
