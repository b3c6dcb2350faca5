#include "render/object_lighting.h"

#include <stdlib.h>

#include "lighting/light_visibility.h"

static const float AVERAGING_SECONDS = 0.25f;

void object_lighting_advance(const draw_list *list, const lw_scene *scene, float delta_time) {
    const bool averaged = scene->bake_settings.lookup == LW_LOOKUP_NEAREST && delta_time > 0.0f;
    const float kept = averaged ? expf(-delta_time / AVERAGING_SECONDS) : 0.0f;
    for (uint32_t i = 0; list->lit_objects.count && i < list->objects.count; i++) {
        listed_object *entry = &list->objects.items[i];
        if (box_is_empty(entry->model_bounds)) continue;
        const vec3s center = box_center(entry->model_bounds);
        float cube[6][3];
        if (lw_scene_ambient_cube(scene, center.raw, cube, NULL) != LW_OK) continue;
        for (uint32_t face = 0; face < 6; face++) {
            entry->ambient_cube[face] = v3_mix(v3_load(cube[face]), entry->ambient_cube[face],
                                               entry->has_ambient ? kept : 0.0f);
        }
        entry->has_ambient = true;
    }
}

/* Keeps the candidates in order, strongest first. */
static void consider(object_lighting *state, const light *source, const emitter *shape,
                     uint32_t index, box bounds, float exposure) {
    vec3s direction;
    const vec3s color =
        v3_scale(emitter_illuminance(shape, box_center(bounds), &direction), exposure / PI);
    const float visibility = source->baked ? light_visibility(source->baked, bounds) : 1.0f;
    candidate made = {{sizeof made.light, .visibility = visibility, .weight = 1.0f},
                      luminance(color) * visibility,
                      index,
                      light_is_lightmapped(source)};
    v3_store(made.light.direction, direction);
    v3_store(made.light.color, color);
    uint32_t at = state->candidates.count++;
    for (; at > 0 && state->candidates.items[at - 1].strength < made.strength; at--) {
        state->candidates.items[at] = state->candidates.items[at - 1];
    }
    state->candidates.items[at] = made;
}

/* Live local lights come from the clusters, unless the plugin `picks` them. */
static void find_lights(object_lighting *state, const lights *set, box bounds, float exposure,
                        bool picks) {
    state->candidates.count = 0;
    for (uint32_t i = 0; i < set->sun_count; i++) {
        consider(state, set->suns[i], &set->suns[i]->emitter, i, bounds, exposure);
    }
    for (uint32_t i = 0; i < set->locals.count; i++) {
        const local_light *local = &set->locals.items[i];
        if (!picks && !light_is_lightmapped(local->source)) continue;
        if (box_distance(bounds, local->center) > local->radius) continue;
        consider(state, local->source, &local->emitter, MAX_SUNS + i, bounds, exposure);
    }
}

static void ask_plugin(const object_lighting *state, const lit_object *lit, object_block *block) {
    const tuned_look *shading = &lit->surface->shading;
    for (uint32_t i = 0; i < state->candidates.count; i++)
        state->ranked.items[i] = &state->candidates.items[i].light;
    lw_plugin_object shared = {.struct_size = sizeof shared,
                               .light_count = state->candidates.count,
                               .lights = state->ranked.items,
                               .params = (const float(*)[4])shading->numbers,
                               .radius = box_radius(lit->entry->model_bounds)};
    v3_store(shared.center, box_center(lit->entry->model_bounds));
    for (uint32_t i = 0; i < 6; i++)
        v3_store(shared.ambient_cube[i], v3_load(block->ambient[i].raw));
    shading->look->on_object(shading->look->user, &shared);
    for (uint32_t i = 0; i < 6; i++)
        block->ambient[i] = glms_vec4(v3_load(shared.ambient_cube[i]), 0.0f);
    memcpy(block->data, shared.data, sizeof block->data);
}

static bool list_lights(const object_lighting *state, lights *set, object_block *block) {
    block->first_light = (int32_t)set->texels.count;
    for (uint32_t i = 0; i < state->candidates.count; i++) {
        const candidate *each = &state->candidates.items[i];
        /* A live light has its shadow map instead. */
        const float weight =
            saturate(each->light.weight) * (each->baked ? saturate(each->light.visibility) : 1.0f);
        if (each->index < MAX_SUNS) {
            block->sun_weights[each->index] = weight;
        } else if (weight > 0.0f) {
            if (!ARRAY_PUSH(&set->texels, (vec4s){{(float)(each->index - MAX_SUNS), weight}}))
                return false;
            block->light_count++;
        }
    }
    return true;
}

lw_result object_lighting_update(object_lighting *state, const device *dev, const draw_list *list,
                                 const draw_queue *queue, lights *set, float exposure,
                                 bool ask_plugins, lw_error *err) {
    if (!list->lit_objects.count) return LW_OK;
    const uint32_t stride = device_block_stride(dev, sizeof(object_block));
    const size_t most_lights = (size_t)MAX_SUNS + set->locals.count;
    if (!ARRAY_RESERVE(&state->candidates, most_lights) ||
        !array_reserve(&state->ranked.items, &state->ranked.capacity, most_lights,
                       sizeof(void *)) ||
        !ARRAY_RESERVE(&state->blocks, (size_t)stride * list->lit_objects.count)) {
        return FAIL_MEMORY(err);
    }
    for (uint32_t i = 0; i < list->lit_objects.count; i++)
        list->lit_objects.items[i].in_view = false;
    state->blocks.count = 0;
    set->texels.count = set->locals.count * LIGHT_TEXELS;
    for (uint32_t i = 0; i < queue->draws.count; i++) {
        const batch *group = &list->batches.items[queue->draws.items[i].batch];
        lit_object *lit = group->lit;
        if (!lit || lit->in_view) continue;
        object_block block = {0};
        for (uint32_t face = 0; face < 6; face++) {
            block.ambient[face] =
                glms_vec4(v3_scale(lit->entry->ambient_cube[face], exposure), 0.0f);
        }
        const bool picks = ask_plugins && lit->surface;
        find_lights(state, set, lit->entry->model_bounds, exposure, picks);
        if (picks) ask_plugin(state, lit, &block);
        if (!list_lights(state, set, &block)) return FAIL_MEMORY(err);
        lit->in_view = true;
        lit->block_offset = state->blocks.count;
        memcpy(state->blocks.items + lit->block_offset, &block, sizeof block);
        state->blocks.count += stride;
    }
    device_upload(dev, &state->buffer, state->blocks.items, state->blocks.count, GL_STREAM_DRAW);
    return LW_OK;
}

void object_lighting_free(object_lighting *state, const device *dev) {
    free(state->candidates.items);
    free(state->ranked.items);
    free(state->blocks.items);
    dev->gl.DeleteBuffers(1, &state->buffer);
}
