#include "base/hash.h"

#include <stdlib.h>
#include <string.h>
#include <xxhash.h>

#include "base/array.h"

uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t size) {
    return XXH3_64bits_withSeed(bytes, size, seed);
}

uint64_t hash_text(uint64_t seed, const char *string) {
    return hash_bytes(seed, string, string ? strlen(string) : 0);
}

uint32_t *find_first_equals(const void *keys, size_t size, uint32_t count) {
    size_t capacity = 2;
    while (capacity < 2 * (size_t)count) capacity *= 2;
    uint32_t *slots = array_new(capacity, sizeof *slots); /* index + 1 */
    uint32_t *firsts = slots ? array_new(count, sizeof *firsts) : NULL;
    const uint8_t *bytes = keys;
    for (uint32_t i = 0; firsts && i < count; i++) {
        size_t at = hash_bytes(0, bytes + i * size, size) & (capacity - 1);
        while (slots[at] && memcmp(bytes + (slots[at] - 1) * size, bytes + i * size, size) != 0) {
            at = (at + 1) & (capacity - 1);
        }
        if (!slots[at]) slots[at] = i + 1;
        firsts[i] = slots[at] - 1;
    }
    free(slots);
    return firsts;
}
