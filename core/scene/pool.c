#include "scene/pool.h"

#include <stdlib.h>

#include "base/text.h"

/* An id is a serial number above a slot. Its top bit is set, so it equals no context stamp. */
#define SLOT_BITS 26U
#define SLOT_LIMIT (UINT32_C(1) << SLOT_BITS)
#define ID_MARK (UINT64_C(1) << 63U)

static uint32_t slot_of(uint64_t id) {
    return (uint32_t)(id % SLOT_LIMIT);
}

void *pool_find(const pool *items, uint64_t id) {
    item *the_item = slot_of(id) < items->slots.count ? pool_at(items, slot_of(id)) : NULL;
    return the_item && the_item->id == id ? the_item : NULL;
}

uint64_t pool_next(const pool *items, uint64_t previous) {
    for (uint32_t slot = previous ? slot_of(previous) + 1 : 0; slot < items->slots.count; slot++) {
        const item *the_item = pool_at(items, slot);
        if (the_item) return the_item->id;
    }
    return 0;
}

void *item_new(size_t size, const char *name) {
    item *the_item = calloc(1, size);
    if (!the_item) return NULL;
    the_item->name = text_copy(name ? name : "");
    if (the_item->name) return the_item;
    free(the_item);
    return NULL;
}

void item_free(item *the_item) {
    if (the_item) free(the_item->name);
    free(the_item);
}

lw_result pool_add(pool *items, lw_context *context, item *the_item, lw_error *err) {
    if (items->free_slots.count > 0) {
        the_item->slot = items->free_slots.items[--items->free_slots.count];
    } else {
        const size_t wanted = (size_t)items->slots.count + 1;
        if (wanted > SLOT_LIMIT) {
            return FAIL(err, LW_ERR_MEMORY, "a scene holds at most %u of a kind", SLOT_LIMIT);
        }
        /* Room in the free list now means that removal cannot fail. */
        if (!ARRAY_RESERVE(&items->free_slots, wanted) || !ARRAY_RESERVE(&items->slots, wanted)) {
            return FAIL_MEMORY(err);
        }
        the_item->slot = items->slots.count++;
    }
    the_item->id = ID_MARK | ++context->item_count << SLOT_BITS | the_item->slot;
    the_item->revision = context_stamp(context);
    items->slots.items[the_item->slot] = the_item;
    return LW_OK;
}

void pool_reorder(pool *items, item *const *all, uint32_t count) {
    for (uint32_t slot = 0; slot < count; slot++) {
        all[slot]->id += (uint64_t)slot - all[slot]->slot;
        all[slot]->slot = slot;
        items->slots.items[slot] = all[slot];
    }
    items->slots.count = count;
    items->free_slots.count = 0;
}

void pool_remove(pool *items, const item *the_item) {
    items->slots.items[the_item->slot] = NULL;
    items->free_slots.items[items->free_slots.count++] = the_item->slot;
}

void pool_free(pool *items, void (*destroy)(void *entry)) {
    for (uint32_t slot = 0; slot < items->slots.count; slot++) {
        if (pool_at(items, slot)) destroy(pool_at(items, slot));
    }
    free(items->slots.items);
    free(items->free_slots.items);
    *items = (pool){0};
}

void item_describe(const item *entry, const char *kind, char *out, size_t size) {
    if (*entry->name)
        text_format(out, size, "%s \"%s\"", kind, entry->name);
    else
        text_format(out, size, "unnamed %s %u", kind, entry->slot);
}
