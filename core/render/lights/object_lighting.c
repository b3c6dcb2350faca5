#include "render/lights/object_lighting.h"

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
static void find_lights(object_lighting *state, const light_set *lights, box bounds, float exposure,
                        bool picks) {
    state->candidates.count = 0;
    for (uint32_t i = 0; i < lights->sun_count; i++) {
        consider(state, lights->suns[i], &lights->suns[i]->emitter, i, bounds, exposure);
    }
    for (uint32_t i = 0; i < lights->locals.count; i++) {
        const local_light *local = &lights->locals.items[i];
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

static lw_result list_lights(const object_lighting *state, const light_set *lights,
                             gpu_table *table, object_block *block, lw_error *err) {
    block->first_light = (int32_t)table->texels.count;
    for (uint32_t i = 0; i < state->candidates.count; i++) {
        const candidate *each = &state->candidates.items[i];
        /* A live light has its shadow map instead. */
        const float weight =
            saturate(each->light.weight) * (each->baked ? saturate(each->light.visibility) : 1.0f);
        if (each->index < MAX_SUNS) {
            block->sun_weights[each->index] = weight;
        } else if (weight > 0.0f) {
            const struct {
                uint32_t light;
                float weight;
            } entry = {light_texel(lights, each->index - MAX_SUNS), weight};
            TRY(gpu_table_append(table, &entry, sizeof entry, err));
            block->light_count++;
        }
    }
    return LW_OK;
}

lw_result object_lighting_update(object_lighting *state, gpu_device *gpu, const draw_list *list,
                                 const draw_queue *queue, const light_set *lights, gpu_table *table,
                                 float exposure, bool ask_plugins, lw_error *err) {
    if (!list->lit_objects.count) return LW_OK;
    const uint32_t stride = gpu_block_stride(gpu, sizeof(object_block));
    const size_t most_lights = (size_t)MAX_SUNS + lights->locals.count;
    if (!ARRAY_RESERVE(&state->candidates, most_lights) ||
        !array_reserve(&state->ranked.items, &state->ranked.capacity, most_lights,
                       sizeof(void *)) ||
        !ARRAY_RESERVE(&state->blocks, (size_t)stride * list->lit_objects.count)) {
        return FAIL_MEMORY(err);
    }
    for (uint32_t i = 0; i < list->lit_objects.count; i++)
        list->lit_objects.items[i].in_view = false;
    state->blocks.count = 0;
    for (uint32_t i = 0; i < queue->draws.count; i++) {
        const draw_batch *batch = &list->batches.items[queue->draws.items[i].batch];
        lit_object *lit = batch->lit;
        if (!lit || lit->in_view) continue;
        object_block block = {0};
        for (uint32_t face = 0; face < 6; face++) {
            block.ambient[face] =
                glms_vec4(v3_scale(lit->entry->ambient_cube[face], exposure), 0.0f);
        }
        const bool picks = ask_plugins && lit->surface;
        find_lights(state, lights, lit->entry->model_bounds, exposure, picks);
        if (picks) ask_plugin(state, lit, &block);
        TRY(list_lights(state, lights, table, &block, err));
        lit->in_view = true;
        lit->block_offset = state->blocks.count;
        memcpy(state->blocks.items + lit->block_offset, &block, sizeof block);
        state->blocks.count += stride;
    }
    return gpu_buffer_set(gpu, &state->buffer, "the models' lighting", GPU_EVERY_FRAME,
                          state->blocks.items, state->blocks.count, err);
}

void object_lighting_free(object_lighting *state, gpu_device *gpu) {
    free(state->candidates.items);
    free(state->ranked.items);
    free(state->blocks.items);
    gpu_buffer_free(gpu, &state->buffer);
}
