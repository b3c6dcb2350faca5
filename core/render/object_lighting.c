#include "render/object_lighting.h"

#include <stdlib.h>

/* Keeps the candidates in order, strongest first. */
static void consider(object_lighting *state, const emitter *source, uint32_t index, vec3s center,
                     float exposure) {
    vec3s direction;
    const vec3s color = v3_scale(emitter_illuminance(source, center, &direction), exposure / PI);
    candidate made = {
        {sizeof made.light, .visibility = 1.0f, .weight = 1.0f}, luminance(color), index};
    v3_store(made.light.direction, direction);
    v3_store(made.light.color, color);
    uint32_t at = state->candidates.count++;
    for (; at > 0 && state->candidates.items[at - 1].strength < made.strength; at--) {
        state->candidates.items[at] = state->candidates.items[at - 1];
    }
    state->candidates.items[at] = made;
}

static void find_lights(object_lighting *state, const lights *set, box bounds, float exposure) {
    const vec3s center = box_center(bounds);
    state->candidates.count = 0;
    for (uint32_t i = 0; i < set->sun_count; i++)
        consider(state, &set->suns[i]->emitter, i, center, exposure);
    for (uint32_t i = 0; i < set->locals.count; i++) {
        const local_light *local = &set->locals.items[i];
        if (box_distance(bounds, local->center) > local->radius) continue;
        consider(state, &local->emitter, MAX_SUNS + i, center, exposure);
    }
    for (uint32_t i = 0; i < state->candidates.count; i++)
        state->ranked.items[i] = &state->candidates.items[i].light;
}

static void ask_plugin(const object_lighting *state, const lit_object *lit, object_block *block) {
    const tuned_look *shading = &lit->surface->shading;
    lw_plugin_object shared = {.struct_size = sizeof shared,
                               .light_count = state->candidates.count,
                               .lights = state->ranked.items,
                               .params = (const float(*)[4])shading->numbers,
                               .radius = box_radius(lit->owner->bounds)};
    v3_store(shared.center, box_center(lit->owner->bounds));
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
        const float weight = saturate(each->light.weight);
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
                                 const draw_queue *queue, lights *set, const frame_block *frame,
                                 lw_error *err) {
    if (!list->lit_objects.count) return LW_OK;
    const uint32_t stride = device_block_stride(dev, sizeof(object_block));
    const size_t most_lights = (size_t)MAX_SUNS + set->locals.count;
    if (!ARRAY_RESERVE(&state->candidates, most_lights) ||
        !ARRAY_RESERVE(&state->ranked, most_lights) ||
        !ARRAY_RESERVE(&state->blocks, (size_t)stride * list->lit_objects.count)) {
        return FAIL_MEMORY(err);
    }
    for (uint32_t i = 0; i < list->lit_objects.count; i++)
        list->lit_objects.items[i].in_view = false;
    state->blocks.count = 0;
    for (uint32_t i = 0; i < queue->draws.count; i++) {
        lit_object *lit = list->batches.items[queue->draws.items[i].batch].lit;
        if (!lit || lit->in_view) continue;
        object_block block = {0};
        memcpy(block.ambient, frame->ambient, sizeof block.ambient);
        find_lights(state, set, lit->owner->bounds, frame->exposure);
        ask_plugin(state, lit, &block);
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
