/* The section "materials": changes to the materials that the models brought. */
#include "base/portable_math.h"
#include "base/text.h"
#include "formats/scene/read/read.h"
#include "scene/scene.h"

static const char EVERY_MATERIAL[] = "*";
static const char IMPORT_KEY[] = "vmt";
static const char *const ALPHA_MODE_NAMES[] = {"opaque", "mask", "blend", NULL};

#define MATERIAL(member) offsetof(lw_material_desc, member)
const field MATERIAL_FIELDS[] = {
    {"shading", FIELD_SHADING, MATERIAL(shading)},
    {IMPORT_KEY},
    {"base_color", .max = 1, .shown_as = LW_PARAM_VEC4},
    {"metallic", FIELD_NUMBER, MATERIAL(metallic), .max = 1},
    {"roughness", FIELD_NUMBER, MATERIAL(roughness), .max = 1},
    {"reflectance", FIELD_NUMBER, MATERIAL(reflectance), .max = 1},
    {"emissive", FIELD_TRIPLE, MATERIAL(emissive), NOT_NEGATIVE, .unit = "cd/m²",
     .shown_as = LW_PARAM_COLOR},
    {"emissive_ev"},
    {"normal_scale", FIELD_NUMBER, MATERIAL(normal_scale)},
    {"occlusion_strength", FIELD_NUMBER, MATERIAL(occlusion_strength), .max = 1},
    {"alpha_mode", FIELD_CHOICE, MATERIAL(alpha_mode), .choices = ALPHA_MODE_NAMES},
    {"alpha_cutoff", FIELD_NUMBER, MATERIAL(alpha_cutoff), .max = 1},
    {"double_sided", FIELD_BOOL, MATERIAL(double_sided)},
    {"unlit", FIELD_BOOL, MATERIAL(unlit)},
    {"base_color_texture", FIELD_TEXTURE, MATERIAL(base_color_texture)},
    {"metallic_roughness_texture", FIELD_TEXTURE, MATERIAL(metallic_roughness_texture)},
    {"normal_texture", FIELD_TEXTURE, MATERIAL(normal_texture)},
    {"occlusion_texture", FIELD_TEXTURE, MATERIAL(occlusion_texture)},
    {"emissive_texture", FIELD_TEXTURE, MATERIAL(emissive_texture)},
    {NULL},
};

/* A grey, a colour, or a colour and its alpha. */
static lw_result read_base_color(scene_reader *reader, const json *value, float color[4],
                                 lw_error *err) {
    static const field rgb = {.type = FIELD_TRIPLE, .max = 1};
    static const field channel_of_four = {.type = FIELD_NUMBER, .max = 1};
    if (value->type != LW_JSON_ARRAY || value->count != 4) {
        return read_field(&reader->file, value, &rgb, color, err);
    }
    for (uint32_t i = 0; i < 4; i++) {
        TRY(read_field(&reader->file, &value->items[i], &channel_of_four, &color[i], err));
    }
    return LW_OK;
}

/* Frostbite's EV is a luminance of 2^(EV - 3) cd/m^2. `emissive` keeps only its hue. */
static lw_result read_emissive_ev(scene_reader *reader, const json *value, float emissive[3],
                                  lw_error *err) {
    static const field stops = {.type = FIELD_NUMBER, .min = -30, .max = 40};
    float ev = 0.0f;
    TRY(read_field(&reader->file, value, &stops, &ev, err));
    const vec3s stated = v3_load(emissive);
    const float level = luminance(stated);
    const vec3s hue = level > 0.0f ? glms_vec3_divs(stated, level) : v3_all(1.0f);
    v3_store(emissive, v3_scale(hue, portable_exp2(ev - 3.0f)));
    return LW_OK;
}

static lw_result read_neutral(scene_reader *reader, const json *entry, lw_material_desc *desc,
                              lw_error *err) {
    TRY(read_known_fields(&reader->file, entry, MATERIAL_FIELDS, desc, err));
    const json *ev = json_find(entry, "emissive_ev");
    if (ev) TRY(read_emissive_ev(reader, ev, desc->emissive, err));
    const json *color = json_find(entry, "base_color");
    return color ? read_base_color(reader, color, desc->base_color, err) : LW_OK;
}

static const lw_look *shading_named(const scene_reader *reader, const char *id) {
    const lw_look *found = lw_look_find(reader->file.context, id);
    const bool is_block = found && found->kind == LW_LOOK_SHADING;
    return is_block && !field_named(MATERIAL_FIELDS, id) ? found : NULL;
}

static lw_result check_member(scene_reader *reader, const json *member, lw_error *err) {
    const field *spec = field_named(MATERIAL_FIELDS, member->key);
    const lw_look *shading = shading_named(reader, member->key);
    if (spec || shading) {
        warn_if_repeated(&reader->file, member);
        if (shading) return check_params(reader, member, shading, NULL, err);
        return spec->type == FIELD_TEXTURE ? check_texture_slot(reader, member, err) : LW_OK;
    }
    suggestion best = {member->key};
    suggest_fields(&best, MATERIAL_FIELDS);
    for (uint32_t i = 0; (shading = lw_look_at(reader->file.context, LW_LOOK_SHADING, i)); i++) {
        suggest(&best, shading->id);
    }
    warn_unknown_key(&reader->file, member, &best);
    return LW_OK;
}

/* Gives an entry's warnings once, however many materials it will change. */
static lw_result check_entry(scene_reader *reader, const json *entry, lw_error *err) {
    TRY(json_get_object(entry, NULL, &entry, err));
    for (uint32_t i = 0; i < entry->count; i++) TRY(check_member(reader, &entry->items[i], err));
    lw_material_desc unused = lw_material_defaults();
    return read_neutral(reader, entry, &unused, err);
}

static lw_result apply_neutral(scene_reader *reader, const json *entry, lw_material id,
                               lw_error *err) {
    lw_material_desc desc = {.struct_size = sizeof desc};
    TRY(lw_material_get(reader->scene, id, &desc, err));
    TRY(read_neutral(reader, entry, &desc, err));
    return with_key_path(entry, lw_material_set(reader->scene, id, &desc, err), err);
}

static lw_result apply_blocks(scene_reader *reader, const json *entry, lw_material id,
                              lw_error *err) {
    for (uint32_t i = 0; i < entry->count; i++) {
        const lw_look *shading = shading_named(reader, entry->items[i].key);
        if (shading) TRY(read_params(reader, &entry->items[i], shading, id, err));
    }
    return LW_OK;
}

static lw_result apply_to_all(scene_reader *reader, const json *entry, lw_error *err) {
    for (lw_material id = {0}; (id = lw_material_next(reader->scene, id)).id;) {
        TRY(apply_neutral(reader, entry, id, err));
    }
    return apply_blocks(reader, entry, (lw_material){0}, err);
}

static const char *name_of(const scene_reader *reader, lw_material id) {
    return ((const material *)pool_find(&reader->scene->materials, id.id))->item.name;
}

static suggestion nearest_material(const scene_reader *reader, const char *name) {
    suggestion best = {name};
    for (lw_material id = {0}; (id = lw_material_next(reader->scene, id)).id;) {
        if (*name_of(reader, id)) suggest(&best, name_of(reader, id));
    }
    return best;
}

static void warn_no_match(const scene_reader *reader, const json *entry) {
    const suggestion best = nearest_material(reader, entry->key);
    if (best.nearest) {
        warn_at(&reader->file, entry, "no material has this name; the nearest is \"%s\"",
                best.nearest);
    } else {
        warn_at(&reader->file, entry, "no material has this name, or any name");
    }
}

/* An imported entry may have blocks for shading models that are not installed. */
static lw_result check_imported(scene_reader *reader, const json *entry, lw_error *err) {
    TRY(json_get_object(entry, NULL, &entry, err));
    if (json_find(entry, IMPORT_KEY))
        return JSON_FAIL(entry, IMPORT_KEY, err, "an imported material cannot import another");
    for (uint32_t i = 0; i < entry->count; i++) {
        const json *member = &entry->items[i];
        const bool known =
            field_named(MATERIAL_FIELDS, member->key) || shading_named(reader, member->key);
        if (known || member->type != LW_JSON_OBJECT) TRY(check_member(reader, member, err));
    }
    return LW_OK;
}

typedef struct selection {
    const char *name;
    bool matched;
} selection;

static lw_result apply_to(scene_reader *reader, const json *entry, selection *chosen,
                          lw_error *err) {
    chosen->matched = text_equal(chosen->name, EVERY_MATERIAL);
    if (chosen->matched) return apply_to_all(reader, entry, err);
    uint32_t namesakes = 0;
    for (lw_material id = {0}; (id = lw_material_next(reader->scene, id)).id;) {
        if (!key_selects(chosen->name, name_of(reader, id), &namesakes)) continue;
        chosen->matched = true;
        TRY(apply_neutral(reader, entry, id, err));
        TRY(apply_blocks(reader, entry, id, err));
    }
    return LW_OK;
}

static lw_result import_to_selection(scene_reader *reader, const json *entry, void *chosen,
                                     lw_error *err) {
    TRY(check_imported(reader, entry, err));
    return apply_to(reader, entry, chosen, err);
}

static lw_result import_to_desc(scene_reader *reader, const json *entry, void *target,
                                lw_error *err) {
    lw_material_desc *desc = target;
    TRY(check_imported(reader, entry, err));
    TRY(read_neutral(reader, entry, desc, err));
    /* The entry's strings are about to be freed. */
    if (desc->shading) desc->shading = lw_look_find(reader->file.context, desc->shading)->id;
    return LW_OK;
}

static lw_result apply_entry(scene_reader *reader, const json *entry, lw_error *err) {
    selection chosen = {entry->key};
    TRY(use_named_entry(reader, json_find(entry, IMPORT_KEY), import_to_selection, &chosen, err));
    TRY(apply_to(reader, entry, &chosen, err));
    if (!chosen.matched) warn_no_match(reader, entry);
    return LW_OK;
}

static lw_result apply_named(scene_reader *reader, const json *entries, bool numbered,
                             lw_error *err) {
    for (uint32_t i = 0; i < entries->count; i++) {
        const json *entry = &entries->items[i];
        if (!text_equal(entry->key, EVERY_MATERIAL) && (key_number(entry->key) > 0) == numbered)
            TRY(apply_entry(reader, entry, err));
    }
    return LW_OK;
}

lw_result read_materials(scene_reader *reader, const json *value, lw_error *err) {
    TRY(json_get_object(value, NULL, &value, err));
    for (uint32_t i = 0; i < value->count; i++) {
        const json *entry = &value->items[i];
        TRY(check_entry(reader, entry, err));
        if (text_equal(entry->key, EVERY_MATERIAL)) TRY(apply_entry(reader, entry, err));
    }
    TRY(apply_named(reader, value, false, err));
    return apply_named(reader, value, true, err);
}

static lw_result find_material(const scene_reader *reader, const json *name, lw_material *out,
                               lw_error *err) {
    uint32_t namesakes = 0;
    for (*out = (lw_material){0}; (*out = lw_material_next(reader->scene, *out)).id;) {
        if (key_selects(name->string, name_of(reader, *out), &namesakes)) return LW_OK;
    }
    const char *nearest = nearest_material(reader, name->string).nearest;
    if (!nearest) return JSON_FAIL(name, NULL, err, "no material has this name, or any name");
    return JSON_FAIL(name, NULL, err, "no material has this name; the nearest is \"%s\"", nearest);
}

lw_result read_own_material(scene_reader *reader, const json *value, lw_material *out,
                            lw_error *err) {
    if (value->type == LW_JSON_STRING) return find_material(reader, value, out, err);
    static const field name = {"name", FIELD_STRING, MATERIAL(name)};
    lw_material_desc desc = lw_material_defaults();
    TRY(json_get_object(value, NULL, &value, err));
    TRY(use_named_entry(reader, json_find(value, IMPORT_KEY), import_to_desc, &desc, err));
    for (uint32_t i = 0; i < value->count; i++) {
        const json *member = &value->items[i];
        TRY(text_equal(member->key, name.key) ? read_field(&reader->file, member, &name, &desc, err)
                                              : check_member(reader, member, err));
    }
    TRY(read_neutral(reader, value, &desc, err));
    return with_key_path(value, lw_material_create(reader->scene, &desc, out, err), err);
}

/* A trial on a spare material finds any fault while the real one is untouched. */
static lw_result import_to_material(scene_reader *reader, const json *entry, void *target,
                                    lw_error *err) {
    const lw_material *id = target;
    TRY(check_imported(reader, entry, err));
    const lw_material_desc defaults = lw_material_defaults();
    lw_material spare;
    TRY(lw_material_create(reader->scene, &defaults, &spare, err));
    const lw_result trial = apply_blocks(reader, entry, spare, err);
    lw_material_destroy(reader->scene, spare, NULL);
    TRY(trial);
    TRY(apply_neutral(reader, entry, *id, err));
    return apply_blocks(reader, entry, *id, err);
}

static void destroy_textures(lw_scene *scene, const loaded_files *files) {
    for (uint32_t i = 0; i < files->count; i++)
        lw_texture_destroy(scene, (lw_texture){files->items[i].id}, NULL);
}

lw_result lw_material_load(lw_scene *scene, lw_material material_id, const char *path,
                           lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(path, err);
    lw_material_desc existing = {.struct_size = sizeof existing};
    TRY(lw_material_get(scene, material_id, &existing, err));
    scene_reader reader = scene_reader_start(scene, NULL);
    const lw_result result =
        use_imported_entry(&reader, path, import_to_material, &material_id, err);
    if (result != LW_OK) {
        destroy_textures(scene, &reader.textures);
        destroy_textures(scene, &reader.inverted_textures);
    }
    forget_files(&reader);
    return result;
}
