#include <errno.h>
#include <limits.h>
#include <stdio.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

#include "cli/plugin/commands.h"
#include "cli/runtime/process.h"
#include "common/failure.h"

#include "plugin.c.in.h"
#include "plugin.json.in.h"
#include "post.glsl.h"
#include "project.cmake.in.h"
#include "readme.md.in.h"
#include "shading.glsl.h"

enum { LONGEST_ID = 48 };

typedef struct blank {
    const char *mark, *text;
} blank;

typedef struct project_file {
    const char *stem, *ending, *content;
} project_file;

/* The last part of the path, and the same with underscores for hyphens. False if it is no id. */
static bool name_of(const char *path, char name[LONGEST_ID + 1], char id[LONGEST_ID + 1]) {
    size_t end = strlen(path);
    while (end > 0 && path[end - 1] == '/') end--;
    size_t start = end;
    while (start > 0 && path[start - 1] != '/') start--;
    if (end - start > LONGEST_ID) return false;
    snprintf(name, LONGEST_ID + 1, "%.*s", (int)(end - start), path + start);
    memcpy(id, name, LONGEST_ID + 1);
    for (char *at = id; (at = strchr(at, '-'));) *at = '_';
    return *id >= 'a' && *id <= 'z' && !id[strspn(id, "abcdefghijklmnopqrstuvwxyz0123456789_")] &&
           !strstr(id, "__") && id[strlen(id) - 1] != '_';
}

static lw_result check(const cli_options *options, lw_error *err) {
    char name[LONGEST_ID + 1] = "";
    char id[LONGEST_ID + 1];
    if (name_of(options->operand, name, id)) return LW_OK;
    return FAILURE(err, LW_ERR_ARGUMENT,
                   "NAME must start with a letter, and be up to %d lower-case letters and digits, "
                   "with single underscores or hyphens between them",
                   LONGEST_ID);
}

static bool write_filled(const char *path, const char *content, const blank *blanks) {
    FILE *file = fopen(path, "w");
    if (!file) return false;
    while (*content) {
        const blank *found = blanks;
        while (found->mark && strncmp(content, found->mark, strlen(found->mark)) != 0) found++;
        if (found->mark)
            fputs(found->text, file);
        else
            fputc(*content, file);
        content += found->mark ? strlen(found->mark) : 1;
    }
    const bool written = !ferror(file);
    return fclose(file) == 0 && written;
}

static void path_of(char path[PATH_MAX], const char *folder, const project_file *file) {
    snprintf(path, PATH_MAX, "%s/%s%s", folder, file->stem, file->ending);
}

/* The folder must be new, so that nothing of the user's is overwritten. */
static lw_result write_project(const char *folder, const project_file *files, uint32_t count,
                               const blank *blanks, lw_error *err) {
    if (mkdir(folder, 0777) != 0)
        return FAILURE(err, LW_ERR_FILE, "%s: %s", folder, strerror(errno));
    char path[PATH_MAX];
    for (uint32_t i = 0; i < count; i++) {
        path_of(path, folder, &files[i]);
        if (write_filled(path, files[i].content, blanks)) continue;
        failure_describe(err, LW_ERR_FILE, "%s: %s", path, strerror(errno));
        for (uint32_t k = 0; k <= i; k++) {
            path_of(path, folder, &files[k]);
            unlink(path);
        }
        rmdir(folder);
        return LW_ERR_FILE;
    }
    return LW_OK;
}

static lw_result run(const cli_options *options, lw_error *err) {
    char name[LONGEST_ID + 1] = "";
    char id[LONGEST_ID + 1] = "";
    name_of(options->operand, name, id);
    const bool post = options->post_plugin;
    const bool compiled = !(options->given & OPTION(NO_COMPILER));
    char library[LONGEST_ID + 16];
    snprintf(library, sizeof library, "build/%s.so", name);
    char prefix[PATH_MAX];
    process_prefix(prefix);
    const blank blanks[] = {
        {"@PREFIX@", prefix},
        {"@NAME@", name},
        {"@ID@", id},
        {"@KIND@", post ? "post" : "shading"},
        {"@DESC@", post ? "lw_effect_desc" : "lw_shading_desc"},
        {"@ADD@", post ? "add_effect" : "add_shading"},
        {"@C_FIELDS@", post ? ".place = LW_PLACE_DISPLAY,\n        .glsl"
                            : ".terms = (const char *const[]){\"direct\", \"indirect\", NULL},\n   "
                              "     .fragment"},
        {"@JSON_FIELDS@", post ? "" : "\n  \"terms\": [\"direct\", \"indirect\"],"},
        {"@BUILD@", compiled ? "cmake -S . -B build && cmake --build build\n" : ""},
        {"@FOLDER@", compiled ? "build" : "."},
        {"@PLUGIN@", compiled ? library : "."},
        {"@WHAT@", compiled ? library : "this folder"},
        {NULL}};
    const project_file files[] = {{id, ".glsl", post ? post_glsl : shading_glsl},
                                  {"README", ".md", readme_md_in},
                                  compiled ? (project_file){id, ".c", plugin_c_in}
                                           : (project_file){"plugin", ".json", plugin_json_in},
                                  {"CMakeLists", ".txt", project_cmake_in}};
    const lw_result result = write_project(options->operand, files, compiled ? 4 : 3, blanks, err);
    if (result == LW_OK) printf("Wrote %s; its README.md says what to run.\n", options->operand);
    return result;
}

const cli_command plugin_new_command = {
    .name = "plugin new",
    .summary = "write a working plugin project",
    .details = "Makes the folder NAME, with a small shading model or post effect to start from.\n"
               "Its CMake build gives NAME.so; with --no-compiler there is nothing to build.",
    .syntax = {"NAME", OPTION(KIND) | OPTION(NO_COMPILER), .needs_operand = true},
    .check = check,
    .run = run,
};
