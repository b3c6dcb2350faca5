/* Guillotine packing, tallest tile first, each into the narrowest free space that holds it. Since
 * tiles only get shorter, a space that is tall enough stays so, and finding one is a look-up by
 * width. A skyline packer would walk its whole outline for each of a million tiles. */
#include <stdlib.h>

#include "bake/unwrap/private.h"
#include "base/array.h"

enum { LEAST_TILE = 1 + 2 * GUTTER };

typedef struct space {
    tile area;
    uint32_t next; /* in its list; 0 ends it */
} space;

typedef struct packer {
    tile *tiles;
    const sort_item *order;
    uint32_t count, limit;
    space *spaces; /* from 1: each tile adds at most two offcuts */
    uint32_t space_count;
    uint32_t *ready;      /* by width: lists of spaces at least as tall as `level` */
    uint64_t *ready_bits; /* which of those have any */
    uint32_t *waiting;    /* by height: lists of the others */
    uint32_t level;
} packer;

typedef struct pages {
    uint32_t width, height, count;
} pages;

static void file_space(packer *work, uint32_t index) {
    const tile *area = &work->spaces[index].area;
    uint32_t *list = &work->waiting[area->height];
    if (area->height >= work->level) {
        list = &work->ready[area->width];
        work->ready_bits[area->width / 64] |= 1ULL << area->width % 64;
    }
    work->spaces[index].next = *list;
    *list = index;
}

static void add_space(packer *work, tile area) {
    if (area.width < LEAST_TILE || area.height < LEAST_TILE) return;
    work->spaces[++work->space_count].area = area;
    file_space(work, work->space_count);
}

static void lower_level(packer *work, uint32_t height) {
    while (work->level > height) {
        uint32_t *list = &work->waiting[--work->level];
        while (*list) {
            const uint32_t index = *list;
            *list = work->spaces[index].next;
            file_space(work, index);
        }
    }
}

static bool take_space(packer *work, uint32_t width, tile *out) {
    while (width <= work->limit && !work->ready[width]) {
        const bool rest_of_word_empty = work->ready_bits[width / 64] >> width % 64 == 0;
        width += rest_of_word_empty ? 64 - width % 64 : 1;
    }
    if (width > work->limit) return false;
    const space *found = &work->spaces[work->ready[width]];
    work->ready[width] = found->next;
    if (!found->next) work->ready_bits[width / 64] &= ~(1ULL << width % 64);
    *out = found->area;
    return true;
}

/* Gives the pages that were used, cropped to their content. */
static pages pack_into(packer *work, uint32_t width, uint32_t height) {
    memset(work->ready, 0, (work->limit + 1) * sizeof *work->ready);
    memset(work->waiting, 0, (work->limit + 1) * sizeof *work->waiting);
    memset(work->ready_bits, 0, (work->limit / 64 + 1) * sizeof *work->ready_bits);
    work->space_count = 0;
    work->level = work->limit;
    pages used = {0};
    for (uint32_t i = 0; i < work->count; i++) {
        tile *item = &work->tiles[work->order[i].index];
        lower_level(work, item->height);
        tile room;
        if (!take_space(work, item->width, &room)) room = (tile){width, height, 0, 0, used.count++};
        *item = (tile){item->width, item->height, room.x, room.y, room.page};
        const uint32_t right = room.x + item->width;
        const uint32_t top = room.y + item->height;
        add_space(work, (tile){room.width, room.height - item->height, room.x, top, room.page});
        add_space(work, (tile){room.width - item->width, item->height, right, room.y, room.page});
        if (right > used.width) used.width = right;
        if (top > used.height) used.height = top;
    }
    return used;
}

/* Finds how few pages will do, then the smallest size at which that many still do. */
static pages pack_tightly(packer *work) {
    double area = 0.0;
    double widest = 0.0;
    for (uint32_t i = 0; i < work->count; i++) {
        area += (double)work->tiles[i].width * work->tiles[i].height;
        widest = fmax(widest, work->tiles[i].width);
    }
    const double tallest = work->tiles[work->order[0].index].height;
    const double limit = work->limit;
    const uint32_t fewest = pack_into(work, work->limit, work->limit).count;
    for (double page_area = area / fewest;;) {
        page_area *= 1.03;
        const double width = fmin(fmax(ceil(sqrt(page_area)), widest), limit);
        const double height = fmin(fmax(ceil(page_area / width), tallest), limit);
        const pages used = pack_into(work, (uint32_t)width, (uint32_t)height);
        if (used.count <= fewest) return used;
    }
}

bool pack_tiles(tile *tiles, uint32_t count, uint32_t page_limit, luxel_atlas *out) {
    sort_item *order = array_new(count, sizeof *order);
    packer work = {.tiles = tiles,
                   .order = order,
                   .count = count,
                   .limit = page_limit,
                   .spaces = array_new(2 * (size_t)count + 1, sizeof(space)),
                   .ready = array_new(page_limit + 1, sizeof(uint32_t)),
                   .ready_bits = array_new(page_limit / 64 + 1, sizeof(uint64_t)),
                   .waiting = array_new(page_limit + 1, sizeof(uint32_t))};
    const bool ok = order && work.spaces && work.ready && work.ready_bits && work.waiting;
    if (ok) {
        for (uint32_t i = 0; i < count; i++) {
            order[i] = (sort_item){~((uint64_t)tiles[i].height << 32U | tiles[i].width), i};
        }
        sort_items(order, count);
        const pages used = count ? pack_tightly(&work) : (pages){1, 1, 1};
        out->width = used.width;
        out->height = used.height;
        out->page_count = used.count;
    }
    free(work.waiting);
    free(work.ready_bits);
    free(work.ready);
    free(work.spaces);
    free(order);
    return ok;
}
