/* 64-bit hashes (XXH3), the same on every run. Chain them through the seed. */
#pragma once

#include <stddef.h>
#include <stdint.h>

uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t size);

/* NULL hashes as the empty string. */
uint64_t hash_text(uint64_t seed, const char *string);

/* For each of `count` keys of `size` bytes, the first one that equals it. NULL if out of memory. */
uint32_t *find_first_equals(const void *keys, size_t size, uint32_t count);
