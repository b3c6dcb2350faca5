/* A JSON text that can be changed. What is not changed is written as it was, with its comments.
 *
 * Running out of memory sets the draft's `failed` and gives NULL. Every function takes NULL for a
 * node and does nothing, so one check at the end is enough. */
#pragma once

#include "base/array.h"
#include "base/json/json.h"
#include "base/text.h"

typedef struct json_draft {
    struct json_node *root;
    const char *preamble, *ending; /* the text around the root */
    json *parsed;                  /* owns the keys and strings that were read */
    ARRAY(void *) allocations;
    bool failed;
} json_draft;

typedef struct json_node {
    json_draft *draft;
    struct json_node *parent;
    lw_json_type type;
    const char *key, *string;
    double number; /* a bool is 0 or 1 */
    struct json_node **items;
    uint32_t count, capacity;
    uint64_t tag; /* the user's */

    /* As it was written, in this order; NULL for what is new. */
    const char *before;  /* spaces and comments */
    const char *label;   /* from the key to the value */
    const char *token;   /* a value that is no array or object */
    const char *closing; /* between the last item and the bracket */
    const char *gap;     /* between the value and its comma */
    const char *remark;  /* a comment on the rest of the line */
    bool trailing_comma; /* after the last item */
    bool plain;          /* it was on one line with no comment, or is new */
    bool changed;        /* or anything in it */
    bool provisional;    /* an object that goes again if it stays empty */
} json_node;

/* Takes LW_JSON_RELAXED in UTF-8. The draft must stay where it is. Free it whatever the result. */
lw_result draft_parse(const char *source, json_draft *out, lw_error *err);
void draft_free(json_draft *draft);

/* Drops what is provisional and empty, and appends the text. */
void draft_print(json_draft *draft, text *out);

/* Zeroed, and freed with the draft. */
void *draft_allocate(json_draft *draft, size_t count, size_t size);
const char *draft_format(json_draft *draft, const char *format, ...) PRINTF_LIKE(2);

/* Of repeated keys the last. */
json_node *node_find(const json_node *object, const char *key);

/* The member, added at the end as null if it is missing. */
json_node *node_member(json_node *object, const char *key);

/* The member as an object. One that is missing is provisional, and any other value is replaced. */
json_node *node_object(json_node *object, const char *key);

/* A null at the end of an array. */
json_node *node_append(json_node *array);

/* Moves a member to the end of another object, in place of any with its key. */
void node_move(json_node *member, json_node *object);

/* Removes every member with this key. False if there was none. */
bool node_remove(json_node *object, const char *key);

/* Replaces the items by a list from draft_allocate: some of its own, and NULL for new nulls. */
void node_set_items(json_node *array, json_node **items, uint32_t count);

/* Each replaces the value, and keeps its key and the comments around it. */
void node_clear(json_node *value, lw_json_type type); /* null, or an empty array or object */
void node_set_bool(json_node *value, bool on);
void node_set_string(json_node *value, const char *string);
void node_set_double(json_node *value, double number);
/* One number or an array, in the fewest digits that read back the same. */
void node_set_floats(json_node *value, const float *numbers, uint32_t count);

/* Turns a value V that is no object into {KEY: V}. */
void node_wrap(json_node *value, const char *key);

/* Leaves `out` alone unless the value is one number, which fills it, or `count` of them. */
void node_get_floats(const json_node *value, float *out, uint32_t count);

/* As json_path gives it. */
const char *node_path(const json_node *value);
