#include "base/id_map.h"

#include <stdlib.h>
#include <string.h>

static uint32_t home_of(const id_map *map, uint64_t key) {
    return (uint32_t)((key * 0x9e3779b97f4a7c15ULL) >> 32U) & (map->capacity - 1);
}

/* The entry that has the key, or the free one where it belongs. */
static id_entry *probe(const id_map *map, uint64_t key) {
    uint32_t at = home_of(map, key);
    while (map->entries[at].key && map->entries[at].key != key) at = (at + 1) & (map->capacity - 1);
    return &map->entries[at];
}

void *id_map_find(const id_map *map, uint64_t key) {
    return map->count ? probe(map, key)->value : NULL;
}

static bool grow(id_map *map) {
    if (map->capacity > UINT32_MAX / 2) return false;
    id_map larger = {.count = map->count, .capacity = map->capacity ? map->capacity * 2 : 64};
    larger.entries = calloc(larger.capacity, sizeof *larger.entries);
    if (!larger.entries) return false;
    for (uint32_t i = 0; i < map->capacity; i++) {
        if (map->entries[i].key) *probe(&larger, map->entries[i].key) = map->entries[i];
    }
    free(map->entries);
    *map = larger;
    return true;
}

bool id_map_add(id_map *map, uint64_t key, void *value) {
    if (map->count >= map->capacity / 2 && !grow(map)) return false;
    *probe(map, key) = (id_entry){key, value};
    map->count++;
    return true;
}

void *id_map_find_or_add(id_map *map, uint64_t key, size_t size) {
    void *value = id_map_find(map, key);
    if (value) return value;
    value = calloc(1, size);
    if (value && id_map_add(map, key, value)) return value;
    free(value);
    return NULL;
}

/* Closes the gap by putting back the entries that follow it. */
static void remove_at(id_map *map, uint32_t gap) {
    const uint32_t mask = map->capacity - 1;
    map->entries[gap] = (id_entry){0};
    map->count--;
    for (uint32_t at = (gap + 1) & mask; map->entries[at].key; at = (at + 1) & mask) {
        const id_entry moved = map->entries[at];
        map->entries[at] = (id_entry){0};
        *probe(map, moved.key) = moved;
    }
}

void id_map_remove_if(id_map *map, bool (*drop)(void *user, void *value), void *user) {
    for (uint32_t i = 0; i < map->capacity; i++) {
        while (map->entries[i].key && drop(user, map->entries[i].value)) remove_at(map, i);
    }
}

void id_map_clear(id_map *map) {
    if (map->count) memset(map->entries, 0, map->capacity * sizeof *map->entries);
    map->count = 0;
}

void id_map_free(id_map *map) {
    free(map->entries);
    *map = (id_map){0};
}
