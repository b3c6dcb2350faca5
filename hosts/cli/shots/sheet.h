/* Lays pictures of one size out in a grid, each with a caption under it. */
#pragma once

#include <lightwarp/image.h>

typedef struct sheet_tile {
    lw_image picture;
    const char *title;
    const char *note; /* Dimmer, after the title where there is room. May be NULL. */
} sheet_tile;

/* Refuses a kind of file that a sheet cannot be. */
lw_result sheet_check_path(const char *path, lw_error *err);

/* count is at least 1. */
lw_result sheet_save(const sheet_tile *tiles, uint32_t count, const char *path, lw_error *err);
