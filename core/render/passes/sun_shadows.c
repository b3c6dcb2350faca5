/* Cascaded shadow maps. A cascade is kept while it covers its part of the view, and only the texels
 * under things that moved are redrawn. */

#include "render/lights/shadow_map.h"
#include "render/passes/pass.h"

#include <cglm/struct/cam.h>

/* In light space, where z is the distance along the light. */
typedef struct cascade {
    vec2s center;
    float width; /* 0: nothing is drawn yet */
    box stale;
} cascade;

typedef struct sun_cascades {
    vec3s direction;
    float first_depth, depth_span;
    cascade cascades[MAX_CASCADES];
} sun_cascades;

typedef struct sun_shadows {
    shadow_map map;
    uint32_t texels; /* along a cascade's edge */
    uint32_t cascade_count;
    sun_cascades suns[MAX_SUNS]; /* of those that cast shadows */
    caster_watch watch;
} sun_shadows;

/* Each cascade reaches at most about this many times as far as the one before. */
static const float CASCADE_RATIO = 3.2f;
/* The shader leaves a cascade at 0.49 of its width from the centre. */
static const float USABLE_WIDTH = 0.97f;

/* Its z axis points along the light. */
static mat4s light_space(vec3s direction) {
    mat4s to_light = view_matrix(v3_all(0.0f), direction, v3_perpendicular(direction));
    for (uint32_t i = 0; i < 3; i++) to_light.raw[i][2] = -to_light.raw[i][2];
    return to_light;
}

static void note_moves(sun_shadows *state, const draw_list *list) {
    if (!draw_list_keeps_shadows(list, &state->watch)) memset(state->suns, 0, sizeof state->suns);
    for (uint32_t sun = 0; sun < MAX_SUNS && state->suns[sun].depth_span > 0.0f; sun++) {
        const mat4s to_light = light_space(state->suns[sun].direction);
        for (uint32_t i = 0; i < list->disturbed.count; i++) {
            const box moved = box_transform(list->disturbed.items[i], &to_light);
            for (uint32_t c = 0; c < MAX_CASCADES; c++) {
                cascade *each = &state->suns[sun].cascades[c];
                const vec3s gap =
                    v3_sub(glms_vec3_abs(
                               v3_sub(box_center(moved), v3(each->center.x, each->center.y, 0.0f))),
                           box_half_size(moved));
                if (fmaxf(gap.x, gap.y) < 0.5f * each->width)
                    each->stale = box_union(each->stale, moved);
            }
        }
    }
}

/* Corner i has bit 0, 1 or 2 lights on the far side of the first, second or third axis. */
static box add_clipped_edges(box extent, const vec3s corners[8], const frustum *volume,
                             const mat4s *to_light) {
    for (uint32_t edge = 0; edge < 24; edge++) {
        const uint32_t from = edge / 3;
        const uint32_t to = from | 1U << edge % 3;
        float enter = 0.0f;
        float leave = from == to ? -1.0f : 1.0f;
        for (uint32_t i = 0; i < 6 && enter <= leave; i++) {
            const float a = plane_distance(volume->planes[i], corners[from]);
            const float b = plane_distance(volume->planes[i], corners[to]);
            if (a < 0.0f && b < 0.0f)
                leave = -1.0f;
            else if (a < 0.0f)
                enter = fmaxf(enter, a / (a - b));
            else if (b < 0.0f)
                leave = fminf(leave, a / (a - b));
        }
        if (enter > leave) continue;
        extent =
            box_grow(extent, transform_point(to_light, v3_mix(corners[from], corners[to], enter)));
        extent =
            box_grow(extent, transform_point(to_light, v3_mix(corners[from], corners[to], leave)));
    }
    return extent;
}

/* The light-space box around the intersection of a slice of the view and the visible things. */
static box receivers_extent(const view *camera, const float depths[2], box visible,
                            const mat4s *to_light) {
    vec3s slice_corners[8];
    vec3s box_corners[8];
    frustum box_volume;
    for (uint32_t i = 0; i < 8; i++) {
        slice_corners[i] =
            view_point(camera, i & 1U ? 1.0f : -1.0f, i & 2U ? 1.0f : -1.0f, depths[i >> 2U]);
        box_corners[i] =
            v3((i & 1U ? visible.max : visible.min).x, (i & 2U ? visible.max : visible.min).y,
               (i & 4U ? visible.max : visible.min).z);
    }
    for (size_t axis = 0; axis < 3; axis++) {
        vec3s normal = v3_all(0.0f);
        normal.raw[axis] = 1.0f;
        box_volume.planes[2 * axis] = glms_vec4(normal, -visible.min.raw[axis]);
        box_volume.planes[2 * axis + 1] = glms_vec4(v3_scale(normal, -1.0f), visible.max.raw[axis]);
    }
    const frustum slice = view_slice(camera, depths[0], depths[1]);
    return add_clipped_edges(add_clipped_edges(box_empty(), slice_corners, &box_volume, to_light),
                             box_corners, &slice, to_light);
}

/* Widths come in steps and centres lie on texels, so that edges hold still as the camera moves. */
static void fit_cascade(cascade *each, box needed, uint32_t texels, bool exact) {
    if (box_is_empty(needed)) needed = (box){v3_all(0.0f), v3_all(0.0f)};
    const vec3s center = box_center(needed);
    const vec3s half = box_half_size(needed);
    const float least = fmaxf(2.0f * fmaxf(half.x, half.y), 1e-4f) / USABLE_WIDTH;
    const float width = exp2f(ceilf(4.0f * log2f(least * 1.03f)) / 4.0f);
    const float texel = width / (float)texels;
    const vec2s snapped = {{roundf(center.x / texel) * texel, roundf(center.y / texel) * texel}};

    const float reach =
        fmaxf(fabsf(center.x - each->center.x) + half.x, fabsf(center.y - each->center.y) + half.y);
    const bool same =
        each->width == width && each->center.x == snapped.x && each->center.y == snapped.y;
    const bool serves = 2.0f * reach <= USABLE_WIDTH * each->width && each->width <= 1.25f * width;
    if (same || (serves && !exact)) return;
    *each = (cascade){snapped, width, {v3_all(-FLT_MAX), v3_all(FLT_MAX)}};
}

/* The depth range moves in steps too, as it changes every cascade. */
static void fit_depths(sun_cascades *sun, vec3s direction, box scene) {
    const float span = exp2f(ceilf(log2f(fmaxf(3.0f * box_radius(scene), 1e-3f))));
    const float step = span / 8.0f;
    const float first = (floorf(scene.min.z / step) - 1.0f) * step;
    if (!glms_vec3_eqv(sun->direction, direction) || sun->depth_span != span ||
        sun->first_depth != first) {
        *sun = (sun_cascades){direction, first, span};
    }
}

/* From light space to clip space, for the rectangle at `low` that is `size` across. */
static mat4s projection_of(const sun_cascades *sun, vec2s low, vec2s size) {
    return glms_ortho(low.x, low.x + size.x, low.y, low.y + size.y, -sun->first_depth,
                      -(sun->first_depth + sun->depth_span));
}

static lw_result redraw(pass_run *pass, const sun_cascades *sun, const cascade *each,
                        uint32_t layer, lw_error *err) {
    sun_shadows *state = pass->state;
    const float texels = (float)state->texels;
    const float texel = each->width / texels;
    const vec2s corner = glms_vec2_subs(each->center, 0.5f * each->width);
    shadow_region region = {layer, {0, 0, state->texels, state->texels}};
    vec2s firsts;
    vec2s counts;
    for (uint32_t i = 0; i < 2; i++) {
        const float first = floorf(glm_clamp(
            (each->stale.min.raw[i] - corner.raw[i]) / texel - 1.0f, 0.0f, texels - 1.0f));
        const float end = ceilf(glm_clamp((each->stale.max.raw[i] - corner.raw[i]) / texel + 1.0f,
                                          first + 1.0f, texels));
        firsts.raw[i] = first;
        counts.raw[i] = end - first;
    }
    region.scissor =
        (gpu_rect){(int32_t)firsts.x, (int32_t)firsts.y, (uint32_t)counts.x, (uint32_t)counts.y};
    const vec2s low = glms_vec2_add(corner, glms_vec2_scale(firsts, texel));
    const vec2s size = glms_vec2_scale(counts, texel);
    const mat4s to_light = light_space(sun->direction);
    const mat4s stale = glms_mat4_mul(projection_of(sun, low, size), to_light);
    region.view_projection =
        glms_mat4_mul(projection_of(sun, corner, (vec2s){{each->width, each->width}}), to_light);
    region.casters = (queue_request){.volume = frustum_from_matrix(&stale),
                                     .depth_plane = glms_vec4(sun->direction, -sun->first_depth),
                                     .casters_only = true};
    pass->frame->stats.shadow_maps_drawn++;
    return shadow_map_draw(&state->map, &pass->draw, &region, err);
}

/* Fills depths[0..count] and returns the count. */
static uint32_t split_view(const view *camera, float depths[MAX_CASCADES + 1]) {
    const float last = camera->far_plane;
    /* What is nearer than a couple of metres shares the first cascade. */
    const float first = fmaxf(fmaxf(camera->near_plane, fminf(last / 30.0f, 2.0f)), last / 1000.0f);
    const float steps =
        camera->perspective ? ceilf(logf(last / first) / logf(CASCADE_RATIO)) : 1.0f;
    const uint32_t count = (uint32_t)glm_clamp(steps, 1.0f, MAX_CASCADES);
    depths[0] = camera->near_plane;
    for (uint32_t i = 1; i <= count; i++)
        depths[i] = first * powf(last / first, (float)i / (float)count);
    return count;
}

static void describe(const sun_shadows *state, const sun_cascades *sun, uint32_t first_layer,
                     sun_block *out) {
    const mat4s rows = glms_mat4_transpose(light_space(sun->direction));
    out->color.w = (float)first_layer;
    out->to_light[0] = rows.col[0];
    out->to_light[1] = rows.col[1];
    out->to_light[2] =
        glms_vec4_scale(glms_vec4(sun->direction, -sun->first_depth), 1.0f / sun->depth_span);
    for (uint32_t c = 0; c < MAX_CASCADES; c++) {
        const cascade *each =
            &sun->cascades[c < state->cascade_count ? c : state->cascade_count - 1];
        out->cascades[c] = (vec4s){{each->center.x, each->center.y, 1.0f / each->width,
                                    each->width / (float)state->texels}};
    }
}

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    sun_shadows *state = pass->state;
    const light_set *lights = frame->lights;
    const view *camera = &frame->camera;
    const draw_queue *visible = frame->queue;
    const bool exact = frame->desc->delta_time == 0.0f; /* it must not depend on earlier frames */
    state->texels = frame->shadow_texels;
    note_moves(state, frame->list);
    if (!visible->draws.count) return LW_OK;
    float depths[MAX_CASCADES + 1];
    const uint32_t count = split_view(camera, depths);
    uint32_t layers = 0;
    for (uint32_t i = 0; i < lights->live_sun_count; i++)
        layers += lights->suns[i]->desc.shadows ? count : 0;
    const bool grows = layers > state->map.target.desc.layers;
    if (count != state->cascade_count || grows) memset(state->suns, 0, sizeof state->suns);
    if (grows) {
        TRY(shadow_map_fit(&state->map, frame->gpu, "the suns' shadow maps", state->texels,
                           state->texels, layers, err));
    }
    state->cascade_count = count;
    draw_offer(&pass->draw, RESOURCE_SUN_SHADOWS, shadow_map_sampled(&state->map, frame->gpu));

    uint32_t casting = 0;
    for (uint32_t i = 0; i < lights->live_sun_count; i++) {
        if (!lights->suns[i]->desc.shadows) continue;
        sun_cascades *sun = &state->suns[casting];
        const vec3s direction = lights->suns[i]->emitter.direction;
        const mat4s to_light = light_space(direction);
        fit_depths(sun, direction, box_transform(frame->list->bounds, &to_light));
        for (uint32_t c = 0; c < count; c++) {
            cascade *each = &sun->cascades[c];
            fit_cascade(each, receivers_extent(camera, &depths[c], visible->bounds, &to_light),
                        state->texels, exact);
            if (!box_is_empty(each->stale)) TRY(redraw(pass, sun, each, casting * count + c, err));
            each->stale = box_empty();
        }
        describe(state, sun, casting++ * count, &frame->block.suns[i]);
    }
    return LW_OK;
}

static bool applies(const frame_state *frame) {
    return frame->lights->features & FEATURE(SUN_SHADOWS);
}

static void release(void *state, gpu_device *gpu) {
    shadow_map_free(&((sun_shadows *)state)->map, gpu);
}

const render_pass sun_shadows_pass = {
    .name = "sun shadows",
    .reads = RESOURCE(OBJECTS) | RESOURCE(VISIBLE),
    .writes = RESOURCE(SUN_SHADOWS),
    .raster = SHADOW_RASTER,
    .applies = applies,
    .run = run,
    .state_size = sizeof(sun_shadows),
    .release = release,
};
