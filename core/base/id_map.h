/* A hash table from non-zero 64-bit keys to pointers. Start from {0}. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct id_entry {
    uint64_t key; /* 0 where free */
    void *value;
} id_entry;

typedef struct id_map {
    id_entry *entries;
    uint32_t count, capacity;
} id_map;

/* NULL if absent. */
void *id_map_find(const id_map *map, uint64_t key);

/* The key must be new. False if out of memory. */
bool id_map_add(id_map *map, uint64_t key, void *value);

/* If the key is new, adds `size` zeroed bytes from calloc under it. NULL if out of memory. */
void *id_map_find_or_add(id_map *map, uint64_t key, size_t size);

/* Removes each entry for which `drop` returns true; it may free that value. It can be asked twice
 * about an entry that it keeps. */
void id_map_remove_if(id_map *map, bool (*drop)(void *user, void *value), void *user);

/* Empties the table and keeps its memory. */
void id_map_clear(id_map *map);
void id_map_free(id_map *map);
