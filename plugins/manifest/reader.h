/* Typed access to a manifest's JSON. The first mistake refuses the plugin; later reads go on
 * harmlessly, so one look at `failed` at the end is enough. */
#pragma once

#include <cJSON.h>
#include <lightwarp/plugin.h>

enum { MOST_WORDS = 1024 };

typedef struct reader {
    const lw_plugin_host *host;
    const char *path;
    char place[96]; /* such as "params[2]." */
    bool failed;
    const char *words[MOST_WORDS]; /* room for the lists that read_words gives */
    uint32_t word_count;
} reader;

void refuse(reader *in, const char *key, const char *cause);

/* Warns of each key that is not among `known`, which NULL ends. */
void check_keys(reader *in, const cJSON *object, const char *const *known);

/* `value` is that of `key`, or is in its list. */
float as_number(reader *in, const cJSON *value, const char *key);

/* A missing key gives NULL, 0 or false. */
const char *read_text(reader *in, const cJSON *object, const char *key);
float read_number(reader *in, const cJSON *object, const char *key);
bool read_bool(reader *in, const cJSON *object, const char *key);
const cJSON *read_list(reader *in, const cJSON *object, const char *key, uint32_t most);
const char *const *read_words(reader *in, const cJSON *object, const char *key); /* ended by NULL */

/* The index of `word`, the value of `key`, among `choices`, which NULL ends. 0 for NULL. */
uint32_t choose(reader *in, const char *key, const char *word, const char *const *choices);
