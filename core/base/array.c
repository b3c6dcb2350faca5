#include "base/array.h"

#include <stdlib.h>
#include <string.h>

bool array_reserve(void *items_pointer, uint32_t *capacity, size_t wanted, size_t item_size) {
    if (wanted <= *capacity) return true;
    size_t grown = *capacity ? (size_t)*capacity * 2 : 4;
    if (grown < wanted || grown > UINT32_MAX) grown = wanted;
    if (grown > UINT32_MAX || grown > PTRDIFF_MAX / item_size) return false;

    char *items = NULL;
    memcpy(&items, items_pointer, sizeof items);
    items = realloc(items, grown * item_size);
    if (!items) return false;
    memset(items + *capacity * item_size, 0, (grown - *capacity) * item_size);
    memcpy(items_pointer, &items, sizeof items);
    *capacity = (uint32_t)grown;
    return true;
}

void *array_new(size_t count, size_t item_size) {
    if (count == 0 || item_size == 0) return calloc(1, 1);
    return count > PTRDIFF_MAX / item_size ? NULL : calloc(count, item_size);
}

void *array_copy(const void *items, size_t count, size_t item_size) {
    if (!items || (item_size && count > PTRDIFF_MAX / item_size)) return NULL;
    const size_t size = count * item_size;
    void *copy = malloc(size ? size : 1);
    return copy ? memcpy(copy, items, size) : NULL;
}
