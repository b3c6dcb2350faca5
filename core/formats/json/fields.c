#include "formats/json/fields.h"

#include <string.h>

#include "base/file.h"
#include "base/text.h"

static lw_result read_number(const json *value, const field *spec, float *out, lw_error *err) {
    TRY(json_get_float(value, NULL, out, err));
    if (spec->type == FIELD_POSITIVE && *out <= 0.0f) {
        return JSON_FAIL(value, NULL, err, "expected a number above 0, not %g", value->number);
    }
    const bool unlimited = spec->min == 0.0f && spec->max == 0.0f;
    if (unlimited || (*out >= spec->min && *out <= spec->max)) return LW_OK;
    if (spec->max == FLT_MAX) {
        return JSON_FAIL(value, NULL, err, "expected %g or more, not %g", (double)spec->min,
                         value->number);
    }
    return JSON_FAIL(value, NULL, err, "expected a number from %g to %g, not %g", (double)spec->min,
                     (double)spec->max, value->number);
}

static lw_result read_triple(const json *value, const field *spec, float out[3], lw_error *err) {
    const bool single = value->type == LW_JSON_NUMBER;
    if (!single) TRY(json_get_floats(value, NULL, 3, out, err));
    for (uint32_t i = 0; i < 3; i++) {
        TRY(read_number(single ? value : &value->items[i], spec, &out[i], err));
    }
    return LW_OK;
}

static lw_result read_negated(const json *value, bool *out, lw_error *err) {
    TRY(json_get_bool(value, NULL, out, err));
    *out = !*out;
    return LW_OK;
}

static lw_result read_choice(const json *value, const field *spec, void *out, lw_error *err) {
    _Static_assert(sizeof(field_type) == sizeof(uint32_t), "enums are 32 bits wide");
    uint32_t count = 0;
    while (spec->choices[count]) count++;
    uint32_t index = 0;
    TRY(json_get_choice(value, NULL, spec->choices, count, &index, err));
    memcpy(out, &index, sizeof index);
    return LW_OK;
}

lw_result read_field(json_file *file, const json *value, const field *spec, void *target,
                     lw_error *err) {
    void *out = (char *)target + spec->offset;
    switch (spec->type) {
    case FIELD_OTHER: break;
    case FIELD_BOOL: return json_get_bool(value, NULL, out, err);
    case FIELD_NOT: return read_negated(value, out, err);
    case FIELD_INTEGER:
        return json_get_integer(value, NULL, (uint32_t)spec->min, (uint32_t)spec->max, out, err);
    case FIELD_NUMBER:
    case FIELD_POSITIVE: return read_number(value, spec, out, err);
    case FIELD_VECTOR: return json_get_floats(value, NULL, 3, out, err);
    case FIELD_TRIPLE: return read_triple(value, spec, out, err);
    case FIELD_STRING: return json_get_string(value, NULL, out, err);
    case FIELD_CHOICE: return read_choice(value, spec, out, err);
    case FIELD_SHADING:
    case FIELD_TEXTURE: return file->read_reference(file, value, spec->type, out, err);
    }
    return LW_OK;
}

const field *field_named(const field *fields, const char *key) {
    for (; fields->key; fields++) {
        if (text_equal(fields->key, key)) return fields;
    }
    return NULL;
}

lw_result read_known_fields(json_file *file, const json *members, const field *fields, void *target,
                            lw_error *err) {
    for (; fields->key; fields++) {
        const json *value = json_find(members, fields->key);
        if (value) TRY(read_field(file, value, fields, target, err));
    }
    return LW_OK;
}

bool field_applies(const field *spec, uint32_t kind) {
    return spec->only == 0 || (spec->only & VARIANT(kind)) != 0;
}

lw_result read_variant(json_file *file, const json *members, const field *fields, uint32_t kind,
                       const char *kind_name, void *target, lw_error *err) {
    TRY(json_get_object(members, NULL, &members, err));
    for (uint32_t i = 0; i < json_count(members); i++) {
        const json *member = &members->items[i];
        const field *spec = field_named(fields, member->key);
        if (spec && field_applies(spec, kind)) {
            warn_if_repeated(file, member);
            TRY(read_field(file, member, spec, target, err));
        } else if (spec) {
            warn_at(file, member, "ignored: it does not apply to %s", kind_name);
        } else {
            suggestion best = {member->key};
            for (spec = fields; spec->key; spec++) {
                if (field_applies(spec, kind)) suggest(&best, spec->key);
            }
            warn_unknown_key(file, member, &best);
        }
    }
    return LW_OK;
}

lw_result read_fields(json_file *file, const json *members, const field *fields, void *target,
                      lw_error *err) {
    return read_variant(file, members, fields, 0, "this", target, err);
}

lw_result refuse_both(const json *members, const char *key, const char *other, lw_error *err) {
    if (!json_find(members, key) || !json_find(members, other)) return LW_OK;
    return JSON_FAIL(members, NULL, err, "give \"%s\" or \"%s\", not both", key, other);
}

lw_result read_signed(const json *members, const char *key, int32_t *out, lw_error *err) {
    double number = *out;
    TRY(json_get_number(members, key, &number, err));
    if (!(number >= INT32_MIN && number <= INT32_MAX) || number != (int32_t)number)
        return JSON_FAIL(members, key, err, "expected a whole number that fits in 32 bits");
    *out = (int32_t)number;
    return LW_OK;
}

lw_result read_path(const json_file *file, const json *value, char **out, lw_error *err) {
    static const char ESCAPED[] = "\b\f\n\r\t";
    const char *reference = "";
    TRY(json_get_string(value, NULL, &reference, err));
    if (!*reference) return JSON_FAIL(value, NULL, err, "expected a file's path, not \"\"");
    const char *slip = strpbrk(reference, ESCAPED); /* as in "maps\normal.png" */
    if (slip) {
        return JSON_FAIL(value, NULL, err,
                         "JSON reads \\%c as a control character; part folders with / or \\\\",
                         "bfnrt"[strchr(ESCAPED, *slip) - ESCAPED]);
    }
    *out = path_resolve(file->context, file->path, reference);
    return *out ? LW_OK : FAIL_MEMORY(err);
}
