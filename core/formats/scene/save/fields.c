/* Writes what differs between two descriptors, by the reader's tables. */
#include "formats/lut/lut.h"
#include "formats/scene/save/private.h"

void warn_unsaved(scene_writer *writer, const char *format, ...) {
    char message[sizeof(lw_error)];
    va_list arguments;
    va_start(arguments, format);
    text_format_list(message, sizeof message, format, arguments);
    va_end(arguments);
    if (!ARRAY_PUSH(&writer->warnings, draft_format(&writer->draft, "%s", message)))
        writer->draft.failed = true;
}

void note_difference(scene_writer *writer, const json_node *members, const char *key) {
    if (!writer->saved) return; /* before the first round, nothing has had its chance yet */
    const char *path = node_path(members);
    warn_unsaved(writer, "%s%s%s: not saved exactly: a scene file cannot say this value", path,
                 *path ? "." : "", key);
}

bool same_floats(const float *a, const float *b, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (a[i] != b[i]) return false;
    }
    return true;
}

void write_triple(json_node *value, const float numbers[3]) {
    const bool single =
        value && value->type != LW_JSON_ARRAY && same_floats(numbers, numbers + 1, 2);
    node_set_floats(value, numbers, single ? 1 : 3);
}

void write_none(json_node *members, const char *key) {
    json_node *stated = node_find(members, key);
    if (!stated) {
        node_clear(node_member(members, key), LW_JSON_NULL);
    } else if (stated->type != LW_JSON_NULL) {
        node_remove(members, key);
    }
}

static const char *string_at(const void *member) {
    const char *string = *(const char *const *)member;
    return string ? string : "";
}

static bool field_differs(const field *spec, const void *live, const void *saved) {
    switch (spec->type) {
    case FIELD_OTHER:
    case FIELD_TEXTURE: return false;
    case FIELD_BOOL:
    case FIELD_NOT: return *(const bool *)live != *(const bool *)saved;
    case FIELD_INTEGER:
    case FIELD_CHOICE: return memcmp(live, saved, sizeof(uint32_t)) != 0;
    case FIELD_NUMBER:
    case FIELD_POSITIVE: return !same_floats(live, saved, 1);
    case FIELD_VECTOR:
    case FIELD_TRIPLE: return !same_floats(live, saved, 3);
    case FIELD_STRING:
    case FIELD_SHADING: return !text_equal(string_at(live), string_at(saved));
    }
    return false;
}

bool fields_differ(const field *fields, uint32_t kind, const void *live, const void *saved) {
    for (const field *spec = fields; spec->key; spec++) {
        if (field_applies(spec, kind) && field_differs(spec, (const char *)live + spec->offset,
                                                       (const char *)saved + spec->offset))
            return true;
    }
    return false;
}

/* Where the file does not take zero, zero is said by leaving the key out. */
static void write_number(json_node *members, const field *spec, float number) {
    if (number == 0.0f && (spec->type == FIELD_POSITIVE || spec->min > 0.0f)) {
        node_remove(members, spec->key);
        return;
    }
    if (spec->max != 0.0f) number = glm_clamp(number, spec->min, spec->max);
    node_set_floats(node_member(members, spec->key), &number, 1);
}

static void write_name(const scene_writer *writer, json_node *members, const field *spec,
                       const char *name) {
    const lw_look *named = lw_look_find(writer->scene->context, name);
    if (spec->type == FIELD_SHADING && *name && !(named && named->kind == LW_LOOK_SHADING)) return;
    if (*name) {
        node_set_string(node_member(members, spec->key), name);
    } else if (spec->type == FIELD_SHADING) {
        write_none(members, spec->key);
    } else {
        node_remove(members, spec->key);
    }
}

static void write_field(const scene_writer *writer, json_node *members, const field *spec,
                        const void *live) {
    uint32_t whole = 0;
    if (spec->type == FIELD_INTEGER || spec->type == FIELD_CHOICE)
        memcpy(&whole, live, sizeof whole);
    switch (spec->type) {
    case FIELD_OTHER:
    case FIELD_TEXTURE: break;
    case FIELD_BOOL:
    case FIELD_NOT:
        node_set_bool(node_member(members, spec->key),
                      *(const bool *)live == (spec->type == FIELD_BOOL));
        break;
    case FIELD_INTEGER: write_number(members, spec, (float)whole); break;
    case FIELD_CHOICE:
        node_set_string(node_member(members, spec->key), spec->choices[whole]);
        break;
    case FIELD_NUMBER:
    case FIELD_POSITIVE: write_number(members, spec, *(const float *)live); break;
    case FIELD_VECTOR: node_set_floats(node_member(members, spec->key), live, 3); break;
    case FIELD_TRIPLE: write_triple(node_member(members, spec->key), live); break;
    case FIELD_STRING:
    case FIELD_SHADING: write_name(writer, members, spec, string_at(live)); break;
    }
}

void write_fields(scene_writer *writer, json_node *members, const field *fields, uint32_t kind,
                  const void *live, const void *saved) {
    for (const field *spec = fields; spec->key; spec++) {
        const char *member = (const char *)live + spec->offset;
        if (!field_applies(spec, kind) ||
            !field_differs(spec, member, (const char *)saved + spec->offset))
            continue;
        note_difference(writer, members, spec->key);
        write_field(writer, members, spec, member);
    }
}

const char *selecting_key(scene_writer *writer, const char *name, uint32_t number,
                          uint32_t namesakes) {
    if (namesakes == 1 && *name && !text_equal(name, "*")) return name;
    return draft_format(&writer->draft, "%s#%u", name, number);
}

const char *item_key(scene_writer *writer, const pool *items, const item *chosen,
                     bool (*counts)(const item *)) {
    uint32_t number = 0;
    uint32_t namesakes = 0;
    for (uint32_t slot = 0; slot < items->slots.count; slot++) {
        const item *each = pool_at(items, slot);
        if (!each) continue;
        if (text_equal(each->name, chosen->name) && (!counts || counts(each))) namesakes++;
        if (each == chosen) number = namesakes;
    }
    return selecting_key(writer, chosen->name, number, namesakes);
}

bool same_texture(const scene_writer *writer, lw_texture live, lw_texture saved) {
    const texture *first = pool_find(&writer->scene->textures, live.id);
    const texture *second = pool_find(&writer->saved->textures, saved.id);
    if (!first || !second) return first == second;
    const lw_image *a = &first->image;
    const lw_image *b = &second->image;
    const size_t texel_size = bytes_per_pixel(a->format);
    return a->width == b->width && a->height == b->height && a->format == b->format &&
           memcmp(a->pixels, b->pixels, texel_size * a->width * a->height) == 0;
}

bool write_asset_path(scene_writer *writer, json_node *members, const char *key,
                      const item *asset) {
    if (!asset->loaded) {
        warn_unsaved(writer, "%s.%s: \"%.100s\" is not saved: it has no file of its own",
                     node_path(members), key, asset->name);
        return false;
    }
    note_difference(writer, members, key);
    node_set_string(node_member(members, key),
                    lut_is_preset(asset->name) ? asset->name : reference_to(writer, asset->name));
    return true;
}
