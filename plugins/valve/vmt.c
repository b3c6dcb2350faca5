#include "vmt.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "keyvalues.h"
#include "valve.h"

enum { DEEPEST_PATCH = 10, DX_LEVEL = 95, GPU_LEVEL = 3 };

static bool equal(const char *a, const char *b) {
    return strcmp(a, b) == 0;
}

static bool starts_with(const char *text, const char *prefix) {
    return strncmp(text, prefix, strlen(prefix)) == 0;
}

const char *vmt_find(const lw_import *job, const char *name, const char *extension,
                     char reference[VMT_PATH_SIZE]) {
    static const char ups[] = "../../../../../../../../../../../../";
    name += strspn(name, "/\\ ");
    char lower[VMT_PATH_SIZE];
    snprintf(lower, sizeof lower, "%s", name);
    lower_ascii(lower);
    const char *dot = strrchr(lower, '.');
    if (dot && equal(dot, extension)) extension = "";
    if (starts_with(lower, "materials/") || starts_with(lower, "materials\\"))
        name += strlen("materials/");
    /* The second root serves files that were unpacked without their materials folder. */
    const char *const roots[] = {"materials/", ""};
    for (size_t root = 0; root < LW_COUNT(roots); root++) {
        for (int up = 0; up < (int)sizeof ups; up += 3) {
            snprintf(reference, VMT_PATH_SIZE, "%.*s%s%s%s", up, ups, roots[root], name, extension);
            const char *path = job->find_file(job, reference);
            if (path) return path;
        }
    }
    return NULL;
}

/* As on a PC at its highest settings, in HDR. */
static bool condition_holds(const char *condition) {
    if (*condition == '!') return !condition_holds(condition + 1);
    const bool is_gpu = starts_with(condition, "gpu");
    const char *relation = is_gpu ? condition + 3 : condition;
    if (*relation != '<' && *relation != '>') {
        const size_t length = strcspn(condition, "?");
        return (length == 3 && starts_with(condition, "hdr")) ||
               (length == 4 && starts_with(condition, "srgb"));
    }
    const long ours = is_gpu ? GPU_LEVEL : DX_LEVEL;
    const long level = strtol(relation + strcspn(relation, "0123456789"), NULL, 10);
    if (ours == level) return relation[1] == '=';
    return (ours > level) == (*relation == '>');
}

static bool is_fallback(const char *name) {
    return strpbrk(name, "<>") || strstr(name, "_dx") || equal(name, "hdr") || equal(name, "ldr") ||
           equal(name, "srgb");
}

static bool fallback_applies(const char *name) {
    const char *level = strstr(name, "_dx");
    return level ? starts_with(level, "_dx9") : condition_holds(name);
}

static bool set_key(cJSON *keys, const char *key, const char *value, bool only_existing) {
    if (only_existing && !cJSON_GetObjectItemCaseSensitive(keys, key)) return true;
    cJSON_DeleteItemFromObjectCaseSensitive(keys, key);
    return cJSON_AddStringToObject(keys, key, value);
}

/* Plain keys go first, so that conditional ones win wherever they stand. Any other block, such as
 * Proxies, stays as a key, to be reported. */
static bool merge(cJSON *keys, const cJSON *block, bool only_existing) {
    bool ok = true;
    for (const cJSON *item = block->child; ok && item; item = item->next) {
        if (cJSON_IsString(item) && !strchr(item->string, '?'))
            ok = set_key(keys, item->string, item->valuestring, only_existing);
    }
    for (const cJSON *item = block->child; ok && item; item = item->next) {
        const char *mark = strchr(item->string, '?');
        if (cJSON_IsString(item)) {
            if (mark && condition_holds(item->string))
                ok = set_key(keys, mark + 1, item->valuestring, only_existing);
        } else if (!is_fallback(item->string)) {
            ok = set_key(keys, item->string, "block", false);
        } else if (fallback_applies(item->string)) {
            ok = merge(keys, item, only_existing);
        }
    }
    return ok;
}

static bool read_file(const lw_import *job, const char *path, uint32_t depth, vmt *out);

static bool read_patch(const lw_import *job, const cJSON *patch, uint32_t depth, vmt *out) {
    const char *name = cJSON_GetStringValue(cJSON_GetObjectItemCaseSensitive(patch, "include"));
    if (!name) return refuse(job, "a patch needs an \"include\"");
    if (depth == DEEPEST_PATCH)
        return refuse(job, "patches are more than %d deep at %s; does one include itself?",
                      DEEPEST_PATCH, name);
    char reference[VMT_PATH_SIZE];
    const char *path = vmt_find(job, name, ".vmt", reference);
    if (!path) return refuse(job, "the patch includes %s, which is missing", name);
    if (!read_file(job, path, depth + 1, out)) return false;
    for (const cJSON *item = patch->child; item; item = item->next) {
        const bool replaces = equal(item->string, "replace");
        if ((replaces || equal(item->string, "insert")) && !merge(out->keys, item, replaces))
            return refuse(job, "out of memory");
    }
    return true;
}

static bool read_shader(const lw_import *job, const cJSON *block, uint32_t depth, vmt *out) {
    static const char *const names[] = {[VMT_MODEL] = "vertexlitgeneric",
                                        [VMT_WORLD] = "lightmappedgeneric",
                                        [VMT_UNLIT] = "unlitgeneric"};
    if (!cJSON_IsObject(block))
        return refuse(job, "expected a shader's name, then a block in braces");
    if (equal(block->string, "patch")) return read_patch(job, block, depth, out);
    for (uint32_t i = 0; i < LW_COUNT(names); i++) {
        out->shader = (vmt_shader)i;
        if (equal(block->string, names[i]))
            return merge(out->keys, block, false) || refuse(job, "out of memory");
    }
    return refuse(job,
                  "the shader \"%s\" is not supported; VertexLitGeneric, LightmappedGeneric, "
                  "UnlitGeneric and patch are",
                  block->string);
}

static bool read_file(const lw_import *job, const char *path, uint32_t depth, vmt *out) {
    const char *text = job->read_file(job, path, true, NULL);
    if (!text) return refuse(job, "%s cannot be read as text", path);
    char place[256] = "";
    if (depth > 0) snprintf(place, sizeof place, "in %.200s, ", path);
    cJSON *root = keyvalues_parse(job, place, text);
    const bool ok = root && read_shader(job, root->child, depth, out);
    cJSON_Delete(root);
    return ok;
}

bool vmt_read(const lw_import *job, vmt *out) {
    out->keys = cJSON_CreateObject();
    return out->keys ? read_file(job, job->path, 0, out) : refuse(job, "out of memory");
}
