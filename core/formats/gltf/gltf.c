#include <lightwarp/load.h>
#include <stdlib.h>

#include "formats/gltf/model_private.h"
#include "scene/adopt.h"
#include "scene/scene.h"

static lw_result build(gltf_model *gltf, lw_model *out) {
    const gltf_file *file = &gltf->file;
    TRY(gltf_read_nodes(gltf));
    TRY(gltf_read_skins(gltf));
    TRY(gltf_read_meshes(gltf));
    TRY(gltf_read_animations(gltf));
    TRY(gltf_read_materials(gltf));
    const lw_model_desc desc = {.struct_size = sizeof desc,
                                .name = file->path,
                                .node_count = json_count(file->nodes),
                                .nodes = gltf->nodes,
                                .part_count = gltf->parts.count,
                                .parts = gltf->parts.items,
                                .skin_count = json_count(file->skins),
                                .skins = gltf->skins,
                                .animation_count = json_count(file->animations),
                                .animations = gltf->animations};
    return with_key_path(NULL, lw_model_create(gltf->scene, &desc, out, file->err), file->err);
}

static void take_back(const gltf_model *gltf) {
    for (size_t i = 0; gltf->geometries && i < gltf->geometry_capacity; i++) {
        const lw_mesh made = gltf->geometries[i].mesh;
        if (made.id) lw_mesh_destroy(gltf->scene, made, NULL);
    }
    for (uint32_t i = 0; gltf->materials && i <= json_count(gltf->file.materials); i++) {
        if (gltf->materials[i].id) lw_material_destroy(gltf->scene, gltf->materials[i], NULL);
    }
    for (uint32_t i = 0; gltf->textures && i < json_count(gltf->file.images); i++) {
        if (gltf->textures[i].id) lw_texture_destroy(gltf->scene, gltf->textures[i], NULL);
    }
}

static lw_result build_or_take_back(gltf_model *gltf, lw_model *out) {
    const lw_result result = build(gltf, out);
    if (result == LW_OK) {
        model_own_assets(gltf->scene, *out);
        mark_loaded(&gltf->scene->models, out->id);
    } else {
        take_back(gltf);
        error_prefix(gltf->file.err, "%s", gltf->file.path);
    }
    return result;
}

lw_result lw_model_load(lw_scene *scene, const char *path, lw_model *out, lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_model){0};
    REQUIRE(scene, err);
    REQUIRE(path, err);
    gltf_model gltf = {.scene = scene};
    lw_result result = gltf_open(scene->context, path, &gltf.file, err);
    if (result == LW_OK) result = build_or_take_back(&gltf, out);
    free(gltf.parts.items);
    free(gltf.part_materials.items);
    gltf_close(&gltf.file);
    return result;
}
