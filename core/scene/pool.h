/* The tables that turn ids into a scene's things. */
#pragma once

#include "base/array.h"
#include "base/context.h"

/* The first member of everything that has an id. */
typedef struct item {
    uint64_t id;
    uint64_t revision; /* a context stamp, renewed by every change */
    uint32_t slot;     /* its place in the pool: small and dense, for side tables */
    char *name;        /* never NULL */
} item;

/* Each item is an allocation of its own, so pointers to it stay good. */
typedef struct pool {
    ARRAY(item *) slots; /* NULL where free */
    ARRAY(uint32_t) free_slots;
} pool;

/* NULL for 0 and for a stale id. */
void *pool_find(const pool *items, uint64_t id);

/* NULL for a free slot. */
static inline void *pool_at(const pool *items, uint32_t slot) {
    return items->slots.items[slot];
}
