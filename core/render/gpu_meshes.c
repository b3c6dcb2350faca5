#include "render/gpu_meshes.h"

#include <stdlib.h>

#include "base/hash.h"
#include "render/swell.h"

enum {
    FIRST_INSTANCE_LOCATION = 9,
    SWELL_LOCATION = 15,
    INSTANCE_VECTORS = sizeof(instance) / sizeof(vec4s)
};

typedef struct attribute {
    const void *values;
    GLint components;
    GLenum type;
    bool directed; /* negated on the back of a sheet */
} attribute;

static size_t attribute_size(const attribute *stream) {
    const size_t scalar = stream->type == GL_FLOAT ? sizeof(float) : sizeof(uint16_t);
    return stream->values ? scalar * (size_t)stream->components : 0;
}

static void gather(const attribute *stream, const baked_part *baked, float *out) {
    const size_t size = attribute_size(stream);
    for (size_t i = 0; i < baked->vertex_count; i++) {
        memcpy((uint8_t *)out + i * size,
               (const uint8_t *)stream->values + baked->sources[i] * size, size);
    }
    const size_t components = stream->directed ? (size_t)stream->components : 0;
    for (size_t i = baked->first_back_vertex * components; i < baked->vertex_count * components;
         i++)
        out[i] = -out[i];
}

/* One stream after another, so that a depth pass reads nothing but positions. */
static lw_result upload_vertices(const device *dev, const mesh *source, const baked_part *baked,
                                 gpu_mesh *out, lw_error *err) {
    const GladGLContext *gl = &dev->gl;
    const attribute streams[FIRST_INSTANCE_LOCATION] = {{source->positions, 3, GL_FLOAT},
                                                        {source->normals, 3, GL_FLOAT, true},
                                                        {source->tangents, 4, GL_FLOAT, true},
                                                        {source->uv0, 2, GL_FLOAT},
                                                        {source->uv1, 2, GL_FLOAT},
                                                        {source->colors, 4, GL_FLOAT},
                                                        {source->joints, 4, GL_UNSIGNED_SHORT},
                                                        {source->weights, 4, GL_FLOAT},
                                                        {baked ? baked->uvs : NULL, 3, GL_FLOAT}};
    const uint32_t count = baked ? baked->vertex_count : source->vertex_count;
    float *gathered = array_new(baked ? count : 0, sizeof(vec4s));
    if (!gathered) return FAIL_MEMORY(err);
    size_t size = 0;
    for (uint32_t i = 0; i < LW_COUNT(streams); i++) size += attribute_size(&streams[i]) * count;
    device_upload(dev, &out->vertices, NULL, size, GL_STATIC_DRAW);
    size_t offset = 0;
    for (uint32_t i = 0; i < LW_COUNT(streams); i++) {
        if (!streams[i].values) continue;
        const size_t bytes = attribute_size(&streams[i]) * count;
        const bool remapped = baked && streams[i].values != baked->uvs;
        if (remapped) gather(&streams[i], baked, gathered);
        gl->BufferSubData(GL_ARRAY_BUFFER, (GLintptr)offset, (GLsizeiptr)bytes,
                          remapped ? gathered : streams[i].values);
        gl->EnableVertexAttribArray(i);
        gl->VertexAttribPointer(i, streams[i].components, streams[i].type, GL_FALSE, 0,
                                buffer_offset(offset));
        offset += bytes;
    }
    free(gathered);
    for (GLuint i = 0; i < INSTANCE_VECTORS; i++) {
        gl->EnableVertexAttribArray(FIRST_INSTANCE_LOCATION + i);
        gl->VertexAttribDivisor(FIRST_INSTANCE_LOCATION + i, 1);
    }
    return LW_OK;
}

static void upload_indices(const device *dev, const mesh *source, const baked_part *baked,
                           gpu_mesh *out) {
    const uint32_t count = baked ? baked->index_count : source->index_count;
    const uint32_t *indices = baked ? baked->indices : source->indices;
    const bool fits = (baked ? baked->vertex_count : source->vertex_count) < UINT16_MAX;
    uint16_t *narrow = fits ? array_new(count, sizeof *narrow) : NULL;
    if (narrow) {
        for (uint32_t i = 0; i < count; i++) narrow[i] = (uint16_t)indices[i];
        device_upload(dev, &out->indices, narrow, count * sizeof *narrow, GL_STATIC_DRAW);
    } else {
        device_upload(dev, &out->indices, indices, count * sizeof *indices, GL_STATIC_DRAW);
    }
    dev->gl.BindBuffer(GL_ELEMENT_ARRAY_BUFFER, out->indices);
    out->index_type = narrow ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT;
    free(narrow);
}

static lw_result upload_morphs(device *dev, const mesh *source, const baked_part *baked,
                               gpu_mesh *out, lw_error *err) {
    const size_t targets = source->morph_count;
    const size_t vertex_count = baked ? baked->vertex_count : source->vertex_count;
    const size_t count = 1 + 2 * targets * vertex_count;
    vec3s *texels = array_new(count, sizeof *texels);
    if (!texels) return FAIL_MEMORY(err);
    texels[0].x = (float)targets;
    for (size_t vertex = 0; vertex < vertex_count; vertex++) {
        const float side = baked && vertex >= baked->first_back_vertex ? -1.0f : 1.0f;
        for (size_t i = 0; i < targets; i++) {
            const size_t from =
                3 * (i * source->vertex_count + (baked ? baked->sources[vertex] : vertex));
            texels[1 + 2 * (vertex * targets + i)] = v3_load(&source->morph_positions[from]);
            texels[2 + 2 * (vertex * targets + i)] =
                v3_scale(v3_load(&source->morph_normals[from]), side);
        }
    }
    const lw_result result =
        table_upload(dev, &out->morphs, GL_RGB32F, texels, count, sizeof *texels, err);
    free(texels);
    return result;
}

static lw_result upload_swells(const device *dev, const mesh *source, const baked_part *baked,
                               gpu_mesh *out, lw_error *err) {
    vec3s *swells = swell_directions(source);
    const size_t count = baked ? baked->vertex_count : source->vertex_count;
    if (swells && baked) {
        float *gathered = array_new(count, sizeof *swells);
        if (gathered) gather(&(attribute){swells, 3, GL_FLOAT, true}, baked, gathered);
        free(swells);
        swells = (vec3s *)gathered;
    }
    if (!swells) return FAIL_MEMORY(err);
    dev->gl.BindVertexArray(out->vertex_array);
    device_upload(dev, &out->swells, swells, count * sizeof *swells, GL_STATIC_DRAW);
    dev->gl.EnableVertexAttribArray(SWELL_LOCATION);
    dev->gl.VertexAttribPointer(SWELL_LOCATION, 3, GL_FLOAT, GL_FALSE, 0, NULL);
    free(swells);
    return LW_OK;
}

static void empty(device *dev, gpu_mesh *shape) {
    dev->gl.DeleteVertexArrays(1, &shape->vertex_array);
    dev->gl.DeleteBuffers(1, &shape->vertices);
    dev->gl.DeleteBuffers(1, &shape->indices);
    dev->gl.DeleteBuffers(1, &shape->swells);
    table_free(dev, &shape->morphs);
    *shape = (gpu_mesh){.id = shape->id, .bake_revision = shape->bake_revision};
}

static lw_result upload(device *dev, const mesh *source, const baked_part *baked, gpu_mesh *shape,
                        lw_error *err) {
    empty(dev, shape);
    dev->gl.GenVertexArrays(1, &shape->vertex_array);
    dev->gl.BindVertexArray(shape->vertex_array);
    upload_indices(dev, source, baked, shape);
    TRY(upload_vertices(dev, source, baked, shape, err));
    if (source->morph_count) TRY(upload_morphs(dev, source, baked, shape, err));
    shape->revision = source->item.revision;
    return LW_OK;
}

static lw_result find_or_upload(id_map *cache, device *dev, const lw_scene *scene,
                                const mesh *source, const baked_part *baked, gpu_mesh **out,
                                lw_error *err) {
    const ptrdiff_t number = baked ? baked - scene->bake->parts : 0;
    const uint64_t key =
        baked ? hash_bytes(scene->bake_revision, &number, sizeof number) | 1U : source->item.id;
    gpu_mesh *shape = id_map_find(cache, key);
    if (!shape) {
        shape = calloc(1, sizeof *shape);
        if (!shape || !id_map_add(cache, key, shape)) {
            free(shape);
            return FAIL_MEMORY(err);
        }
        shape->id = source->item.id;
        shape->bake_revision = baked ? scene->bake_revision : 0;
    }
    *out = shape;
    return shape->revision == source->item.revision ? LW_OK
                                                    : upload(dev, source, baked, shape, err);
}

lw_result gpu_meshes_get(id_map *cache, device *dev, const lw_scene *scene, const mesh *source,
                         const baked_part *baked, bool with_hull, const gpu_mesh **out,
                         lw_error *err) {
    gpu_mesh *shape = NULL;
    TRY(find_or_upload(cache, dev, scene, source, baked, &shape, err));
    *out = shape;
    return with_hull && !shape->swells ? upload_swells(dev, source, baked, shape, err) : LW_OK;
}

void gpu_mesh_draw(const device *dev, const gpu_mesh *shape, uint32_t index_count, GLuint instances,
                   uint32_t first, uint32_t count) {
    const GladGLContext *gl = &dev->gl;
    gl->BindVertexArray(shape->vertex_array);
    /* GL 4.1 has no base instance, so the attributes are pointed at the first one. */
    gl->BindBuffer(GL_ARRAY_BUFFER, instances);
    for (GLuint i = 0; i < INSTANCE_VECTORS; i++) {
        gl->VertexAttribPointer(FIRST_INSTANCE_LOCATION + i, 4, GL_FLOAT, GL_FALSE,
                                sizeof(instance),
                                buffer_offset(first * sizeof(instance) + i * sizeof(vec4s)));
    }
    gl->DrawElementsInstanced(GL_TRIANGLES, (GLsizei)index_count, shape->index_type, NULL,
                              (GLsizei)count);
}

typedef struct trim_job {
    device *dev;
    const lw_scene *scene;
} trim_job;

static bool drop_if_gone(void *user, void *value) {
    const trim_job *job = user;
    gpu_mesh *shape = value;
    if (job->scene && pool_find(&job->scene->meshes, shape->id) &&
        (!shape->bake_revision || shape->bake_revision == job->scene->bake_revision)) {
        return false;
    }
    empty(job->dev, shape);
    free(shape);
    return true;
}

void gpu_meshes_trim(id_map *cache, device *dev, const lw_scene *scene) {
    id_map_remove_if(cache, drop_if_gone, &(trim_job){dev, scene});
    if (!scene) id_map_free(cache);
}
