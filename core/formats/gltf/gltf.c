#include <lightwarp/load.h>
#include <stdlib.h>

#include "formats/gltf/model_private.h"
#include "scene/adopt.h"
#include "scene/scene.h"

static lw_result build(gltf_model *source, lw_model *out) {
    const gltf_file *file = &source->file;
    TRY(gltf_read_nodes(source));
    TRY(gltf_read_skins(source));
    TRY(gltf_read_meshes(source));
    TRY(gltf_read_animations(source));
    TRY(gltf_read_materials(source));
    const lw_model_desc desc = {.struct_size = sizeof desc,
                                .name = file->path,
                                .node_count = json_count(file->nodes),
                                .nodes = source->nodes,
                                .part_count = source->parts.count,
                                .parts = source->parts.items,
                                .skin_count = json_count(file->skins),
                                .skins = source->skins,
                                .animation_count = json_count(file->animations),
                                .animations = source->animations};
    return gltf_blame(file, NULL, lw_model_create(source->scene, &desc, out, file->err));
}

static void take_back(const gltf_model *source) {
    for (size_t i = 0; source->geometries && i < source->geometry_capacity; i++) {
        const lw_mesh made = source->geometries[i].mesh;
        if (made.id) lw_mesh_destroy(source->scene, made, NULL);
    }
    for (uint32_t i = 0; source->materials && i <= json_count(source->file.materials); i++) {
        if (source->materials[i].id) lw_material_destroy(source->scene, source->materials[i], NULL);
    }
    for (uint32_t i = 0; source->textures && i < json_count(source->file.images); i++) {
        if (source->textures[i].id) lw_texture_destroy(source->scene, source->textures[i], NULL);
    }
}

static lw_result build_or_take_back(gltf_model *source, lw_model *out) {
    const lw_result result = build(source, out);
    if (result == LW_OK) {
        model_own_assets(source->scene, *out);
        mark_loaded(&source->scene->models, out->id);
    } else {
        take_back(source);
        error_prefix(source->file.err, "%s", source->file.path);
    }
    return result;
}

lw_result lw_model_load(lw_scene *scene, const char *path, lw_model *out, lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_model){0};
    REQUIRE(scene, err);
    REQUIRE(path, err);
    gltf_model source = {.scene = scene};
    lw_result result = gltf_open(scene->context, path, &source.file, err);
    if (result == LW_OK) result = build_or_take_back(&source, out);
    free(source.parts.items);
    free(source.part_materials.items);
    gltf_close(&source.file);
    return result;
}
