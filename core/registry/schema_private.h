/* Parameter schemas, and the values that fit them. */
#pragma once

#include "registry/plugins_private.h"

/* Refuses a name that would not be safe in GLSL or on a command line. */
lw_result check_name(const char *name, const char *field, lw_error *err);

/* Checks and copies a list of distinct names that ends with NULL. `given` may be NULL. */
lw_result schema_copy_names(plugin *owner, const char *const *given, const char *field,
                            const char *const **out, uint32_t *count, lw_error *err);

/* Checks and copies the parameters into `out`. */
lw_result schema_copy(plugin *owner, const lw_param *given, uint32_t count, lw_look *out,
                      lw_error *err);

/* The parameter's index, or -1. */
int32_t schema_find(const lw_look *info, const char *name);

/* How many numbers the parameter's value has. */
uint32_t param_width(const lw_param *param);

/* Brings a number into the parameter's range. */
float param_clamp(const lw_param *param, float number);

/* Turns a value into the parameter's numbers, or says what was expected and leaves them alone. */
lw_result param_read(const lw_param *param, const lw_value *value, float numbers[4], lw_error *err);

/* LW_ERR_NOT_FOUND has the nearest name. */
lw_result params_find(const lw_context *context, const char *id, const char *name,
                      const lw_param **out, lw_error *err);
