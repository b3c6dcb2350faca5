#include "image/shapes.h"

#include <stdlib.h>

static vec sphere_vertex(uint32_t rings, double ring, double column) {
    const double polar = PI * ring / rings;
    const double azimuth = PI * column / rings;
    return (vec){sin(polar) * sin(azimuth), cos(polar), sin(polar) * cos(azimuth)};
}

double hit_sphere_mesh(ray path, uint32_t rings) {
    double distance = hit_sphere(path, grey(0), 1.0);
    if (isinf(distance)) return distance;
    const vec close_by = add(path.origin, times(path.direction, distance));
    const double near_ring = floor(acos(close_by.y) * rings / PI);
    const double near_column = floor(atan2(close_by.x, close_by.z) * rings / PI);
    /* A ray enters a convex solid through the last of the planes that face it. */
    for (int down = -1; down <= 1; down++) {
        for (int across = -1; across <= 1; across++) {
            const double ring = fmin(fmax(near_ring + down, 0), rings - 1);
            const double column = near_column + across;
            const vec corner = sphere_vertex(rings, ring, column);
            const vec outward = cross(sub(sphere_vertex(rings, ring + 1, column + 1), corner),
                                      sub(sphere_vertex(rings, ring, column + 1),
                                          sphere_vertex(rings, ring + 1, column)));
            const double approach = dot(outward, path.direction);
            if (approach >= 0) continue;
            distance = fmax(distance, dot(outward, sub(corner, path.origin)) / approach);
        }
    }
    return distance;
}

static void fill_sphere(uint32_t rings, float *points, uint32_t *indices) {
    const uint32_t columns = 2 * rings + 1;
    for (uint32_t ring = 0; ring <= rings; ring++) {
        for (uint32_t column = 0; column < columns; column++) {
            store(points, sphere_vertex(rings, ring, column));
            points += 3;
            if (ring == rings || column == columns - 1) continue;
            const uint32_t top = ring * columns + column;
            const uint32_t bottom = top + columns;
            const uint32_t corners[6] = {top, bottom, bottom + 1, top, bottom + 1, top + 1};
            memcpy(indices, corners, sizeof corners);
            indices += 6;
        }
    }
}

lw_mesh sphere_mesh(stage *s, uint32_t rings) {
    lw_mesh_desc desc = {.struct_size = sizeof desc,
                         .vertex_count = (rings + 1) * (2 * rings + 1),
                         .index_count = 12 * rings * rings};
    float *points = calloc(desc.vertex_count, sizeof(float[3]));
    uint32_t *indices = calloc(desc.index_count, sizeof *indices);
    if (!points || !indices) abort();
    fill_sphere(rings, points, indices);
    desc.positions = desc.normals = points;
    desc.indices = indices;
    lw_mesh mesh = {0};
    assert_ok(lw_mesh_create(s->scene, &desc, &mesh, &err));
    free(points);
    free(indices);
    return mesh;
}

lw_mesh quad_mesh(stage *s) {
    const lw_mesh_desc desc = {.struct_size = sizeof desc,
                               .vertex_count = 4,
                               .positions = (const float[]){-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0},
                               .normals = (const float[]){0, 0, 1, 0, 0, 1, 0, 0, 1, 0, 0, 1},
                               .uv0 = (const float[]){0, 1, 1, 1, 1, 0, 0, 0},
                               .indices = (const uint32_t[]){0, 1, 2, 0, 2, 3},
                               .index_count = 6};
    lw_mesh mesh = {0};
    assert_ok(lw_mesh_create(s->scene, &desc, &mesh, &err));
    return mesh;
}

lw_object place(stage *s, lw_mesh mesh, lw_material material, placement where) {
    lw_object_desc desc = {.struct_size = sizeof desc, .mesh = mesh, .material = material};
    const bool scaled = largest(vec_of(where.scale)) > 0;
    lw_transform(where.position, where.rotation, scaled ? where.scale : NULL, desc.transform);
    lw_object object = {0};
    assert_ok(lw_object_create(s->scene, &desc, &object, &err));
    return object;
}

lw_object add_floor(stage *s, lw_material material, float half_size) {
    return place(s, quad_mesh(s), material,
                 (placement){.rotation = {-90, 0, 0}, .scale = {half_size, half_size, 1}});
}

lw_texture add_texture(stage *s, uint32_t width, uint32_t height, const uint8_t *rgba) {
    const size_t size = (size_t)width * height * 4;
    void *pixels = malloc(size);
    if (!pixels) abort();
    const lw_texture_desc desc = {
        .struct_size = sizeof desc,
        .image = {width, height, LW_PIXEL_RGBA8, memcpy(pixels, rgba, size)}};
    lw_texture texture = {0};
    assert_ok(lw_texture_create(s->scene, &desc, &texture, &err));
    free(pixels);
    return texture;
}
