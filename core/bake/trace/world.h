/* A snapshot of the static scene that rays can be traced through. It points into no scene, and once
 * built it is only read, by any number of threads. */
#pragma once

#include "bake/trace/sampling.h"
#include "bake/trace/textures.h"

typedef struct world_material {
    vec4s base_color;
    vec3s emissive; /* cd/m^2 */
    world_map base_color_map, emissive_map;
    lw_alpha_mode alpha_mode;
    float alpha_cutoff;
    bool double_sided, unlit;
    float metallic, roughness, reflectance, normal_scale;
    world_map metal_rough_map, normal_map; /* only where they are needed */
} world_material;

typedef struct world_part {
    char *name;
    uint32_t vertex_count, triangle_count;
    vec3s *positions, *normals; /* world space */
    vec4s *tangents;            /* NULL if the mesh has none, as are the next three */
    float *uv0, *uv1, *colors;
    uint32_t *indices; /* the mesh's: front faces are clockwise if `mirrored` */
    world_material material;
    box bounds;
    float luxel_size;
    bool mirrored;
    bool casts_shadows; /* false for blended and no_shadows parts */
    bool is_bulb;       /* it does not block a lamp inside its bounds */
    bool two_sided;     /* its back is a lit surface, and not the inside of a solid */
} world_part;

typedef struct world_light {
    emitter emitter;
    lw_light_mode mode; /* as light_bake_mode gives it */
    bool shadows, visible;
} world_light;

enum { ALBEDO_STEPS = 17 };

typedef struct bake_world {
    bool whole; /* see world_snapshot_whole */
    uint32_t part_count, light_count, probe_count;
    world_part *parts;   /* in the order of bake.parts */
    world_light *lights; /* all that are on, dynamic ones too, by slot */
    vec3s *probes;       /* where the scene places them */
    environment environment;
    lw_bake_desc settings;
    box bounds; /* empty if there are no parts */
    world_textures textures;
    vec3s albedo_factors[ALBEDO_STEPS]; /* by roughness: of f0, f90 and the diffuse colour */
    struct world_tracer *tracer;
    profile **profiles; /* the lights' own copies, by the scene's slots; NULL where unused */
    uint32_t profile_slots;
} bake_world;

/* Copies what it needs. The caller calls world_free, on failure too. */
lw_result world_snapshot(const lw_scene *scene, bake_world *out, lw_error *err);

/* The same for the reference: with moving parts too, all maps, and filtered textures. Rays meet its
 * blended parts, so trace it with world_look and world_occluded alone. */
lw_result world_snapshot_whole(const lw_scene *scene, bake_world *out, lw_error *err);

/* Makes the snapshot ready for rays; `world` must not move afterwards. [any thread] */
lw_result world_build(bake_world *world, lw_error *err);
void world_free(bake_world *world);

typedef struct world_ray {
    vec3s origin, direction; /* unit */
    float length;            /* may be INFINITY */
} world_ray;

#define NO_PART UINT32_MAX

typedef struct world_hit {
    uint32_t part, triangle; /* NO_PART for a miss */
    float u, v;              /* the weights of the triangle's second and third vertices */
    float distance;
    bool backface; /* of the triangle, even if the part is two-sided */
} world_hit;

/* The nearest surface, if any. Rays pass through cut-outs and blended parts. */
bool world_intersect(const bake_world *world, world_ray ray, world_hit *hit);

/* The same but not watertight: for rays that are averaged by the hundred. */
void world_intersect_quickly(const bake_world *world, const world_ray *rays, uint32_t count,
                             world_hit *hits);

/* The nearest surface of a whole world. A blended one stops the ray as often as its alpha says, by
 * the random bits in `blend_bits`. With `culls`, backs of single-sided parts do not. */
bool world_look(const bake_world *world, world_ray ray, uint32_t blend_bits, bool culls,
                world_hit *hit);

/* Whether something that casts shadows is in the way. `lamp` is the light at the ray's end, for the
 * sake of its bulb, or NULL. */
bool world_occluded(const bake_world *world, world_ray ray, const world_light *lamp);

/* The nearest surface that would make world_occluded true. */
bool world_first_occluder(const bake_world *world, world_ray ray, const world_light *lamp,
                          world_hit *hit);

/* The same for up to a packet of rays, which is faster if they are alike. */
enum { PACKET_SIZE = 16 };
void world_intersect_packet(const bake_world *world, const world_ray *rays, uint32_t count,
                            world_hit *hits);
/* Bit i is set if ray i is blocked. */
uint32_t world_occluded_packet(const bake_world *world, const world_ray *rays, uint32_t count,
                               const world_light *lamp);

/* A distance, up to `most`, within which nothing rises above the plane through a point that
 * world_lift gave. It may fall short of the true one. One such query saves dozens of short rays. */
float world_headroom(const bake_world *world, vec3s point, vec3s normal, float most);

/* Whether the ray met the inside of a solid. */
static inline bool world_hit_is_inside(const bake_world *world, const world_hit *hit) {
    const world_part *piece = &world->parts[hit->part];
    return hit->backface && !piece->two_sided && piece->casts_shadows;
}

typedef struct world_surface {
    vec3s position;
    vec3s normal, face_normal; /* unit, interpolated and flat, on the side that was hit */
    vec3s albedo;              /* the base colour, for metals too */
    vec3s emission;            /* cd/m^2, towards the side that was hit */
    float alpha;               /* 0 or 1, unless blended */
} world_surface;

world_surface world_surface_at(const bake_world *world, const world_hit *hit);

/* Pieces of world_surface_at. The colour's alpha is the surface's. */
vec3s world_position_at(const bake_world *world, const world_hit *hit);
vec4s world_color_at(const bake_world *world, const world_hit *hit);
vec3s world_emission_at(const bake_world *world, const world_hit *hit);

/* The rest of the standard material. */
typedef struct world_shading {
    vec3s normal; /* after the normal map */
    float metallic, roughness, reflectance;
} world_shading;

world_shading world_shading_at(const bake_world *world, const world_hit *hit, vec3s normal);

/* The share of light that a bake bounces, with the surface's alpha. */
vec4s world_albedo_at(const bake_world *world, const world_hit *hit);
void world_tabulate_albedos(bake_world *world); /* for world_snapshot */

/* The frame that a normal map is in, around the surface's normal. */
axes world_tangent_frame(const bake_world *world, const world_hit *hit, vec3s normal);

/* Out of the front, and twice the triangle's area in length. */
vec3s world_face_vector(const world_part *piece, uint32_t triangle);

/* The same as a unit vector, for the triangle that was hit. */
static inline vec3s world_front_at(const bake_world *world, const world_hit *hit) {
    return v3_unit(world_face_vector(&world->parts[hit->part], hit->triangle));
}

/* How far a ray must start from a surface at this point, so that rounding cannot put it behind. */
static inline float world_margin(vec3s point) {
    return 2e-5f + 4e-6f * glms_vec3_max(glms_vec3_abs(point));
}

static inline vec3s world_lift(vec3s point, vec3s face_normal) {
    return v3_madd(point, face_normal, world_margin(point));
}

static inline world_ray world_segment(vec3s from, vec3s to) {
    const vec3s offset = v3_sub(to, from);
    return (world_ray){from, v3_unit(offset), v3_length(offset)};
}
