/* Fills descriptors from JSON objects, by table. */
#include <stdlib.h>

#include "base/text.h"
#include "formats/scene/read/read.h"
#include "registry/registry.h"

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
    const bool single = value->type == JSON_NUMBER;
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
    _Static_assert(sizeof(lw_light_mode) == sizeof(uint32_t), "enums are 32 bits wide");
    uint32_t count = 0;
    while (spec->choices[count]) count++;
    uint32_t index = 0;
    TRY(json_get_choice(value, NULL, spec->choices, count, &index, err));
    memcpy(out, &index, sizeof index);
    return LW_OK;
}

static lw_result read_shading_id(const scene_reader *reader, const json *value, const char **out,
                                 lw_error *err) {
    *out = NULL;
    if (value->type == JSON_NULL) return LW_OK;
    TRY(json_get_string(value, NULL, out, err));
    const look *found = NULL;
    return blame(value, registry_find(reader->context, LW_LOOK_SHADING, *out, &found, err), err);
}

lw_result read_field(scene_reader *reader, const json *value, const field *spec, void *target,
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
    case FIELD_SHADING: return read_shading_id(reader, value, out, err);
    case FIELD_TEXTURE: return read_texture_slot(reader, value, out, err);
    }
    return LW_OK;
}

const field *field_named(const field *fields, const char *key) {
    for (; fields->key; fields++) {
        if (text_equal(fields->key, key)) return fields;
    }
    return NULL;
}

lw_result read_known_fields(scene_reader *reader, const json *members, const field *fields,
                            void *target, lw_error *err) {
    for (; fields->key; fields++) {
        const json *value = json_find(members, fields->key);
        if (value) TRY(read_field(reader, value, fields, target, err));
    }
    return LW_OK;
}

bool field_applies(const field *spec, uint32_t kind) {
    return spec->only == 0 || (spec->only & VARIANT(kind)) != 0;
}

lw_result read_variant(scene_reader *reader, const json *members, const field *fields,
                       uint32_t kind, const char *kind_name, void *target, lw_error *err) {
    TRY(json_get_object(members, NULL, &members, err));
    for (uint32_t i = 0; i < json_count(members); i++) {
        const json *member = &members->items[i];
        const field *spec = field_named(fields, member->key);
        if (spec && field_applies(spec, kind)) {
            warn_if_repeated(reader, member);
            TRY(read_field(reader, member, spec, target, err));
        } else if (spec) {
            warn_at(reader, member, "ignored: it does not apply to %s", kind_name);
        } else {
            suggestion best = {member->key};
            for (spec = fields; spec->key; spec++) {
                if (field_applies(spec, kind)) suggest(&best, spec->key);
            }
            warn_unknown_key(reader, member, &best);
        }
    }
    return LW_OK;
}

lw_result read_fields(scene_reader *reader, const json *members, const field *fields, void *target,
                      lw_error *err) {
    return read_variant(reader, members, fields, 0, "this", target, err);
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

uint32_t key_number(const char *key) {
    const char *mark = strrchr(key, '#');
    if (!mark || strlen(mark) > 9 || mark[1 + strspn(mark + 1, "0123456789")]) return 0;
    return (uint32_t)strtoul(mark + 1, NULL, 10);
}

bool key_selects(const char *key, const char *name, uint32_t *namesakes) {
    if (text_equal(key, name)) return true;
    const size_t length = strlen(name);
    return strncmp(key, name, length) == 0 && strrchr(key, '#') == key + length &&
           ++*namesakes == key_number(key);
}

void note_entry(const pool *items, uint64_t id, uint32_t entry) {
    item *made = pool_find(items, id);
    if (made) made->entry = entry;
}
