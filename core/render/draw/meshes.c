#include "render/draw/meshes.h"

#include <stdlib.h>

#include "base/hash.h"
#include "base/text.h"
#include "render/draw/private.h"
#include "render/draw/swell.h"

enum { SWELL_LOCATION = 9 }; /* after the streams, as in shaders/draw/mesh_vertex.glsl */

typedef struct vertex_stream {
    const void *values;
    uint32_t components;
    bool directed; /* negated on the back of a sheet */
    bool shorts;
} vertex_stream;

static size_t vertex_size(const vertex_stream *stream) {
    const size_t scalar = stream->shorts ? sizeof(uint16_t) : sizeof(float);
    return stream->values ? scalar * stream->components : 0;
}

static void gather(const vertex_stream *stream, const baked_part *baked, float *out) {
    const size_t size = vertex_size(stream);
    for (size_t i = 0; i < baked->vertex_count; i++) {
        memcpy((uint8_t *)out + i * size,
               (const uint8_t *)stream->values + baked->sources[i] * size, size);
    }
    const size_t components = stream->directed ? (size_t)stream->components : 0;
    for (size_t i = baked->first_back_vertex * components; i < baked->vertex_count * components;
         i++)
        out[i] = -out[i];
}

/* The copy of a mesh, or of one baked part of it, that is being made. */
typedef struct upload_job {
    gpu_device *gpu;
    const mesh *source;
    const baked_part *baked;
    uint32_t vertex_count;
    char label[GPU_LABEL_SIZE];
} upload_job;

static upload_job job_for(gpu_device *gpu, const mesh *source, const baked_part *baked) {
    upload_job job = {gpu, source, baked, baked ? baked->vertex_count : source->vertex_count};
    item_describe(&source->item, "mesh", job.label, sizeof job.label);
    return job;
}

/* One stream after another, so that a depth pass reads nothing but positions. */
static lw_result upload_streams(const upload_job *job, const vertex_stream *streams, uint32_t count,
                                uint32_t first_location, const gpu_geometry *geometry,
                                gpu_buffer *buffer, lw_error *err) {
    const baked_part *baked = job->baked;
    size_t size = 0;
    for (uint32_t i = 0; i < count; i++) size += vertex_size(&streams[i]) * job->vertex_count;
    float *gathered = array_new(baked ? job->vertex_count : 0, sizeof(vec4s));
    if (!gathered) return FAIL_MEMORY(err);
    const lw_result result =
        gpu_buffer_set(job->gpu, buffer, job->label, GPU_STATIC, NULL, size, err);
    size_t offset = 0;
    for (uint32_t i = 0; result == LW_OK && i < count; i++) {
        const vertex_stream *stream = &streams[i];
        if (!stream->values) continue;
        const size_t bytes = vertex_size(stream) * job->vertex_count;
        const bool remapped = baked && stream->values != baked->uvs;
        if (remapped) gather(stream, baked, gathered);
        gpu_buffer_write(job->gpu, buffer, offset, remapped ? gathered : stream->values, bytes);
        const gpu_attribute attribute = {first_location + i, stream->components, stream->shorts};
        gpu_geometry_attach(job->gpu, geometry, attribute, buffer, offset);
        offset += bytes;
    }
    free(gathered);
    return result;
}

static lw_result upload_morphs(const upload_job *job, mesh_copy *copy, lw_error *err) {
    const mesh *source = job->source;
    const baked_part *baked = job->baked;
    const size_t targets = source->morph_count;
    TRY(gpu_table_append(&copy->morphs, NULL, (1 + 2 * targets * job->vertex_count) * sizeof(vec4s),
                         err));
    gpu_table_write(&copy->morphs, 0, &(float){(float)targets}, sizeof(float));
    for (size_t vertex = 0; vertex < job->vertex_count; vertex++) {
        const float side = baked && vertex >= baked->first_back_vertex ? -1.0f : 1.0f;
        for (size_t i = 0; i < targets; i++) {
            const size_t from =
                3 * (i * source->vertex_count + (baked ? baked->sources[vertex] : vertex));
            const vec4s pair[2] = {
                glms_vec4(v3_load(&source->morph_positions[from]), 0.0f),
                glms_vec4(v3_scale(v3_load(&source->morph_normals[from]), side), 0.0f)};
            gpu_table_write(&copy->morphs, 1 + 2 * (vertex * targets + i), pair, sizeof pair);
        }
    }
    char label[GPU_LABEL_SIZE];
    text_format(label, sizeof label, "the morph targets of %s", job->label);
    const lw_result result =
        gpu_table_upload(job->gpu, &copy->morphs, label, &copy->morph_texels, err);
    gpu_table_freeze(&copy->morphs);
    return result;
}

static lw_result upload_swells(upload_job job, mesh_copy *copy, lw_error *err) {
    vec3s *swells = swell_directions(job.source);
    if (!swells) return FAIL_MEMORY(err);
    const lw_result result = upload_streams(&job, &(vertex_stream){swells, 3, true}, 1,
                                            SWELL_LOCATION, &copy->geometry, &copy->swells, err);
    free(swells);
    return result;
}

static void empty(gpu_device *gpu, mesh_copy *copy) {
    gpu_geometry_free(gpu, &copy->geometry);
    gpu_buffer_free(gpu, &copy->vertices);
    gpu_buffer_free(gpu, &copy->swells);
    gpu_table_free(gpu, &copy->morphs);
    *copy = (mesh_copy){.id = copy->id, .bake_revision = copy->bake_revision};
}

static lw_result upload(upload_job job, mesh_copy *copy, lw_error *err) {
    const mesh *source = job.source;
    const baked_part *baked = job.baked;
    const vertex_stream streams[SWELL_LOCATION] = {{source->positions, 3},
                                                   {source->normals, 3, true},
                                                   {source->tangents, 4, true},
                                                   {source->uv0, 2},
                                                   {source->uv1, 2},
                                                   {source->colors, 4},
                                                   {source->joints, 4, .shorts = true},
                                                   {source->weights, 4},
                                                   {baked ? baked->uvs : NULL, 3}};
    empty(job.gpu, copy);
    TRY(gpu_geometry_create(
        job.gpu, &copy->geometry, job.label, baked ? baked->indices : source->indices,
        baked ? baked->index_count : source->index_count, job.vertex_count, err));
    TRY(upload_streams(&job, streams, LW_COUNT(streams), 0, &copy->geometry, &copy->vertices, err));
    if (source->morph_count) TRY(upload_morphs(&job, copy, err));
    copy->revision = source->item.revision;
    return LW_OK;
}

lw_result meshes_get(id_map *cache, gpu_device *gpu, const lw_scene *scene, const mesh *source,
                     const baked_part *baked, bool with_hull, const mesh_copy **out,
                     lw_error *err) {
    const ptrdiff_t number = baked ? baked - scene->bake->parts : 0;
    const uint64_t key =
        baked ? hash_bytes(scene->bake_revision, &number, sizeof number) | 1U : source->item.id;
    mesh_copy *copy = id_map_find_or_add(cache, key, sizeof *copy);
    if (!copy) return FAIL_MEMORY(err);
    copy->id = source->item.id;
    copy->bake_revision = baked ? scene->bake_revision : 0;
    *out = copy;
    if (copy->revision != source->item.revision)
        TRY(upload(job_for(gpu, source, baked), copy, err));
    if (with_hull && !copy->swells.name) TRY(upload_swells(job_for(gpu, source, baked), copy, err));
    return LW_OK;
}

static bool drop_if_gone(void *user, void *value) {
    const trim_job *job = user;
    mesh_copy *copy = value;
    if (job->scene && pool_find(&job->scene->meshes, copy->id) &&
        (!copy->bake_revision || copy->bake_revision == job->scene->bake_revision)) {
        return false;
    }
    empty(job->gpu, copy);
    free(copy);
    return true;
}

void meshes_trim(id_map *cache, gpu_device *gpu, const lw_scene *scene) {
    id_map_remove_if(cache, drop_if_gone, &(trim_job){gpu, scene});
    if (!scene) id_map_free(cache);
}
