/* Meshes hold triangles. A model arranges meshes, lights and cameras on a tree of nodes, as a glTF
 * file does. An object places a model, or one mesh, in the scene; objects share their model. */
#ifndef LIGHTWARP_GEOMETRY_H
#define LIGHTWARP_GEOMETRY_H

#include "light.h"
#include "scene.h"

/* Tightly packed arrays with one entry per vertex. Only positions is required. Front faces are
 * counter-clockwise. */
typedef struct lw_mesh_desc {
    uint32_t struct_size;
    uint32_t vertex_count;
    const char *name;
    const float *positions; /* xyz */
    const float *normals;   /* xyz. Default: flat faces. */
    const float *tangents;  /* xyzw, as in glTF. Default: made from uv0. */
    const float *uv0, *uv1; /* (0, 0) is an image's top left corner. */
    const float *colors;    /* rgba, times the base colour */
    const uint16_t *joints; /* 4 indices into the skin's joints */
    const float *weights;   /* 4; scaled to sum to one */
    const uint32_t *indices;
    uint32_t index_count; /* 0: the vertices, three at a time. */
    uint32_t morph_count;
    const float *morph_positions; /* morph_count runs of vertex_count xyz offsets */
    const float *morph_normals;   /* likewise; optional */
} lw_mesh_desc;

LW_API lw_result lw_mesh_create(lw_scene *scene, const lw_mesh_desc *desc, lw_mesh *out,
                                lw_error *err);
/* Replaces all of a mesh, wherever it is used; every frame, if you like. Anything may differ but
 * morph_count, and a skinned part's joints must stay within its skin. Parts that use it lose their
 * lightmaps until the next bake, and are lit as moving things are. */
LW_API lw_result lw_mesh_set(lw_scene *scene, lw_mesh mesh, const lw_mesh_desc *desc,
                             lw_error *err);
/* LW_ERR_IN_USE while a model or an object has it. */
LW_API lw_result lw_mesh_destroy(lw_scene *scene, lw_mesh mesh, lw_error *err);

/* Within a model, things refer to each other by index into the model's arrays. */
typedef struct lw_node_desc {
    uint32_t struct_size;
    int32_t parent; /* -1 for a root. Any order will do. */
    const char *name;
    float translation[3];
    float rotation[4]; /* Quaternion xyzw. All zero: none. */
    float scale[3];
    const float *morph_weights; /* At rest, for the node's parts. NULL: all zero. */
    uint32_t morph_count;
    const lw_light_desc *light;   /* Optional; in the node's space. */
    const lw_camera_desc *camera; /* Optional; in the node's space. */
} lw_node_desc;

static inline lw_node_desc lw_node_defaults(void) {
    lw_node_desc desc;
    memset(&desc, 0, sizeof desc);
    desc.struct_size = sizeof desc;
    desc.parent = -1;
    desc.rotation[3] = desc.scale[0] = desc.scale[1] = desc.scale[2] = 1.0f;
    return desc;
}

/* One mesh with one material on one node. */
typedef struct lw_part_desc {
    uint32_t struct_size;
    uint32_t node;
    lw_mesh mesh;
    lw_material material; /* Default: one made from lw_material_defaults(). */
    bool skinned;         /* The skin's joints place the vertices, and the node does not. */
    uint32_t skin;
} lw_part_desc;

typedef struct lw_skin_desc {
    uint32_t struct_size;
    uint32_t joint_count;
    const uint32_t *joints;     /* nodes */
    const float *inverse_binds; /* A matrix per joint. Default: identities. */
} lw_skin_desc;

typedef enum lw_channel_path {
    LW_PATH_TRANSLATION = 0,
    LW_PATH_ROTATION = 1,
    LW_PATH_SCALE = 2,
    LW_PATH_WEIGHTS = 3
} lw_channel_path;

typedef enum lw_interpolation {
    LW_INTERPOLATION_LINEAR = 0,
    LW_INTERPOLATION_STEP = 1,
    LW_INTERPOLATION_CUBIC = 2 /* Each key holds an in-tangent, a value and an out-tangent. */
} lw_interpolation;

typedef struct lw_channel_desc {
    uint32_t struct_size;
    uint32_t node;
    lw_channel_path path;
    lw_interpolation interpolation;
    uint32_t key_count;
    const float *times;  /* Seconds, never decreasing. */
    const float *values; /* 3, 4, 3 or the node's morph_count floats each, by path. */
} lw_channel_desc;

typedef struct lw_animation_desc {
    uint32_t struct_size;
    uint32_t channel_count;
    const char *name;
    const lw_channel_desc *channels;
} lw_animation_desc;

typedef struct lw_model_desc {
    uint32_t struct_size;
    uint32_t node_count, part_count, skin_count, animation_count;
    const char *name;
    const lw_node_desc *nodes;
    const lw_part_desc *parts;
    const lw_skin_desc *skins;
    const lw_animation_desc *animations;
} lw_model_desc;

LW_API lw_result lw_model_create(lw_scene *scene, const lw_model_desc *desc, lw_model *out,
                                 lw_error *err);
/* A model that was loaded from a file takes its meshes, materials and textures with it, where
 * nothing else uses them. LW_ERR_IN_USE while an object has it. */
LW_API lw_result lw_model_destroy(lw_scene *scene, lw_model model, lw_error *err);

/* Static geometry is the world, which a bake gives lightmaps. */
typedef enum lw_mobility {
    LW_MOBILITY_AUTO = 0, /* Static, but for parts that are skinned, morphed or animated. */
    LW_MOBILITY_STATIC = 1,
    LW_MOBILITY_MOVING = 2
} lw_mobility;

typedef struct lw_object_desc {
    uint32_t struct_size;
    lw_mobility mobility;
    const char *name;
    lw_model model; /* Give a model, or else a mesh and its material. Fixed at creation. */
    lw_mesh mesh;
    lw_material material;
    float transform[16];      /* Affine. All zero is the identity. */
    const char *shading;      /* Wins over the materials' and the scene's. */
    lw_light_mode light_mode; /* For the model's lights. */
    bool hidden;
    bool no_shadows;   /* Casts none. */
    float luxel_size;  /* Default: the bake's. */
    const char *probe; /* The name of the probe that it reflects. Default: the nearest. */
    /* Part of the 3D skybox: distant scenery, drawn behind all else whatever the far plane, and lit
     * by the suns and the environment alone. It has no part in shadows, bakes or the scene's
     * bounds. */
    bool skybox;
} lw_object_desc;

/* Also adds the model's lights, which follow the object and go with it. */
LW_API lw_result lw_object_create(lw_scene *scene, const lw_object_desc *desc, lw_object *out,
                                  lw_error *err);
/* Set out->struct_size first. */
LW_API lw_result lw_object_get(const lw_scene *scene, lw_object object, lw_object_desc *out,
                               lw_error *err);
LW_API lw_result lw_object_set(lw_scene *scene, lw_object object, const lw_object_desc *desc,
                               lw_error *err);
/* The quick way to move an object every frame. */
LW_API lw_result lw_object_move(lw_scene *scene, lw_object object, const float transform[16],
                                lw_error *err);
LW_API lw_result lw_object_destroy(lw_scene *scene, lw_object object, lw_error *err);
/* Walks the scene's objects: {0} gives the first, and the last gives {0}. */
LW_API lw_object lw_object_next(const lw_scene *scene, lw_object previous);

/* Scales, turns about X, then Y, then Z, and moves: an object's placement in a scene file. A NULL
 * argument leaves that step out. */
LW_API void lw_transform(const float position[3], const float rotation_degrees[3],
                         const float scale[3], float out[16]);

#endif
