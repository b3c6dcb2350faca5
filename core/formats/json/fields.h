/* Fills descriptors from JSON objects, by tables of fields, and warns of the keys left over. Scene
 * files and grades are read this way. */
#pragma once

#include <float.h>
#include <lightwarp/plugin.h>

#include "base/context.h"
#include "base/json/json.h"

typedef enum field_type {
    FIELD_OTHER,    /* a known key that the section reads itself */
    FIELD_BOOL,     /* bool */
    FIELD_NOT,      /* bool, stored negated */
    FIELD_INTEGER,  /* uint32_t within min..max */
    FIELD_NUMBER,   /* float within min..max */
    FIELD_POSITIVE, /* float above 0, up to max */
    FIELD_VECTOR,   /* float[3] */
    FIELD_TRIPLE,   /* float[3] within min..max; one number gives all three */
    FIELD_STRING,   /* const char *, borrowed from the document */
    FIELD_CHOICE,   /* an enum, whose values count from 0 in the order of choices */
    FIELD_SHADING,  /* const char *: a shading model's id, or NULL for null */
    FIELD_TEXTURE   /* lw_texture_slot */
} field_type;

/* One key of an object, and the member of a descriptor that it fills. A NULL key ends a table. */
typedef struct field {
    const char *key;
    field_type type;
    size_t offset;
    float min, max;             /* both zero: any number */
    const char *const *choices; /* ended by NULL */
    uint32_t only;              /* VARIANT() of each kind of object that has the key; 0: all */
    const char *unit;
    lw_param_type shown_as; /* to an editor, where `type` does not say */
} field;

#define VARIANT(kind) (1U << (uint32_t)(kind))

/* A lower limit of zero, and no upper one. */
#define NOT_NEGATIVE .max = FLT_MAX

/* The file that values come from. */
typedef struct json_file {
    const lw_context *context;
    const char *path;
    /* Reads a FIELD_SHADING or a FIELD_TEXTURE, which name things outside the document. May be NULL
     * if no table has them. */
    lw_result (*read_reference)(struct json_file *file, const json *value, field_type type,
                                void *out, lw_error *err);
} json_file;

/* fields.c */

bool field_applies(const field *spec, uint32_t kind);

/* Fills `target` from the keys that `members` has, and warns of those that are not in the table. */
lw_result read_fields(json_file *file, const json *members, const field *fields, void *target,
                      lw_error *err);

/* The same for one kind of object: a key of another kind gets a warning that names this one. */
lw_result read_variant(json_file *file, const json *members, const field *fields, uint32_t kind,
                       const char *kind_name, void *target, lw_error *err);

/* Without the warnings. */
lw_result read_known_fields(json_file *file, const json *members, const field *fields, void *target,
                            lw_error *err);

/* One value, into the place that `spec` gives. */
lw_result read_field(json_file *file, const json *value, const field *spec, void *target,
                     lw_error *err);

/* Leaves *out alone if the key is absent. */
lw_result read_signed(const json *members, const char *key, int32_t *out, lw_error *err);

/* NULL if the table lacks the key. */
const field *field_named(const field *fields, const char *key);

/* Fails if both keys are present. */
lw_result refuse_both(const json *members, const char *key, const char *other, lw_error *err);

/* The file that `value` names, as path_resolve gives it. */
lw_result read_path(const json_file *file, const json *value, char **out, lw_error *err);

/* warnings.c */

/* Logs "FILE: PATH: message". */
void warn_at(const json_file *file, const json *value, const char *format, ...) PRINTF_LIKE(3);

/* Keeps the nearest to `word` of the names that it is shown. Start from {word}. */
typedef struct suggestion {
    const char *word, *nearest;
} suggestion;

void suggest(suggestion *best, const char *name);
void suggest_fields(suggestion *best, const field *fields);
void warn_unknown_key(const json_file *file, const json *member, const suggestion *best);

/* Warns if a later member has the same key. */
void warn_if_repeated(const json_file *file, const json *member);
