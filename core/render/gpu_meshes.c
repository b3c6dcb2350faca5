#include "render/gpu_meshes.h"

#include <stdlib.h>

enum { FIRST_INSTANCE_LOCATION = 9, INSTANCE_VECTORS = sizeof(instance) / sizeof(vec4s) };

typedef struct attribute {
    const void *values;
    GLint components;
    GLenum type;
} attribute;

static size_t attribute_bytes(const attribute *stream, uint32_t vertex_count) {
    const size_t scalar = stream->type == GL_FLOAT ? sizeof(float) : sizeof(uint16_t);
    return stream->values ? scalar * (size_t)stream->components * vertex_count : 0;
}

/* One stream after another, so that a depth pass reads nothing but positions. */
static void upload_vertices(const device *dev, const mesh *source, gpu_mesh *out) {
    const GladGLContext *gl = &dev->gl;
    const attribute streams[] = {{source->positions, 3, GL_FLOAT},
                                 {source->normals, 3, GL_FLOAT},
                                 {source->tangents, 4, GL_FLOAT},
                                 {source->uv0, 2, GL_FLOAT},
                                 {source->uv1, 2, GL_FLOAT},
                                 {source->colors, 4, GL_FLOAT},
                                 {source->joints, 4, GL_UNSIGNED_SHORT},
                                 {source->weights, 4, GL_FLOAT}};
    size_t size = 0;
    for (uint32_t i = 0; i < LW_COUNT(streams); i++) {
        size += attribute_bytes(&streams[i], source->vertex_count);
    }
    device_upload(dev, &out->vertices, NULL, size, GL_STATIC_DRAW);
    size_t offset = 0;
    for (uint32_t i = 0; i < LW_COUNT(streams); i++) {
        const size_t bytes = attribute_bytes(&streams[i], source->vertex_count);
        if (!bytes) continue;
        gl->BufferSubData(GL_ARRAY_BUFFER, (GLintptr)offset, (GLsizeiptr)bytes, streams[i].values);
        gl->EnableVertexAttribArray(i);
        gl->VertexAttribPointer(i, streams[i].components, streams[i].type, GL_FALSE, 0,
                                buffer_offset(offset));
        offset += bytes;
    }
    for (GLuint i = 0; i < INSTANCE_VECTORS; i++) {
        gl->EnableVertexAttribArray(FIRST_INSTANCE_LOCATION + i);
        gl->VertexAttribDivisor(FIRST_INSTANCE_LOCATION + i, 1);
    }
}

static void upload_indices(const device *dev, const mesh *source, gpu_mesh *out) {
    const uint32_t count = source->index_count;
    uint16_t *narrow = source->vertex_count < UINT16_MAX ? array_new(count, sizeof *narrow) : NULL;
    if (narrow) {
        for (uint32_t i = 0; i < count; i++) narrow[i] = (uint16_t)source->indices[i];
        device_upload(dev, &out->indices, narrow, count * sizeof *narrow, GL_STATIC_DRAW);
    } else {
        device_upload(dev, &out->indices, source->indices, count * sizeof(uint32_t),
                      GL_STATIC_DRAW);
    }
    dev->gl.BindBuffer(GL_ELEMENT_ARRAY_BUFFER, out->indices);
    out->index_type = narrow ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT;
    out->index_count = count;
    free(narrow);
}

static lw_result upload_morphs(device *dev, const mesh *source, gpu_mesh *out, lw_error *err) {
    const size_t targets = source->morph_count;
    const size_t count = 1 + 2 * targets * source->vertex_count;
    vec3s *texels = array_new(count, sizeof *texels);
    if (!texels) return FAIL_MEMORY(err);
    texels[0].x = (float)targets;
    for (size_t vertex = 0; vertex < source->vertex_count; vertex++) {
        for (size_t i = 0; i < targets; i++) {
            const size_t from = 3 * (i * source->vertex_count + vertex);
            texels[1 + 2 * (vertex * targets + i)] = v3_load(&source->morph_positions[from]);
            texels[2 + 2 * (vertex * targets + i)] = v3_load(&source->morph_normals[from]);
        }
    }
    const lw_result result =
        table_upload(dev, &out->morphs, GL_RGB32F, texels, count, sizeof *texels, err);
    free(texels);
    return result;
}

static void destroy(device *dev, gpu_mesh *shape) {
    dev->gl.DeleteVertexArrays(1, &shape->vertex_array);
    dev->gl.DeleteBuffers(1, &shape->vertices);
    dev->gl.DeleteBuffers(1, &shape->indices);
    table_free(dev, &shape->morphs);
    free(shape);
}

lw_result gpu_meshes_get(id_map *cache, device *dev, const mesh *source, const gpu_mesh **out,
                         lw_error *err) {
    *out = id_map_find(cache, source->item.id);
    if (*out) return LW_OK;
    gpu_mesh *shape = calloc(1, sizeof *shape);
    if (!shape) return FAIL_MEMORY(err);
    shape->id = source->item.id;
    dev->gl.GenVertexArrays(1, &shape->vertex_array);
    dev->gl.BindVertexArray(shape->vertex_array);
    upload_vertices(dev, source, shape);
    upload_indices(dev, source, shape);
    lw_result result = source->morph_count ? upload_morphs(dev, source, shape, err) : LW_OK;
    if (result == LW_OK && !id_map_add(cache, shape->id, shape)) result = FAIL_MEMORY(err);
    if (result == LW_OK)
        *out = shape;
    else
        destroy(dev, shape);
    return result;
}

void gpu_mesh_draw(const device *dev, const gpu_mesh *shape, GLuint instances, uint32_t first,
                   uint32_t count) {
    const GladGLContext *gl = &dev->gl;
    gl->BindVertexArray(shape->vertex_array);
    /* GL 4.1 has no base instance, so the attributes are pointed at the first one. */
    gl->BindBuffer(GL_ARRAY_BUFFER, instances);
    for (GLuint i = 0; i < INSTANCE_VECTORS; i++) {
        gl->VertexAttribPointer(FIRST_INSTANCE_LOCATION + i, 4, GL_FLOAT, GL_FALSE,
                                sizeof(instance),
                                buffer_offset(first * sizeof(instance) + i * sizeof(vec4s)));
    }
    gl->DrawElementsInstanced(GL_TRIANGLES, (GLsizei)shape->index_count, shape->index_type, NULL,
                              (GLsizei)count);
}

typedef struct trim_job {
    device *dev;
    const lw_scene *scene;
} trim_job;

static bool drop_if_gone(void *user, void *value) {
    const trim_job *job = user;
    gpu_mesh *shape = value;
    if (job->scene && pool_find(&job->scene->meshes, shape->id)) return false;
    destroy(job->dev, shape);
    return true;
}

void gpu_meshes_trim(id_map *cache, device *dev, const lw_scene *scene) {
    id_map_remove_if(cache, drop_if_gone, &(trim_job){dev, scene});
    if (!scene) id_map_free(cache);
}
