/* Ties a scene's items to the file: the keys that select them, and the entries that made them. */
#include <stdlib.h>

#include "base/text.h"
#include "formats/scene/read/read.h"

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
