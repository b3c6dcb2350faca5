/* A bake as files that other engines read. */
#include <stdlib.h>

#include "base/file_batch.h"
#include "base/rgb9e5.h"
#include "formats/export/glb_private.h"
#include "formats/image/image.h"

/* Pages lie side by side, in as few rows as an image's width allows. */
typedef struct page_grid {
    uint32_t columns, rows;
} page_grid;

static page_grid arrange_pages(const baked_lightmaps *maps) {
    const uint32_t most = maps->width < IMAGE_MAX_SIDE ? IMAGE_MAX_SIDE / maps->width : 1;
    const uint32_t rows = (maps->page_count + most - 1) / most;
    return (page_grid){(maps->page_count + rows - 1) / rows, rows};
}

static vec2s image_uv(page_grid grid, vec3s uv) {
    const uint32_t page = (uint32_t)uv.z;
    const uint32_t row = page / grid.columns;
    return (vec2s){{((float)(page % grid.columns) + uv.x) / (float)grid.columns,
                    ((float)row + uv.y) / (float)grid.rows}};
}

/* One part's mesh in world space, before it is split along its charts. */
typedef struct posed_part {
    const mesh *mesh;
    vec3s *positions, *normals;
    vec4s *tangents;
} posed_part;

/* The frame in which the basis maps were baked, made orthonormal as glTF wants. */
static vec4s tangent_at(const posed_part *posed, size_t vertex) {
    const vec3s normal = posed->normals[vertex];
    if (!posed->mesh->uv0) return glms_vec4(v3_perpendicular(normal), 1.0f);
    const vec3s given = glms_vec3(posed->tangents[vertex]);
    return glms_vec4(
        v3_unit_or(v3_madd(given, normal, -v3_dot(given, normal)), v3_perpendicular(normal)),
        posed->tangents[vertex].w);
}

static void fill_vertices(const posed_part *posed, const baked_part *baked, page_grid grid,
                          glb_mesh *out) {
    const mesh *the_mesh = posed->mesh;
    for (uint32_t i = 0; i < baked->vertex_count; i++) {
        const size_t source = baked->sources[i];
        const float side = i < baked->first_back_vertex ? 1.0f : -1.0f;
        out->positions[i] = posed->positions[source];
        out->normals[i] = v3_scale(posed->normals[source], side);
        out->tangents[i] = glms_vec4_scale(tangent_at(posed, source), side);
        out->uvs[1][i] = image_uv(grid, baked->uvs[i]);
        if (the_mesh->uv0) memcpy(&out->uvs[0][i], the_mesh->uv0 + 2 * source, sizeof(vec2s));
        if (out->uvs[2]) memcpy(&out->uvs[2][i], the_mesh->uv1 + 2 * source, sizeof(vec2s));
        if (out->colors) memcpy(&out->colors[i], the_mesh->colors + 4 * source, sizeof(vec4s));
    }
}

/* A mirroring transform, once applied, leaves front faces clockwise. */
static void fill_indices(const baked_part *baked, bool mirrored, uint32_t *indices) {
    for (uint32_t i = 0; i < baked->index_count; i++) {
        indices[i] = baked->indices[mirrored ? i - i % 3 + (3 - i % 3) % 3 : i];
    }
}

/* The lightmap takes TEXCOORD_1, so a mesh's own second set moves up, unless they are the same. */
static uint32_t second_uv_set(const lw_scene *scene, const mesh *the_mesh) {
    if (!the_mesh->uv1) return 0;
    return scene->bake_settings.file_uvs ? 1 : 2;
}

static void add_part(glb_writer *writer, const object *placed, uint32_t index, page_grid grid) {
    const part *the_part = &placed->model->parts[index];
    const baked_part *baked = placed->baked[index];
    const mesh *the_mesh = the_part->mesh;
    const uint32_t count = baked->vertex_count;
    const posed_part posed = {the_mesh, array_new(the_mesh->vertex_count, sizeof(vec3s)),
                              array_new(the_mesh->vertex_count, sizeof(vec3s)),
                              array_new(the_mesh->vertex_count, sizeof(vec4s))};
    const uint32_t uv_set = second_uv_set(writer->scene, the_mesh);
    glb_mesh out = {.name = *placed->item.name && placed->private_model ? placed->item.name
                                                                        : the_mesh->item.name,
                    .vertex_count = count,
                    .index_count = baked->index_count,
                    .positions = array_new(count, sizeof(vec3s)),
                    .normals = array_new(count, sizeof(vec3s)),
                    .tangents = array_new(count, sizeof(vec4s)),
                    .uvs = {array_new(count, sizeof(vec2s)), array_new(count, sizeof(vec2s)),
                            uv_set == 2 ? array_new(count, sizeof(vec2s)) : NULL},
                    .colors = the_mesh->colors ? array_new(count, sizeof(vec4s)) : NULL,
                    .indices = array_new(baked->index_count, sizeof(uint32_t)),
                    .material = the_part->material,
                    .double_sided =
                        the_part->material->desc.double_sided && baked->first_back_vertex == count,
                    .second_uv_set = uv_set};
    if (posed.positions && posed.normals && posed.tangents && out.positions && out.normals &&
        out.tangents && out.uvs[0] && out.uvs[1] && (out.uvs[2] || uv_set != 2) &&
        (out.colors || !the_mesh->colors) && out.indices) {
        part_posed_vertices(placed, index, posed.positions, posed.normals, posed.tangents);
        fill_vertices(&posed, baked, grid, &out);
        fill_indices(baked, transform_mirrors(&placed->node_matrices[the_part->node]), out.indices);
        glb_add_mesh(writer, &out);
    } else {
        writer->failed = true;
    }
    void *const arrays[] = {posed.positions, posed.normals, posed.tangents, out.positions,
                            out.normals,     out.tangents,  out.uvs[0],     out.uvs[1],
                            out.uvs[2],      out.colors,    out.indices};
    for (size_t i = 0; i < sizeof arrays / sizeof *arrays; i++) free(arrays[i]);
}

/* Frees the content. */
static lw_result write_into(file_batch *files, const char *name, lw_result encoding, blob content,
                            lw_error *err) {
    if (encoding != LW_OK) error_prefix(err, "%s/%s", files->folder, name);
    const lw_result result = encoding == LW_OK
                                 ? file_batch_add(files, name, content.bytes, content.size, err)
                                 : encoding;
    free(content.bytes);
    return result;
}

static lw_result export_geometry(const lw_scene *scene, page_grid grid, file_batch *files,
                                 lw_error *err) {
    glb_writer writer = {.scene = scene};
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        const object *placed = pool_at(&scene->objects, slot);
        for (uint32_t i = 0; placed && placed->baked && i < placed->model->part_count; i++) {
            if (placed->baked[i]) add_part(&writer, placed, i, grid);
        }
    }
    blob content;
    const lw_result encoding = glb_finish(&writer, &content, err);
    return write_into(files, "scene.glb", encoding, content, err);
}

static void fill_layer(const baked_lightmaps *maps, page_grid grid, size_t layer, lw_image *image) {
    for (size_t page = 0; page < maps->page_count; page++) {
        const uint32_t *texel =
            maps->texels + (page * LIGHTMAP_LAYERS + layer) * maps->width * maps->height;
        for (size_t y = 0; y < maps->height; y++) {
            const size_t row = page / grid.columns * maps->height + y;
            float *pixel = (float *)image->pixels +
                           4 * (row * image->width + page % grid.columns * maps->width);
            for (size_t x = 0; x < maps->width; x++) {
                v3_store(pixel + 4 * x, v3_scale(rgb9e5_unpack(*texel++), maps->scale));
            }
        }
    }
}

static lw_result export_lightmaps(const baked_lightmaps *maps, page_grid grid, lw_image *image,
                                  file_batch *files, lw_error *err) {
    static const char *const names[LIGHTMAP_LAYERS] = {"flat.exr", "basis0.exr", "basis1.exr",
                                                       "basis2.exr"};
    for (size_t layer = 0; layer < LIGHTMAP_LAYERS; layer++) {
        fill_layer(maps, grid, layer, image);
        blob content = {0};
        const lw_result encoding = image_encode_exr(image, &content, err);
        TRY(write_into(files, names[layer], encoding, content, err));
    }
    return LW_OK;
}

static lw_result check_exportable(const lw_scene *scene, const char *folder, lw_error *err) {
    if (!scene->bake || scene->bake->lightmaps.page_count == 0) {
        return FAIL(err, LW_ERR_NOT_FOUND, "%s: the scene has no %s to export", folder,
                    scene->bake ? "lightmaps" : "bake");
    }
    uint64_t inputs[BAKE_INPUT_COUNT];
    scene_bake_inputs(scene, inputs);
    if (inputs[BAKE_GEOMETRY] == scene->bake->inputs[BAKE_GEOMETRY]) return LW_OK;
    return FAIL(err, LW_ERR_STALE, "%s: the static geometry has changed since the bake", folder);
}

lw_result lw_scene_export_bake(const lw_scene *scene, const char *folder, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(folder, err);
    if (!*folder) return FAIL(err, LW_ERR_ARGUMENT, "%s: folder is empty", __func__);
    TRY(check_exportable(scene, folder, err));
    const baked_lightmaps *maps = &scene->bake->lightmaps;
    const page_grid grid = arrange_pages(maps);
    lw_image image = {0};
    lw_result result =
        image_allocate((int64_t)grid.columns * maps->width, (int64_t)grid.rows * maps->height,
                       LW_PIXEL_RGBA32F, &image, err);
    if (result != LW_OK) error_prefix(err, "%s/flat.exr", folder);
    file_batch files = {0};
    if (result == LW_OK) result = file_batch_begin(&files, folder, err);
    if (result == LW_OK) result = export_geometry(scene, grid, &files, err);
    if (result == LW_OK) result = export_lightmaps(maps, grid, &image, &files, err);
    lw_image_free(&image);
    return file_batch_end(&files, result, err);
}
