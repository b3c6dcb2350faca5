/* Changing a draft. draft_text.c reads and prints it. */
#include "formats/json/draft.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/os.h"

void *draft_allocate(json_draft *draft, size_t count, size_t size) {
    void *made = array_new(count, size);
    if (made && ARRAY_PUSH(&draft->allocations, made)) return made;
    free(made);
    draft->failed = true;
    return NULL;
}

const char *draft_format(json_draft *draft, const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    const int length = os_format(NULL, 0, format, arguments);
    va_end(arguments);
    draft->failed |= length < 0;
    char *made = length < 0 ? NULL : draft_allocate(draft, (size_t)length + 1, 1);
    if (!made) return "";
    va_start(arguments, format);
    os_format(made, (size_t)length + 1, format, arguments);
    va_end(arguments);
    return made;
}

void draft_free(json_draft *draft) {
    for (uint32_t i = 0; i < draft->allocations.count; i++) free(draft->allocations.items[i]);
    free((void *)draft->allocations.items);
    json_free(draft->parsed);
    *draft = (json_draft){0};
}

static void touch(json_node *value) {
    for (; value; value = value->parent) value->changed = true;
}

static json_node *new_node(json_node *parent) {
    json_node *made = draft_allocate(parent->draft, 1, sizeof *made);
    if (made) *made = (json_node){.draft = parent->draft, .parent = parent, .token = "null"};
    return made;
}

static json_node *attach(json_node *parent, json_node *value) {
    if (!value) return NULL;
    if (parent->count == parent->capacity) {
        const uint32_t capacity = 2 * parent->count + 4;
        json_node **grown =
            (json_node **)draft_allocate(parent->draft, capacity, sizeof(json_node *));
        if (!grown) return NULL;
        for (uint32_t i = 0; i < parent->count; i++) grown[i] = parent->items[i];
        parent->items = grown;
        parent->capacity = capacity;
    }
    value->parent = parent;
    parent->items[parent->count++] = value;
    return value;
}

json_node *node_find(const json_node *object, const char *key) {
    for (uint32_t i = object ? object->count : 0; i-- > 0;) {
        if (text_equal(object->items[i]->key, key)) return object->items[i];
    }
    return NULL;
}

json_node *node_member(json_node *object, const char *key) {
    json_node *found = node_find(object, key);
    if (found || !object) return found;
    found = attach(object, new_node(object));
    if (found) found->key = draft_format(object->draft, "%s", key);
    return found;
}

json_node *node_object(json_node *object, const char *key) {
    const bool missing = !node_find(object, key);
    json_node *found = node_member(object, key);
    if (!found || found->type == LW_JSON_OBJECT) return found;
    if (missing) {
        found->type = LW_JSON_OBJECT;
        found->token = NULL;
        found->plain = found->provisional = true;
    } else {
        node_clear(found, LW_JSON_OBJECT);
    }
    return found;
}

json_node *node_append(json_node *array) {
    touch(array);
    return array ? attach(array, new_node(array)) : NULL;
}

bool node_remove(json_node *object, const char *key) {
    if (!node_find(object, key)) return false;
    uint32_t kept = 0;
    for (uint32_t i = 0; i < object->count; i++) {
        if (!text_equal(object->items[i]->key, key)) object->items[kept++] = object->items[i];
    }
    object->count = kept;
    touch(object);
    return true;
}

void node_move(json_node *member, json_node *object) {
    if (!member || !object) return;
    node_remove(member->parent, member->key);
    node_remove(object, member->key);
    const bool commented = member->before && strchr(member->before, '/');
    if (!commented) member->before = NULL;
    if (commented || member->remark) object->plain = false;
    touch(attach(object, member));
}

void node_set_items(json_node *array, json_node **items, uint32_t count) {
    if (!array || !items) return;
    bool same = count == array->count;
    for (uint32_t i = 0; i < count; i++) {
        if (!items[i]) items[i] = new_node(array);
        if (!items[i]) return;
        same = same && items[i] == array->items[i];
    }
    array->items = items;
    array->count = array->capacity = count;
    if (!same) touch(array);
}

void node_clear(json_node *value, lw_json_type type) {
    if (!value) return;
    value->type = type;
    value->token = type == LW_JSON_NULL ? "null" : NULL;
    value->string = value->closing = NULL;
    value->items = NULL;
    value->count = value->capacity = 0;
    value->trailing_comma = value->provisional = false;
    value->plain = true;
    touch(value);
}

void node_set_bool(json_node *value, bool on) {
    if (!value) return;
    node_clear(value, LW_JSON_BOOL);
    value->number = on;
    value->token = on ? "true" : "false";
}

void node_set_string(json_node *value, const char *string) {
    if (!value || text_equal(value->string, string)) return;
    node_clear(value, LW_JSON_STRING);
    value->string = draft_format(value->draft, "%s", string);
}

static void set_number(json_node *value, double number, bool single) {
    if (!value) return;
    node_clear(value, LW_JSON_NUMBER);
    char digits[40];
    for (int precision = 1; precision <= 17; precision++) {
        text_format(digits, sizeof digits, "%.*g", precision, number + 0.0); /* -0 is 0 */
        const char *end = NULL;
        value->number = os_parse_double(digits, &end);
        if (single ? (float)value->number == (float)number : value->number == number) break;
    }
    /* 80000, not 8e+04. */
    const bool whole = strchr(digits, '+') && fabs(number) < 1e15;
    if (whole) text_format(digits, sizeof digits, "%.0f", value->number);
    value->token = draft_format(value->draft, "%s", digits);
}

void node_set_double(json_node *value, double number) {
    set_number(value, number, false);
}

void node_set_floats(json_node *value, const float *numbers, uint32_t count) {
    if (!value) return;
    if (count == 1) {
        set_number(value, numbers[0], true);
        return;
    }
    if (value->type != LW_JSON_ARRAY || value->count != count) node_clear(value, LW_JSON_ARRAY);
    for (uint32_t i = 0; i < count; i++) {
        json_node *each = i < value->count ? value->items[i] : node_append(value);
        if (each && (each->type != LW_JSON_NUMBER || (float)each->number != numbers[i]))
            set_number(each, numbers[i], true);
    }
}

void node_wrap(json_node *value, const char *key) {
    if (!value || value->type == LW_JSON_OBJECT) return;
    const json_node was = *value;
    node_clear(value, LW_JSON_OBJECT);
    json_node *inner = was.type == LW_JSON_NULL ? NULL : node_member(value, key);
    if (!inner) return;
    inner->type = was.type;
    inner->token = was.token;
    inner->string = was.string;
    inner->number = was.number;
}

void node_get_floats(const json_node *value, float *out, uint32_t count) {
    for (uint32_t i = 0; value && i < count; i++) {
        const json_node *each = value->count == count ? value->items[i] : value;
        if (each->type == LW_JSON_NUMBER) out[i] = (float)each->number;
    }
}

const char *node_path(const json_node *value) {
    const char *path = "";
    for (; value && value->parent; value = value->parent) {
        uint32_t index = 0;
        while (index < value->parent->count && value->parent->items[index] != value) index++;
        const char *dot = value->parent->parent ? "." : "";
        path = value->key ? draft_format(value->draft, "%s%s%s", dot, value->key, path)
                          : draft_format(value->draft, "[%u]%s", index, path);
    }
    return path;
}
