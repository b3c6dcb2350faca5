/* Rays per second of the bake's gather, against bare Embree on the same scene.
 *
 *     bench_rays SCENE
 *
 * Both trace cosine-distributed rays from the same luxels, on one thread. Embree gets its rays
 * ready made, luxel by luxel, and only finds the nearest triangle. The gather also draws the rays,
 * tests cut-outs, aims at emitters, looks up the light at each hit and sums it. Prints one line of
 * JSON. */
#include <lightwarp/lightwarp.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

#include "bake/lightmap/transport.h"
#include "bake/solve.h"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
static void intersect(RTCScene scene, struct RTCRayHit *ray) {
    rtcIntersect1(scene, ray, NULL);
}
#else
#include <embree3/rtcore.h>
static void intersect(RTCScene scene, struct RTCRayHit *ray) {
    struct RTCIntersectContext context;
    rtcInitIntersectContext(&context);
    rtcIntersect1(scene, &context, ray);
}
#endif

enum { RUN_LUXELS = 64, MOST_RUNS = 64, LUXEL_RAYS = 128, ROUNDS = 3 };

typedef struct bench {
    bake_world world;
    luxel_atlas atlas;
    luxel_map map;
    glow_sources glow;
    light_transport flow;
    bake_progress meter;
} bench;

static double processor_seconds(void) {
    return (double)clock() / CLOCKS_PER_SEC;
}

static void swap_luxels(luxel_map *map, uint32_t a, uint32_t b) {
    const bake_luxel spot = map->luxels[a];
    const uint8_t walls = map->walls[a];
    map->luxels[a] = map->luxels[b];
    map->walls[a] = map->walls[b];
    map->luxels[b] = spot;
    map->walls[b] = walls;
    map->by_texel[map->luxels[a].texel] = a;
    map->by_texel[map->luxels[b].texel] = b;
}

/* Leaves runs from all over the scene to be traced. Rays still meet the rest. */
static void keep_some_luxels(luxel_map *map) {
    const uint32_t stride = map->count / (MOST_RUNS * RUN_LUXELS) * RUN_LUXELS;
    if (stride == 0) return;
    map->count = MOST_RUNS * RUN_LUXELS;
    for (uint32_t i = 0; i < map->count; i++)
        swap_luxels(map, i, i / RUN_LUXELS * stride + i % RUN_LUXELS);
}

static lw_result prepare(const lw_scene *scene, bench *state, lw_error *err) {
    progress_start(&state->meter, 1, NULL, NULL);
    TRY(world_snapshot(scene, &state->world, err));
    TRY(world_build(&state->world, err));
    TRY(solve_unwrap(&state->world, 1, &state->atlas, err));
    TRY(glow_create(&state->world, &state->glow, err));
    TRY(luxel_map_create(&state->world, &state->atlas, &state->meter, &state->map, err));
    TRY(luxel_map_fit(&state->map, &state->meter, err));
    TRY(transport_create(&state->map, &state->glow, &state->flow, err));
    /* Untouched pages would all be one page of zeros, and always in the cache. */
    for (uint32_t i = 0; i < state->map.count; i++) state->flow.exitance[i] = v3_all(1.0f);
    keep_some_luxels(&state->map);
    return state->map.count ? LW_OK : FAIL(err, LW_ERR_ARGUMENT, "the scene has no luxels");
}

static RTCScene bare_scene(RTCDevice device, const bake_world *stage) {
    RTCScene scene = rtcNewScene(device);
    rtcSetSceneBuildQuality(scene, RTC_BUILD_QUALITY_HIGH);
    for (const world_part *piece = stage->parts; piece < stage->parts + stage->part_count;
         piece++) {
        if (piece->material.alpha_mode == LW_ALPHA_BLEND) continue;
        RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
        rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                                   piece->positions, 0, sizeof(vec3s), piece->vertex_count);
        rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3,
                                   piece->indices, 0, 3 * sizeof(uint32_t), piece->triangle_count);
        rtcCommitGeometry(geometry);
        rtcAttachGeometry(scene, geometry);
        rtcReleaseGeometry(geometry);
    }
    rtcCommitScene(scene);
    return scene;
}

static void draw_rays(const luxel_map *map, world_ray *rays) {
    for (uint32_t i = 0; i < map->count * LUXEL_RAYS; i++) {
        const bake_luxel *spot = &map->luxels[i / LUXEL_RAYS];
        const axes frame = axes_around(spot->face_normal);
        const vec2s u = sample_square(i % LUXEL_RAYS, sample_hash(i / LUXEL_RAYS));
        rays[i] = (world_ray){luxel_point(spot, i % LUXEL_POINTS),
                              axes_to_world(&frame, sample_cosine(u)), INFINITY};
    }
}

static void trace_bare(RTCScene scene, const world_ray *rays, uint32_t count) {
    for (const world_ray *ray = rays; ray < rays + count; ray++) {
        struct RTCRayHit query = {.ray = {.org_x = ray->origin.x,
                                          .org_y = ray->origin.y,
                                          .org_z = ray->origin.z,
                                          .dir_x = ray->direction.x,
                                          .dir_y = ray->direction.y,
                                          .dir_z = ray->direction.z,
                                          .tfar = INFINITY,
                                          .mask = UINT32_MAX},
                                  .hit.geomID = RTC_INVALID_GEOMETRY_ID};
        intersect(scene, &query);
    }
}

static lw_result compare(bench *state, lw_error *err) {
    const uint32_t count = state->map.count * LUXEL_RAYS;
    world_ray *rays = array_new(count, sizeof *rays);
    if (!rays) return FAIL_MEMORY(err);
    draw_rays(&state->map, rays);
    RTCDevice device = rtcNewDevice("threads=1");
    RTCScene scene = bare_scene(device, &state->world);
    double bare = INFINITY;
    double gather = INFINITY;
    lw_result result = LW_OK;
    for (uint32_t i = 0; i < ROUNDS && result == LW_OK; i++) {
        const double start = processor_seconds();
        trace_bare(scene, rays, count);
        const double middle = processor_seconds();
        result = transport_gather(&state->flow, 0, LUXEL_RAYS / GROUP_RAYS, &state->meter, err);
        gather = fmin(gather, processor_seconds() - middle);
        bare = fmin(bare, middle - start);
    }
    if (result == LW_OK)
        printf("{\"gather_rays_per_second\": %.0f, \"embree_rays_per_second\": %.0f}\n",
               count / gather, count / bare);
    rtcReleaseScene(scene);
    rtcReleaseDevice(device);
    free(rays);
    return result;
}

int main(int count, char **arguments) {
    if (count != 2) {
        (void)fputs("usage: bench_rays SCENE\n", stderr);
        return 2;
    }
    lw_error err = {0};
    lw_context *context = NULL;
    lw_scene *scene = NULL;
    bench state = {0};
    lw_result result = lw_context_create(NULL, &context, &err);
    if (result == LW_OK) result = lw_scene_load(context, arguments[1], &scene, &err);
    if (result == LW_OK) result = prepare(scene, &state, &err);
    if (result == LW_OK) result = compare(&state, &err);
    if (result != LW_OK) (void)fprintf(stderr, "bench_rays: %s\n", err.message);
    transport_free(&state.flow);
    luxel_map_free(&state.map);
    glow_free(&state.glow);
    atlas_free(&state.atlas);
    world_free(&state.world);
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    return result == LW_OK ? 0 : 1;
}
