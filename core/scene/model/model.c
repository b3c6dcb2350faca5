/* Models as things in a scene. build.c makes them from descriptors. */
#include <stdlib.h>

#include "scene/adopt.h"
#include "scene/edit.h"

static void free_animation(const animation *clip) {
    for (uint32_t i = 0; i < clip->channel_count; i++) {
        free(clip->channels[i].times);
        free(clip->channels[i].values);
    }
    free(clip->channels);
    free(clip->name);
}

void model_free(void *entry) {
    model *gone = entry;
    if (!gone) return;
    for (uint32_t i = 0; i < gone->node_count; i++) {
        free(gone->nodes[i].name);
        free(gone->nodes[i].light);
        free(gone->nodes[i].light_name);
        free(gone->nodes[i].camera);
    }
    for (uint32_t i = 0; i < gone->skin_count; i++) {
        free(gone->skins[i].joints);
        free(gone->skins[i].inverse_binds);
    }
    for (uint32_t i = 0; i < gone->animation_count; i++) free_animation(&gone->animations[i]);
    free(gone->nodes);
    free(gone->node_order);
    free(gone->parts);
    free(gone->skins);
    free(gone->animations);
    free(gone->morph_weights);
    item_free(entry);
}

void model_release_parts(lw_scene *scene, const model *built, bool unbundle) {
    for (uint32_t i = 0; i < built->part_count; i++) {
        const part *the_part = &built->parts[i];
        if (!the_part->material) continue; /* building failed before it was retained */
        mesh_release(scene, the_part->mesh, unbundle);
        material_release(scene, the_part->material, unbundle);
    }
}

lw_result lw_model_create(lw_scene *scene, const lw_model_desc *desc, lw_model *out,
                          lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_model){0};
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    lw_model_desc own = {0};
    TRY(DESC_READ(lw_model_desc, &own, desc, err));
    model *made = NULL;
    TRY(with_item_name(model_build(scene, &own, &made, err), "model", own.name, err));
    const lw_result result = pool_add(&scene->models, scene->context, &made->item, err);
    if (result != LW_OK) {
        model_release_parts(scene, made, false);
        model_free(made);
        return result;
    }
    scene_restructured(scene);
    out->id = made->item.id;
    return LW_OK;
}

lw_result lw_model_destroy(lw_scene *scene, lw_model model_id, lw_error *err) {
    REQUIRE(scene, err);
    model *gone = NULL;
    FIND(gone, &scene->models, model_id.id, "model", err);
    TRY(check_unused(&gone->item, "model", "an object", err));
    model_release_parts(scene, gone, gone->item.bundled);
    pool_remove(&scene->models, &gone->item);
    model_free(gone);
    scene_restructured(scene);
    return LW_OK;
}

void model_own_assets(lw_scene *scene, lw_model model_id) {
    model *owner = pool_find(&scene->models, model_id.id);
    if (!owner) return;
    owner->item.bundled = true;
    for (uint32_t i = 0; i < owner->part_count; i++) {
        item *mesh_item = pool_at(&scene->meshes, owner->parts[i].mesh->item.slot);
        mesh_item->bundled = true;
        material_bundle(scene, owner->parts[i].material);
    }
}
