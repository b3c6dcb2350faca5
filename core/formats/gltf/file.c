/* The .gltf and .glb containers, and what every part of the reader shares. */
#include "formats/gltf/file_private.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"
#include "registry/import.h"

enum { GLB_HEADER_SIZE = 12, CHUNK_HEADER_SIZE = 8, MAX_WARNINGS = 100 };
enum { BASE_BUDGET_MIB = 512, BUDGET_PER_BYTE = 64 };

static uint32_t load_u32(const uint8_t *bytes) {
    return bytes[0] | (uint32_t)bytes[1] << 8 | (uint32_t)bytes[2] << 16 | (uint32_t)bytes[3] << 24;
}

static lw_result read_glb_header(const gltf_file *file, size_t *length) {
    const blob content = file->content;
    if (content.size < GLB_HEADER_SIZE) {
        return FAIL(file->err, LW_ERR_FORMAT, "byte %zu: the file is cut short inside its header",
                    content.size);
    }
    const uint32_t version = load_u32(content.bytes + 4);
    if (version != 2) {
        return FAIL(file->err, LW_ERR_FORMAT, "byte 4: GLB version %u; only 2 is supported",
                    version);
    }
    *length = load_u32(content.bytes + 8);
    if (*length > content.size) {
        return FAIL(file->err, LW_ERR_FORMAT,
                    "byte %zu: the file is cut short; its header promises %zu bytes", content.size,
                    *length);
    }
    return LW_OK;
}

static lw_result split_glb(gltf_file *file, gltf_span *json_chunk) {
    size_t length = 0;
    TRY(read_glb_header(file, &length));
    size_t at = GLB_HEADER_SIZE;
    do {
        const uint8_t *header = file->content.bytes + at;
        if (at + CHUNK_HEADER_SIZE > length || load_u32(header) > length - at - CHUNK_HEADER_SIZE) {
            return FAIL(file->err, LW_ERR_FORMAT,
                        "byte %zu: the chunk runs past the file's stated length of %zu", at,
                        length);
        }
        const gltf_span chunk = {header + CHUNK_HEADER_SIZE, load_u32(header)};
        if (at == GLB_HEADER_SIZE) {
            if (memcmp(header + 4, "JSON", 4) != 0) {
                return FAIL(file->err, LW_ERR_FORMAT, "byte 16: the first chunk is not JSON");
            }
            *json_chunk = chunk;
        } else if (memcmp(header + 4, "BIN", 4) == 0 && !file->binary_chunk.bytes) {
            file->binary_chunk = chunk;
        }
        at += CHUNK_HEADER_SIZE + chunk.size;
    } while (at < length && !file->binary_chunk.bytes);
    /* Some exporters pad the JSON with zeros. */
    while (json_chunk->size > 0 && json_chunk->bytes[json_chunk->size - 1] == 0) json_chunk->size--;
    return LW_OK;
}

static bool content_starts_with(const gltf_file *file, const char *prefix) {
    return strncmp((const char *)file->content.bytes, prefix, strlen(prefix)) == 0;
}

static bool is_legacy_json(const gltf_file *file, gltf_span source) {
    const blob chunk = {file->content.bytes + (source.bytes - file->content.bytes), source.size};
    return source.size > 0 && source.bytes[0] == '{' && file_is_legacy_text(&chunk);
}

static lw_result parse_content(gltf_file *file) {
    if (file->content.size == 0) return FAIL(file->err, LW_ERR_FORMAT, "byte 0: the file is empty");
    if (content_starts_with(file, "version https://git-lfs")) {
        return FAIL(file->err, LW_ERR_FORMAT, "this is a Git LFS pointer; run git lfs pull");
    }
    gltf_span source = {file->content.bytes, file->content.size};
    const bool is_binary = content_starts_with(file, "glTF");
    if (is_binary) TRY(split_glb(file, &source));
    if (is_legacy_json(file, source)) file_warn_of_legacy_text(file->context, file->path);
    const lw_result result =
        json_parse(source.bytes, source.size, LW_JSON_STRICT, &file->root, file->err);
    if (result == LW_ERR_FORMAT && is_binary) {
        error_prefix(file->err, "the JSON chunk at byte 20");
    } else if (result == LW_ERR_FORMAT && !path_has_extension(file->path, ".gltf")) {
        error_prefix(file->err, "byte 0: no GLB header, and not glTF text either");
    }
    return result;
}

static lw_result check_version(const gltf_file *file) {
    const json *asset;
    const char *version = "";
    const char *needed = "2.0";
    TRY(json_require(file->root, "asset", file->err));
    TRY(json_get_object(file->root, "asset", &asset, file->err));
    TRY(json_require(asset, "version", file->err));
    TRY(json_get_string(asset, "version", &version, file->err));
    TRY(json_get_string(asset, "minVersion", &needed, file->err));
    if (strncmp(version, "2.", 2) != 0) {
        return JSON_FAIL(asset, "version", file->err, "glTF %s; only 2.0 is supported", version);
    }
    if (!text_equal(needed, "2.0")) {
        return JSON_FAIL(asset, "minVersion", file->err, "glTF %s; only 2.0 is supported", needed);
    }
    return LW_OK;
}

static bool is_supported(const char *extension) {
    static const char *const names[] = {"KHR_lights_punctual",   "KHR_texture_transform",
                                        "KHR_mesh_quantization", "EXT_meshopt_compression",
                                        "KHR_materials_unlit",   "KHR_materials_emissive_strength"};
    for (size_t i = 0; i < sizeof names / sizeof *names; i++) {
        if (text_equal(extension, names[i])) return true;
    }
    return false;
}

static lw_result check_extensions(gltf_file *file, const char *key, bool required) {
    const json *list;
    TRY(json_get_array(file->root, key, &list, file->err));
    for (uint32_t i = 0; i < json_count(list); i++) {
        const json *entry = &list->items[i];
        const char *name = "";
        TRY(json_get_string(entry, NULL, &name, file->err));
        if (is_supported(name)) continue;
        if (required) {
            return JSON_FAIL(entry, NULL, file->err,
                             "%s is not supported; export the model without it", name);
        }
        gltf_warn(file, entry, NULL, "%s is not supported, and is ignored", name);
    }
    return LW_OK;
}

static lw_result find_arrays(gltf_file *file) {
    const struct {
        const char *key;
        const json **array;
    } arrays[] = {
        {"accessors", &file->accessors}, {"animations", &file->animations},
        {"buffers", &file->buffers},     {"bufferViews", &file->views},
        {"cameras", &file->cameras},     {"images", &file->images},
        {"materials", &file->materials}, {"meshes", &file->meshes},
        {"nodes", &file->nodes},         {"samplers", &file->samplers},
        {"scenes", &file->scenes},       {"skins", &file->skins},
        {"textures", &file->textures},
    };
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) {
        TRY(gltf_get_objects(file, file->root, arrays[i].key, arrays[i].array));
    }
    const json *punctual;
    TRY(gltf_get_extension(file, file->root, "KHR_lights_punctual", &punctual));
    return gltf_get_objects(file, punctual, "lights", &file->lights);
}

static lw_result read_outline(gltf_file *file) {
    TRY(parse_content(file));
    TRY(check_version(file));
    TRY(check_extensions(file, "extensionsRequired", true));
    TRY(check_extensions(file, "extensionsUsed", false));
    TRY(find_arrays(file));
    TRY(GLTF_ALLOCATE(file, file->buffers, json_count(file->buffers), &file->buffer_bytes));
    return GLTF_ALLOCATE(file, file->views, json_count(file->views), &file->view_bytes);
}

/* Replaces the content with glTF, if an importer claims the file. */
static lw_result import_content(gltf_file *file) {
    const lw_importer_desc *importer = importer_for(file->context, LW_IMPORT_MODEL, file->path);
    if (!importer) return LW_OK;
    imported made;
    TRY(importer_run(file->context, importer, file->path, &file->content, &made, file->err));
    free(file->content.bytes);
    file->content = made.content;
    return LW_OK;
}

lw_result gltf_open(const lw_context *context, const char *path, gltf_file *file, lw_error *err) {
    *file = (gltf_file){
        .context = context, .path = path, .err = err, .budget = (uint64_t)BASE_BUDGET_MIB << 20};
    TRY(file_read(context, path, &file->content, err));
    TRY(import_content(file));
    gltf_earn(file, file->content.size);
    const lw_result result = read_outline(file);
    if (result != LW_OK) error_prefix(err, "%s", path);
    return result;
}

static void free_owned(const gltf_bytes *entries, const json *sources) {
    for (uint32_t i = 0; entries && i < json_count(sources); i++) free(entries[i].owned);
}

void gltf_close(gltf_file *file) {
    free_owned(file->buffer_bytes, file->buffers);
    free_owned(file->view_bytes, file->views);
    gltf_release(file, 0);
    free((void *)file->allocations.items);
    json_free(file->root);
    free(file->content.bytes);
}

void gltf_warn(gltf_file *file, const json *place, const char *key, const char *format, ...) {
    if (file->warning_count > MAX_WARNINGS) return;
    if (file->warning_count++ == MAX_WARNINGS) {
        log_warning(file->context, "%s: further warnings are not shown", file->path);
        return;
    }
    va_list arguments;
    va_start(arguments, format);
    json_warn_list(file->context, file->path, place, key, format, arguments);
    va_end(arguments);
}

void gltf_earn(gltf_file *file, size_t bytes_read) {
    file->budget += (uint64_t)bytes_read * BUDGET_PER_BYTE;
}

lw_result gltf_spend(gltf_file *file, const json *place, uint64_t count, size_t item_size) {
    if (count > file->budget / item_size || count > SIZE_MAX / item_size) {
        return JSON_FAIL(place, NULL, file->err,
                         "the model expands past the limit of %d MiB plus %d times its size",
                         BASE_BUDGET_MIB, BUDGET_PER_BYTE);
    }
    file->budget -= count * item_size;
    return LW_OK;
}

lw_result gltf_hold(gltf_file *file, const json *place, uint64_t size) {
    file->held += size;
    if (file->held <= SURE_TO_FIT_MIB << 20) return LW_OK;
    const uint64_t limit = os_memory_limit();
    if (file->held <= limit) return LW_OK;
    return JSON_FAIL(
        place, NULL, file->err,
        "the buffers and images need more than the %llu MiB that this process can have",
        (unsigned long long)(limit >> 20));
}

lw_result gltf_allocate(gltf_file *file, const json *place, uint64_t count, size_t item_size,
                        void *out_pointer) {
    TRY(gltf_spend(file, place, count, item_size));
    void *memory = array_new((size_t)count, item_size);
    if (!memory || !ARRAY_PUSH(&file->allocations, memory)) {
        free(memory);
        return FAIL_MEMORY(file->err);
    }
    memcpy(out_pointer, (const void *)&memory, sizeof memory);
    return LW_OK;
}

void gltf_release(gltf_file *file, uint32_t mark) {
    while (file->allocations.count > mark) free(file->allocations.items[--file->allocations.count]);
}

lw_result gltf_get_index(const gltf_file *file, const json *value, const char *key,
                         const json *targets, uint32_t *out) {
    *out = GLTF_NONE;
    TRY(json_get_integer(value, key, 0, GLTF_NONE - 1, out, file->err));
    if (*out == GLTF_NONE || *out < json_count(targets)) return LW_OK;
    return JSON_FAIL(value, key, file->err, "index %u is out of range; the file has %u %s", *out,
                     json_count(targets), targets ? targets->key : "of these");
}

lw_result gltf_follow(const gltf_file *file, const json *value, const char *key,
                      const json *targets, const json **out) {
    uint32_t index;
    TRY(gltf_get_index(file, value, key, targets, &index));
    *out = index < json_count(targets) ? &targets->items[index] : NULL;
    return LW_OK;
}

lw_result gltf_follow_required(const gltf_file *file, const json *value, const char *key,
                               const json *targets, const json **out) {
    TRY(json_require(value, key, file->err));
    return gltf_follow(file, value, key, targets, out);
}

lw_result gltf_get_objects(const gltf_file *file, const json *value, const char *key,
                           const json **out) {
    TRY(json_get_array(value, key, out, file->err));
    for (uint32_t i = 0; i < json_count(*out); i++) {
        const json *object;
        TRY(json_get_object(&(*out)->items[i], NULL, &object, file->err));
    }
    return LW_OK;
}

lw_result gltf_get_extension(const gltf_file *file, const json *object, const char *name,
                             const json **out) {
    const json *extensions;
    TRY(json_get_object(object, "extensions", &extensions, file->err));
    return json_get_object(extensions, name, out, file->err);
}
