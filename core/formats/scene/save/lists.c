/* Matches the entries of a list in the draft with the things in the scene. */
#include <stdlib.h>

#include "formats/scene/save/private.h"

typedef struct ranked_item {
    uint64_t rank;
    const item *held;
} ranked_item;

static int by_rank(const void *a, const void *b) {
    const uint64_t first = ((const ranked_item *)a)->rank;
    const uint64_t second = ((const ranked_item *)b)->rank;
    return (first > second) - (first < second);
}

json_node *entry_for(const json_node *members, const list_kind *kind, const item *saved) {
    const json_node *list = node_find(members, kind->key);
    const uint32_t position = saved->entry - kind->first_entry;
    return list && position < list->count ? list->items[position] : NULL;
}

static bool changes_base_object(const list_kind *kind, const json_node *entry) {
    return text_equal(kind->key, "objects") && !node_find(entry, "file");
}

void write_list(scene_writer *writer, json_node *members, const list_kind *kind,
                const pool *items) {
    json_node *list = node_find(members, kind->key);
    const uint32_t stated = list ? list->count : 0;
    ranked_item *order = draft_allocate(&writer->draft, items->slots.count, sizeof *order);
    json_node **entries = (json_node **)draft_allocate(
        &writer->draft, (size_t)items->slots.count + stated, sizeof(json_node *));
    if (!order || !entries) return;
    uint32_t count = 0;
    for (uint32_t slot = 0; slot < items->slots.count; slot++) {
        const item *each = pool_at(items, slot);
        if (each && (!kind->holds || kind->holds(each)))
            order[count++] = (ranked_item){kind->rank ? kind->rank(each) : slot, each};
    }
    if (!list && count == 0) return;
    qsort(order, count, sizeof *order, by_rank);
    for (uint32_t i = 0; i < count; i++) entries[i] = entry_for(members, kind, order[i].held);

    /* Entries that stand for no item of their own keep their places, as far as there are any. */
    uint32_t total = count;
    for (uint32_t i = 0; i < stated; i++) {
        if (!changes_base_object(kind, list->items[i])) continue;
        uint32_t at = total++;
        for (; at > i; at--) entries[at] = entries[at - 1];
        entries[at] = list->items[i];
        entries[at]->tag = BASE_ENTRY;
    }
    if (!list) {
        list = node_member(members, kind->key);
        node_clear(list, LW_JSON_ARRAY);
    }
    node_set_items(list, entries, total);
    for (uint32_t i = 0; i < total && !writer->draft.failed; i++) {
        if (entries[i]->tag == BASE_ENTRY) continue;
        const item *held = order++->held;
        entries[i]->tag = held->id;
        if (entries[i]->type != LW_JSON_NULL) continue;
        node_clear(entries[i], LW_JSON_OBJECT);
        kind->start(writer, entries[i], held);
    }
}

bool replaces_base(scene_writer *writer, const list_kind *kind, const item *saved) {
    if (saved->entry) return false;
    node_clear(node_member(writer->draft.root, kind->key), LW_JSON_ARRAY);
    return true;
}
