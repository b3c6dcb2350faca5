/* Writing little-endian binary files into memory. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Start from {0}, and free `bytes` at the end. Running out of memory sets `failed`, and later calls
 * do nothing, so one check at the end is enough. */
typedef struct bytes_out {
    uint8_t *bytes;
    size_t size, capacity;
    bool failed;
} bytes_out;

void put_bytes(bytes_out *out, const void *bytes, size_t size);

/* 32-bit integers or floats. */
void put_words(bytes_out *out, const void *words, size_t count);
void put_u32(bytes_out *out, uint32_t number);
void put_u64(bytes_out *out, uint64_t number);

/* Up to a multiple of four bytes. */
void put_padding(bytes_out *out, uint8_t filler);

/* Overwrites eight bytes that were put earlier. */
void patch_u64(bytes_out *out, size_t offset, uint64_t number);
