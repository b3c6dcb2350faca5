/* Plugins without a compiler: a folder with plugin.json and GLSL files. */
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "reader.h"

enum { MOST_PARAMS = 64, MOST_PASSES = 32, GLSL_FILES = 3, LONGEST_PATH = 4096 };

typedef struct manifest_file {
    reader in;
    const lw_json *root;
    lw_param params[MOST_PARAMS];
    uint32_t param_count;
    char files[GLSL_FILES][LONGEST_PATH];
    uint32_t file_count;
} manifest_file;

static void read_default(reader *in, const lw_json *entry, lw_param *param) {
    const lw_json *given = member_named(entry, "default");
    if (param->type == LW_PARAM_TEXTURE || param->type == LW_PARAM_TABLE) {
        if (given) refuse(in, "default", "a texture or a table can have none here");
    } else if (param->type == LW_PARAM_BOOL) {
        param->value[0] = read_bool(in, entry, "default") ? 1.0f : 0.0f;
    } else if (param->type == LW_PARAM_ENUM && param->choices) {
        param->value[0] =
            (float)choose(in, "default", read_text(in, entry, "default"), param->choices);
    } else if (given && given->type == LW_JSON_ARRAY) {
        const lw_json *list = read_list(in, entry, "default", 4);
        for (uint32_t i = 0; i < list->count; i++)
            param->value[i] = as_number(in, &list->items[i], "default");
    } else {
        for (uint32_t i = 0; i < 4; i++) param->value[i] = read_number(in, entry, "default");
    }
}

static lw_param read_param(reader *in, const lw_json *entry) {
    /* In the order of lw_param_type and of lw_neutral. */
    static const char *const types[] = {"float", "bool",  "int",     "enum",  "vec2", "vec3",
                                        "vec4",  "color", "texture", "table", NULL};
    static const char *const neutrals[] = {"none",      "base_color",  "metallic",
                                           "roughness", "reflectance", NULL};
    check_keys(in, entry,
               (const char *const[]){"name", "type", "help", "unit", "default", "min", "max",
                                     "choices", "default_from", "derived", "srgb", "lookup", NULL});
    lw_param param = {.struct_size = sizeof param};
    param.type = (lw_param_type)choose(in, "type", read_text(in, entry, "type"), types);
    param.name = read_text(in, entry, "name");
    param.help = read_text(in, entry, "help");
    param.unit = read_text(in, entry, "unit");
    param.choices = read_words(in, entry, "choices");
    param.default_from =
        (lw_neutral)choose(in, "default_from", read_text(in, entry, "default_from"), neutrals);
    param.min = read_number(in, entry, "min");
    param.max = read_number(in, entry, "max");
    if (member_named(entry, "min") && !member_named(entry, "max")) param.max = 1e9f;
    param.flags = (read_bool(in, entry, "derived") ? LW_PARAM_DERIVED : 0U) |
                  (read_bool(in, entry, "srgb") ? LW_PARAM_SRGB : 0U) |
                  (read_bool(in, entry, "lookup") ? LW_PARAM_LOOKUP : 0U);
    read_default(in, entry, &param);
    return param;
}

static lw_glsl read_glsl(manifest_file *manifest, const char *key, bool required) {
    reader *in = &manifest->in;
    const char *name = read_text(in, manifest->root, key);
    if (!name && required) refuse(in, key, "is missing: it names the GLSL file");
    if (!name) return (lw_glsl){0};
    char *path = manifest->files[manifest->file_count++];
    const int folder = (int)(strrchr(in->path, '/') - in->path);
    (void)snprintf(path, LONGEST_PATH, "%.*s/%s", folder, in->path, name);
    for (char *at = path + folder; (at = strchr(at, '\\'));) *at = '/';
    const char *source = in->host->read_file(in->host, path, true, NULL);
    in->failed |= !source;
    return (lw_glsl){path, source};
}

/* What every kind of descriptor starts with. */
#define COMMON_FIELDS(own)                                                                         \
    .rank = (int32_t)read_number(&(own)->in, (own)->root, "rank"),                                 \
    .id = read_text(&(own)->in, (own)->root, "id"),                                                \
    .title = read_text(&(own)->in, (own)->root, "title"),                                          \
    .help = read_text(&(own)->in, (own)->root, "help"), .params = (own)->params,                   \
    .param_count = (own)->param_count

static bool add_shading(manifest_file *manifest) {
    lw_shading_desc desc = {sizeof desc, COMMON_FIELDS(manifest)};
    desc.terms = read_words(&manifest->in, manifest->root, "terms");
    desc.hull_param = read_text(&manifest->in, manifest->root, "hull_param");
    desc.fragment = read_glsl(manifest, "glsl", true);
    desc.vertex = read_glsl(manifest, "vertex", false);
    desc.hull = read_glsl(manifest, "hull", false);
    return !manifest->in.failed && manifest->in.host->add_shading(manifest->in.host, &desc);
}

static bool add_tone_map(manifest_file *manifest) {
    lw_tone_map_desc desc = {sizeof desc, COMMON_FIELDS(manifest)};
    desc.glsl = read_glsl(manifest, "glsl", true);
    return !manifest->in.failed && manifest->in.host->add_tone_map(manifest->in.host, &desc);
}

static bool add_effect(manifest_file *manifest) {
    static const char *const places[] = {"display", "hdr", NULL};
    static const char *const inputs[] = {"neighbors", "depth", "normals", "motion",
                                         NULL}; /* by bit */
    reader *in = &manifest->in;
    lw_effect_pass passes[MOST_PASSES];
    lw_effect_desc desc = {sizeof desc, COMMON_FIELDS(manifest), .passes = passes};
    desc.place =
        (lw_effect_place)choose(in, "place", read_text(in, manifest->root, "place"), places);
    desc.hdr_when = read_text(in, manifest->root, "hdr_when");
    desc.glsl = read_glsl(manifest, "glsl", true);
    for (const char *const *word = read_words(in, manifest->root, "reads"); word && *word; word++) {
        desc.reads |= 1U << choose(in, "reads", *word, inputs);
    }
    const lw_json *list = read_list(in, manifest->root, "passes", MOST_PASSES);
    for (uint32_t i = 0; i < list->count; i++) {
        const lw_json *entry = &list->items[i];
        (void)snprintf(in->place, sizeof in->place, "passes[%u].", desc.pass_count);
        check_keys(in, entry, (const char *const[]){"function", "scale", "second", "when", NULL});
        passes[desc.pass_count++] = (lw_effect_pass){
            sizeof *passes, read_number(in, entry, "scale"), read_text(in, entry, "function"),
            (uint32_t)(int32_t)read_number(in, entry, "second"), read_text(in, entry, "when")};
    }
    return !in->failed && in->host->add_effect(in->host, &desc);
}

static bool add_look(manifest_file *manifest) {
    static const char *const kinds[] = {"shading", "post", "tone_map", NULL};
    static bool (*const adders[])(manifest_file *) = {add_shading, add_effect, add_tone_map};
    reader *in = &manifest->in;
    check_keys(in, manifest->root,
               (const char *const[]){"id", "kind", "title", "help", "rank", "params", "glsl",
                                     "vertex", "hull", "hull_param", "terms", "place", "hdr_when",
                                     "reads", "passes", NULL});
    const lw_json *list = read_list(in, manifest->root, "params", MOST_PARAMS);
    for (uint32_t i = 0; i < list->count; i++) {
        const lw_json *entry = &list->items[i];
        (void)snprintf(in->place, sizeof in->place, "params[%u].", manifest->param_count);
        manifest->params[manifest->param_count++] = read_param(in, entry);
    }
    in->place[0] = '\0';
    if (!read_text(in, manifest->root, "id")) refuse(in, "id", "is missing");
    return adders[choose(in, "kind", read_text(in, manifest->root, "kind"), kinds)](manifest);
}

static bool load_folder(void *user, const lw_plugin_host *host, const char *path, void **state) {
    (void)user;
    (void)state;
    const char *source = host->read_file(host, path, true, NULL);
    manifest_file *manifest = source ? calloc(1, sizeof *manifest) : NULL;
    if (!manifest) return false;
    manifest->in.host = host;
    manifest->in.path = path;
    const lw_json_api *json = host->extension(host, LW_JSON_API);
    char cause[256], message[1024];
    /* Manifests that load in release 0.1.0 need the lax dialect. */
    lw_json *root = json->parse(source, strlen(source), LW_JSON_LAX, cause, sizeof cause);
    if (!root) {
        (void)snprintf(message, sizeof message, "%s: %s", path, cause);
        host->refuse(host, message);
    }
    manifest->root = root;
    const bool added = root && add_look(manifest);
    json->release(root);
    free(manifest);
    return added;
}

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    if (!host->extension(host, LW_JSON_API)) {
        host->refuse(host, "it needs a Lightwarp that offers " LW_JSON_API);
        return false;
    }
    const lw_loader_desc loader = {sizeof loader, "plugin.json", .load = load_folder};
    return host->add_loader(host, &loader);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
