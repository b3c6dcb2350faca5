/* Paths, as seen from the folder of the new file. */
#include <stdlib.h>

#include "base/file.h"
#include "formats/lut/lut.h"
#include "formats/scene/save/private.h"

/* NULL if the first `length` bytes of the path name nothing. */
static const char *resolved(json_draft *draft, const char *path, size_t length) {
    char *absolute =
        os_absolute_path(length ? draft_format(draft, "%.*s", (int)length, path) : ".");
    const char *kept =
        absolute ? draft_format(draft, "%s%s", absolute, absolute[1] ? "/" : "") : NULL;
    free(absolute);
    return kept;
}

/* With its slash; 0 for the current folder. */
static size_t folder_length(const char *path, size_t length) {
    while (length > 0 && path[length - 1] != '/') length--;
    return length;
}

const char *folder_of(json_draft *draft, const char *path) {
    return resolved(draft, path, folder_length(path, strlen(path)));
}

/* As much of it as exists is resolved, but for the file itself, which may be a link. */
static const char *absolute_path(json_draft *draft, const char *path) {
    for (size_t length = folder_length(path, strlen(path));;
         length = folder_length(path, length - 1)) {
        const char *folder = resolved(draft, path, length);
        if (folder) return draft_format(draft, "%s%s", folder, path + length);
        if (length == 0) return path;
    }
}

const char *reference_to(scene_writer *writer, const char *path) {
    const char *absolute = absolute_path(&writer->draft, path);
    size_t shared = 0;
    while (absolute[shared] && absolute[shared] == writer->folder[shared]) shared++;
    shared = folder_length(absolute, shared);
    /* Folders with only the root in common will not be moved together. */
    if (shared <= 1) return absolute;
    const char *reference = absolute + shared;
    for (const char *at = writer->folder + shared; *at; at++) {
        if (*at == '/') reference = draft_format(&writer->draft, "../%s", reference);
    }
    return reference;
}

static bool is_among(const char *word, const char *const *words) {
    while (*words && !text_equal(word, *words)) words++;
    return *words != NULL;
}

/* No schema says which parameters of a missing plugin are files, so their values must tell. */
static bool is_path(const lw_context *context, const json_node *value, const char *found) {
    static const char *const paths[] = {"file", "image", "profile", "vmt", "table", "lut", NULL};
    static const char *const names[] = {"name",    "animation", "probe",  "material",
                                        "shading", "id",        "effect", NULL};
    static const char *const extensions[] = {".png", ".jpg", ".jpeg", ".tga",  ".bmp", ".hdr",
                                             ".exr", ".pfm", ".vtf",  ".cube", ".raw", ".json"};
    if (!value->key || is_among(value->key, names) || lut_is_preset(value->string)) return false;
    if (is_among(value->key, paths)) return true;
    for (uint32_t i = 0; i < LW_COUNT(extensions); i++) {
        if (path_has_extension(value->string, extensions[i]) &&
            (!strchr(value->string, ' ') || path_has_extension(value->key, "_texture")))
            return true;
    }
    return strpbrk(value->string, "./") && file_exists(context, found);
}

static void rebase(scene_writer *writer,
                   json_node *value) { /* NOLINT(misc-no-recursion): json_parse bounds the depth */
    for (uint32_t i = 0; i < value->count; i++) rebase(writer, value->items[i]);
    if (!value->string || strchr("/\\", *value->string)) return;
    char *found = path_resolve(writer->scene->context, writer->scene->source.path, value->string);
    writer->draft.failed |= !found;
    if (found && is_path(writer->scene->context, value, found))
        node_set_string(value, reference_to(writer, found));
    free(found);
}

void rebase_paths(scene_writer *writer) {
    static const char *const sections[] = {"objects",     "skybox", "materials", "lights", "decals",
                                           "environment", "post",   "tone_map",  "params", NULL};
    if (text_equal(folder_of(&writer->draft, writer->scene->source.path), writer->folder)) return;
    const json_node *root = writer->draft.root;
    for (uint32_t i = 0; i < root->count; i++) {
        if (is_among(root->items[i]->key, sections) && !root->items[i]->string)
            rebase(writer, root->items[i]);
    }
}
