/* Buffers and buffer views, plain or compressed with EXT_meshopt_compression. */
#include "formats/gltf/file_private.h"

#include <meshoptimizer.h>

static lw_result get_required_size(const gltf_file *file, const json *object, const char *key,
                                   uint32_t *out) {
    TRY(json_require(object, key, file->err));
    return json_get_integer(object, key, 0, UINT32_MAX, out, file->err);
}

static lw_result load_buffer(gltf_file *file, const json *source, gltf_bytes *buffer) {
    uint32_t size = 0;
    const char *uri = NULL;
    TRY(get_required_size(file, source, "byteLength", &size));
    TRY(json_get_string(source, "uri", &uri, file->err));
    gltf_span content = file->binary_chunk;
    if (uri) {
        blob data;
        const lw_result result = gltf_read_uri(file, uri, &data, file->err);
        if (result != LW_OK) {
            char path[JSON_PATH_SIZE];
            error_prefix(file->err, "%s", json_path(source, "uri", path));
            return result;
        }
        buffer->owned = data.bytes;
        content = (gltf_span){data.bytes, data.size};
        gltf_earn(file, data.size);
        TRY(gltf_hold(file, source, data.size));
    } else if (json_position(source) != 0 || !content.bytes) {
        return JSON_FAIL(source, "uri", file->err, "is missing, and no GLB chunk holds the data");
    }
    if (content.size < size) {
        return JSON_FAIL(source, "byteLength", file->err,
                         "is %u, but %.40s is cut short at %zu bytes", size,
                         uri ? uri : "the binary chunk", content.size);
    }
    buffer->span = (gltf_span){content.bytes, size};
    return LW_OK;
}

/* The bytes that an object's buffer, byteOffset and byteLength pick out. */
static lw_result read_range(gltf_file *file, const json *object, gltf_span *out) {
    const json *source;
    uint32_t offset = 0;
    uint32_t size = 0;
    TRY(gltf_follow_required(file, object, "buffer", file->buffers, &source));
    TRY(json_get_integer(object, "byteOffset", 0, UINT32_MAX, &offset, file->err));
    TRY(get_required_size(file, object, "byteLength", &size));
    gltf_bytes *buffer = &file->buffer_bytes[json_position(source)];
    if (!buffer->span.bytes) TRY(load_buffer(file, source, buffer));
    if ((uint64_t)offset + size > buffer->span.size) {
        return JSON_FAIL(object, NULL, file->err,
                         "%u bytes at offset %u run past the end of buffers[%u], which has %zu",
                         size, offset, json_position(source), buffer->span.size);
    }
    *out = (gltf_span){buffer->span.bytes + offset, size};
    return LW_OK;
}

enum { MODE_ATTRIBUTES, MODE_TRIANGLES, MODE_INDICES, MODE_COUNT };
enum { FILTER_NONE, FILTER_OCTAHEDRAL, FILTER_QUATERNION, FILTER_EXPONENTIAL, FILTER_COUNT };

typedef struct meshopt_layout {
    uint32_t count, stride, mode, filter;
} meshopt_layout;

/* The decoders assert these conditions. */
static bool is_decodable(meshopt_layout layout) {
    if (layout.mode != MODE_ATTRIBUTES) {
        return (layout.stride == 2 || layout.stride == 4) && layout.filter == FILTER_NONE &&
               (layout.mode == MODE_INDICES || layout.count % 3 == 0);
    }
    if (layout.filter == FILTER_OCTAHEDRAL) return layout.stride == 4 || layout.stride == 8;
    return layout.filter == FILTER_QUATERNION ? layout.stride == 8 : layout.stride % 4 == 0;
}

static lw_result read_packing(const gltf_file *file, const json *meshopt, meshopt_layout *out) {
    static const char *const modes[] = {"ATTRIBUTES", "TRIANGLES", "INDICES"};
    static const char *const filters[] = {"NONE", "OCTAHEDRAL", "QUATERNION", "EXPONENTIAL"};
    TRY(get_required_size(file, meshopt, "count", &out->count));
    TRY(json_require(meshopt, "byteStride", file->err));
    TRY(json_get_integer(meshopt, "byteStride", 1, 256, &out->stride, file->err));
    TRY(json_require(meshopt, "mode", file->err));
    TRY(json_get_choice(meshopt, "mode", modes, MODE_COUNT, &out->mode, file->err));
    TRY(json_get_choice(meshopt, "filter", filters, FILTER_COUNT, &out->filter, file->err));
    if (is_decodable(*out)) return LW_OK;
    return JSON_FAIL(meshopt, NULL, file->err,
                     "%u elements of %u bytes do not suit mode %s with filter %s", out->count,
                     out->stride, modes[out->mode], filters[out->filter]);
}

static bool unpack(meshopt_layout layout, gltf_span packed, void *out) {
    const size_t count = layout.count;
    const size_t stride = layout.stride;
    if (layout.mode == MODE_TRIANGLES) {
        return meshopt_decodeIndexBuffer(out, count, stride, packed.bytes, packed.size) == 0;
    }
    if (layout.mode == MODE_INDICES) {
        return meshopt_decodeIndexSequence(out, count, stride, packed.bytes, packed.size) == 0;
    }
    if (meshopt_decodeVertexBuffer(out, count, stride, packed.bytes, packed.size)) return false;
    if (layout.filter == FILTER_OCTAHEDRAL) meshopt_decodeFilterOct(out, count, stride);
    if (layout.filter == FILTER_QUATERNION) meshopt_decodeFilterQuat(out, count, stride);
    if (layout.filter == FILTER_EXPONENTIAL) meshopt_decodeFilterExp(out, count, stride);
    return true;
}

static lw_result decompress_view(gltf_file *file, const json *meshopt, gltf_bytes *view) {
    meshopt_layout layout = {0};
    gltf_span packed = {0};
    TRY(read_packing(file, meshopt, &layout));
    TRY(read_range(file, meshopt, &packed));
    TRY(gltf_spend(file, meshopt, (uint64_t)layout.count * layout.stride, 1));
    view->owned = array_new(layout.count, layout.stride);
    if (!view->owned) return FAIL_MEMORY(file->err);
    if (!unpack(layout, packed, view->owned)) {
        return JSON_FAIL(meshopt, NULL, file->err, "the compressed data is damaged");
    }
    view->span = (gltf_span){view->owned, (size_t)layout.count * layout.stride};
    return LW_OK;
}

lw_result gltf_read_view(gltf_file *file, const json *object, const gltf_bytes **out) {
    const json *source;
    TRY(gltf_follow_required(file, object, "bufferView", file->views, &source));
    gltf_bytes *view = &file->view_bytes[json_position(source)];
    *out = view;
    if (view->span.bytes) return LW_OK;
    const json *meshopt;
    TRY(json_get_integer(source, "byteStride", 0, 256, &view->stride, file->err));
    TRY(gltf_get_extension(file, source, "EXT_meshopt_compression", &meshopt));
    return meshopt ? decompress_view(file, meshopt, view) : read_range(file, source, &view->span);
}
