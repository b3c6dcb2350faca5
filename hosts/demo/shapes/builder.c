#include "demo/shapes/builder.h"

#include <stdlib.h>

/* Points whose squared distance is less are one. */
#define SAME_POINT 1e-10f

builder builder_start(void) {
    return (builder){.frame = glms_mat4_identity(), .seed = 1};
}

void builder_free(builder *b) {
    for (size_t i = 0; i < MATERIAL_COUNT; i++) {
        free(b->batches[i].vertices);
        free(b->batches[i].indices);
    }
}

mat4s builder_enter(builder *b, const float position[3], const float rotation[3], float scale) {
    const mat4s outer = b->frame;
    float elements[16];
    lw_transform(position, rotation, (const float[]){scale, scale, scale}, elements);
    mat4s inner;
    memcpy(inner.raw, elements, sizeof elements);
    b->frame = glms_mat4_mul(outer, inner);
    return outer;
}

mat4s builder_aim(builder *b, vec3s position, vec3s up, vec3s side) {
    const mat4s outer = b->frame;
    const vec3s y = glms_vec3_normalize(up);
    const vec3s z = glms_vec3_normalize(glms_vec3_cross(side, y));
    const mat4s inner = {.col = {glms_vec4(glms_vec3_cross(y, z), 0), glms_vec4(y, 0),
                                 glms_vec4(z, 0), glms_vec4(position, 1)}};
    b->frame = glms_mat4_mul(outer, inner);
    return outer;
}

static bool reserve(builder *b, batch *to, uint32_t vertices, uint32_t indices) {
    if (!b->failed && to->vertex_count + vertices > to->vertex_capacity) {
        to->vertex_capacity = 2 * (to->vertex_count + vertices);
        vertex *grown = realloc(to->vertices, to->vertex_capacity * sizeof *grown);
        if (grown) to->vertices = grown;
        b->failed = !grown;
    }
    if (!b->failed && to->index_count + indices > to->index_capacity) {
        to->index_capacity = 2 * (to->index_count + indices);
        uint32_t *grown = realloc(to->indices, to->index_capacity * sizeof *grown);
        if (grown) to->indices = grown;
        b->failed = !grown;
    }
    return !b->failed;
}

static void put_vertex(const builder *b, batch *to, vertex v) {
    v.position = glms_mat4_mulv3(b->frame, v.position, 1);
    v.normal = glms_vec3_normalize(glms_mat4_mulv3(b->frame, v.normal, 0));
    for (int i = 0; i < 2; i++) v.joints[i] = v.joints[i] ? v.joints[i] : b->joint;
    to->vertices[to->vertex_count++] = v;
}

static bool coincide(const vertex *a, const vertex *b) {
    return glms_vec3_distance2(a->position, b->position) < SAME_POINT;
}

static void put_triangle(batch *to, bool mirrored, uint32_t i, uint32_t j, uint32_t k) {
    const vertex *v = to->vertices;
    if (coincide(&v[i], &v[j]) || coincide(&v[j], &v[k]) || coincide(&v[k], &v[i])) return;
    to->indices[to->index_count++] = i;
    to->indices[to->index_count++] = mirrored ? k : j;
    to->indices[to->index_count++] = mirrored ? j : k;
}

void builder_polygon(builder *b, material_id material, const vertex *corners, uint32_t count) {
    batch *to = &b->batches[material];
    if (!reserve(b, to, count, 3 * count)) return;
    const bool mirrored = glms_mat4_det(b->frame) < 0;
    const uint32_t first = to->vertex_count;
    for (uint32_t i = 0; i < count; i++) put_vertex(b, to, corners[i]);
    for (uint32_t i = 2; i < count; i++) {
        put_triangle(to, mirrored, first, first + i - 1, first + i);
    }
}

/* The longer step counts for far more, so that a face stays flat and its bevel takes the curve. */
static vec3s slope(const vertex *before, const vertex *at, const vertex *after) {
    const vec3s in = glms_vec3_sub(at->position, before->position);
    const vec3s out = glms_vec3_sub(after->position, at->position);
    const vec3s sum = along(glms_vec3_scale(in, glms_vec3_norm(in)), out, glms_vec3_norm(out));
    return glms_vec3_normalize(sum);
}

static vec3s grid_normal(const vertex *grid, uint32_t rows, uint32_t columns, uint32_t row,
                         uint32_t column) {
    const vertex *line = grid + (size_t)row * columns;
    const vertex *at = line + column;
    const vertex *below = row > 0 ? at - columns : at;
    const vertex *above = row + 1 < rows ? at + columns : at;
    if (coincide(line, line + 1)) line = (row > 0 ? below : above) - column;
    const uint32_t last = columns - 1;
    const uint32_t wrap = coincide(line, line + last) ? last - 1 : 0;
    const uint32_t left = column > 0 ? column - 1 : wrap;
    const uint32_t right = column < last ? column + 1 : last - wrap;
    return glms_vec3_cross(slope(line + left, line + column, line + right),
                           slope(below, at, above));
}

void builder_grid(builder *b, material_id material, const vertex *grid, uint32_t rows,
                  uint32_t columns) {
    batch *to = &b->batches[material];
    if (columns == 0 || !reserve(b, to, rows * columns, 6 * rows * columns)) return;
    const bool mirrored = glms_mat4_det(b->frame) < 0;
    for (uint32_t i = 0; i < rows * columns; i++) {
        vertex v = grid[i];
        v.normal = grid_normal(grid, rows, columns, i / columns, i % columns);
        put_vertex(b, to, v);
        if (i < columns || i % columns == 0) continue;
        const uint32_t corner = to->vertex_count - 1;
        put_triangle(to, mirrored, corner, corner - 1, corner - columns - 1);
        put_triangle(to, mirrored, corner, corner - columns - 1, corner - columns);
    }
}

vertex *builder_scratch(builder *b, uint32_t count) {
    vertex *grid = calloc(count, sizeof *grid);
    if (!grid) b->failed = true;
    return grid;
}

static lw_result upload_batch(const batch *from, const char *name, lw_scene *scene, bool skinned,
                              lw_mesh *out, lw_error *err) {
    const size_t count = from->vertex_count;
    float *positions = calloc(count, (3 + 3 + 2 + 4 + 4) * sizeof(float) + 4 * sizeof(uint16_t));
    if (!positions) return out_of_memory(err);
    float *normals = positions + 3 * count;
    float *uvs = normals + 3 * count;
    float *colors = uvs + 2 * count;
    float *weights = colors + 4 * count;
    uint16_t *joints = (uint16_t *)(weights + 4 * count);
    for (size_t i = 0; i < count; i++) {
        const vertex *v = &from->vertices[i];
        memcpy(positions + 3 * i, v->position.raw, sizeof v->position.raw);
        memcpy(normals + 3 * i, v->normal.raw, sizeof v->normal.raw);
        memcpy(uvs + 2 * i, v->uv, sizeof v->uv);
        memcpy(colors + 4 * i, v->color.raw, sizeof v->color.raw);
        memcpy(joints + 4 * i, v->joints, sizeof v->joints);
        colors[4 * i + 3] = 1;
        weights[4 * i] = 1 - v->blend;
        weights[4 * i + 1] = v->blend;
    }
    const lw_mesh_desc desc = {.struct_size = sizeof desc,
                               .name = name,
                               .vertex_count = from->vertex_count,
                               .positions = positions,
                               .normals = normals,
                               .uv0 = skinned ? NULL : uvs,
                               .colors = colors,
                               .joints = skinned ? joints : NULL,
                               .weights = skinned ? weights : NULL,
                               .indices = from->indices,
                               .index_count = from->index_count};
    const lw_result result = lw_mesh_create(scene, &desc, out, err);
    free(positions);
    return result;
}

lw_result builder_upload(const builder *b, lw_scene *scene, bool skinned,
                         lw_mesh out[MATERIAL_COUNT], lw_error *err) {
    lw_result result = b->failed ? out_of_memory(err) : LW_OK;
    for (material_id i = 0; i < MATERIAL_COUNT && result == LW_OK; i++) {
        out[i] = (lw_mesh){0};
        if (b->batches[i].vertex_count == 0) continue;
        result = upload_batch(&b->batches[i], material_name(i), scene, skinned, &out[i], err);
    }
    return result;
}
