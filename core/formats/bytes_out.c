#include "formats/bytes_out.h"

#include <stdlib.h>
#include <string.h>

/* NULL after a failure, or for no bytes. */
static uint8_t *extend(bytes_out *out, size_t size) {
    if (out->failed || size == 0) return NULL;
    if (size > out->capacity - out->size) {
        const size_t capacity = out->size + out->size / 4 + size + 256;
        uint8_t *grown = realloc(out->bytes, capacity);
        out->failed = !grown;
        if (!grown) return NULL;
        out->bytes = grown;
        out->capacity = capacity;
    }
    out->size += size;
    return out->bytes + out->size - size;
}

static void store(uint8_t *to, uint64_t number, size_t size) {
    for (size_t i = 0; i < size; i++) to[i] = (uint8_t)(number >> 8 * i);
}

void put_bytes(bytes_out *out, const void *bytes, size_t size) {
    uint8_t *to = extend(out, size);
    if (to) memcpy(to, bytes, size);
}

void put_words(bytes_out *out, const void *words, size_t count) {
    uint8_t *to = extend(out, 4 * count);
    for (size_t i = 0; to && i < count; i++) {
        uint32_t word = 0;
        memcpy(&word, (const uint8_t *)words + 4 * i, 4);
        store(to + 4 * i, word, 4);
    }
}

void put_u32(bytes_out *out, uint32_t number) {
    put_words(out, &number, 1);
}

void put_u64(bytes_out *out, uint64_t number) {
    uint8_t *to = extend(out, 8);
    if (to) store(to, number, 8);
}

void put_padding(bytes_out *out, uint8_t filler) {
    put_bytes(out, (const uint8_t[]){filler, filler, filler}, (4 - out->size % 4) % 4);
}

void patch_u64(bytes_out *out, size_t offset, uint64_t number) {
    if (!out->failed) store(out->bytes + offset, number, 8);
}
