#include <stdlib.h>

#include <lightwarp/load.h>

#include "scene/adopt.h"
#include "scene/edit.h"

lw_result lw_scene_create(lw_context *context, lw_scene **out, lw_error *err) {
    REQUIRE(out, err);
    *out = NULL;
    REQUIRE(context, err);
    lw_scene *scene = calloc(1, sizeof *scene);
    if (!scene) return FAIL_MEMORY(err);
    scene->context = context;
    scene->id = context_stamp(context);
    scene->exposure = lw_exposure_defaults();
    scene->environment.desc =
        (lw_environment_desc){.struct_size = sizeof(lw_environment_desc), .scale = 1.0f};
    scene->bake_settings = lw_bake_defaults();
    scene->bake_revision = context_stamp(context);
    scene->environment.revision = context_stamp(context);
    scene_restructured(scene);
    *out = scene;
    return LW_OK;
}

void lw_scene_destroy(lw_scene *scene) {
    if (!scene) return;
    pool_free(&scene->volumes, look_volume_free);
    free(scene->volume_order.items);
    pool_free(&scene->decals, decal_free);
    pool_free(&scene->lights, light_free);
    pool_free(&scene->profiles, profile_free);
    pool_free(&scene->objects, object_free);
    pool_free(&scene->models, model_free);
    pool_free(&scene->materials, material_free);
    pool_free(&scene->meshes, mesh_free);
    pool_free(&scene->textures, texture_free);
    environment_free(&scene->environment);
    probes_free(scene->probes.items, scene->probes.count);
    bake_free(scene->bake);
    values_free(&scene->values);
    for (uint32_t i = 0; i < scene->files.count; i++) free(scene->files.items[i]);
    free(scene->files.items);
    free(scene->source.path);
    free(scene->source.text);
    free(scene->source.base_name);
    free(scene->shading);
    free(scene->tone_map);
    for (uint32_t i = 0; i < LW_MAX_EFFECTS; i++) free(scene->effects[i]);
    free(scene);
}

bool lw_scene_bounds(const lw_scene *scene, float min[3], float max[3]) {
    box bounds = box_empty();
    for (uint32_t slot = 0; scene && slot < scene->objects.slots.count; slot++) {
        const object *placed = pool_at(&scene->objects, slot);
        if (!placed || placed->desc.hidden || placed->desc.skybox) continue;
        bounds = box_union(bounds, placed->bounds);
    }
    const bool found = !box_is_empty(bounds);
    if (min) v3_store(min, found ? bounds.min : v3_all(0.0f));
    if (max) v3_store(max, found ? bounds.max : v3_all(0.0f));
    return found;
}

uint64_t lw_scene_revision(const lw_scene *scene) {
    return scene ? scene->revision : 0;
}

void mark_loaded(const pool *items, uint64_t id) {
    item *the_item = pool_find(items, id);
    if (the_item) the_item->loaded = true;
}

void scene_order_lights(lw_scene *scene, item *const *lights, uint32_t count) {
    pool_reorder(&scene->lights, lights, count);
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        object *placed = pool_at(&scene->objects, slot);
        if (placed) placed->lights.count = 0;
    }
    for (uint32_t i = 0; i < count; i++) {
        const object *owner = ((const light *)lights[i])->owner;
        object *placed = owner ? pool_at(&scene->objects, owner->item.slot) : NULL;
        if (placed) placed->lights.items[placed->lights.count++] = lights[i]->id;
    }
    scene_changed(scene);
}
