/* 64-bit hashes (XXH3), the same on every run. Chain them through the seed. */
#pragma once

#include <stddef.h>
#include <stdint.h>

uint64_t hash_bytes(uint64_t seed, const void *bytes, size_t size);

/* NULL hashes as the empty string. */
uint64_t hash_text(uint64_t seed, const char *string);
