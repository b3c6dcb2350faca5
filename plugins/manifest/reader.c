#include "reader.h"

#include <stdio.h>
#include <string.h>

void refuse(reader *in, const char *key, const char *cause) {
    char message[1024];
    (void)snprintf(message, sizeof message, "%s: %s%s: %s", in->path, in->place, key, cause);
    if (!in->failed) in->host->refuse(in->host, message);
    in->failed = true;
}

static void refuse_type(reader *in, const char *key, const char *expected, const lw_json *value) {
    static const char *const types[] = {"null",     "a boolean", "a number",
                                        "a string", "a list",    "an object"};
    char cause[64];
    (void)snprintf(cause, sizeof cause, "expected %s, not %s", expected, types[value->type]);
    refuse(in, key, cause);
}

static uint32_t index_of(const char *word, const char *const *choices) {
    uint32_t index = 0;
    while (choices[index] && strcmp(choices[index], word) != 0) index++;
    return index;
}

const lw_json *member_named(const lw_json *object, const char *key) {
    for (uint32_t i = 0; object->type == LW_JSON_OBJECT && i < object->count; i++) {
        if (strcmp(object->items[i].key, key) == 0) return &object->items[i];
    }
    return NULL;
}

static void warn(const reader *in, const char *key, const char *cause) {
    char message[256];
    (void)snprintf(message, sizeof message, "%s%.100s: %s", in->place, key, cause);
    in->host->log(in->host, LW_LOG_WARNING, message);
}

void check_keys(reader *in, const lw_json *object, const char *const *known) {
    if (object->type != LW_JSON_OBJECT) refuse_type(in, "{}", "an object", object);
    for (uint32_t i = 0; !in->failed && i < object->count; i++) {
        const lw_json *member = &object->items[i];
        if (!known[index_of(member->key, known)]) {
            warn(in, member->key, "unknown key, ignored");
        } else if (member_named(object, member->key) != member) {
            warn(in, member->key, "given more than once; the first one counts");
        }
    }
}

static const lw_json *member_of(reader *in, const lw_json *object, const char *key,
                                lw_json_type type, const char *expected) {
    const lw_json *member = in->failed ? NULL : member_named(object, key);
    if (!member || member->type == type) return member;
    refuse_type(in, key, expected, member);
    return NULL;
}

const char *read_text(reader *in, const lw_json *object, const char *key) {
    const lw_json *member = member_of(in, object, key, LW_JSON_STRING, "a string");
    return member ? member->string : NULL;
}

float as_number(reader *in, const lw_json *value, const char *key) {
    if (value->type != LW_JSON_NUMBER) refuse_type(in, key, "a number", value);
    if (value->number > -1e9 && value->number < 1e9) return (float)value->number;
    refuse(in, key, "expected a number between -1e9 and 1e9");
    return 0.0f;
}

float read_number(reader *in, const lw_json *object, const char *key) {
    const lw_json *member = member_of(in, object, key, LW_JSON_NUMBER, "a number");
    return member ? as_number(in, member, key) : 0.0f;
}

bool read_bool(reader *in, const lw_json *object, const char *key) {
    const lw_json *member = member_of(in, object, key, LW_JSON_BOOL, "true or false");
    return member && member->number != 0.0;
}

const lw_json *read_list(reader *in, const lw_json *object, const char *key, uint32_t most) {
    static const lw_json empty = {LW_JSON_ARRAY};
    const lw_json *list = member_of(in, object, key, LW_JSON_ARRAY, "a list");
    if (list && list->count > most) {
        char cause[64];
        (void)snprintf(cause, sizeof cause, "the list is too long; the limit is %u", most);
        refuse(in, key, cause);
    }
    return list && !in->failed ? list : &empty;
}

const char *const *read_words(reader *in, const lw_json *object, const char *key) {
    const uint32_t first = in->word_count;
    const uint32_t room = first < MOST_WORDS ? MOST_WORDS - first - 1 : 0;
    const lw_json *list = read_list(in, object, key, room);
    for (uint32_t i = 0; i < list->count; i++) {
        const lw_json *word = &list->items[i];
        if (word->type != LW_JSON_STRING) refuse_type(in, key, "a string in the list", word);
        in->words[in->word_count++] = word->string;
    }
    if (in->failed || in->word_count == first) return NULL;
    in->words[in->word_count++] = NULL;
    return &in->words[first];
}

uint32_t choose(reader *in, const char *key, const char *word, const char *const *choices) {
    const uint32_t index = word ? index_of(word, choices) : 0;
    if (choices[index]) return index;
    char cause[512] = "expected one of";
    for (uint32_t i = 0; choices[i]; i++) {
        const size_t used = strlen(cause);
        (void)snprintf(cause + used, sizeof cause - used, "%s %s", i ? "," : "", choices[i]);
    }
    refuse(in, key, cause);
    return 0;
}
