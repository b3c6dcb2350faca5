/* A glTF file on its way to an lw_model_desc. The steps below run in their order; all arrays come
 * from gltf_allocate. */
#pragma once

#include <lightwarp/geometry.h>
#include <lightwarp/material.h>

#include "formats/gltf/file_private.h"

enum { GLTF_TRIANGLES = 4, GLTF_TRIANGLE_STRIP = 5, GLTF_TRIANGLE_FAN = 6 };

/* Triangles that one or more primitives share. */
typedef struct gltf_geometry {
    const json *primitive; /* the first of them; NULL in a free place of the table */
    uint64_t hash;
    lw_mesh mesh;         /* none if there are no triangles */
    uint32_t joint_count; /* that its weights reach; 0 if it has none */
} gltf_geometry;

typedef struct gltf_model {
    gltf_file file;
    lw_scene *scene;
    lw_node_desc *nodes; /* all of the file's, since a joint may lie outside the scene */
    bool *shown;
    lw_skin_desc *skins;
    lw_animation_desc *animations;
    ARRAY(lw_part_desc) parts;
    ARRAY(uint32_t) part_materials; /* indices; one past the file's last is the default material */

    /* What has been added to the scene, to be taken back on failure. */
    gltf_geometry *geometries; /* a hash table, never more than half full */
    size_t geometry_capacity;
    lw_material *materials; /* by index, as above */
    lw_texture *textures;   /* by image */
} gltf_model;

/* The tree and its transforms, and the lights and cameras of the default scene. */
lw_result gltf_read_nodes(gltf_model *model);
lw_result gltf_read_skins(gltf_model *model);
/* The parts and the morph weights of the nodes that are shown. */
lw_result gltf_read_meshes(gltf_model *model);
lw_result gltf_read_animations(gltf_model *model);
/* The parts' materials, and their textures. */
lw_result gltf_read_materials(gltf_model *model);

/* Gives a node its light and its camera, if it has them. */
lw_result gltf_read_light(gltf_file *file, const json *node, lw_node_desc *out);
lw_result gltf_read_camera(gltf_file *file, const json *node, lw_node_desc *out);

/* Makes the mesh of out->primitive. */
lw_result gltf_read_geometry(gltf_model *model, const char *name, gltf_geometry *out);

/* Fills model->textures with the images that are wanted. Those that cannot be read get a warning,
 * and no texture. */
lw_result gltf_read_images(gltf_model *model, const bool *wanted);
