#include "base/cache.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/hash.h"
#include "base/os.h"
#include "base/text.h"

enum { MOST_BYTES = 256 << 20, LARGE_ENTRY = 1 << 20, SMALL_STORES_PER_TRIM = 64 };
static const char EXTENSION[] = ".lwcache";

static text path_of(const lw_context *context, const char *kind, uint64_t key) {
    text path = {0};
    text_printf(&path, "%s/%s-%016" PRIx64 "%s", context->cache_dir, kind, key, EXTENSION);
    return path;
}

/* A checksum follows the bytes: drivers, for one, are not built to survive a damaged program. */
static bool take_checksum(blob *entry, uint64_t key) {
    uint64_t checksum = 0;
    if (entry->size < sizeof checksum) return false;
    entry->size -= sizeof checksum;
    memcpy(&checksum, entry->bytes + entry->size, sizeof checksum);
    return checksum == hash_bytes(key, entry->bytes, entry->size);
}

bool cache_load(const lw_context *context, const char *kind, uint64_t key, blob *out) {
    *out = (blob){0};
    if (!context->cache_dir) return false;
    text path = path_of(context, kind, key);
    if (!path.failed && file_read(NULL, path.chars, out, NULL) == LW_OK &&
        !take_checksum(out, key)) {
        log_note(context, "%s: damaged; making the %s again", path.chars, kind);
        free(out->bytes);
        *out = (blob){0};
    }
    text_free(&path);
    return out->bytes;
}

void cache_store(const lw_context *context, const char *kind, uint64_t key, const void *bytes,
                 size_t size) {
    uint8_t *entry = context->cache_dir ? malloc(size + sizeof(uint64_t)) : NULL;
    if (!entry) return;
    const uint64_t checksum = hash_bytes(key, bytes, size);
    memcpy(entry, bytes, size);
    memcpy(entry + size, &checksum, sizeof checksum);
    text path = path_of(context, kind, key);
    lw_error err;
    if (!path.failed && (file_make_folder(context->cache_dir, &err) != LW_OK ||
                         os_replace_file(path.chars, entry, size + sizeof checksum, OS_DISPOSABLE,
                                         &err) != LW_OK)) {
        log_note(context, "%s: the %s was not cached: %s", path.chars, kind, err.message);
    }
    text_free(&path);
    free(entry);
    if (size >= LARGE_ENTRY || checksum % SMALL_STORES_PER_TRIM == 0)
        cache_trim(context, MOST_BYTES);
}

typedef struct listed_entry {
    text path;
    uint64_t size;
    double written;
} listed_entry;

typedef struct listing {
    const char *folder;
    ARRAY(listed_entry) entries;
} listing;

static bool list_entry(void *user, const char *name) {
    listing *found = user;
    if (!path_has_extension(name, EXTENSION)) return true;
    listed_entry entry = {0};
    text_printf(&entry.path, "%s/%s", found->folder, name);
    if (entry.path.failed || !os_file_facts(entry.path.chars, &entry.size, &entry.written) ||
        !ARRAY_PUSH(&found->entries, entry))
        text_free(&entry.path);
    return true;
}

static int newest_first(const void *left, const void *right) {
    const double a = ((const listed_entry *)left)->written;
    const double b = ((const listed_entry *)right)->written;
    return (a < b) - (a > b);
}

void cache_trim(const lw_context *context, uint64_t most_bytes) {
    listing found = {context->cache_dir};
    os_list_folder(found.folder, list_entry, &found, NULL);
    if (!found.entries.items) return;
    qsort(found.entries.items, found.entries.count, sizeof(listed_entry), newest_first);
    uint64_t total = 0;
    for (uint32_t i = 0; i < found.entries.count; i++) {
        listed_entry *entry = &found.entries.items[i];
        total += entry->size;
        if (total > most_bytes) os_remove(entry->path.chars);
        text_free(&entry->path);
    }
    free(found.entries.items);
}
