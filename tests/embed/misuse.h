/* Makes one call again and again, spoiling one thing about its arguments each time. The call wraps
 * each argument in a macro below, which counts the ways to spoil it and takes the one now due. */
#pragma once

#include "embed/host.h"

typedef struct float_field {
    const char *name;
    size_t offset;
} float_field;

#define FIELD(type, name)                                                                          \
    { #name, offsetof(type, name) }

typedef struct sweep {
    uint32_t due, seen;
    lw_result expected; /* LW_OK while nothing has been spoiled */
    const char *words[2];
    const char *how;
    max_align_t copies[2][64];
    uint32_t copy_count;
} sweep;

bool spoil_pointer(sweep *run, const char *name);
uint64_t spoil_id(sweep *run, const char *name, uint64_t id, uint64_t stale);
float spoil_number(sweep *run, const char *name, float number);
const float *spoil_numbers(sweep *run, const char *name, const float *numbers, size_t count);

/* A copy of a struct that starts with its size. `fields` ends with a NULL name, or is NULL. */
void *spoil_struct(sweep *run, const void *given, size_t size, bool optional,
                   const float_field *fields);

/* Checks what the call did. False once nothing was left to spoil, and the call has succeeded. */
bool sweep_judge(sweep *run, const char *call, lw_result result, const lw_error *err, bool changed);
