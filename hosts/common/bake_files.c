#include "common/bake_files.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "common/failure.h"

/* The XDG specification has a relative path ignored. */
bool cache_folder(char out[PATH_MAX]) {
    const char *cache = getenv("XDG_CACHE_HOME");
    if (cache && cache[0] == '/') return snprintf(out, PATH_MAX, "%s/lightwarp", cache) < PATH_MAX;
    const char *home = getenv("HOME");
    return home && home[0] == '/' &&
           snprintf(out, PATH_MAX, "%s/.cache/lightwarp", home) < PATH_MAX;
}

/* A failure shows when the file is written. */
static void make_folders_for(char *path) {
    for (char *slash = strchr(path + 1, '/'); slash; slash = strchr(slash + 1, '/')) {
        *slash = 0;
        mkdir(path, 0700);
        *slash = '/';
    }
}

/* The name has the release, whose baker may be better; the hashes in the file tell the rest. */
static bool demo_home(char out[PATH_MAX]) {
    char folder[PATH_MAX];
    if (!cache_folder(folder) ||
        snprintf(out, PATH_MAX, "%s/demo-%s.lwbake", folder, lw_version()) >= PATH_MAX)
        return false;
    make_folders_for(out);
    return true;
}

static bool home_beside(const char *scene_path, char out[PATH_MAX]) {
    const char *slash = strrchr(scene_path, '/');
    const char *name = slash ? slash + 1 : scene_path;
    const char *dot = strrchr(name, '.');
    /* A scene that is itself named .lwbake must not be written over. */
    const bool replace = dot && dot != name && strcmp(dot, ".lwbake") != 0;
    const size_t stem = replace ? (size_t)(dot - scene_path) : strlen(scene_path);
    return snprintf(out, PATH_MAX, "%.*s.lwbake", (int)stem, scene_path) < PATH_MAX;
}

void bake_home(const char *scene_path, char out[PATH_MAX]) {
    if (!(scene_path ? home_beside(scene_path, out) : demo_home(out))) out[0] = 0;
}

/* A bake is valid whatever its samples, but the demo should have the ones that it asks for. */
static bool load_demo_bake(lw_scene *scene, const char *path) {
    lw_bake_desc settings = lw_bake_defaults();
    lw_bake_info info = {.struct_size = sizeof info};
    if (lw_scene_load_bake(scene, path, NULL) == LW_OK &&
        lw_scene_get_bake_settings(scene, &settings, NULL) == LW_OK &&
        lw_scene_get_bake_info(scene, &info, NULL) == LW_OK && info.samples >= settings.samples)
        return true;
    lw_scene_clear_bake(scene);
    return false;
}

lw_result find_bake(lw_scene *scene, const char *scene_path, const char *choice, bake_search *out,
                    lw_error *err) {
    *out = (bake_search){0};
    if (choice && strcmp(choice, "none") == 0) return LW_OK;
    char home[PATH_MAX] = "";
    if (!choice) bake_home(scene_path, home);
    const char *path = choice ? choice : home;
    if (!choice && !scene_path) {
        out->demo_needs_bake = !load_demo_bake(scene, path);
        if (out->demo_needs_bake) return LW_OK;
    } else if (!choice && access(path, F_OK) != 0) {
        if (!lw_scene_base(scene)) return LW_OK;
        /* A look that was tuned on the demo shares its bake, unless it changes the light. */
        if (!demo_home(home) || !load_demo_bake(scene, home)) {
            snprintf(out->warning, sizeof out->warning,
                     "%s: the demo has no bake that fits it, so bake it", scene_path);
            return LW_OK;
        }
    } else {
        lw_error cause;
        const lw_result result = lw_scene_load_bake(scene, path, &cause);
        if (result != LW_OK && choice && result != LW_ERR_STALE)
            return FAILURE(err, result, "%s", cause.message);
        if (result != LW_OK) {
            snprintf(out->warning, sizeof out->warning, "%s; it is not used, so bake again",
                     cause.message);
            return LW_OK;
        }
    }
    snprintf(out->loaded, sizeof out->loaded, "%s", path);
    return LW_OK;
}

void describe_progress(const lw_progress *progress, char *out, size_t size) {
    char left[32] = "";
    if (progress->seconds_left >= 0) {
        const int seconds = (int)ceilf(fminf(progress->seconds_left, 1e7f));
        snprintf(left, sizeof left, ", %d:%02d left", seconds / 60, seconds % 60);
    }
    snprintf(out, size, "%d%%, %s%s", (int)(100 * progress->done), progress->stage, left);
}
