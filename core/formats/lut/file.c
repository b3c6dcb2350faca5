/* Colour tables by name: the presets, and files of each format. */
#include <stdlib.h>

#include "afternoon.json.h"
#include "archive.json.h"
#include "base/desc.h"
#include "base/text.h"
#include "day_for_night.json.h"
#include "formats/lut/lut.h"
#include "scene/adopt.h"
#include "scene/scene.h"

static const struct {
    const char *name, *grade;
} PRESETS[] = {
    {"afternoon", afternoon_json},
    {"archive", archive_json},
    {"day_for_night", day_for_night_json},
};

const char *lw_lut_preset_at(uint32_t index) {
    return index < LW_COUNT(PRESETS) ? PRESETS[index].name : NULL;
}

static const char *preset_grade(const char *name) {
    for (uint32_t i = 0; i < LW_COUNT(PRESETS); i++) {
        if (text_equal(PRESETS[i].name, name)) return PRESETS[i].grade;
    }
    return NULL;
}

bool lut_is_preset(const char *name) {
    return preset_grade(name) != NULL;
}

static lw_result decode_grade(json_file *file, const void *bytes, size_t size, lut_request request,
                              lw_lut **out, lw_error *err) {
    json *root;
    TRY(json_parse(bytes, size, LW_JSON_RELAXED, &root, err));
    const lw_result result = read_lut(file, root, request, out, err);
    json_free(root);
    return result;
}

static lw_result decode_file(json_file *file, blob *content, lut_request request, lw_lut **out,
                             lw_error *err) {
    if (path_has_extension(file->path, ".json")) {
        return decode_grade(file, content->bytes, content->size, request, out, err);
    }
    if (path_has_extension(file->path, ".cube")) return lut_decode_cube(content, out, err);
    if (path_has_extension(file->path, ".raw")) return lut_decode_raw(content, out, err);
    return lut_decode_image(content, out, err);
}

/* A name with no extension was probably meant for a preset. */
static lw_result read_source(const lw_context *context, const char *path, blob *out,
                             lw_error *err) {
    lw_error cause;
    const lw_result result = file_read_within(context, path, LUT_MOST_FILE_MIB, out, &cause);
    if (result == LW_OK) return LW_OK;
    const char *slash = strrchr(path, '/');
    const bool has_extension = strchr(slash ? slash : path, '.') != NULL;
    text presets = {0};
    for (uint32_t i = 0; !has_extension && i < LW_COUNT(PRESETS); i++) {
        text_printf(&presets, "%s%s", i ? ", " : "; the presets are ", PRESETS[i].name);
    }
    error_set(err, result, "%s%s", cause.message, presets.chars ? presets.chars : "");
    text_free(&presets);
    return result;
}

static lw_result resize(lw_lut **lut, uint32_t size, lw_error *err) {
    if (!size || (lut_is_plain(*lut) && (*lut)->desc.cube_size == size)) return LW_OK;
    lw_lut *resized;
    TRY(lut_resample(*lut, size, &resized, err));
    lw_lut_destroy(*lut);
    *lut = resized;
    return LW_OK;
}

lw_result lut_load(const lw_context *context, const char *source, lut_request request, lw_lut **out,
                   lw_error *err) {
    *out = NULL;
    json_file file = {.context = context, .path = source};
    const char *grade = preset_grade(source);
    blob content = {0};
    if (!grade) TRY(read_source(context, source, &content, err));
    lw_result result = grade ? decode_grade(&file, grade, strlen(grade), request, out, err)
                             : decode_file(&file, &content, request, out, err);
    free(content.bytes);
    if (result == LW_OK) result = resize(out, request.size, err);
    if (result == LW_OK) return LW_OK;
    error_prefix(err, "%s", source);
    lw_lut_destroy(*out);
    *out = NULL;
    return result;
}

lw_result lw_lut_load(lw_context *context, const char *source, uint32_t size, lw_lut **out,
                      lw_error *err) {
    REQUIRE(out, err);
    *out = NULL;
    REQUIRE(context, err);
    REQUIRE(source, err);
    TRY(lut_check_size(size, err));
    return lut_load(context, source, (lut_request){.size = size}, out, err);
}

lw_result lw_table_load(lw_scene *scene, const char *source, lw_texture *out, lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_texture){0};
    REQUIRE(scene, err);
    REQUIRE(source, err);
    lw_lut *lut;
    TRY(lut_load(scene->context, source, (lut_request){0}, &lut, err));
    lut->desc.name = source;
    const lw_result result = lw_table_create(scene, &lut->desc, out, err);
    mark_loaded(&scene->textures, out->id);
    lw_lut_destroy(lut);
    return result;
}

lw_result lw_lut_save(const lw_lut *lut, const char *path, lw_lut_layout layout, lw_error *err) {
    REQUIRE(lut, err);
    REQUIRE(path, err);
    TRY(check_enum(layout, LW_LUT_STRIP, "layout", err));
    if (path_has_extension(path, ".cube")) return lut_save_cube(lut, path, err);
    if (path_has_extension(path, ".raw")) return lut_save_raw(lut, path, err);
    if (path_has_extension(path, ".png")) return lut_save_png(lut, path, layout, err);
    return FAIL(err, LW_ERR_ARGUMENT, "%s: the name must end in .cube, .png or .raw", path);
}
