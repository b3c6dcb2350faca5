#include "reader.h"

#include <stdio.h>
#include <string.h>

void refuse(reader *in, const char *key, const char *cause) {
    char message[1024];
    (void)snprintf(message, sizeof message, "%s: %s%s: %s", in->path, in->place, key, cause);
    if (!in->failed) in->host->refuse(in->host, message);
    in->failed = true;
}

static const char *type_of(const cJSON *value) {
    if (cJSON_IsString(value)) return "a string";
    if (cJSON_IsNumber(value)) return "a number";
    if (cJSON_IsArray(value)) return "a list";
    if (cJSON_IsObject(value)) return "an object";
    return cJSON_IsBool(value) ? "a boolean" : "null";
}

static void refuse_type(reader *in, const char *key, const char *expected, const cJSON *value) {
    char cause[64];
    (void)snprintf(cause, sizeof cause, "expected %s, not %s", expected, type_of(value));
    refuse(in, key, cause);
}

static uint32_t index_of(const char *word, const char *const *choices) {
    uint32_t index = 0;
    while (choices[index] && strcmp(choices[index], word) != 0) index++;
    return index;
}

void check_keys(reader *in, const cJSON *object, const char *const *known) {
    if (!cJSON_IsObject(object)) refuse_type(in, "{}", "an object", object);
    for (const cJSON *member = in->failed ? NULL : object->child; member; member = member->next) {
        if (known[index_of(member->string, known)]) continue;
        char message[256];
        (void)snprintf(message, sizeof message, "%s%.100s: unknown key, ignored", in->place,
                       member->string);
        in->host->log(in->host, LW_LOG_WARNING, message);
    }
}

static const cJSON *member_of(reader *in, const cJSON *object, const char *key,
                              cJSON_bool (*suits)(const cJSON *), const char *expected) {
    const cJSON *member = in->failed ? NULL : cJSON_GetObjectItemCaseSensitive(object, key);
    if (!member || suits(member)) return member;
    refuse_type(in, key, expected, member);
    return NULL;
}

const char *read_text(reader *in, const cJSON *object, const char *key) {
    const cJSON *member = member_of(in, object, key, cJSON_IsString, "a string");
    return member ? member->valuestring : NULL;
}

float as_number(reader *in, const cJSON *value, const char *key) {
    if (!cJSON_IsNumber(value)) refuse_type(in, key, "a number", value);
    if (value->valuedouble > -1e9 && value->valuedouble < 1e9) return (float)value->valuedouble;
    refuse(in, key, "expected a number between -1e9 and 1e9");
    return 0.0f;
}

float read_number(reader *in, const cJSON *object, const char *key) {
    const cJSON *member = member_of(in, object, key, cJSON_IsNumber, "a number");
    return member ? as_number(in, member, key) : 0.0f;
}

bool read_bool(reader *in, const cJSON *object, const char *key) {
    return cJSON_IsTrue(member_of(in, object, key, cJSON_IsBool, "true or false"));
}

const cJSON *read_list(reader *in, const cJSON *object, const char *key, uint32_t most) {
    const cJSON *list = member_of(in, object, key, cJSON_IsArray, "a list");
    if ((uint32_t)cJSON_GetArraySize(list) > most) {
        char cause[64];
        (void)snprintf(cause, sizeof cause, "the list is too long; the limit is %u", most);
        refuse(in, key, cause);
    }
    return list && !in->failed ? list->child : NULL;
}

const char *const *read_words(reader *in, const cJSON *object, const char *key) {
    const uint32_t first = in->word_count;
    const uint32_t room = first < MOST_WORDS ? MOST_WORDS - first - 1 : 0;
    for (const cJSON *word = read_list(in, object, key, room); word; word = word->next) {
        if (!cJSON_IsString(word)) refuse_type(in, key, "a string in the list", word);
        in->words[in->word_count++] = word->valuestring;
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
