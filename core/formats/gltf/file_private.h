/* A glTF file as bytes: its container, its JSON, its buffers and its accessors. Errors go to
 * file->err with the JSON path or the byte offset; lw_model_load puts the file's name first. */
#pragma once

#include "base/array.h"
#include "base/file.h"
#include "base/json/json.h"

#define GLTF_NONE UINT32_MAX

typedef struct gltf_span {
    const uint8_t *bytes;
    size_t size;
} gltf_span;

/* Buffers and views are read when first needed. */
typedef struct gltf_bytes {
    gltf_span span;  /* no bytes until then */
    uint32_t stride; /* of a view; 0 if tightly packed */
    uint8_t *owned;
} gltf_bytes;

typedef struct gltf_file {
    const lw_context *context;
    const char *path;
    lw_error *err;
    blob content;
    gltf_span binary_chunk;
    json *root;
    /* Arrays of objects; NULL where the file has none. */
    const json *accessors, *animations, *buffers, *views, *cameras, *images, *lights, *materials,
        *meshes, *nodes, *samplers, *scenes, *skins, *textures;
    gltf_bytes *buffer_bytes, *view_bytes;
    ARRAY(void *) allocations;
    uint64_t budget; /* bytes that the file may still expand into */
    uint64_t held;   /* bytes of buffers and images */
    uint32_t warning_count;
} gltf_file;

/* Close the file on failure too. */
lw_result gltf_open(const lw_context *context, const char *path, gltf_file *file, lw_error *err);
void gltf_close(gltf_file *file);

/* Logs "FILE: PATH: message" for the member `key` of `place`, or with a NULL key for `place`. */
void gltf_warn(gltf_file *file, const json *place, const char *key, const char *format, ...)
    PRINTF_LIKE(4);

/* A few bytes of JSON can ask for any amount of data, so all of it counts against a budget that
 * grows with the bytes that were read. An error names `place`. */
void gltf_earn(gltf_file *file, size_t bytes_read);
lw_result gltf_spend(gltf_file *file, const json *place, uint64_t count, size_t item_size);

/* A file may name one buffer or image many times over, so together they must fit in memory. */
enum { SURE_TO_FIT_MIB = 64 }; /* spares small models the search for the limit */
lw_result gltf_hold(gltf_file *file, const json *place, uint64_t size);

/* Zeroed memory from the budget, which lasts until the file is closed or it is released. */
lw_result gltf_allocate(gltf_file *file, const json *place, uint64_t count, size_t item_size,
                        void *out_pointer);
#define GLTF_ALLOCATE(file, place, count, out)                                                     \
    gltf_allocate((file), (place), (count), sizeof **(out), (void *)(out))

/* Frees all that was allocated since file->allocations.count was `mark`. */
void gltf_release(gltf_file *file, uint32_t mark);

/* Reads an index into the array `targets`, as the json_get functions do; GLTF_NONE if absent. */
lw_result gltf_get_index(const gltf_file *file, const json *value, const char *key,
                         const json *targets, uint32_t *out);

/* The same, giving what the index points to; NULL if absent. */
lw_result gltf_follow(const gltf_file *file, const json *value, const char *key,
                      const json *targets, const json **out);

/* The same, but the key must be there. */
lw_result gltf_follow_required(const gltf_file *file, const json *value, const char *key,
                               const json *targets, const json **out);

/* An array of objects; NULL if absent. */
lw_result gltf_get_objects(const gltf_file *file, const json *value, const char *key,
                           const json **out);

/* The object's entry for an extension; NULL if it has none. */
lw_result gltf_get_extension(const gltf_file *file, const json *object, const char *name,
                             const json **out);

/* Reads a data: URI, or a file beside the model. Safe on any thread. */
lw_result gltf_read_uri(const gltf_file *file, const char *uri, blob *out, lw_error *err);

/* The bytes of the buffer view that the object's "bufferView" names, decompressed. */
lw_result gltf_read_view(gltf_file *file, const json *object, const gltf_bytes **out);

typedef enum gltf_component {
    GLTF_I8 = 5120,
    GLTF_U8 = 5121,
    GLTF_I16 = 5122,
    GLTF_U16 = 5123,
    GLTF_U32 = 5125,
    GLTF_F32 = 5126
} gltf_component;

/* Every element is known to lie within its buffer. */
typedef struct gltf_accessor {
    const json *source;
    uint32_t count, width; /* elements; components in each */
    gltf_component component;
    bool normalized;
    const uint8_t *bytes; /* NULL: all zeros */
    size_t stride;
    uint32_t sparse_count;
    gltf_component sparse_component;
    const uint8_t *sparse_indices, *sparse_values;
} gltf_accessor;

/* Opens the accessor that the member `key` names, which must exist and have elements of
 * min_width to max_width components. */
lw_result gltf_open_accessor(gltf_file *file, const json *value, const char *key,
                             uint32_t min_width, uint32_t max_width, gltf_accessor *out);

/* Writes an element every `out_width` floats. Gives the first element that is not finite, or
 * GLTF_NONE; such numbers are written as zero. */
uint32_t gltf_copy_floats(const gltf_accessor *accessor, uint32_t out_width, float *out);

/* Tightly packed, from gltf_allocate. */
lw_result gltf_read_finite_floats(gltf_file *file, const gltf_accessor *accessor,
                                  const float **out);
lw_result gltf_read_integers(gltf_file *file, const gltf_accessor *accessor, uint32_t **out);
