/* The steps of atlas_build. Lengths are in luxels, and false means out of memory. */
#pragma once

#include "bake/unwrap/atlas.h"

#define NO_FACE UINT32_MAX

/* Around each chart. Bilinear filtering reaches half of it. */
enum { GUTTER = 1 };

/* A chart's rectangle, gutter included. */
typedef struct tile {
    uint32_t width, height; /* width >= height */
    uint32_t x, y, page;
} tile;

typedef struct face_region {
    vec3s axis;    /* faces are projected along it */
    uint32_t seed; /* its largest face */
} face_region;

/* A part's faces, grouped into regions that are smooth, connected and face one way. */
typedef struct face_graph {
    uint32_t face_count, usable_count;
    vec3s *normals;
    float *areas;         /* 0 for a face that is skipped */
    uint32_t *neighbours; /* by corner: across the edge to the next corner, or NO_FACE */
    uint32_t *by_area;    /* the usable faces, largest first */
    uint32_t *region_of;  /* by face */
    face_region *regions;
    uint32_t region_count;
} face_graph;

/* One side of a part, flattened. */
typedef struct part_charts {
    uint32_t chart_count, usable_count;
    uint32_t *faces;  /* the usable ones, chart by chart */
    uint32_t *starts; /* in faces: by chart, and one more for the end */
    vec2s *corners;   /* by corner, within the chart's tile */
    tile *tiles;
} part_charts;

typedef struct sort_item {
    uint64_t key;
    uint32_t index;
} sort_item;

/* By key, then index, so that the order is the same everywhere. */
void sort_items(sort_item *items, size_t count);

/* In square metres; 0 if it is too thin to have a normal. `normal` may be NULL. */
double face_area(const unwrap_part *part, uint32_t face, vec3s *normal);

/* Free the results of these three after a failure too. */
bool face_graph_build(const unwrap_part *part, face_graph *out);
bool face_graph_find_regions(face_graph *graph);
bool part_charts_build(const unwrap_part *part, uint32_t page_limit, part_charts *out);
void face_graph_free(face_graph *graph);
void part_charts_free(part_charts *charts);

/* Turns a chart to its least rectangle, and stretches that to whole luxels within a page. */
bool chart_fit(vec2s *corners, const uint32_t *faces, uint32_t count, uint32_t page_limit,
               tile *out);

/* Places the tiles, and sets the atlas's width, height and page_count. */
bool pack_tiles(tile *tiles, uint32_t count, uint32_t page_limit, luxel_atlas *out);

/* Fills one part of an atlas from the part's uv1. Its charts are numbered from out->chart_count. */
lw_result unwrap_from_file(const unwrap_part *part, uint32_t index, luxel_atlas *out,
                           lw_error *err);

/* What atlas_build was given. */
typedef struct unwrap_request {
    const unwrap_part *parts;
    uint32_t count;
    const lw_bake_desc *settings;
    size_t bytes_per_texel;
    uint32_t threads;
} unwrap_request;

/* The texels that the atlas would have with every luxel `factor` times as wide. */
bool unwrap_count_texels(const unwrap_request *request, double factor, double *out);

/* Refuses a bake that is too large: by its surface alone while `atlas` is NULL, else as packed. */
lw_result unwrap_check_budget(const unwrap_request *request, const luxel_atlas *atlas,
                              lw_error *err);

static inline double atlas_texels(const luxel_atlas *atlas) {
    return (double)atlas->width * atlas->height * atlas->page_count;
}
