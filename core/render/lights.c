#include "render/lights.h"

#include <stdlib.h>

/* Suns past MAX_SUNS become point lights this far away, with no shadows. */
static const float EXTRA_SUN_DISTANCE = 1e7f;

static local_light local_from(const light *source, bool shadows) {
    local_light out = {source, source->emitter, .casts_shadow = shadows && source->desc.shadows};
    emitter *e = &out.emitter;
    if (e->type == LW_LIGHT_SUN) {
        e->type = LW_LIGHT_POINT;
        e->position = v3_scale(e->direction, -EXTRA_SUN_DISTANCE);
        e->intensity = v3_scale(e->intensity, EXTRA_SUN_DISTANCE * EXTRA_SUN_DISTANCE);
        out.casts_shadow = false;
    }
    out.shadow_map = (vec4s){{-1.0f, 0.0f, 1.0f, 1.0f}};
    out.center = e->position;
    out.radius = e->range;
    if (isfinite(e->range) && e->outer_angle < 0.5f * PI) {
        const float cosine = cosf(e->outer_angle);
        const bool narrow = e->outer_angle < 0.25f * PI;
        out.radius = e->range * (narrow ? 0.5f / cosine : sinf(e->outer_angle));
        out.center = v3_madd(e->position, e->direction, narrow ? out.radius : e->range * cosine);
    }
    return out;
}

static uint64_t features_of(const emitter *source) {
    const lw_light_type type = source->type;
    return FEATURE_IF(SPOTS, type == LW_LIGHT_SPOT) | FEATURE_IF(PROFILES, source->profile) |
           FEATURE_IF(FRUSTUMS, type == LW_LIGHT_FRUSTUM) |
           FEATURE_IF(SPHERES, type == LW_LIGHT_SPHERE) | FEATURE_IF(DISKS, type == LW_LIGHT_DISK) |
           FEATURE_IF(RECTANGLES, type == LW_LIGHT_RECTANGLE) |
           FEATURE_IF(TUBES, type == LW_LIGHT_TUBE);
}

static bool is_shown(const light *source) {
    return source && source->desc.visible && emitter_has_area(&source->emitter) &&
           light_is_on(source);
}

box lights_visible_shapes(const lw_scene *scene) {
    box bounds = box_empty();
    for (uint32_t slot = 0; slot < scene->lights.slots.count; slot++) {
        const light *source = pool_at(&scene->lights, slot);
        if (!is_shown(source)) continue;
        const vec3s reach = v3_all(emitter_extent(&source->emitter));
        bounds = box_union(bounds, (box){v3_sub(source->emitter.position, reach),
                                         v3_add(source->emitter.position, reach)});
    }
    return bounds;
}

static void add_light(lights *set, const light *source, const view *camera, box visible,
                      bool shadows) {
    const bool live = !light_is_lightmapped(source);
    if (source->emitter.type == LW_LIGHT_SUN && set->sun_count < MAX_SUNS) {
        set->suns[set->sun_count++] = source;
        set->live_sun_count += live;
        set->in_view_count += live;
        set->features |= FEATURE_IF(SUN_SHADOWS, live && shadows && source->desc.shadows);
        return;
    }
    local_light *local = &set->locals.items[set->locals.count++];
    *local = local_from(source, live && shadows);
    const uint64_t kind = features_of(&local->emitter);
    if (!live) {
        set->baked_features |= FEATURE(OWN_LIGHTS) | kind;
        return;
    }
    local->in_view = !box_is_empty(visible) &&
                     box_distance(visible, local->center) <= local->radius &&
                     frustum_touches_sphere(&camera->volume, local->center, local->radius);
    set->in_view_count += local->in_view;
    set->features |= FEATURE(LOCAL_LIGHTS) | kind |
                     FEATURE_IF(SOFT_SHADOWS, local->casts_shadow && (kind & AREA_FEATURES)) |
                     FEATURE_IF(LOCAL_SHADOWS, local->casts_shadow) |
                     FEATURE_IF(CLUSTERS, isfinite(local->radius));
}

lw_result lights_gather(lights *set, const lw_scene *scene, const view *camera, box visible,
                        bool shadows, lw_error *err) {
    if (!ARRAY_RESERVE(&set->locals, scene->lights.slots.count)) return FAIL_MEMORY(err);
    set->sun_count = set->live_sun_count = set->locals.count = set->in_view_count = 0;
    set->features = set->baked_features = 0;
    for (uint32_t lightmapped = 0; lightmapped < 2; lightmapped++) {
        for (uint32_t slot = 0; slot < scene->lights.slots.count; slot++) {
            const light *source = pool_at(&scene->lights, slot);
            if (!source || !light_is_on(source) || light_is_lightmapped(source) != lightmapped)
                continue;
            add_light(set, source, camera, visible, shadows);
        }
    }
    return LW_OK;
}

static void encode_shape(const local_light *local, vec4s out[2]) {
    const emitter *e = &local->emitter;
    if (e->type == LW_LIGHT_FRUSTUM) {
        out[0] = glms_vec4(v3_scale(e->right, 1.0f / e->half_width), 1.0f);
        out[1] = glms_vec4(v3_scale(e->up, 1.0f / e->half_height), -1.0f);
    } else if (emitter_has_area(e)) {
        const float shape = (float)(e->type - LW_LIGHT_SPHERE + 2); /* as in shaders/light.glsl */
        const vec3s x = e->type == LW_LIGHT_TUBE ? v3_scale(e->direction, e->half_width)
                                                 : v3_scale(e->right, e->half_width + e->radius);
        out[0] = glms_vec4(x, is_shown(local->source) ? -shape : shape);
        out[1] = glms_vec4(v3_scale(e->up, e->half_height + e->radius), e->radius);
    } else {
        out[0] = glms_vec4(e->right, 0.0f);
        out[1] = glms_vec4(e->up, e->profile ? (float)local->profile_layer : -1.0f);
    }
}

lw_result lights_encode(lights *set, lw_error *err) {
    if (!ARRAY_RESERVE(&set->texels, (size_t)set->locals.count * LIGHT_TEXELS))
        return FAIL_MEMORY(err);
    set->texels.count = set->locals.count * LIGHT_TEXELS;
    for (size_t i = 0; i < set->locals.count; i++) {
        const emitter *e = &set->locals.items[i].emitter;
        const float window = e->window == LW_WINDOW_GLTF ? -1.0f : 1.0f;
        vec4s *out = &set->texels.items[i * LIGHT_TEXELS];
        out[0] = glms_vec4(e->position, window / (e->range * e->range));
        out[1] = glms_vec4(v3_scale(emitter_has_area(e) ? e->luminance : e->intensity, 1.0f / PI),
                           e->cone_offset);
        out[2] = glms_vec4(e->direction, e->cone_scale);
        out[3] = set->locals.items[i].shadow_map;
        encode_shape(&set->locals.items[i], &out[4]);
    }
    return LW_OK;
}

lw_result lights_upload(lights *set, device *dev, lw_error *err) {
    if (!set->texels.count) return LW_OK;
    return table_upload(dev, &set->table, GL_RGBA32F, set->texels.items, set->texels.count,
                        sizeof(vec4s), err);
}

void lights_free(lights *set, device *dev) {
    free(set->locals.items);
    free(set->texels.items);
    table_free(dev, &set->table);
}
