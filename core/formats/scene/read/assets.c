/* The models, images, profiles and colour tables that a scene file names. */
#include <stdlib.h>

#include "base/file.h"
#include "base/text.h"
#include "formats/lut/lut.h"
#include "formats/scene/read/read.h"
#include "registry/registry.h"
#include "scene/adopt.h"
#include "scene/scene.h"

/* files->count if it is not among them. The second search finds other spellings of the path. */
static uint32_t index_of(const loaded_files *files, const char *path, uint64_t stamp) {
    for (uint32_t i = 0; i < files->count; i++) {
        if (text_equal(files->items[i].path, path)) return i;
    }
    for (uint32_t i = 0; stamp && i < files->count; i++) {
        if (files->items[i].stamp == stamp && os_same_file(files->items[i].path, path)) return i;
    }
    return files->count;
}

/* The entry for the file that `value` names; *first says whether it is new. */
static lw_result find_file(const scene_reader *reader, loaded_files *files, const json *value,
                           loaded_file **out, bool *first, lw_error *err) {
    if (!ARRAY_RESERVE(files, (size_t)files->count + 1)) return FAIL_MEMORY(err);
    char *path = NULL;
    TRY(read_path(&reader->file, value, &path, err));
    const uint64_t stamp = os_file_stamp(path);
    const uint32_t index = index_of(files, path, stamp);
    *first = index == files->count;
    if (*first) {
        files->items[files->count++] = (loaded_file){path, stamp};
    } else {
        free(path);
    }
    *out = &files->items[index];
    return LW_OK;
}

void forget_files(scene_reader *reader) {
    loaded_files *const lists[] = {&reader->models, &reader->textures, &reader->inverted_textures,
                                   &reader->profiles, &reader->tables};
    for (uint32_t k = 0; k < LW_COUNT(lists); k++) {
        for (uint32_t i = 0; i < lists[k]->count; i++) free(lists[k]->items[i].path);
        free(lists[k]->items);
        *lists[k] = (loaded_files){0};
    }
}

lw_result read_model(scene_reader *reader, const json *value, lw_model *out, lw_error *err) {
    loaded_file *file = NULL;
    bool first = false;
    TRY(find_file(reader, &reader->models, value, &file, &first, err));
    out->id = file->id;
    if (first) TRY(with_key_path(value, lw_model_load(reader->scene, file->path, out, err), err));
    file->id = out->id;
    return LW_OK;
}

lw_result read_profile(scene_reader *reader, const json *value, lw_profile *out, lw_error *err) {
    loaded_file *file = NULL;
    bool first = false;
    TRY(find_file(reader, &reader->profiles, value, &file, &first, err));
    out->id = file->id;
    if (first) TRY(with_key_path(value, lw_profile_load(reader->scene, file->path, out, err), err));
    file->id = out->id;
    return LW_OK;
}

/* `source` is NULL for a grade that is written out in place. */
static lw_result add_table(scene_reader *reader, const json *value, const char *source,
                           lw_texture *out, lw_error *err) {
    lw_lut *lut;
    TRY(read_lut(&reader->file, value, (lut_request){0}, &lut, err));
    lut->desc.name = source;
    const lw_result result = lw_table_create(reader->scene, &lut->desc, out, err);
    if (source) mark_loaded(&reader->scene->textures, out->id);
    lw_lut_destroy(lut);
    return with_key_path(value, result, err);
}

lw_result read_table(scene_reader *reader, const json *value, lw_texture *out, lw_error *err) {
    if (value->type != LW_JSON_STRING) return add_table(reader, value, NULL, out, err);
    loaded_file *file = NULL;
    bool first = false;
    TRY(find_file(reader, &reader->tables, value, &file, &first, err));
    out->id = file->id;
    const char *source = lut_is_preset(value->string) ? value->string : file->path;
    if (first) TRY(add_table(reader, value, source, out, err));
    file->id = out->id;
    return LW_OK;
}

lw_result read_required_texture(scene_reader *reader, const json *value, lw_texture *out,
                                lw_error *err) {
    loaded_file *file = NULL;
    bool first = false;
    TRY(find_file(reader, &reader->textures, value, &file, &first, err));
    out->id = file->id;
    if (!out->id)
        TRY(with_key_path(value, lw_texture_load(reader->scene, file->path, out, err), err));
    file->id = out->id;
    return LW_OK;
}

static lw_result load_inverted(scene_reader *reader, const char *path, lw_texture *out,
                               lw_error *err) {
    lw_image image;
    TRY(lw_image_load(reader->scene->context, path, &image, err));
    uint8_t *bytes = image.pixels;
    float *floats = image.pixels;
    for (size_t i = 1; i < (size_t)4 * image.width * image.height; i += 4) {
        if (image.format == LW_PIXEL_RGBA8) {
            bytes[i] = (uint8_t)(255 - bytes[i]);
        } else {
            floats[i] = 1.0f - floats[i];
        }
    }
    const lw_result result = texture_adopt(reader->scene, path, &image, out, err);
    texture *made = pool_find(&reader->scene->textures, out->id);
    if (made) made->item.loaded = made->green_inverted = true;
    lw_image_free(&image);
    return result;
}

static lw_result read_image(scene_reader *reader, const json *value, bool invert_green,
                            lw_texture *out, lw_error *err) {
    loaded_file *file = NULL;
    bool first = false;
    loaded_files *files = invert_green ? &reader->inverted_textures : &reader->textures;
    TRY(find_file(reader, files, value, &file, &first, err));
    if (first) {
        lw_error cause;
        lw_texture loaded = {0};
        const lw_result result = invert_green
                                     ? load_inverted(reader, file->path, &loaded, &cause)
                                     : lw_texture_load(reader->scene, file->path, &loaded, &cause);
        if (result == LW_ERR_MEMORY) return FAIL_MEMORY(err);
        if (result != LW_OK)
            warn_at(&reader->file, value, "%s; going on without it", cause.message);
        file->id = loaded.id;
    }
    out->id = file->id;
    return LW_OK;
}

lw_result read_texture(scene_reader *reader, const json *value, lw_texture *out, lw_error *err) {
    return read_image(reader, value, false, out, err);
}

static const char *const WRAP_NAMES[] = {"repeat", "clamp", "mirror", NULL};

#define SLOT(member) offsetof(lw_texture_slot, member)
const field SLOT_FIELDS[] = {
    {"file"},
    {"uv_set", FIELD_INTEGER, SLOT(uv_set), .max = 1},
    {"wrap_u", FIELD_CHOICE, SLOT(wrap_u), .choices = WRAP_NAMES},
    {"wrap_v", FIELD_CHOICE, SLOT(wrap_v), .choices = WRAP_NAMES},
    {"nearest", FIELD_BOOL, SLOT(nearest)},
    {"mipmaps", FIELD_NOT, SLOT(no_mipmaps)},
    {"transform"},
    {"invert_green"},
    {NULL},
};

/* A path, an object with `file` and the way to read it, or null for no texture. */
static lw_result read_texture_slot(scene_reader *reader, const json *value, lw_texture_slot *slot,
                                   lw_error *err) {
    if (value->type == LW_JSON_NULL) {
        slot->texture = (lw_texture){0};
        return LW_OK;
    }
    if (value->type != LW_JSON_OBJECT) return read_texture(reader, value, &slot->texture, err);
    TRY(read_known_fields(&reader->file, value, SLOT_FIELDS, slot, err));
    TRY(json_get_floats(value, "transform", LW_COUNT(slot->transform), slot->transform, err));
    const json *file = json_find(value, "file");
    bool invert_green = false;
    TRY(json_get_bool(value, "invert_green", &invert_green, err));
    if (invert_green) TRY(json_require(value, "file", err));
    return file ? read_image(reader, file, invert_green, &slot->texture, err) : LW_OK;
}

lw_result check_texture_slot(scene_reader *reader, const json *value, lw_error *err) {
    lw_texture_slot unused = {0};
    if (value->type == LW_JSON_OBJECT)
        TRY(read_fields(&reader->file, value, SLOT_FIELDS, &unused, err));
    return read_texture_slot(reader, value, &unused, err);
}

static lw_result read_shading_id(const scene_reader *reader, const json *value, const char **out,
                                 lw_error *err) {
    *out = NULL;
    if (value->type == LW_JSON_NULL) return LW_OK;
    TRY(json_get_string(value, NULL, out, err));
    const look *found = NULL;
    return with_key_path(
        value, registry_find(reader->file.context, LW_LOOK_SHADING, *out, &found, err), err);
}

static lw_result read_reference(json_file *file, const json *value, field_type type, void *out,
                                lw_error *err) {
    scene_reader *reader = (scene_reader *)file;
    return type == FIELD_SHADING ? read_shading_id(reader, value, out, err)
                                 : read_texture_slot(reader, value, out, err);
}

scene_reader scene_reader_start(lw_scene *scene, const char *path) {
    return (scene_reader){{scene->context, path, read_reference}, scene};
}
