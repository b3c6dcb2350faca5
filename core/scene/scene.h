/* The scene as the other layers read it. Only this folder changes it, so what is here is always
 * valid: numbers are finite, indices are in range, and derived values are up to date. */
#pragma once

#include <lightwarp/geometry.h>
#include <lightwarp/load.h>
#include <lightwarp/material.h>
#include <lightwarp/post.h>

#include "base/vector.h"
#include "scene/baked.h"
#include "scene/pool.h"
#include "scene/profile.h"
#include "scene/values.h"

/* A colour table's image holds TABLE_HEADER texels of domains, then the shaper, then the cube. */
enum { TABLE_WIDTH = 2048, TABLE_HEADER = 4 };

typedef struct table_shape {
    uint32_t shaper_size, cube_size; /* both 0 if the texture is no table */
    bool unit_domains;
} table_shape;

/* 0 for none. */
static inline uint64_t revision_of(const pool *items, uint64_t id) {
    const item *the_item = pool_find(items, id);
    return the_item ? the_item->revision : 0;
}

typedef struct texture {
    item item;
    lw_image image;
    table_shape table;
    bool green_inverted; /* from its file's */
} texture;

static inline bool texture_is_table(const texture *the_texture) {
    return the_texture->table.shaper_size || the_texture->table.cube_size;
}

static inline size_t bytes_per_pixel(lw_pixel_format format) {
    return format == LW_PIXEL_RGBA8 ? 4 : 4 * sizeof(float);
}

typedef struct mesh {
    item item;
    uint32_t vertex_count, index_count, morph_count;
    /* Laid out as in lw_mesh_desc. Never NULL: positions, unit normals, indices. Tangents exist
     * wherever uv0 does, and morph_normals wherever morph_positions does. */
    float *positions, *normals, *tangents, *uv0, *uv1, *colors, *weights;
    uint16_t *joints;
    uint32_t *indices;
    float *morph_positions, *morph_normals;
    box bounds; /* at rest */
    /* The area-weighted mean cosine between the normal and the way out from the centre of the
     * bounds: 1 for a ball, near 0 for a slab, negative for a room. */
    float roundness;
    uint32_t joint_count; /* one more than the largest index in joints; 0 with none */
    box *joint_bounds;    /* per joint: around the vertices that it moves, at rest */
    box *morph_bounds;    /* per morph target: around its offsets */
} mesh;

typedef struct material {
    item item;
    lw_material_desc desc; /* no slot's transform is all zero */
    value_bag values;
    char *shading; /* owns desc.shading */
} material;

typedef struct model_node {
    char *name;
    int32_t parent;
    vec3s translation, scale;
    versors rotation;
    uint32_t first_weight, weight_count; /* in the model's and the objects' morph_weights */
    lw_light_desc *light;                /* its name is light_name */
    char *light_name;
    lw_camera_desc *camera;
    bool animated; /* an animation moves it, or a node above it */
} model_node;

typedef struct model_skin {
    uint32_t joint_count;
    uint32_t first_joint; /* in the objects' joint_matrices */
    uint32_t *joints;
    mat4s *inverse_binds;
} model_skin;

typedef struct part {
    const mesh *mesh;
    const material *material;
    uint32_t node;          /* has at least as many weights as the mesh has morph targets */
    const model_skin *skin; /* NULL if rigid */
    bool animated;          /* skinned, morphed, or on or below a node that an animation moves */
} part;

typedef struct animation_channel {
    uint32_t node;
    lw_channel_path path;
    lw_interpolation interpolation;
    uint32_t key_count;
    float *times, *values; /* weights come in runs of the node's weight_count */
} animation_channel;

typedef struct animation {
    char *name;
    float duration;
    uint32_t channel_count;
    animation_channel *channels;
} animation;

/* It never changes once made, though its meshes may. */
typedef struct model {
    item item;
    uint32_t node_count, part_count, skin_count, animation_count;
    uint32_t joint_count, weight_count; /* over all skins; over all nodes */
    model_node *nodes;
    uint32_t *node_order; /* parents before children */
    part *parts;
    model_skin *skins;
    animation *animations;
    float *morph_weights;           /* at rest */
    const model_node *first_camera; /* NULL if it has none */
} model;

/* A node's place relative to its parent. */
typedef struct local_transform {
    vec3s translation, scale;
    versors rotation; /* unit */
} local_transform;

static inline local_transform node_rest(const model_node *source) {
    return (local_transform){source->translation, source->scale, source->rotation};
}

typedef struct object {
    item item;
    lw_object_desc desc;    /* the transform is not all zero */
    const model *model;     /* an object made from a mesh has a private model of one part */
    model *private_model;   /* owns that; else NULL */
    char *shading;          /* owns desc.shading */
    char *probe;            /* owns desc.probe, which may name no probe */
    ARRAY(uint64_t) lights; /* the ids of those that came with the model; some may be stale */
    struct object_animator *animator; /* NULL until it is first played or posed */
    /* The pose, in world space. */
    mat4s *node_matrices;
    mat4s *joint_matrices; /* node matrix times inverse bind */
    float *morph_weights;
    box *part_bounds;
    box bounds;
    box rest_bounds;          /* as they would be with nothing played or posed */
    const baked_part **baked; /* per part, NULL where it has no lightmap; NULL if none has */
} object;

/* A light in world space, in the units that shading and baking use. */
typedef struct emitter {
    lw_light_type type;
    vec3s position;
    vec3s direction; /* unit: the way the light travels */
    vec3s intensity; /* colour times peak candela; for a sun, times lux */
    float range;     /* INFINITY if unlimited */
    lw_light_window window;
    /* The cone is saturate(cosine * cone_scale + cone_offset)^2; with no cone they are 0 and 1. */
    float cone_scale, cone_offset;
    float outer_angle;    /* radians; pi with no cone */
    float angular_radius; /* a sun's, in radians */
    vec3s right, up;      /* unit; right is direction x up */
    float radius;         /* sphere, disk, tube */
    /* A rectangle's half width and height; a tube's half length; a frustum's tangents. */
    float half_width, half_height;
    vec3s luminance;        /* of an area light, in cd/m^2 */
    const profile *profile; /* NULL: none. Its frame is right, up, direction. */
} emitter;

static inline bool emitter_has_area(const emitter *source) {
    return source->type >= LW_LIGHT_SPHERE && source->type <= LW_LIGHT_TUBE;
}

static inline bool emitter_is_flat(const emitter *source) {
    return source->type == LW_LIGHT_DISK || source->type == LW_LIGHT_RECTANGLE;
}

/* From its position to its farthest point. */
static inline float emitter_extent(const emitter *source) {
    return emitter_has_area(source)
               ? source->radius + hypotf(source->half_width, source->half_height)
               : 0.0f;
}

typedef struct light {
    item item;
    lw_light_desc desc;
    emitter emitter;
    const object *owner; /* NULL unless it came with a model; a hidden owner puts it out */
    uint32_t node;
    const baked_light *baked; /* NULL unless the bake knows it */
} light;

typedef struct environment {
    lw_environment_desc desc; /* scale is not zero */
    uint64_t revision;
    /* IMAGE and SKY: a linear float panorama, to be multiplied by desc.scale; else no pixels. */
    lw_image panorama;
    bool owns_panorama;    /* else the pixels are the texture's */
    vec3s ambient_cube[6]; /* irradiance / pi */
} environment;

/* Limits that both a setter and a table of fields state. Angles are degrees. */
enum { LOWEST_KELVIN = 1000, HIGHEST_KELVIN = 15000 };
enum { WIDEST_SPOT = 90, WIDEST_FRUSTUM = 170, WIDEST_SUN = 180 };
#define LOWEST_METER_LEVEL 0.001f
#define HIGHEST_METER_LEVEL 100.0f
#define SLOWEST_ADAPTATION 0.01f
#define FASTEST_ADAPTATION 1000.0f
#define NARROWEST_FRUSTUM 0.1f
enum {
    MOST_BAKE_SAMPLES = 65536,
    MOST_BAKE_BOUNCES = 1000,
    SMALLEST_ATLAS = 16,
    LARGEST_ATLAS = 16384,
    MOST_SCENE_PROBES = 256
};

typedef struct probe {
    lw_probe_desc desc;
    char *name; /* owns desc.name; never NULL */
} probe;

/* What the scene was loaded from, and saving starts from. */
typedef struct scene_source {
    char *path, *text; /* of a scene file, in UTF-8; else NULL */
    lw_base_desc base; /* zero unless it was built on one */
    char *base_name;   /* owns base.name */
} scene_source;

struct lw_scene {
    lw_context *context;
    uint64_t id; /* a context stamp: a new scene may have an old one's address */
    pool textures, meshes, materials, models, objects, lights, profiles, decals, volumes;
    ARRAY(const struct look_volume *) volume_order; /* in which they blend */
    environment environment;
    lw_exposure_desc exposure;
    lw_fog_desc fog;
    lw_reflections_desc reflections;
    bool has_camera;
    lw_camera_desc camera;
    char *shading, *tone_map; /* NULL: the default */
    path_list files;
    scene_source source;
    char *effects[LW_MAX_EFFECTS]; /* NULL past the last */
    value_bag values;
    double time;
    lw_bake_desc bake_settings;
    ARRAY(probe) probes; /* may be set after a bake, and then outnumber its probes */
    bake *bake;          /* NULL: none. A change of bake renews structure_revision too. */
    uint64_t bake_revision;
    lw_material default_material; /* exists only while a part has it */

    /* Context stamps, each set at creation too. */
    uint64_t revision; /* any change at all */
    /* Any change to what is drawn with what: textures, meshes, materials, values, looks, and
     * objects made, set or destroyed. Not moves, poses, lights, the camera or the exposure. */
    uint64_t structure_revision;
    uint64_t decal_revision; /* 0 until it has had a decal */
};

/* Whether the part belongs to the world. */
static inline bool part_is_static(const object *owner, const part *the_part) {
    const lw_mobility mobility = owner->desc.mobility;
    if (owner->desc.skybox) return false;
    return mobility == LW_MOBILITY_STATIC || (mobility == LW_MOBILITY_AUTO && !the_part->animated);
}

/* Whether its pose has a negative scale, which leaves front faces clockwise. */
static inline bool part_is_mirrored(const object *owner, const part *the_part) {
    return transform_mirrors(the_part->skin ? &owner->joint_matrices[the_part->skin->first_joint]
                                            : &owner->node_matrices[the_part->node]);
}

/* Whether its direct light is in the lightmaps. */
static inline bool light_is_lightmapped(const light *source) {
    return source->baked && source->desc.mode == LW_MODE_BAKED;
}

/* A light that rides on something that moves is dynamic, whatever it says. */
lw_light_mode light_bake_mode(const light *source);

typedef struct posed_vertex {
    vec3s position, normal;
    vec4s tangent; /* zero where the mesh has none */
} posed_vertex;

posed_vertex part_posed_vertex(const object *owner, const part *the_part, size_t vertex);

/* A part's vertices in world space, as it is posed now. Each output has an entry per vertex. Where
 * the mesh has no tangents, `tangents` is left alone; it may be NULL. */
void part_posed_vertices(const object *owner, uint32_t part_index, vec3s *positions, vec3s *normals,
                         vec4s *tangents);

/* A round, glowing mesh casts no shadow from a lamp inside its bounds. */
static inline bool mesh_is_bulb(const mesh *the_mesh, const material *base) {
    return the_mesh->roundness > 0.3f && luminance(v3_load(base->desc.emissive)) > 0.0f;
}

/* False if its owner is hidden or it gives no light. */
bool light_is_on(const light *source);

/* The linear colour of a black body from 1000 to 15000 K, with luminance 1. */
vec3s kelvin_color(float kelvin);

/* The range's window, 0 to 1, which goes by the distance to the light's position. */
float emitter_window(const emitter *source, vec3s point);

/* Illuminance in lux on a surface at `point` that faces the light, ignoring shadows. For an area
 * light it is an estimate, exact from afar. */
vec3s emitter_illuminance(const emitter *source, vec3s point, vec3s *to_light);

/* cd/m^2 seen along a unit direction. */
vec3s environment_radiance(const environment *the_environment, vec3s direction);

/* cd/m^2 */
vec3s scene_fog_luminance(const lw_scene *scene);
