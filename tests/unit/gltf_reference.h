/* Poses a trusted glTF file in double precision, straight from its JSON and bytes, by the formulas
 * of the specification. It shares only the JSON parser and file reading with the library. */
#pragma once

#include <math.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/json/json.h"
#include "support/test.h"

enum { MOST_BUFFERS = 4, MOST_NODES = 128, MOST_NUMBERS = 4 };

typedef struct reference {
    blob file, buffers[MOST_BUFFERS];
    json *root;
    double values[MOST_NODES][4][MOST_NUMBERS]; /* by node, then by path */
    int parents[MOST_NODES];
} reference;

static const char *const PATHS[] = {"translation", "rotation", "scale", "weights"};

static inline uint32_t whole(const json *owner, const char *key) {
    const json *value = json_find(owner, key);
    return value ? (uint32_t)value->number : 0;
}

static inline const json *table_of(const reference *file, const char *name) {
    return json_find(file->root, name);
}

/* What `key` names in a top-level table; NULL without the key. */
static inline const json *follow(const reference *file, const json *owner, const char *key,
                                 const char *table) {
    return json_find(owner, key) ? &table_of(file, table)->items[whole(owner, key)] : NULL;
}

static inline blob decode_base64(const char *digits) {
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    blob out = {test_calloc(strlen(digits), 1)};
    uint32_t bits = 0;
    for (uint32_t count = 0; *digits && *digits != '='; digits++) {
        bits = (bits & 0xFFFFU) << 6U | (uint32_t)(strchr(alphabet, *digits) - alphabet);
        count += 6;
        if (count < 8) continue;
        count -= 8;
        out.bytes[out.size++] = (uint8_t)(bits >> count);
    }
    return out;
}

static inline blob copy_bytes(const uint8_t *bytes, size_t size) {
    return (blob){memcpy(test_malloc(size), bytes, size), size};
}

static inline blob read_buffer(const char *path, const char *uri) {
    if (strncmp(uri, "data:", 5) == 0) return decode_base64(strchr(uri, ',') + 1);
    char *beside = path_resolve(NULL, path, uri);
    blob read = {0};
    assert_ok(file_read(NULL, beside, &read, &err));
    const blob copy = copy_bytes(read.bytes, read.size);
    free(beside);
    free(read.bytes);
    return copy;
}

static inline void reference_open(reference *out, const char *path) {
    memset(out, 0, sizeof *out);
    assert_ok(file_read(NULL, path, &out->file, &err));
    const uint8_t *source = out->file.bytes;
    uint32_t size = (uint32_t)out->file.size;
    if (path_has_extension(path, ".glb")) {
        memcpy(&size, source + 12, sizeof size);
        source += 20;
        out->buffers[0] = copy_bytes(source + size + 8, out->file.size - size - 28);
    }
    assert_ok(json_parse(source, size, LW_JSON_STRICT, &out->root, &err));
    const json *buffers = table_of(out, "buffers");
    assert_true(buffers->count <= MOST_BUFFERS && table_of(out, "nodes")->count <= MOST_NODES);
    for (uint32_t i = 0; i < buffers->count; i++) {
        const json *uri = json_find(&buffers->items[i], "uri");
        if (uri) out->buffers[i] = read_buffer(path, uri->string);
    }
}

static inline void reference_close(reference *file) {
    for (int i = 0; i < MOST_BUFFERS; i++) test_free(file->buffers[i].bytes);
    json_free(file->root);
    free(file->file.bytes);
}

/* Number `index` of an accessor, counting through its elements' components. */
static inline double number_at(const reference *file, const json *accessor, size_t index) {
    const char *type = json_find(accessor, "type")->string;
    const size_t width = type[0] == 'S' ? 1 : type[0] == 'M' ? 16 : (size_t)(type[3] - '0');
    const uint32_t kind = whole(accessor, "componentType");
    const size_t size = kind < 5122 ? 1 : kind < 5125 ? 2 : 4;
    const json *view = follow(file, accessor, "bufferView", "bufferViews");
    const size_t stride = whole(view, "byteStride") ? whole(view, "byteStride") : width * size;
    union {
        int8_t i8;
        uint8_t u8;
        int16_t i16;
        uint16_t u16;
        uint32_t u32;
        float f32;
    } raw = {.u32 = 0};
    memcpy(&raw,
           file->buffers[whole(view, "buffer")].bytes + whole(view, "byteOffset") +
               whole(accessor, "byteOffset") + index / width * stride + index % width * size,
           size);
    const double values[] = {raw.i8, raw.u8, raw.i16, raw.u16, 0, raw.u32, raw.f32};
    const double largest[] = {127, 255, 32767, 65535, 1, 1, 1};
    if (kind < 5120 || kind > 5126) return NAN;
    const double value = values[kind - 5120];
    return whole(accessor, "normalized") ? fmax(value / largest[kind - 5120], -1) : value;
}

/* The formula is for unit quaternions, and SimpleSkin's are rounded to three digits. */
static inline void read_rotation(const reference *file, const json *output, size_t key,
                                 double q[4]) {
    for (size_t i = 0; i < 4; i++) q[i] = number_at(file, output, 4 * key + i);
    const double norm = hypot(hypot(q[0], q[1]), hypot(q[2], q[3]));
    for (size_t i = 0; i < 4; i++) q[i] /= norm;
}

static inline void slerp_keys(const reference *file, const json *output, size_t key, size_t next,
                              double t, double *out) {
    double a[4];
    double b[4];
    read_rotation(file, output, key, a);
    read_rotation(file, output, next, b);
    const double cosine = a[0] * b[0] + a[1] * b[1] + a[2] * b[2] + a[3] * b[3];
    const double angle = fmax(acos(fmin(fabs(cosine), 1)), 1e-9);
    for (size_t i = 0; i < 4; i++)
        out[i] =
            (sin((1 - t) * angle) * a[i] + copysign(sin(t * angle), cosine) * b[i]) / sin(angle);
}

static inline void sample_channel(const reference *file, const json *sampler, bool turns,
                                  double time, double *out) {
    const json *input = follow(file, sampler, "input", "accessors");
    const json *output = follow(file, sampler, "output", "accessors");
    const json *named = json_find(sampler, "interpolation");
    const int mode = named ? named->string[0] : 'L';
    const size_t keys = whole(input, "count");
    const size_t runs = mode == 'C' ? 3 : 1;
    const char *type = json_find(output, "type")->string;
    const size_t n =
        type[0] == 'S' ? whole(output, "count") / keys / runs : (size_t)(type[3] - '0');
    assert_true(n <= MOST_NUMBERS);
    size_t k = 0;
    while (k + 1 < keys && number_at(file, input, k + 1) <= time) k++;
    const size_t next = k + 1 < keys ? k + 1 : k;
    const double span = number_at(file, input, next) - number_at(file, input, k);
    const double t = span > 0 && mode != 'S' ? fmax(time - number_at(file, input, k), 0) / span : 0;
    if (turns && mode == 'L') {
        slerp_keys(file, output, k, next, t, out);
        return;
    }
    for (size_t i = 0; i < n; i++) {
        const size_t from = (runs * k + runs / 2) * n + i;
        const size_t to = (runs * next + runs / 2) * n + i;
        out[i] = (1 - t) * number_at(file, output, from) + t * number_at(file, output, to);
        if (mode != 'C') continue;
        out[i] = (2 * t * t * t - 3 * t * t + 1) * number_at(file, output, from) +
                 span * (t * t * t - 2 * t * t + t) * number_at(file, output, from + n) +
                 (-2 * t * t * t + 3 * t * t) * number_at(file, output, to) +
                 span * (t * t * t - t * t) * number_at(file, output, to - n);
    }
}

static inline void read_rest(reference *file, const json *source, double out[4][MOST_NUMBERS]) {
    static const double defaults[4][MOST_NUMBERS] = {{0}, {0, 0, 0, 1}, {1, 1, 1}};
    memcpy(out, defaults, sizeof defaults);
    assert_null(json_find(source, "matrix"));
    for (int path = 0; path < 4; path++) {
        const json *given = json_find(source, PATHS[path]);
        if (!given) given = json_find(follow(file, source, "mesh", "meshes"), PATHS[path]);
        for (uint32_t i = 0; i < json_count(given) && i < MOST_NUMBERS; i++)
            out[path][i] = given->items[i].number;
    }
    const json *children = json_find(source, "children");
    for (uint32_t i = 0; i < json_count(children); i++)
        file->parents[(int)children->items[i].number] = (int)json_position(source);
}

/* A NULL clip is the rest pose. */
static inline void reference_pose(reference *file, const json *clip, double time) {
    const json *nodes = table_of(file, "nodes");
    for (uint32_t i = 0; i < MOST_NODES; i++) file->parents[i] = -1;
    for (uint32_t i = 0; i < nodes->count; i++) read_rest(file, &nodes->items[i], file->values[i]);
    const json *channels = json_find(clip, "channels");
    for (uint32_t i = 0; i < json_count(channels); i++) {
        const json *target = json_find(&channels->items[i], "target");
        uint32_t path = 0;
        assert_ok(json_get_choice(target, "path", PATHS, 4, &path, &err));
        sample_channel(file,
                       &json_find(clip, "samplers")->items[whole(&channels->items[i], "sampler")],
                       path == 1, time, file->values[whole(target, "node")][path]);
    }
}

/* Scales, turns and moves the point by each node up to the root. It uses no matrix. */
static inline void to_world(const reference *file, int index, double p[3]) {
    for (; index >= 0; index = file->parents[index]) {
        const double *q = file->values[index][1];
        const double twice = 2 / (q[0] * q[0] + q[1] * q[1] + q[2] * q[2] + q[3] * q[3]);
        double c[3];
        for (int i = 0; i < 3; i++) p[i] *= file->values[index][2][i];
        for (int i = 0; i < 3; i++)
            c[i] = twice * (q[(i + 1) % 3] * p[(i + 2) % 3] - q[(i + 2) % 3] * p[(i + 1) % 3]);
        for (int i = 0; i < 3; i++) {
            p[i] += q[3] * c[i] + q[(i + 1) % 3] * c[(i + 2) % 3] -
                    q[(i + 2) % 3] * c[(i + 1) % 3] + file->values[index][0][i];
        }
    }
}

static inline void skin_point(const reference *file, const json *rig, const json *attributes,
                              size_t vertex, double p[3]) {
    const json *binds = follow(file, rig, "inverseBindMatrices", "accessors");
    double sum[3] = {0};
    double total = 0;
    for (size_t k = 4 * vertex; k < 4 * vertex + 4; k++) {
        const size_t joint =
            (size_t)number_at(file, follow(file, attributes, "JOINTS_0", "accessors"), k);
        const double weight =
            number_at(file, follow(file, attributes, "WEIGHTS_0", "accessors"), k);
        if (weight == 0) continue;
        double moved[3] = {0};
        for (size_t i = 0; i < 16; i++) {
            if (i % 4 < 3)
                moved[i % 4] += number_at(file, binds, 16 * joint + i) * (i < 12 ? p[i / 4] : 1);
        }
        to_world(file, (int)json_find(rig, "joints")->items[joint].number, moved);
        for (int i = 0; i < 3; i++) sum[i] += weight * moved[i];
        total += weight;
    }
    for (int i = 0; i < 3; i++) p[i] = sum[i] / total;
}

/* Where a triangle's corner is now. */
static inline void reference_corner(const reference *file, const json *holder,
                                    const json *primitive, size_t corner, double p[3]) {
    const json *indices = follow(file, primitive, "indices", "accessors");
    const size_t vertex = indices ? (size_t)number_at(file, indices, corner) : corner;
    const json *attributes = json_find(primitive, "attributes");
    const json *targets = json_find(primitive, "targets");
    const uint32_t index = json_position(holder);
    for (size_t i = 0; i < 3; i++) {
        p[i] = number_at(file, follow(file, attributes, "POSITION", "accessors"), 3 * vertex + i);
        for (uint32_t k = 0; k < json_count(targets); k++) {
            p[i] += file->values[index][3][k] *
                    number_at(file, follow(file, &targets->items[k], "POSITION", "accessors"),
                              3 * vertex + i);
        }
    }
    const json *rig = follow(file, holder, "skin", "skins");
    if (rig)
        skin_point(file, rig, attributes, vertex, p);
    else
        to_world(file, (int)index, p);
}
