/* Lightmap coordinates that a mesh brought with it. Each island of them is a chart. */
#include <stdlib.h>

#include "bake/unwrap/private.h"
#include "base/array.h"
#include "base/hash.h"

/* Exporters round a little past the edge. */
#define UV_SLACK 1e-3f

static uint32_t island_of(uint32_t *parents, uint32_t vertex) {
    while (parents[vertex] != vertex) vertex = parents[vertex] = parents[parents[vertex]];
    return vertex;
}

static bool number_islands(const unwrap_part *part, uint32_t *charts, luxel_atlas *out) {
    uint32_t *parents = find_first_equals(part->file_uvs, sizeof(float[2]), part->vertex_count);
    uint32_t *numbers = array_new(part->vertex_count, sizeof *numbers); /* chart + 1 */
    const bool ok = parents && numbers;
    for (uint32_t i = 0; ok && i < part->index_count; i++) {
        if (i % 3 == 0 || face_area(part, i / 3, NULL) == 0.0) continue;
        const uint32_t joined = island_of(parents, part->indices[i - 1]);
        parents[island_of(parents, part->indices[i])] = joined;
    }
    for (uint32_t face = 0; ok && face < part->index_count / 3; face++) {
        if (face_area(part, face, NULL) == 0.0) {
            charts[face] = NO_CHART;
            out->skipped_faces++;
            continue;
        }
        uint32_t *number = &numbers[island_of(parents, part->indices[3 * (size_t)face])];
        if (!*number) *number = ++out->chart_count;
        charts[face] = *number - 1;
    }
    free(numbers);
    free(parents);
    return ok;
}

lw_result unwrap_from_file(const unwrap_part *part, uint32_t index, luxel_atlas *out,
                           lw_error *err) {
    const char *name = part->name ? part->name : "";
    if (!part->file_uvs) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "mesh \"%s\" has no uv1 (TEXCOORD_1), which file_uvs needs", name);
    }
    baked_part *made = &out->parts[index];
    *made = (baked_part){.vertex_count = part->vertex_count,
                         .index_count = part->index_count,
                         .first_back_vertex = part->vertex_count,
                         .sources = array_new(part->vertex_count, sizeof(uint32_t)),
                         .uvs = array_new(part->vertex_count, sizeof(vec3s)),
                         .indices = array_copy(part->indices, part->index_count, sizeof(uint32_t))};
    out->charts[index] = array_new(part->index_count / 3, sizeof(uint32_t));
    if (!made->sources || !made->uvs || !made->indices || !out->charts[index]) {
        return FAIL_MEMORY(err);
    }
    for (uint32_t i = 0; i < part->vertex_count; i++) {
        const float *uv = part->file_uvs + 2 * (size_t)i;
        made->sources[i] = i;
        made->uvs[i] = v3(saturate(uv[0]), saturate(uv[1]), 0.0f);
        if (fabsf(uv[0] - made->uvs[i].x) > UV_SLACK || fabsf(uv[1] - made->uvs[i].y) > UV_SLACK) {
            return FAIL(err, LW_ERR_ARGUMENT,
                        "mesh \"%s\": uv1 of vertex %u is (%g, %g), and file_uvs needs 0 to 1",
                        name, i, uv[0], uv[1]);
        }
    }
    return number_islands(part, out->charts[index], out) ? LW_OK : FAIL_MEMORY(err);
}
