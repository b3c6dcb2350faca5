/* Shadow maps of local lights, as tiles of one atlas: one for a narrow spot, else six. Tiles shrink
 * so that every light has its own, and are redrawn only when in view and out of date. */
#include <stdlib.h>

#include "base/hash.h"
#include "render/lights/shadow_map.h"
#include "render/passes/pass.h"

typedef struct lamp_tiles {
    uint64_t placement; /* a hash of where the light shone when it was drawn */
    uint32_t first_tile;
    uint8_t fresh; /* a bit per face */
    float near_plane;
    frustum faces[6];
    vec3s center;
    float radius;
} lamp_tiles;

typedef struct local_shadows {
    shadow_map map;
    ARRAY(lamp_tiles) lamps;           /* of the lights that cast shadows, in order */
    uint32_t columns, tile_size, room; /* the last is in tiles */
    caster_watch watch;
} local_shadows;

enum { ATLAS_SIZE = 4096, MAX_TILE_SIZE = 1024, MIN_TILE_SIZE = 16, FILTER_MARGIN = 3 };

static uint32_t face_count(const emitter *source) {
    return source->outer_angle <= glm_rad(60.0f) ? 1 : 6;
}

static void note_moves(local_shadows *state, const draw_list *list) {
    if (!draw_list_keeps_shadows(list, &state->watch)) state->lamps.count = 0;
    for (uint32_t i = 0; i < state->lamps.count; i++) {
        lamp_tiles *lamp = &state->lamps.items[i];
        for (uint32_t j = 0; j < list->disturbed.count && lamp->fresh; j++) {
            const box moved = list->disturbed.items[j];
            if (box_distance(moved, lamp->center) > lamp->radius) continue;
            for (uint32_t face = 0; face < 6; face++) {
                if (frustum_touches_box(&lamp->faces[face], moved))
                    lamp->fresh &= (uint8_t) ~(1U << face);
            }
        }
    }
}

static lw_result lay_out(local_shadows *state, const frame_state *frame, lw_error *err) {
    const light_set *lights = frame->lights;
    uint32_t tiles = 0;
    for (uint32_t i = 0; i < lights->locals.count; i++) {
        if (lights->locals.items[i].casts_shadow)
            tiles += face_count(&lights->locals.items[i].emitter);
    }
    uint32_t columns = 1;
    while (columns * columns < tiles && columns < ATLAS_SIZE / MIN_TILE_SIZE) columns++;
    const uint32_t rows = tiles < columns * columns ? (tiles + columns - 1) / columns : columns;
    const uint32_t size =
        ATLAS_SIZE / columns < MAX_TILE_SIZE ? ATLAS_SIZE / columns : MAX_TILE_SIZE;
    if (columns == state->columns && rows * size == state->map.target.desc.height) return LW_OK;
    state->columns = columns;
    state->tile_size = size;
    state->room = rows * columns;
    state->lamps.count = 0;
    if (tiles > state->room) {
        log_warning(frame->scene->context,
                    "the lights need %u shadow maps; only the first %u get one", tiles,
                    state->room);
    }
    return shadow_map_fit(&state->map, frame->gpu, "the lamps' shadow maps", columns * size,
                          rows * size, 0, err);
}

/* The face is a little wider than it must be, to leave room for the filter. */
static float zoom_of(const local_shadows *state, const emitter *source) {
    const float slope = face_count(source) == 1 ? tanf(fmaxf(source->outer_angle, 1e-3f)) : 1.0f;
    return (1.0f - 2.0f * FILTER_MARGIN / (float)state->tile_size) / slope;
}

static lw_result draw_face(pass_run *pass, const emitter *source, lamp_tiles *lamp, uint32_t face,
                           lw_error *err) {
    local_shadows *state = pass->state;
    vec3s axis = source->direction;
    if (face_count(source) == 6) {
        axis = v3_all(0.0f);
        axis.raw[face / 2] = face % 2 ? -1.0f : 1.0f;
    }
    /* The far plane is at infinity: depth is 1 - near / z. */
    mat4s projection = glms_mat4_zero();
    projection.m00 = projection.m11 = zoom_of(state, source);
    projection.m22 = projection.m23 = -1.0f;
    projection.m32 = -2.0f * lamp->near_plane;

    const uint32_t tile = lamp->first_tile + face;
    const uint32_t size = state->tile_size;
    const gpu_rect rect = {(int32_t)(tile % state->columns * size),
                           (int32_t)(tile / state->columns * size), size, size};
    shadow_region region = {0, rect, rect};
    region.view_projection =
        glms_mat4_mul(projection, view_matrix(source->position, axis, v3_perpendicular(axis)));
    const vec4s depth_plane = glms_vec4(axis, -v3_dot(axis, source->position));
    lamp->faces[face] = frustum_from_matrix(&region.view_projection);
    lamp->faces[face].planes[5] = glms_vec4_negate(depth_plane);
    lamp->faces[face].planes[5].w += fminf(source->range, FLT_MAX);
    region.casters = (queue_request){lamp->faces[face], source->position, depth_plane, true, true};
    pass->frame->stats.shadow_maps_drawn++;
    TRY(shadow_map_draw(&state->map, &pass->draw, &region, err));
    lamp->fresh |= (uint8_t)(1U << face);
    return LW_OK;
}

/* Leaves out the intensity, so that a flickering lamp keeps its maps. */
static uint64_t placement_of(const emitter *source) {
    const vec4s shape[] = {glms_vec4(source->position, source->range),
                           glms_vec4(source->direction, source->outer_angle)};
    return hash_bytes(0, shape, sizeof shape);
}

static lw_result update_lamp(pass_run *pass, local_light *local, uint32_t index,
                             uint32_t first_tile, lw_error *err) {
    local_shadows *state = pass->state;
    const emitter *source = &local->emitter;
    lamp_tiles *lamp = &state->lamps.items[index];
    const uint64_t placement = placement_of(source);
    if (index >= state->lamps.count || lamp->placement != placement ||
        lamp->first_tile != first_tile) {
        const box scene = pass->frame->list->bounds;
        const float reach = fminf(source->range, box_radius(box_grow(scene, source->position)));
        /* A lamp far from everything would waste its depth precision on empty space. */
        const float near_plane = fmaxf(glm_clamp(0.004f * reach, 1e-5f, 0.05f),
                                       0.02f * fminf(box_distance(scene, source->position), reach));
        *lamp = (lamp_tiles){
            placement, first_tile, 0, near_plane, .center = local->center, .radius = local->radius};
    }
    const uint32_t faces = face_count(source);
    for (uint32_t face = 0; local->in_view && face < faces; face++) {
        if (!(lamp->fresh & 1U << face)) TRY(draw_face(pass, source, lamp, face, err));
    }
    local->shadow_map = (vec4s){
        {(float)first_tile, faces == 6 ? 1.0f : 0.0f, zoom_of(state, source), lamp->near_plane}};
    return LW_OK;
}

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    local_shadows *state = pass->state;
    const light_set *lights = frame->lights;
    note_moves(state, frame->list);
    if (!ARRAY_RESERVE(&state->lamps, lights->locals.count)) return FAIL_MEMORY(err);
    TRY(lay_out(state, frame, err));
    draw_offer(&pass->draw, RESOURCE_LOCAL_SHADOWS, shadow_map_sampled(&state->map, frame->gpu));
    const gpu_target_desc *atlas = &state->map.target.desc;
    frame->block.atlas = (vec4s){{(float)state->columns, (float)state->tile_size,
                                  1.0f / (float)atlas->width, 1.0f / (float)atlas->height}};
    uint32_t lamps = 0;
    uint32_t tiles = 0;
    lw_result result = LW_OK;
    for (uint32_t i = 0; i < lights->locals.count && result == LW_OK; i++) {
        local_light *local = &lights->locals.items[i];
        if (!local->casts_shadow || tiles + face_count(&local->emitter) > state->room) continue;
        result = update_lamp(pass, local, lamps++, tiles, err);
        tiles += face_count(&local->emitter);
    }
    state->lamps.count = lamps;
    return result;
}

static bool applies(const frame_state *frame) {
    return frame->lights->features & FEATURE(LOCAL_SHADOWS);
}

static void release(void *state, gpu_device *gpu) {
    local_shadows *shadows = state;
    shadow_map_free(&shadows->map, gpu);
    free(shadows->lamps.items);
}

const render_pass local_shadows_pass = {
    .name = "lamp shadows",
    .reads = RESOURCE(OBJECTS) | RESOURCE(VISIBLE),
    .writes = RESOURCE(LOCAL_SHADOWS),
    .raster = SHADOW_RASTER,
    .applies = applies,
    .run = run,
    .state_size = sizeof(local_shadows),
    .release = release,
};
