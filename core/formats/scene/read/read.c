/* Tells a scene file from a model, and reads a scene file's sections in turn. */
#include "formats/scene/read/read.h"

#include <stdlib.h>

#include "base/desc.h"
#include "base/file.h"
#include "base/text.h"
#include "registry/import.h"
#include "scene/adopt.h"
#include "scene/scene.h"

enum { NEWEST_VERSION = 1 };
static const char VERSION_KEY[] = "lightwarp";
static const char BASE_KEY[] = "base";

typedef struct section {
    const char *key;
    lw_result (*read)(scene_reader *reader, const json *value, lw_error *err);
} section;

/* In the order of reading, whatever the file's. */
static const section SECTIONS[] = {
    {"shading", read_shading}, /* before the slow ones, so that a slip shows at once */
    {"params", read_spare_params},
    {"tone_map", read_tone_map},
    {"post", read_post},
    {"exposure", read_exposure},
    {"lights", read_lights},
    {"bake", read_bake},
    {"probes", read_probes}, /* before the objects that name them */
    {"objects", read_objects},
    {"skybox", read_skybox},
    {"lights", order_lights}, /* among those of the objects */
    {"fog", read_fog},
    {"reflections", read_reflections},
    {"materials", read_materials},     /* of the objects */
    {"environment", read_environment}, /* the sky follows the sun */
    {"decals", read_decals},           /* whose own materials "materials" leaves alone */
    {"volumes", read_volumes},         /* after the exposure and the effects that they change */
    {"camera", read_camera},           /* its defaults frame the objects */
};

static lw_result check_version(const json *root, lw_error *err) {
    if (!json_find(root, VERSION_KEY)) {
        return FAIL(err, LW_ERR_FORMAT, "a scene file is a JSON object with \"%s\": %d in it",
                    VERSION_KEY, NEWEST_VERSION);
    }
    double stated = 0;
    TRY(json_get_number(root, VERSION_KEY, &stated, err));
    if (stated > NEWEST_VERSION) {
        return JSON_FAIL(root, VERSION_KEY, err,
                         "this is a version %g scene file, which needs a newer Lightwarp; this "
                         "one reads version %d",
                         stated, NEWEST_VERSION);
    }
    uint32_t version = 0;
    return json_get_integer(root, VERSION_KEY, 1, NEWEST_VERSION, &version, err);
}

static void check_section_key(const scene_reader *reader, const json *member) {
    suggestion best = {member->key};
    suggest(&best, VERSION_KEY);
    suggest(&best, BASE_KEY);
    for (uint32_t i = 0; i < LW_COUNT(SECTIONS); i++) suggest(&best, SECTIONS[i].key);
    if (text_equal(best.nearest, member->key)) {
        warn_if_repeated(&reader->file, member);
    } else {
        warn_unknown_key(&reader->file, member, &best);
    }
}

static lw_result build_base(lw_scene *scene, const lw_base_desc *base, lw_error *err) {
    scene->source.base = *base;
    scene->source.base.name = scene->source.base_name = text_copy(base->name);
    if (!scene->source.base_name) return FAIL_MEMORY(err);
    lw_error cause = {0};
    const lw_result result = base->build(base->user, scene->context, scene, &cause);
    if (result != LW_OK) return FAIL(err, result, "base \"%s\": %s", base->name, cause.message);
    for (lw_object id = {0}; (id = lw_object_next(scene, id)).id;)
        note_entry(&scene->objects, id.id, BASE_ENTRY);
    return LW_OK;
}

static lw_result read_base(lw_scene *scene, const json *root, const lw_base_desc *base,
                           lw_error *err) {
    const char *name = NULL;
    TRY(json_get_string(root, BASE_KEY, &name, err));
    if (!name) return LW_OK;
    if (base && text_equal(name, base->name)) return build_base(scene, base, err);
    return JSON_FAIL(root, BASE_KEY, err,
                     "this program does not build the scene \"%.100s\", which the file changes",
                     name);
}

static lw_result read_sections(scene_reader *reader, const json *root, const lw_base_desc *base,
                               lw_error *err) {
    TRY(check_version(root, err));
    TRY(read_base(reader->scene, root, base, err));
    for (uint32_t i = 0; i < root->count; i++) check_section_key(reader, &root->items[i]);
    for (uint32_t i = 0; i < LW_COUNT(SECTIONS); i++) {
        const json *value = json_find(root, SECTIONS[i].key);
        if (value) TRY(SECTIONS[i].read(reader, value, err));
    }
    return LW_OK;
}

static lw_result load_scene_file(lw_scene *scene, const char *path, const json *root,
                                 const lw_base_desc *base, lw_error *err) {
    scene_reader reader = scene_reader_start(scene, path);
    const lw_result result = read_sections(&reader, root, base, err);
    if (result != LW_OK) error_prefix(err, "%s", path);
    forget_files(&reader);
    return result;
}

static lw_result load_model_alone(lw_scene *scene, const char *path, lw_error *err) {
    lw_object_desc desc = {.struct_size = sizeof desc};
    TRY(lw_model_load(scene, path, &desc.model, err));
    lw_object placed;
    lw_result result = with_key_path(NULL, lw_object_create(scene, &desc, &placed, err), err);
    if (result == LW_OK && !lw_light_next(scene, (lw_light){0}).id) {
        result = add_daylight(scene, err);
    }
    if (result != LW_OK) error_prefix(err, "%s", path);
    return result;
}

/* Leaves *out NULL for a model. */
static lw_result parse_unless_model(const lw_context *context, const char *path, blob *content,
                                    json **out, lw_error *err) {
    if (content->size >= 4 && memcmp(content->bytes, "glTF", 4) == 0) return LW_OK;
    const bool guessed = file_is_legacy_text(content);
    TRY(file_decode_text(content, err));
    const char *source = (const char *)content->bytes;
    const bool named_as_model =
        path_has_extension(path, ".gltf") || path_has_extension(path, ".glb");
    /* This spares a large model a second parse. */
    if (named_as_model && !strstr(source, "\"lightwarp\"")) return LW_OK;
    const char first = source[strspn(source, " \t\r\n")];
    if (first != '{' && first != '/' && !path_has_extension(path, ".json")) {
        return FAIL(err, LW_ERR_FORMAT, "neither a scene file (JSON) nor a glTF 2.0 model");
    }
    const lw_result result = json_parse(source, content->size, LW_JSON_RELAXED, out, err);
    if (*out && !json_find(*out, VERSION_KEY) && (named_as_model || json_find(*out, "asset"))) {
        json_free(*out);
        *out = NULL;
    } else if (guessed) {
        file_warn_of_legacy_text(context, path); /* on failure too: it may be the cause */
    }
    return result;
}

static lw_result load_into(const lw_context *context, lw_scene *scene, const char *path,
                           const lw_base_desc *base, lw_error *err) {
    if (!path) return build_base(scene, base, err);
    if (importer_for(context, LW_IMPORT_MODEL, path)) return load_model_alone(scene, path, err);
    blob content = {0};
    TRY(file_read(context, path, &content, err));
    json *root = NULL;
    lw_result result = parse_unless_model(context, path, &content, &root, err);
    if (root) {
        scene->source.text = (char *)content.bytes;
        scene->source.path = text_copy(path);
        if (!scene->source.path) result = FAIL_MEMORY(err);
    } else {
        free(content.bytes);
    }
    if (result != LW_OK) {
        json_free(root);
        error_prefix(err, "%s", path);
        return result;
    }
    result =
        root ? load_scene_file(scene, path, root, base, err) : load_model_alone(scene, path, err);
    json_free(root);
    return result;
}

static lw_result load(lw_context *context, const char *path, const lw_base_desc *base,
                      lw_scene **out, lw_error *err) {
    lw_scene *scene = NULL;
    TRY(lw_scene_create(context, &scene, err));
    context->files_read = &scene->files;
    const lw_result result = load_into(context, scene, path, base, err);
    context->files_read = NULL;
    if (result == LW_OK) {
        *out = scene;
    } else {
        lw_scene_destroy(scene);
    }
    return result;
}

lw_result lw_scene_load(lw_context *context, const char *path, lw_scene **out, lw_error *err) {
    REQUIRE(out, err);
    *out = NULL;
    REQUIRE(context, err);
    REQUIRE(path, err);
    return load(context, path, NULL, out, err);
}

lw_result lw_scene_load_with_base(lw_context *context, const char *path, const lw_base_desc *base,
                                  lw_scene **out, lw_error *err) {
    REQUIRE(out, err);
    *out = NULL;
    REQUIRE(context, err);
    REQUIRE(base, err);
    lw_base_desc own = {0};
    TRY(DESC_READ(lw_base_desc, &own, base, err));
    REQUIRE(base->name, err);
    REQUIRE(base->build, err);
    return load(context, path, &own, out, err);
}

lw_result scene_load_text(lw_context *context, const char *path, const char *source,
                          const lw_base_desc *base, lw_scene **out, lw_error *err) {
    *out = NULL;
    json *root;
    TRY(json_parse(source, strlen(source), LW_JSON_RELAXED, &root, err));
    lw_result result = lw_scene_create(context, out, err);
    if (result == LW_OK) result = load_scene_file(*out, path, root, base, err);
    json_free(root);
    if (result == LW_OK) return LW_OK;
    lw_scene_destroy(*out);
    *out = NULL;
    return result;
}

const char *lw_scene_path(const lw_scene *scene) {
    return scene ? scene->source.path : NULL;
}

const char *lw_scene_base(const lw_scene *scene) {
    return scene ? scene->source.base.name : NULL;
}

const char *lw_scene_file_at(const lw_scene *scene, uint32_t index) {
    return scene && index < scene->files.count ? scene->files.items[index] : NULL;
}
