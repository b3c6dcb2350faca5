/* Lightmap coordinates for any triangles: charts, packed with gutters into pages. */
#pragma once

#include "base/error.h"
#include "scene/baked.h"

typedef struct unwrap_part {
    const char *name;
    uint32_t vertex_count, index_count;
    const vec3s *positions; /* world space */
    const vec3s *normals;   /* A chart never crosses an edge at which these differ sharply. */
    const uint32_t *indices;
    const float *file_uvs; /* the mesh's uv1; NULL if it has none */
    float luxel_size;
    bool two_sided; /* Ignored with file_uvs. */
} unwrap_part;

#define NO_CHART UINT32_MAX

/* The luxels that bilinear filtering reads for one chart are read for no other, unless file_uvs
 * says so. Every chart covers the centre of at least one luxel. */
typedef struct luxel_atlas {
    uint32_t width, height, page_count;
    uint32_t part_count, chart_count, skipped_faces;
    baked_part *parts;
    uint32_t **charts; /* by part and triangle; NO_CHART for a face with no area */
} luxel_atlas;

/* Refuses, before it allocates much, a bake of `bytes_per_texel` that would not fit the settings'
 * memory limit. The same for any number of threads. */
lw_result atlas_build(const unwrap_part *parts, uint32_t count, const lw_bake_desc *settings,
                      size_t bytes_per_texel, uint32_t threads, luxel_atlas *out, lw_error *err);
void atlas_free(luxel_atlas *atlas);
