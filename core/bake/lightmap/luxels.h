/* Luxels: the texels of the atlas that lie on a surface, each with a place to measure light at. */
#pragma once

#include "bake/loops/shared_loop.h"
#include "bake/trace/world.h"
#include "bake/unwrap/atlas.h"

#define NO_LUXEL UINT32_MAX

#define LUXEL_REACH 3.0f /* in luxels: the farthest that luxels_near looks */

enum { LUXEL_POINTS = PACKET_SIZE, LUXEL_NEIGHBORS = 8 };

typedef struct bake_luxel {
    vec3s position; /* just off the surface */
    vec3s normal, face_normal;
    vec3s steps[2]; /* to the next column and the next row */
    world_hit at;
    uint32_t texel, chart;
    float size;
    float headroom;          /* world_headroom, to just past LUXEL_REACH; 0 if it was pushed */
    float coverage;          /* the share of the texel that the chart covers */
    uint16_t blocked_points; /* those of its points that something parts from its position */
    uint8_t quadrants;       /* which the chart touches: bit 0 is low u and v, bit 1 high u */
    uint8_t covered_rays;    /* of PACKET_SIZE, those that found it inside or under something */
    uint8_t inside_rays;     /* those of them that found it inside */
    bool pushed;             /* out of a solid */
} bake_luxel;

/* A triangle in texels, its corners in the mesh's order. */
typedef struct atlas_triangle {
    vec2s corners[3];
    uint32_t page, chart;
} atlas_triangle;

typedef struct luxel_map {
    const bake_world *world;
    uint32_t width, height, page_count;
    uint32_t count;
    bake_luxel *luxels;
    vec3s *albedos;            /* per luxel, the mean over its texel */
    uint8_t *walls;            /* per luxel, a bit for each neighbour that it cannot see */
    uint32_t *by_texel;        /* by page, row and column; NO_LUXEL where there is none */
    atlas_triangle *triangles; /* by part: the fronts, then any backs */
    size_t *first_triangles;   /* per part, and one more */
} luxel_map;

/* The caller calls luxel_map_free, on failure too. */
lw_result luxel_map_create(const bake_world *world, const luxel_atlas *atlas,
                           bake_progress *progress, luxel_map *out, lw_error *err);
void luxel_map_free(luxel_map *map);

/* Pushes luxels out of solids, and finds the walls that run through and between them. */
lw_result luxel_map_fit(luxel_map *map, bake_progress *progress, lw_error *err);

static inline size_t luxel_map_texels(const luxel_map *map) {
    return (size_t)map->width * map->height * map->page_count;
}

/* progress_run over the luxels. */
lw_result for_each_luxel(const luxel_map *map, bake_progress *progress, float share,
                         void (*run)(void *user, uint32_t index, uint32_t worker), void *user,
                         lw_error *err);

/* The same as a shared loop, in which each luxel writes only its own elements of `outputs`. */
lw_result share_each_luxel(const luxel_map *map, bake_progress *progress, float share,
                           void (*run)(void *user, uint32_t index, uint32_t worker), void *user,
                           const loop_outputs *outputs, lw_error *err);

/* The four texels that bilinear filtering reads. */
typedef struct texel_taps {
    uint32_t texels[4];
    float weights[4];
} texel_taps;

/* NULL if that side of the hit triangle has no lightmap. */
const atlas_triangle *triangle_at(const luxel_map *map, const world_hit *hit);
texel_taps taps_at(const luxel_map *map, const atlas_triangle *triangle, const world_hit *hit);

/* Clears the weights of the taps that have no luxel or are behind a wall. */
void keep_visible_taps(const luxel_map *map, const world_hit *hit, texel_taps *taps);

/* For each of up to PACKET_SIZE hits, the nearest luxel that is not behind a wall, or NO_LUXEL. */
void luxels_at(const luxel_map *map, const world_hit *hits, uint32_t count, uint32_t *out);

/* Directions 0 to 3 are along the rows and columns, and the rest diagonal. */
static inline int neighbor_offset(uint32_t direction, uint32_t axis) {
    static const int offsets[LUXEL_NEIGHBORS][2] = {{-1, 0},  {1, 0},  {0, -1}, {0, 1},
                                                    {-1, -1}, {1, -1}, {-1, 1}, {1, 1}};
    return offsets[direction][axis];
}

/* NO_LUXEL past the edge of the page. */
uint32_t neighbor_texel(const luxel_map *map, uint32_t texel, uint32_t direction);

/* In the same chart, or NO_LUXEL. */
uint32_t neighbor_luxel(const luxel_map *map, const bake_luxel *luxel, uint32_t direction);

/* One of LUXEL_POINTS spread over the luxel; its position if that one is blocked. */
static inline vec3s luxel_point(const bake_luxel *luxel, uint32_t index) {
    if (luxel->blocked_points & 1U << index) return luxel->position;
    const float u = ((float)index + 0.5f) / LUXEL_POINTS - 0.5f;
    const float v = ((float)((5 * index + 2) % LUXEL_POINTS) + 0.5f) / LUXEL_POINTS - 0.5f;
    return v3_madd(v3_madd(luxel->position, luxel->steps[0], u), luxel->steps[1], v);
}

/* Bit i is set if `from` does not see others[i], of which there are up to PACKET_SIZE. */
uint32_t luxels_hidden(const luxel_map *map, const bake_luxel *from, const uint32_t *others,
                       uint32_t count);

static inline bool luxel_is_buried(const bake_luxel *luxel) {
    return luxel->covered_rays > PACKET_SIZE / 2 || luxel->inside_rays > PACKET_SIZE / 3;
}
