/* Results that are slow to work out, kept in the context's cache_dir under a hash of all that they
 * depend on. The cache only ever saves time: whatever goes wrong with it is a note. */
#pragma once

#include "base/file.h"

/* False if there is no such entry, or it is damaged. Free out->bytes. */
bool cache_load(const lw_context *context, const char *kind, uint64_t key, blob *out);

/* Now and then, this also trims the cache. */
void cache_store(const lw_context *context, const char *kind, uint64_t key, const void *bytes,
                 size_t size);

/* Removes the oldest entries until the rest fit. Other files in the folder are left alone. */
void cache_trim(const lw_context *context, uint64_t most_bytes);
