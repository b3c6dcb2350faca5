/* Growing arrays, and checked allocation. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* Start from {0}; free(array.items) at the end. */
#define ARRAY(type)                                                                                \
    struct {                                                                                       \
        type *items; /* NOLINT(bugprone-macro-parentheses): a type */                              \
        uint32_t count, capacity;                                                                  \
    }

/* Makes room for `wanted` items; new room is zeroed. False if out of memory, with nothing lost. */
#define ARRAY_RESERVE(array, wanted)                                                               \
    array_reserve(                                                                                 \
        &(array)->items, &(array)->capacity, (wanted),                                             \
        sizeof *(array)->items) /* NOLINT(bugprone-sizeof-expression): may be pointers */

#define ARRAY_PUSH(array, ...)                                                                     \
    (ARRAY_RESERVE((array), (size_t)(array)->count + 1) &&                                         \
     ((array)->items[(array)->count++] = (__VA_ARGS__), true))

bool array_reserve(void *items_pointer, uint32_t *capacity, size_t wanted, size_t item_size);

/* calloc, but NULL means only failure: no items is a valid request. */
void *array_new(size_t count, size_t item_size);

/* A malloc'ed copy. NULL for NULL, or if out of memory. */
void *array_copy(const void *items, size_t count, size_t item_size);
