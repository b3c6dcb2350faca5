/* Accessors: typed, strided and sparse views of buffer data. */
#include "formats/gltf/file_private.h"

#include <math.h>
#include <string.h>

/* Without a buffer view, nothing in the file bounds the count. */
enum { MAX_COUNT_WITHOUT_VIEW = 1 << 22 };

static size_t component_size(gltf_component component) {
    return component <= GLTF_U8 ? 1 : component <= GLTF_U16 ? 2 : 4;
}

static size_t element_size(const gltf_accessor *accessor) {
    return accessor->width * component_size(accessor->component);
}

static bool is_unsigned(gltf_component component) {
    return component == GLTF_U8 || component == GLTF_U16 || component == GLTF_U32;
}

/* Component `index` of a packed run, as its raw bits. */
static uint32_t load_bits(const uint8_t *bytes, size_t index, gltf_component component) {
    const size_t size = component_size(component);
    const uint8_t *at = bytes + index * size;
    if (size == 1) return at[0];
    if (size == 2) return at[0] | (uint32_t)at[1] << 8;
    return at[0] | (uint32_t)at[1] << 8 | (uint32_t)at[2] << 16 | (uint32_t)at[3] << 24;
}

static float to_float(uint32_t bits, gltf_component component, bool normalized) {
    float value = (float)bits;
    float largest = (float)UINT32_MAX;
    switch (component) {
    case GLTF_F32: memcpy(&value, &bits, sizeof value); return value;
    case GLTF_I8:
        value = (int8_t)bits;
        largest = INT8_MAX;
        break;
    case GLTF_I16:
        value = (int16_t)bits;
        largest = INT16_MAX;
        break;
    case GLTF_U8: largest = UINT8_MAX; break;
    case GLTF_U16: largest = UINT16_MAX; break;
    case GLTF_U32: break;
    }
    return normalized ? fmaxf(value / largest, -1.0f) : value;
}

static lw_result read_component(const gltf_file *file, const json *object, gltf_component *out) {
    uint32_t code = 0;
    TRY(json_require(object, "componentType", file->err));
    TRY(json_get_integer(object, "componentType", GLTF_I8, GLTF_F32, &code, file->err));
    if (code > GLTF_U16 && code < GLTF_U32) {
        return JSON_FAIL(object, "componentType", file->err, "%u is not a glTF type", code);
    }
    *out = (gltf_component)code;
    return LW_OK;
}

static lw_result require_unsigned(const gltf_file *file, const json *object,
                                  gltf_component component) {
    if (is_unsigned(component)) return LW_OK;
    return JSON_FAIL(object, "componentType", file->err,
                     "indices must be unsigned integers (5121, 5123 or 5125), not %d", component);
}

/* Finds `count` elements of `size` bytes through the object's bufferView and byteOffset. With a
 * NULL stride they are tightly packed. */
static lw_result locate(gltf_file *file, const json *object, uint32_t count, size_t size,
                        const uint8_t **bytes, size_t *stride) {
    const gltf_bytes *view;
    uint32_t offset = 0;
    TRY(gltf_read_view(file, object, &view));
    TRY(json_get_integer(object, "byteOffset", 0, UINT32_MAX, &offset, file->err));
    const size_t step = stride && view->stride ? view->stride : size;
    if (step < size) {
        return JSON_FAIL(object, NULL, file->err,
                         "elements of %zu bytes overlap at the buffer view's byteStride of %zu",
                         size, step);
    }
    const uint64_t end = offset + (count > 0 ? (uint64_t)(count - 1) * step + size : 0);
    if (end > view->span.size) {
        return JSON_FAIL(object, NULL, file->err,
                         "%u elements at offset %u need %llu bytes, but bufferViews[%td] has %zu",
                         count, offset, (unsigned long long)end, view - file->view_bytes,
                         view->span.size);
    }
    *bytes = view->span.bytes + offset;
    if (stride) *stride = step;
    return LW_OK;
}

static lw_result open_sparse(gltf_file *file, const json *sparse, gltf_accessor *out) {
    TRY(json_require(sparse, "count", file->err));
    TRY(json_require(sparse, "indices", file->err));
    TRY(json_require(sparse, "values", file->err));
    TRY(json_get_integer(sparse, "count", 0, out->count, &out->sparse_count, file->err));
    const json *indices = json_find(sparse, "indices");
    TRY(read_component(file, indices, &out->sparse_component));
    TRY(require_unsigned(file, indices, out->sparse_component));
    TRY(locate(file, indices, out->sparse_count, component_size(out->sparse_component),
               &out->sparse_indices, NULL));
    TRY(locate(file, json_find(sparse, "values"), out->sparse_count, element_size(out),
               &out->sparse_values, NULL));
    for (uint32_t i = 0; i < out->sparse_count; i++) {
        const uint32_t index = load_bits(out->sparse_indices, i, out->sparse_component);
        if (index < out->count) continue;
        return JSON_FAIL(indices, NULL, file->err,
                         "element %u is %u, but the accessor has %u elements", i, index,
                         out->count);
    }
    return LW_OK;
}

static lw_result open_elements(gltf_file *file, gltf_accessor *out) {
    const json *source = out->source;
    const json *sparse;
    TRY(read_component(file, source, &out->component));
    TRY(json_get_bool(source, "normalized", &out->normalized, file->err));
    TRY(json_require(source, "count", file->err));
    TRY(json_get_integer(source, "count", 0, UINT32_MAX, &out->count, file->err));
    if (json_find(source, "bufferView")) {
        TRY(locate(file, source, out->count, element_size(out), &out->bytes, &out->stride));
    } else if (out->count > MAX_COUNT_WITHOUT_VIEW) {
        return JSON_FAIL(source, "count", file->err, "is %u; without a buffer view the limit is %d",
                         out->count, MAX_COUNT_WITHOUT_VIEW);
    }
    TRY(json_get_object(source, "sparse", &sparse, file->err));
    return sparse ? open_sparse(file, sparse, out) : LW_OK;
}

lw_result gltf_open_accessor(gltf_file *file, const json *value, const char *key,
                             uint32_t min_width, uint32_t max_width, gltf_accessor *out) {
    enum { TYPE_COUNT = 7 };
    static const char *const types[TYPE_COUNT] = {"SCALAR", "VEC2", "VEC3", "VEC4",
                                                  "MAT4",   "MAT2", "MAT3"};
    /* Nothing that is read here can be a MAT2 or a MAT3. */
    static const uint32_t widths[TYPE_COUNT] = {1, 2, 3, 4, 16, 0, 0};
    *out = (gltf_accessor){0};
    uint32_t type = 0;
    TRY(gltf_follow_required(file, value, key, file->accessors, &out->source));
    TRY(json_require(out->source, "type", file->err));
    TRY(json_get_choice(out->source, "type", types, TYPE_COUNT, &type, file->err));
    out->width = widths[type];
    if (out->width < min_width || out->width > max_width) {
        return JSON_FAIL(value, key, file->err, "expected a %s accessor, but accessors[%u] is %s",
                         types[max_width <= 4 ? max_width - 1 : 4], json_position(out->source),
                         types[type]);
    }
    return open_elements(file, out);
}

static void copy_element(const gltf_accessor *accessor, const uint8_t *bytes, float *out) {
    for (uint32_t c = 0; c < accessor->width; c++) {
        const uint32_t bits = bytes ? load_bits(bytes, c, accessor->component) : 0;
        out[c] = to_float(bits, accessor->component, accessor->normalized);
    }
}

static size_t sparse_index(const gltf_accessor *accessor, size_t i) {
    return load_bits(accessor->sparse_indices, i, accessor->sparse_component);
}

uint32_t gltf_copy_floats(const gltf_accessor *accessor, uint32_t out_width, float *out) {
    for (size_t i = 0; i < accessor->count; i++) {
        const uint8_t *bytes = accessor->bytes ? accessor->bytes + i * accessor->stride : NULL;
        copy_element(accessor, bytes, out + i * out_width);
    }
    for (size_t i = 0; i < accessor->sparse_count; i++) {
        copy_element(accessor, accessor->sparse_values + i * element_size(accessor),
                     out + sparse_index(accessor, i) * out_width);
    }
    uint32_t first_bad = GLTF_NONE;
    for (size_t i = (size_t)accessor->count * out_width; i-- > 0;) {
        if (isfinite(out[i])) continue;
        out[i] = 0.0f;
        first_bad = (uint32_t)(i / out_width);
    }
    return first_bad;
}

lw_result gltf_read_finite_floats(gltf_file *file, const gltf_accessor *accessor,
                                  const float **out) {
    float *numbers;
    TRY(GLTF_ALLOCATE(file, accessor->source, (uint64_t)accessor->count * accessor->width,
                      &numbers));
    *out = numbers;
    const uint32_t bad = gltf_copy_floats(accessor, accessor->width, numbers);
    if (bad == GLTF_NONE) return LW_OK;
    return JSON_FAIL(accessor->source, NULL, file->err, "element %u is NaN or infinite", bad);
}

lw_result gltf_read_integers(gltf_file *file, const gltf_accessor *accessor, uint32_t **out) {
    const size_t width = accessor->width;
    TRY(require_unsigned(file, accessor->source, accessor->component));
    TRY(GLTF_ALLOCATE(file, accessor->source, (uint64_t)accessor->count * width, out));
    for (size_t i = 0; accessor->bytes && i < accessor->count; i++) {
        for (size_t c = 0; c < width; c++) {
            (*out)[i * width + c] =
                load_bits(accessor->bytes + i * accessor->stride, c, accessor->component);
        }
    }
    for (size_t i = 0; i < accessor->sparse_count; i++) {
        for (size_t c = 0; c < width; c++) {
            (*out)[sparse_index(accessor, i) * width + c] =
                load_bits(accessor->sparse_values, i * width + c, accessor->component);
        }
    }
    return LW_OK;
}
