/* Where bakes are kept, and finding a scene's. */
#pragma once

#include <lightwarp/lightwarp.h>
#include <limits.h>

/* The user's cache folder for Lightwarp, which may not exist yet. False if there is none. */
bool cache_folder(char out[PATH_MAX]);

/* Where a scene's bake belongs: its name with the extension .lwbake or, for the demo (NULL), in
 * the cache folder, which is made. Empty if there is no such place. */
void bake_home(const char *scene_path, char out[PATH_MAX]);

typedef struct bake_search {
    char loaded[PATH_MAX];              /* The file in use; empty if none is. */
    char warning[2 * sizeof(lw_error)]; /* Why one was passed over; empty if none was. */
    bool demo_needs_bake;
} bake_search;

/* Gives the scene its bake, if it has a good one. `choice` is a file, "none", or NULL to look in
 * the bake's home. The only failure is a chosen file that is missing or damaged. */
lw_result find_bake(lw_scene *scene, const char *scene_path, const char *choice, bake_search *out,
                    lw_error *err);

/* Such as "42%, bouncing light, 1:05 left". */
void describe_progress(const lw_progress *progress, char *out, size_t size);
