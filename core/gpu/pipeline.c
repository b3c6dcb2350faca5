#include <stdlib.h>

#include "gpu/private.h"

static void switch_to(const GladGLContext *gl, GLenum name, bool was, bool is) {
    if (was != is) (is ? gl->Enable : gl->Disable)(name);
}

static void set_blend(const GladGLContext *gl, gpu_blend was, gpu_blend is) {
    static const GLenum factors[][4] = {
        [GPU_OVER] = {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ONE, GL_ONE_MINUS_SRC_ALPHA},
        [GPU_OVER_KEEPING_ALPHA] = {GL_SRC_ALPHA, GL_ONE_MINUS_SRC_ALPHA, GL_ZERO, GL_ONE},
        [GPU_OVER_PREMULTIPLIED] = {GL_ONE, GL_ONE_MINUS_SRC_ALPHA, GL_ONE,
                                    GL_ONE_MINUS_SRC_ALPHA}};
    if (was == is) return;
    if (!was || !is) (is ? gl->Enablei : gl->Disablei)(GL_BLEND, 0);
    if (is)
        gl->BlendFuncSeparatei(0, factors[is][0], factors[is][1], factors[is][2], factors[is][3]);
}

static void set_depth(const GladGLContext *gl, const gpu_raster *was, const gpu_raster *is) {
    static const GLenum tests[] = {[GPU_LESS_OR_EQUAL] = GL_LEQUAL,
                                   [GPU_GREATER_OR_EQUAL] = GL_GEQUAL,
                                   [GPU_ALWAYS] = GL_ALWAYS};
    switch_to(gl, GL_DEPTH_TEST, was->depth_test, is->depth_test);
    if (is->depth_test && was->depth_test != is->depth_test) gl->DepthFunc(tests[is->depth_test]);
    if (was->keeps_depth != is->keeps_depth) gl->DepthMask(!is->keeps_depth);
    if (was->depth_insets[0] != is->depth_insets[0] || was->depth_insets[1] != is->depth_insets[1])
        gl->DepthRangeIndexed(0, is->depth_insets[0], 1.0 - is->depth_insets[1]);
    if (was->slope_bias == is->slope_bias && was->unit_bias == is->unit_bias) return;
    const bool biased = is->slope_bias != 0.0f || is->unit_bias != 0.0f;
    (biased ? gl->Enable : gl->Disable)(GL_POLYGON_OFFSET_FILL);
    gl->PolygonOffset(is->slope_bias, is->unit_bias);
}

void set_raster(gpu_device *gpu, const gpu_raster *wanted) {
    const GladGLContext *gl = &gpu->gl;
    gpu_raster *bound = &gpu->bound.raster;
    set_depth(gl, bound, wanted);
    set_blend(gl, bound->blend, wanted->blend);
    switch_to(gl, GL_CULL_FACE, bound->culls_back, wanted->culls_back);
    if (bound->clockwise != wanted->clockwise) gl->FrontFace(wanted->clockwise ? GL_CW : GL_CCW);
    const GLboolean writes = !wanted->keeps_color;
    if (bound->keeps_color != wanted->keeps_color)
        gl->ColorMaski(0, writes, writes, writes, writes);
    *bound = *wanted;
}

static void use_pipeline(gpu_device *gpu, const gpu_pipeline *pipeline) {
    if (gpu->bound.program != pipeline->program.name) gpu->gl.UseProgram(pipeline->program.name);
    gpu->bound.program = pipeline->program.name;
    set_raster(gpu, &pipeline->raster);
}

static void bind_vertex_array(gpu_device *gpu, GLuint name) {
    if (gpu->bound.vertex_array != name) gpu->gl.BindVertexArray(name);
    gpu->bound.vertex_array = name;
}

lw_result gpu_geometry_create(gpu_device *gpu, gpu_geometry *geometry, const char *label,
                              const uint32_t *indices, uint32_t index_count, uint32_t vertex_count,
                              lw_error *err) {
    const GladGLContext *gl = &gpu->gl;
    uint16_t *narrow = vertex_count < UINT16_MAX ? array_new(index_count, sizeof *narrow) : NULL;
    for (uint32_t i = 0; narrow && i < index_count; i++) narrow[i] = (uint16_t)indices[i];
    geometry->short_indices = narrow;
    const lw_result result = gpu_buffer_set(
        gpu, &geometry->indices, label, GPU_STATIC, narrow ? (const void *)narrow : indices,
        index_count * (narrow ? sizeof *narrow : sizeof *indices), err);
    free(narrow);
    TRY(result);
    gl->GenVertexArrays(1, &geometry->vertex_array);
    bind_vertex_array(gpu, geometry->vertex_array);
    label_object(gpu, GL_VERTEX_ARRAY, geometry->vertex_array, label);
    gl->BindBuffer(GL_ELEMENT_ARRAY_BUFFER, geometry->indices.name);
    gl->EnableVertexAttribArray(GPU_INSTANCE_LOCATION);
    gl->VertexAttribDivisor(GPU_INSTANCE_LOCATION, 1);
    return LW_OK;
}

void gpu_geometry_attach(gpu_device *gpu, const gpu_geometry *geometry, gpu_attribute attribute,
                         const gpu_buffer *buffer, size_t offset) {
    bind_vertex_array(gpu, geometry->vertex_array);
    bind_array_buffer(gpu, buffer->name);
    gpu->gl.EnableVertexAttribArray(attribute.location);
    gpu->gl.VertexAttribPointer(attribute.location, (GLint)attribute.components,
                                attribute.shorts ? GL_UNSIGNED_SHORT : GL_FLOAT, GL_FALSE, 0,
                                buffer_offset(offset));
}

void gpu_geometry_free(gpu_device *gpu, gpu_geometry *geometry) {
    if (geometry->vertex_array) gpu->gl.DeleteVertexArrays(1, &geometry->vertex_array);
    gpu->bound.vertex_array = 0; /* GL may hand the name out again */
    gpu_buffer_free(gpu, &geometry->indices);
    *geometry = (gpu_geometry){0};
}

void gpu_draw_geometry(gpu_device *gpu, const gpu_pipeline *pipeline, const gpu_geometry *geometry,
                       uint32_t index_count, gpu_instances instances) {
    use_pipeline(gpu, pipeline);
    bind_vertex_array(gpu, geometry->vertex_array);
    /* GL 4.1 has no base instance, so the attribute is pointed at the first one. */
    bind_array_buffer(gpu, instances.numbers->name);
    gpu->gl.VertexAttribIPointer(GPU_INSTANCE_LOCATION, 1, GL_UNSIGNED_INT, 0,
                                 buffer_offset(instances.first * sizeof(uint32_t)));
    gpu->gl.DrawElementsInstanced(GL_TRIANGLES, (GLsizei)index_count,
                                  geometry->short_indices ? GL_UNSIGNED_SHORT : GL_UNSIGNED_INT,
                                  NULL, (GLsizei)instances.count);
}

void gpu_draw_vertices(gpu_device *gpu, const gpu_pipeline *pipeline, uint32_t vertex_count,
                       uint32_t instance_count) {
    use_pipeline(gpu, pipeline);
    bind_vertex_array(gpu, gpu->empty_vertex_array);
    gpu->gl.DrawArraysInstanced(GL_TRIANGLES, 0, (GLsizei)vertex_count, (GLsizei)instance_count);
}
