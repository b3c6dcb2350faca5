/* Rays, on Embree 3 or 4. */
#include "bake/trace/rays_private.h"

#include <stdlib.h>

#include "bake/trace/world.h"
#include "base/guard.h"

#if __has_include(<embree4/rtcore.h>)
#include <embree4/rtcore.h>
typedef struct RTCRayQueryContext embree_context;
#define START_CONTEXT rtcInitRayQueryContext
#define INTERSECT_ARGUMENTS(query)                                                                 \
    &(struct RTCIntersectArguments) {                                                              \
        .feature_mask = RTC_FEATURE_FLAG_ALL, .context = &(query)->context                         \
    }
#define OCCLUDED_ARGUMENTS(query)                                                                  \
    &(struct RTCOccludedArguments) {                                                               \
        .feature_mask = RTC_FEATURE_FLAG_ALL, .context = &(query)->context                         \
    }
#define INTERSECT(query, rays) (rays), INTERSECT_ARGUMENTS(query)
#define OCCLUDED(query, rays) (rays), OCCLUDED_ARGUMENTS(query)
#else
#include <embree3/rtcore.h>
typedef struct RTCIntersectContext embree_context;
#define START_CONTEXT rtcInitIntersectContext
#define INTERSECT(query, rays) &(query)->context, (rays)
#define OCCLUDED(query, rays) &(query)->context, (rays)
#endif

typedef struct world_tracer {
    RTCDevice device;
    RTCScene scene;       /* watertight */
    RTCScene quick_scene; /* a third faster, but a ray may slip between two triangles */
} world_tracer;

typedef struct ray_query {
    embree_context context; /* first: Embree hands its address to the filter */
    const bake_world *world;
    const world_light *lamp;
    bool is_shadow;
    /* world_look's */
    bool culls;
    uint32_t blend_bits;
    vec3s direction;
} ray_query;

static ray_query start_query(const bake_world *world, bool is_shadow, const world_light *lamp) {
    ray_query query = {.world = world, .lamp = lamp, .is_shadow = is_shadow};
    START_CONTEXT(&query.context);
    return query;
}

static bool stops_ray(const ray_query *query, const world_hit *hit) {
    const world_part *piece = &query->world->parts[hit->part];
    if (query->is_shadow && !piece->casts_shadows) return false;
    const world_light *lamp = query->lamp;
    if (piece->is_bulb && lamp && lamp->emitter.type != LW_LIGHT_SUN &&
        box_distance(piece->bounds, lamp->emitter.position) == 0.0f)
        return false;
    if (query->culls && !piece->material.double_sided &&
        v3_dot(world_face_vector(piece, hit->triangle), query->direction) > 0.0f)
        return false;
    if (piece->material.alpha_mode == LW_ALPHA_OPAQUE) return true;
    const float alpha = world_color_at(query->world, hit).w;
    if (piece->material.alpha_mode == LW_ALPHA_MASK) return alpha > 0.0f;
    return alpha >
           sample_fraction(sample_seed(sample_seed(query->blend_bits, hit->part), hit->triangle));
}

/* A packet's hits are arrays of N: three for the normal, then u, v, primitive and geometry. */
static void filter_hits(const struct RTCFilterFunctionNArguments *arguments) {
    const ray_query *query = (const ray_query *)arguments->context;
    const float *numbers = (const float *)arguments->hit;
    const uint32_t *ids = (const uint32_t *)arguments->hit;
    const size_t count = arguments->N;
    for (size_t i = 0; i < count; i++) {
        if (!arguments->valid[i]) continue;
        const world_hit hit = {.u = numbers[3 * count + i],
                               .v = numbers[4 * count + i],
                               .triangle = ids[5 * count + i],
                               .part = ids[6 * count + i]};
        if (!stops_ray(query, &hit)) arguments->valid[i] = 0;
    }
}

static void attach_part(RTCDevice device, RTCScene scene, const bake_world *world, uint32_t index) {
    const world_part *piece = &world->parts[index];
    if ((piece->material.alpha_mode == LW_ALPHA_BLEND && !world->whole) || !piece->triangle_count)
        return;
    RTCGeometry geometry = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
    if (!geometry) return;
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3,
                               piece->positions, 0, sizeof(vec3s), piece->vertex_count);
    rtcSetSharedGeometryBuffer(geometry, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, piece->indices,
                               0, 3 * sizeof(uint32_t), piece->triangle_count);
    if (piece->material.alpha_mode == LW_ALPHA_MASK || !piece->casts_shadows || piece->is_bulb) {
        rtcSetGeometryIntersectFilterFunction(geometry, filter_hits);
        rtcSetGeometryOccludedFilterFunction(geometry, filter_hits);
    }
    if (world->whole) rtcSetGeometryIntersectFilterFunction(geometry, filter_hits);
    rtcCommitGeometry(geometry);
    rtcAttachGeometryByID(scene, geometry, index);
    rtcReleaseGeometry(geometry);
}

static void build_scene(const bake_world *world, enum RTCSceneFlags flags, RTCScene *out) {
    RTCDevice device = world->tracer->device;
    RTCScene scene = *out = device ? rtcNewScene(device) : NULL;
    if (!scene) return;
    rtcSetSceneFlags(scene, flags);
    rtcSetSceneBuildQuality(scene, RTC_BUILD_QUALITY_HIGH);
    for (uint32_t i = 0; i < world->part_count; i++) attach_part(device, scene, world, i);
    rtcJoinCommitScene(scene);
}

static lw_result build_scenes(void *user, lw_error *err) {
    const bake_world *world = user;
    world_tracer *tracer = world->tracer;
    /* One thread builds one tree, so coincident triangles are always met in one order. Every place
     * in Embree's TBB arena is kept for threads that join the build, and only this one does.
     * "threads=1" would instead limit TBB for the host's whole process. */
    tracer->device = rtcNewDevice("user_threads=65535");
    build_scene(world, RTC_SCENE_FLAG_ROBUST, &tracer->scene);
    if (!world->whole) build_scene(world, RTC_SCENE_FLAG_NONE, &tracer->quick_scene);
    const enum RTCError error = rtcGetDeviceError(tracer->device);
    if (error == RTC_ERROR_OUT_OF_MEMORY) return FAIL_MEMORY(err);
    if (error != RTC_ERROR_NONE || !tracer->scene || (!tracer->quick_scene && !world->whole))
        return FAIL(err, LW_ERR_ARGUMENT, "Embree cannot trace this scene (error %d)", error);
    return LW_OK;
}

lw_result world_build(bake_world *world, lw_error *err) {
    tracer_free(world->tracer);
    world->tracer = array_new(1, sizeof *world->tracer);
    if (!world->tracer) return FAIL_MEMORY(err);
    /* Embree catches its own exceptions, but allocates as it records one. */
    return call_guarded(build_scenes, world, LW_ERR_ARGUMENT, err);
}

void tracer_free(world_tracer *tracer) {
    if (!tracer) return;
    if (tracer->scene) rtcReleaseScene(tracer->scene);
    if (tracer->quick_scene) rtcReleaseScene(tracer->quick_scene);
    if (tracer->device) rtcReleaseDevice(tracer->device);
    free(tracer);
}

static struct RTCRay embree_ray(world_ray ray) {
    return (struct RTCRay){.org_x = ray.origin.x,
                           .org_y = ray.origin.y,
                           .org_z = ray.origin.z,
                           .dir_x = ray.direction.x,
                           .dir_y = ray.direction.y,
                           .dir_z = ray.direction.z,
                           .tfar = ray.length,
                           .mask = UINT32_MAX};
}

static bool is_backface(const bake_world *world, uint32_t index, vec3s face, vec3s direction) {
    return index != NO_PART && (v3_dot(face, direction) > 0.0f) != world->parts[index].mirrored;
}

static inline bool find_nearest(RTCScene scene, ray_query *query, world_ray ray, world_hit *hit) {
    struct RTCRayHit both = {.ray = embree_ray(ray), .hit.geomID = NO_PART};
    rtcIntersect1(scene, INTERSECT(query, &both));
    const struct RTCHit *found = &both.hit;
    const vec3s face = v3(found->Ng_x, found->Ng_y, found->Ng_z);
    *hit =
        (world_hit){found->geomID, found->primID,
                    found->u,      found->v,
                    both.ray.tfar, is_backface(query->world, found->geomID, face, ray.direction)};
    return hit->part != NO_PART;
}

bool world_intersect(const bake_world *world, world_ray ray, world_hit *hit) {
    ray_query query = start_query(world, false, NULL);
    return find_nearest(world->tracer->scene, &query, ray, hit);
}

void world_intersect_quickly(const bake_world *world, const world_ray *rays, uint32_t count,
                             world_hit *hits) {
    ray_query query = start_query(world, false, NULL);
    for (uint32_t i = 0; i < count; i++)
        find_nearest(world->tracer->quick_scene, &query, rays[i], &hits[i]);
}

bool world_look(const bake_world *world, world_ray ray, uint32_t blend_bits, bool culls,
                world_hit *hit) {
    ray_query query = start_query(world, false, NULL);
    query.culls = culls;
    query.blend_bits = blend_bits;
    query.direction = ray.direction;
    return find_nearest(world->tracer->scene, &query, ray, hit);
}

bool world_first_occluder(const bake_world *world, world_ray ray, const world_light *lamp,
                          world_hit *hit) {
    ray_query query = start_query(world, true, lamp);
    return find_nearest(world->tracer->scene, &query, ray, hit);
}

bool world_occluded(const bake_world *world, world_ray ray, const world_light *lamp) {
    ray_query query = start_query(world, true, lamp);
    struct RTCRay shadow = embree_ray(ray);
    rtcOccluded1(world->tracer->scene, OCCLUDED(&query, &shadow));
    return shadow.tfar < 0.0f;
}

static void fill_packet(const world_ray *rays, uint32_t count, struct RTCRay16 *packet,
                        int *valid) {
    for (uint32_t i = 0; i < count; i++) {
        valid[i] = -1;
        packet->org_x[i] = rays[i].origin.x;
        packet->org_y[i] = rays[i].origin.y;
        packet->org_z[i] = rays[i].origin.z;
        packet->dir_x[i] = rays[i].direction.x;
        packet->dir_y[i] = rays[i].direction.y;
        packet->dir_z[i] = rays[i].direction.z;
        packet->tfar[i] = rays[i].length;
        packet->mask[i] = UINT32_MAX;
    }
}

void world_intersect_packet(const bake_world *world, const world_ray *rays, uint32_t count,
                            world_hit *hits) {
    _Alignas(64) int valid[PACKET_SIZE] = {0};
    struct RTCRayHit16 both = {0};
    fill_packet(rays, count, &both.ray, valid);
    for (uint32_t i = 0; i < PACKET_SIZE; i++) both.hit.geomID[i] = NO_PART;
    ray_query query = start_query(world, false, NULL);
    rtcIntersect16(valid, world->tracer->scene, INTERSECT(&query, &both));
    const struct RTCHit16 *found = &both.hit;
    for (uint32_t i = 0; i < count; i++) {
        const vec3s face = v3(found->Ng_x[i], found->Ng_y[i], found->Ng_z[i]);
        hits[i] = (world_hit){
            found->geomID[i], found->primID[i],
            found->u[i],      found->v[i],
            both.ray.tfar[i], is_backface(world, found->geomID[i], face, rays[i].direction)};
    }
}

uint32_t world_occluded_packet(const bake_world *world, const world_ray *rays, uint32_t count,
                               const world_light *lamp) {
    if (count <= 1) return count && world_occluded(world, rays[0], lamp);
    _Alignas(64) int valid[PACKET_SIZE] = {0};
    struct RTCRay16 packet = {0};
    fill_packet(rays, count, &packet, valid);
    ray_query query = start_query(world, true, lamp);
    rtcOccluded16(valid, world->tracer->scene, OCCLUDED(&query, &packet));
    uint32_t blocked = 0;
    for (uint32_t i = 0; i < count; i++) blocked |= packet.tfar[i] < 0.0f ? 1U << i : 0U;
    return blocked;
}

typedef struct headroom_query {
    const bake_world *world;
    vec3s point, normal;
    float floor; /* the height above which a vertex is in the way */
    uint32_t triangles_left;
} headroom_query;

/* At most the distance from the origin to the triangle. */
static float least_distance(const vec3s corners[3]) {
    const box bounds = box_grow(box_grow((box){corners[0], corners[0]}, corners[1]), corners[2]);
    const vec3s face = v3_cross(v3_sub(corners[1], corners[0]), v3_sub(corners[2], corners[0]));
    const float to_plane = fabsf(v3_dot(v3_unit_or(face, v3_all(0.0f)), corners[0]));
    return glm_max(box_distance(bounds, v3_all(0.0f)), to_plane);
}

static bool narrow_headroom(struct RTCPointQueryFunctionArguments *arguments) {
    headroom_query *query = arguments->userPtr;
    float *radius = &arguments->query->radius;
    if (query->triangles_left == 0) {
        *radius = 0.0f;
        return true;
    }
    query->triangles_left--;
    const world_part *piece = &query->world->parts[arguments->geomID];
    const uint32_t *indices = piece->indices + 3 * (size_t)arguments->primID;
    vec3s corners[3];
    bool rises = false;
    for (uint32_t i = 0; i < 3; i++) {
        corners[i] = v3_sub(piece->positions[indices[i]], query->point);
        rises |= v3_dot(corners[i], query->normal) > query->floor;
    }
    if (!rises) return false;
    *radius = glm_min(*radius, least_distance(corners));
    return true;
}

float world_headroom(const bake_world *world, vec3s point, vec3s normal, float most) {
    enum { MOST_TRIANGLES = 64 }; /* among more, rays are cheaper */
    headroom_query query = {world, point, normal, -0.5f * world_margin(point), MOST_TRIANGLES};
    struct RTCPointQuery ball = {.x = point.x, .y = point.y, .z = point.z, .radius = most};
    struct RTCPointQueryContext context;
    rtcInitPointQueryContext(&context);
    rtcPointQuery(world->tracer->scene, &ball, &context, narrow_headroom, &query);
    return ball.radius;
}
