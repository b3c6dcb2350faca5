/* Taking the snapshot. */
#include "bake/trace/world.h"

#include <stdlib.h>

#include "bake/trace/rays_private.h"
#include "base/text.h"

static bool copy_material(bake_world *world, const lw_scene *scene, const lw_material_desc *desc,
                          world_material *out) {
    *out = (world_material){.base_color = glms_vec4(v3_load(desc->base_color), desc->base_color[3]),
                            .emissive = v3_load(desc->emissive),
                            .alpha_mode = desc->alpha_mode,
                            .alpha_cutoff = desc->alpha_cutoff,
                            .double_sided = desc->double_sided,
                            .unlit = desc->unlit,
                            .metallic = desc->metallic,
                            .roughness = desc->roughness,
                            .reflectance = desc->reflectance,
                            .normal_scale = desc->normal_scale};
    world_textures *textures = &world->textures;
    if ((world->whole || world->settings.albedo == LW_ALBEDO_STANDARD) &&
        !world_map_create(textures, scene, &desc->metallic_roughness_texture,
                          &out->metal_rough_map))
        return false;
    if (world->whole && !world_map_create(textures, scene, &desc->normal_texture, &out->normal_map))
        return false;
    out->metal_rough_map.is_data = out->normal_map.is_data = true;
    return world_map_create(textures, scene, &desc->base_color_texture, &out->base_color_map) &&
           world_map_create(textures, scene, &desc->emissive_texture, &out->emissive_map);
}

static bool copy_vertices(const object *owner, uint32_t index, world_part *out) {
    const mesh *shape = owner->model->parts[index].mesh;
    const uint32_t count = shape->vertex_count;
    /* Embree reads past the last vertex. */
    out->positions = array_new((size_t)count + 1, sizeof *out->positions);
    out->normals = array_new(count, sizeof *out->normals);
    out->tangents = shape->tangents ? array_new(count, sizeof *out->tangents) : NULL;
    out->uv0 = array_copy(shape->uv0, count, 2 * sizeof(float));
    out->uv1 = array_copy(shape->uv1, count, 2 * sizeof(float));
    out->colors = array_copy(shape->colors, count, 4 * sizeof(float));
    out->indices = array_copy(shape->indices, shape->index_count, sizeof *out->indices);
    if (!out->positions || !out->normals || !out->indices || (shape->tangents && !out->tangents) ||
        (shape->uv0 && !out->uv0) || (shape->uv1 && !out->uv1) || (shape->colors && !out->colors))
        return false;
    part_posed_vertices(owner, index, out->positions, out->normals, out->tangents);
    for (uint32_t i = 0; i < count; i++) out->bounds = box_grow(out->bounds, out->positions[i]);
    return true;
}

static bool add_part(bake_world *world, const lw_scene *scene, const object *owner,
                     uint32_t index) {
    const part *piece = &owner->model->parts[index];
    const lw_material_desc *desc = &piece->material->desc;
    const char *name = piece->mesh->item.name;
    const float own_size = owner->desc.luxel_size;
    world_part *out = &world->parts[world->part_count++];
    *out =
        (world_part){.name = text_copy(name[0] ? name : owner->item.name),
                     .vertex_count = piece->mesh->vertex_count,
                     .triangle_count = piece->mesh->index_count / 3,
                     .bounds = box_empty(),
                     .luxel_size = own_size > 0.0f ? own_size : world->settings.luxel_size,
                     .mirrored = transform_mirrors(&owner->node_matrices[piece->node]),
                     .casts_shadows = !owner->desc.no_shadows && desc->alpha_mode != LW_ALPHA_BLEND,
                     .is_bulb = mesh_is_bulb(piece->mesh, piece->material)};
    if (!out->name || !copy_vertices(owner, index, out)) return false;
    world->bounds = box_union(world->bounds, out->bounds);
    return copy_material(world, scene, desc, &out->material);
}

static bool copy_parts(bake_world *world, const lw_scene *scene) {
    size_t most = 0;
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        const object *owner = pool_at(&scene->objects, slot);
        if (owner) most += owner->model->part_count;
    }
    world->parts = array_new(most, sizeof *world->parts);
    if (!world->parts) return false;
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        const object *owner = pool_at(&scene->objects, slot);
        if (!owner || owner->desc.hidden) continue;
        for (uint32_t i = 0; i < owner->model->part_count; i++) {
            if (world->whole ? owner->desc.skybox : !part_is_static(owner, &owner->model->parts[i]))
                continue;
            if (!add_part(world, scene, owner, i)) return false;
        }
    }
    return true;
}

static bool copy_lights(bake_world *world, const lw_scene *scene) {
    world->lights = array_new(scene->lights.slots.count, sizeof *world->lights);
    if (!world->lights) return false;
    for (uint32_t slot = 0; slot < scene->lights.slots.count; slot++) {
        const light *source = pool_at(&scene->lights, slot);
        if (!source || !light_is_on(source)) continue;
        world->lights[world->light_count++] = (world_light){
            source->emitter, light_bake_mode(source), source->desc.shadows, source->desc.visible};
    }
    return true;
}

static bool copy_profiles(bake_world *world, const lw_scene *scene) {
    world->profiles = (profile **)array_new(scene->profiles.slots.count, sizeof(profile *));
    if (!world->profiles) return false;
    world->profile_slots = scene->profiles.slots.count;
    for (uint32_t i = 0; i < world->light_count; i++) {
        emitter *source = &world->lights[i].emitter;
        if (!source->profile) continue;
        profile **own = &world->profiles[source->profile->item.slot];
        if (!*own) *own = profile_copy(source->profile);
        if (!*own) return false;
        source->profile = *own;
    }
    return true;
}

static bool copy_environment(bake_world *world, const environment *source) {
    world->environment = *source;
    world->environment.owns_panorama = true;
    lw_image *panorama = &world->environment.panorama;
    panorama->pixels =
        array_copy(panorama->pixels, (size_t)panorama->width * panorama->height, 4 * sizeof(float));
    return panorama->pixels || !source->panorama.pixels;
}

static bool copy_probes(bake_world *world, const lw_scene *scene) {
    world->probes = array_new(scene->probes.count, sizeof *world->probes);
    if (!world->probes) return false;
    world->probe_count = scene->probes.count;
    for (uint32_t i = 0; i < world->probe_count; i++) {
        world->probes[i] = v3_load(scene->probes.items[i].desc.position);
    }
    return true;
}

static lw_result snapshot(const lw_scene *scene, bool whole, bake_world *out, lw_error *err) {
    *out = (bake_world){.whole = whole,
                        .textures.filtered = whole,
                        .settings = scene->bake_settings,
                        .bounds = box_empty()};
    if (out->settings.albedo == LW_ALBEDO_STANDARD) world_tabulate_albedos(out);
    const bool copied = world_textures_create(scene, &out->textures) && copy_parts(out, scene) &&
                        copy_lights(out, scene) && copy_profiles(out, scene) &&
                        copy_environment(out, &scene->environment) && copy_probes(out, scene);
    return copied ? LW_OK : FAIL_MEMORY(err);
}

lw_result world_snapshot(const lw_scene *scene, bake_world *out, lw_error *err) {
    return snapshot(scene, false, out, err);
}

lw_result world_snapshot_whole(const lw_scene *scene, bake_world *out, lw_error *err) {
    return snapshot(scene, true, out, err);
}

void world_free(bake_world *world) {
    tracer_free(world->tracer);
    for (uint32_t i = 0; i < world->part_count; i++) {
        world_part *piece = &world->parts[i];
        free(piece->name);
        free(piece->positions);
        free(piece->normals);
        free(piece->tangents);
        free(piece->uv0);
        free(piece->uv1);
        free(piece->colors);
        free(piece->indices);
    }
    free(world->parts);
    free(world->lights);
    for (uint32_t i = 0; i < world->profile_slots; i++) profile_free(world->profiles[i]);
    free((void *)world->profiles);
    free(world->probes);
    free(world->environment.panorama.pixels);
    world_textures_free(&world->textures);
    *world = (bake_world){0};
}
