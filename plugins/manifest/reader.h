/* Typed access to a manifest's JSON. The first mistake refuses the plugin; later reads go on
 * harmlessly, so one look at `failed` at the end is enough. */
#pragma once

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
void check_keys(reader *in, const lw_json *object, const char *const *known);

/* NULL if `object` lacks the key. Of repeated keys the first counts. */
const lw_json *member_named(const lw_json *object, const char *key);

/* `value` is that of `key`, or is in its list. */
float as_number(reader *in, const lw_json *value, const char *key);

/* A missing key gives NULL, 0, false or an empty list. */
const char *read_text(reader *in, const lw_json *object, const char *key);
float read_number(reader *in, const lw_json *object, const char *key);
bool read_bool(reader *in, const lw_json *object, const char *key);
const lw_json *read_list(reader *in, const lw_json *object, const char *key, uint32_t most);
const char *const *read_words(reader *in, const lw_json *object,
                              const char *key); /* ended by NULL */

/* The index of `word`, the value of `key`, among `choices`, which NULL ends. 0 for NULL. */
uint32_t choose(reader *in, const char *key, const char *word, const char *const *choices);
