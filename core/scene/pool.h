/* The tables that turn ids into a scene's things. */
#pragma once

#include "base/array.h"
#include "base/context.h"

/* The first member of everything that has an id. */
typedef struct item {
    uint64_t id;
    uint64_t revision; /* a context stamp, renewed by every change */
    uint32_t slot;     /* its place in the pool: small and dense, for side tables */
    uint32_t users;    /* references from elsewhere in the scene */
    bool bundled;      /* it came with a model that owns its assets */
    bool loaded;       /* its name is the file or the preset that it was made from */
    uint32_t entry; /* where the scene file has it: see formats/scene/read/read.h. 0 for nowhere. */
    char *name;     /* never NULL */
} item;

/* For a message: its kind and its name, or its number if it has none. */
void item_describe(const item *entry, const char *kind, char *out, size_t size);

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

/* The id of the next item in slot order, or 0. `previous` may be 0, or destroyed. */
uint64_t pool_next(const pool *items, uint64_t previous);

/* A zeroed struct of `size` bytes that starts with an item, in no pool. NULL if out of memory. */
void *item_new(size_t size, const char *name);
void item_free(item *the_item); /* NULL is allowed */

/* Gives the item its id, slot and revision. */
lw_result pool_add(pool *items, lw_context *context, item *the_item, lw_error *err);

/* Gives the items slots from 0 in the order of `all`, which lists each once. Their ids change. */
void pool_reorder(pool *items, item *const *all, uint32_t count);

/* Frees its slot, but not the item. */
void pool_remove(pool *items, const item *the_item);

/* Calls `destroy` with each item, and frees the tables. */
void pool_free(pool *items, void (*destroy)(void *entry));
