/* Checks and copies each kind of thing that a plugin can add. */
#include "registry/schema_private.h"
#include "scene/edit.h"

enum { LARGEST_TEXTURE_EDGE = 16384 };

static const plugin_texture *find_texture(const plugin *owner, const char *name) {
    for (uint32_t i = 0; i < owner->textures.count; i++) {
        if (text_equal(owner->textures.items[i]->desc.name, name)) return owner->textures.items[i];
    }
    return NULL;
}

static lw_result check_texture(const plugin *owner, const lw_plugin_texture *desc, lw_error *err) {
    if (!desc->name || !*desc->name) return FAIL(err, LW_ERR_ARGUMENT, "it has no name");
    if (find_texture(owner, desc->name))
        return FAIL(err, LW_ERR_ARGUMENT, "the name is used twice");
    const float size[] = {(float)desc->width, (float)desc->height};
    TRY(check_range(&size[0], 1, 1.0f, LARGEST_TEXTURE_EDGE, "width", err));
    TRY(check_range(&size[1], 1, 1.0f, LARGEST_TEXTURE_EDGE, "height", err));
    TRY(check_enum(desc->format, LW_PIXEL_RGBA32F, "format", err));
    return desc->fill ? LW_OK : FAIL(err, LW_ERR_ARGUMENT, "fill is NULL");
}

lw_result plugin_add_texture(plugin *owner, const lw_plugin_texture *given, lw_error *err) {
    lw_plugin_texture desc = {0};
    TRY(DESC_READ(lw_plugin_texture, &desc, given, err));
    TRY(with_item_name(check_texture(owner, &desc, err), "texture", desc.name, err));
    plugin_texture *made = plugin_allocate(owner, 1, sizeof *made);
    desc.name = plugin_keep_text(owner, desc.name);
    if (!made || !desc.name) return FAIL_MEMORY(err);
    *made = (plugin_texture){.id = context_stamp(owner->context), .desc = desc};
    return ARRAY_PUSH(&owner->textures, made) ? LW_OK : FAIL_MEMORY(err);
}

/* What the descriptor of every kind of look has. The pointers are the plugin's own. */
typedef struct look_basics {
    lw_look_kind kind;
    int32_t rank;
    const char *id, *title, *help;
    const lw_param *params;
    uint32_t param_count;
} look_basics;

#define LOOK_BASICS(kind, desc)                                                                    \
    ((look_basics){(kind), (desc)->rank, (desc)->id, (desc)->title, (desc)->help, (desc)->params,  \
                   (desc)->param_count})

static lw_result add_look(plugin *owner, look_basics given, look **out, lw_error *err) {
    TRY(check_name(given.id, "id", err));
    for (uint32_t i = 0; i < owner->looks.count; i++) {
        if (!text_equal(owner->looks.items[i]->info.id, given.id)) continue;
        return FAIL(err, LW_ERR_ARGUMENT, "the id is used twice");
    }
    static const char *const no_terms[] = {NULL};
    const lw_look info = {.struct_size = sizeof info,
                          .kind = given.kind,
                          .id = plugin_keep_text(owner, given.id),
                          .title = plugin_keep_text(owner, given.title ? given.title : given.id),
                          .help = plugin_keep_text(owner, given.help),
                          .plugin_path = owner->path,
                          .terms = no_terms};
    look *made = plugin_allocate(owner, 1, sizeof *made);
    if (!made || !info.id || !info.title || !info.help) return FAIL_MEMORY(err);
    *made = (look){.info = info,
                   .rank = given.rank,
                   .revision = context_stamp(owner->context),
                   .hull_param = -1};
    if (!ARRAY_PUSH(&owner->looks, made)) return FAIL_MEMORY(err);
    *out = made;
    return schema_copy(owner, given.params, given.param_count, &made->info, err);
}

/* Drivers differ on lone carriage returns and on bytes past ASCII, even in comments. In Shift JIS,
 * a letter may also end in a backslash, which would make the next line part of the comment. */
static const char *keep_plain_glsl(plugin *owner, const char *source) {
    char *plain = plugin_allocate(owner, strlen(source) + 1, 1);
    char *end = plain;
    for (const char *at = source; plain && *at; at++, end++) {
        *end = *at;
        if (*at == '\r' && at[1] != '\n') {
            *end = '\n';
        } else if (at[0] == '\xC2' && at[1] == '\xA0') {
            *end = ' ';
            at++;
        } else if ((uint8_t)*at >= 0x80) {
            *end = '?';
            at += at[1] == '\\';
        }
    }
    return plain;
}

static lw_result copy_glsl(plugin *owner, const char *id, lw_glsl given, const char *field,
                           lw_glsl *out, lw_error *err) {
    if (!given.text || !*given.text) return FAIL(err, LW_ERR_ARGUMENT, "%s.text is missing", field);
    char made_up[128];
    text_format(made_up, sizeof made_up, "%s.%s", id, field);
    out->file = plugin_keep_text(owner, given.file ? given.file : made_up);
    blob saved = {0};
    if (given.file && given.file[0] == '/' && os_path_exists(given.file))
        TRY(plugin_read_file(owner, given.file, true, &saved, err));
    out->text = keep_plain_glsl(owner, saved.bytes ? (const char *)saved.bytes : given.text);
    return out->file && out->text ? LW_OK : FAIL_MEMORY(err);
}

static lw_result find_hull_param(look *made, const char *name, lw_error *err) {
    made->hull_param = schema_find(&made->info, name);
    if (made->hull_param >= 0 && made->info.params[made->hull_param]->type == LW_PARAM_BOOL)
        return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "hull_param \"%.80s\" is not one of its bool parameters",
                name);
}

static lw_result copy_shading(plugin *owner, const lw_shading_desc *desc, lw_error *err) {
    look *made = NULL;
    TRY(add_look(owner, LOOK_BASICS(LW_LOOK_SHADING, desc), &made, err));
    made->user = desc->user;
    made->on_frame = desc->on_frame;
    made->on_object = desc->on_object;
    TRY(schema_copy_names(owner, desc->terms, "terms", &made->info.terms, &made->info.term_count,
                          err));
    TRY(copy_glsl(owner, desc->id, desc->fragment, "fragment", &made->fragment, err));
    if (desc->vertex.text)
        TRY(copy_glsl(owner, desc->id, desc->vertex, "vertex", &made->vertex, err));
    if (desc->hull.text) TRY(copy_glsl(owner, desc->id, desc->hull, "hull", &made->hull, err));
    return desc->hull_param ? find_hull_param(made, desc->hull_param, err) : LW_OK;
}

lw_result plugin_add_shading(plugin *owner, const lw_shading_desc *given, lw_error *err) {
    lw_shading_desc desc = {0};
    TRY(DESC_READ(lw_shading_desc, &desc, given, err));
    return with_item_name(copy_shading(owner, &desc, err), "shading model", desc.id, err);
}

static lw_result copy_tone_map(plugin *owner, const lw_tone_map_desc *desc, lw_error *err) {
    look *made = NULL;
    TRY(add_look(owner, LOOK_BASICS(LW_LOOK_TONE_MAP, desc), &made, err));
    return copy_glsl(owner, desc->id, desc->glsl, "glsl", &made->fragment, err);
}

lw_result plugin_add_tone_map(plugin *owner, const lw_tone_map_desc *given, lw_error *err) {
    lw_tone_map_desc desc = {0};
    TRY(DESC_READ(lw_tone_map_desc, &desc, given, err));
    return with_item_name(copy_tone_map(owner, &desc, err), "tone map", desc.id, err);
}

static lw_result find_switch(const look *made, const char *name, const char *field,
                             param_switch *out, lw_error *err) {
    *out = (param_switch){-1, name && *name == '!'};
    if (!name) return LW_OK;
    out->param = schema_find(&made->info, name + out->negated);
    if (out->param >= 0 && made->info.params[out->param]->type == LW_PARAM_BOOL) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "%s \"%.80s\" is not one of its bool parameters", field,
                name);
}

static lw_result copy_pass(plugin *owner, const look *made, const lw_effect_pass *passes,
                           uint32_t index, effect_pass *out, lw_error *err) {
    lw_effect_pass given = {0};
    TRY(DESC_READ_AT(lw_effect_pass, &given, passes, index, err));
    TRY(check_name(given.function, "function", err));
    TRY(check_range(&given.scale, 1, 0.0f, 1.0f, "scale", err));
    TRY(check_enum(given.second, index, "second", err));
    *out = (effect_pass){plugin_keep_text(owner, given.function),
                         given.scale > 0.0f ? given.scale : 1.0f, given.second};
    if (!out->function) return FAIL_MEMORY(err);
    return find_switch(made, given.when, "when", &out->when, err);
}

static lw_result copy_effect(plugin *owner, const lw_effect_desc *desc, lw_error *err) {
    look *made = NULL;
    TRY(add_look(owner, LOOK_BASICS(LW_LOOK_EFFECT, desc), &made, err));
    TRY(check_enum(desc->place, LW_PLACE_HDR, "place", err));
    TRY(check_enum(desc->reads, 2 * LW_READS_MOTION - 1, "reads", err));
    TRY(check_enum(desc->pass_count, MAX_EFFECT_PASSES, "pass_count", err));
    if (desc->pass_count && !desc->passes) return FAIL(err, LW_ERR_ARGUMENT, "passes is NULL");
    effect_pass *passes = plugin_allocate(owner, desc->pass_count, sizeof *passes);
    if (!passes) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < desc->pass_count; i++)
        TRY(with_array_index(copy_pass(owner, made, desc->passes, i, &passes[i], err), "passes", i,
                             err));
    made->place = desc->place;
    made->reads = desc->reads;
    made->passes = passes;
    made->pass_count = desc->pass_count;
    TRY(find_switch(made, desc->hdr_when, "hdr_when", &made->hdr_when, err));
    return copy_glsl(owner, desc->id, desc->glsl, "glsl", &made->fragment, err);
}

lw_result plugin_add_effect(plugin *owner, const lw_effect_desc *given, lw_error *err) {
    lw_effect_desc desc = {0};
    TRY(DESC_READ(lw_effect_desc, &desc, given, err));
    return with_item_name(copy_effect(owner, &desc, err), "post effect", desc.id, err);
}

lw_result plugin_add_importer(plugin *owner, const lw_importer_desc *given, lw_error *err) {
    lw_importer_desc *desc = plugin_allocate(owner, 1, sizeof *desc);
    if (!desc) return FAIL_MEMORY(err);
    TRY(DESC_READ(lw_importer_desc, desc, given, err));
    TRY(check_enum(desc->kind, LW_IMPORT_MATERIAL, "an importer's kind", err));
    if (!desc->extension || desc->extension[0] != '.' || !desc->import) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "an importer needs an extension that starts with a dot, and import");
    }
    desc->extension = plugin_keep_text(owner, desc->extension);
    return desc->extension && ARRAY_PUSH(&owner->importers, desc) ? LW_OK : FAIL_MEMORY(err);
}

lw_result plugin_add_loader(plugin *owner, const lw_loader_desc *given, lw_error *err) {
    lw_loader_desc *desc = plugin_allocate(owner, 1, sizeof *desc);
    if (!desc) return FAIL_MEMORY(err);
    TRY(DESC_READ(lw_loader_desc, desc, given, err));
    if (!desc->file_name || !*desc->file_name || strchr(desc->file_name, '/') || !desc->load) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "a loader needs a file_name with no folder in it, and load");
    }
    if (!owner->is_library) return FAIL(err, LW_ERR_ARGUMENT, "only a library can add a loader");
    desc->file_name = plugin_keep_text(owner, desc->file_name);
    return desc->file_name && ARRAY_PUSH(&owner->loaders, desc) ? LW_OK : FAIL_MEMORY(err);
}

lw_result plugin_link_textures(plugin *owner, lw_error *err) {
    for (uint32_t i = 0; i < owner->looks.count; i++) {
        look *made = owner->looks.items[i];
        for (uint32_t k = 0; k < made->info.param_count; k++) {
            const lw_param *param = made->info.params[k];
            made->default_textures[k] = find_texture(owner, param->texture);
            if (!param->texture || made->default_textures[k]) continue;
            return FAIL(err, LW_ERR_PLUGIN,
                        "%s.%s defaults to texture \"%.80s\", which the plugin did not add",
                        made->info.id, param->name, param->texture);
        }
    }
    return LW_OK;
}
