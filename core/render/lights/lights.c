#include "render/lights/lights.h"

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

static void add_light(light_set *lights, const light *source, bool shadows) {
    const bool live = !light_is_lightmapped(source);
    if (source->emitter.type == LW_LIGHT_SUN && lights->sun_count < MAX_SUNS) {
        lights->suns[lights->sun_count++] = source;
        lights->live_sun_count += live;
        lights->features |= FEATURE_IF(SUN_SHADOWS, live && shadows && source->desc.shadows);
        return;
    }
    local_light *local = &lights->locals.items[lights->locals.count++];
    *local = local_from(source, live && shadows);
    const uint64_t kind = features_of(&local->emitter);
    if (!live) {
        lights->baked_features |= FEATURE(OWN_LIGHTS) | kind;
        return;
    }
    lights->features |= FEATURE(LOCAL_LIGHTS) | kind |
                        FEATURE_IF(SOFT_SHADOWS, local->casts_shadow && (kind & AREA_FEATURES)) |
                        FEATURE_IF(LOCAL_SHADOWS, local->casts_shadow) |
                        FEATURE_IF(CLUSTERS, isfinite(local->radius));
}

lw_result lights_gather(light_set *lights, const lw_scene *scene, bool shadows, lw_error *err) {
    if (!ARRAY_RESERVE(&lights->locals, scene->lights.slots.count)) return FAIL_MEMORY(err);
    lights->sun_count = lights->live_sun_count = lights->locals.count = 0;
    lights->features = lights->baked_features = 0;
    for (uint32_t lightmapped = 0; lightmapped < 2; lightmapped++) {
        for (uint32_t slot = 0; slot < scene->lights.slots.count; slot++) {
            const light *source = pool_at(&scene->lights, slot);
            if (!source || !light_is_on(source) || light_is_lightmapped(source) != lightmapped)
                continue;
            add_light(lights, source, shadows);
        }
    }
    return LW_OK;
}

void lights_cull(light_set *lights, const view *camera, box visible) {
    lights->in_view_count = lights->live_sun_count;
    for (uint32_t i = 0; i < lights->locals.count; i++) {
        local_light *local = &lights->locals.items[i];
        local->in_view = !light_is_lightmapped(local->source) && !box_is_empty(visible) &&
                         box_distance(visible, local->center) <= local->radius &&
                         frustum_touches_sphere(&camera->volume, local->center, local->radius);
        lights->in_view_count += local->in_view;
    }
}

static void encode_shape(const local_light *local, vec4s out[2]) {
    const emitter *e = &local->emitter;
    if (e->type == LW_LIGHT_FRUSTUM) {
        out[0] = glms_vec4(v3_scale(e->right, 1.0f / e->half_width), 1.0f);
        out[1] = glms_vec4(v3_scale(e->up, 1.0f / e->half_height), -1.0f);
    } else if (emitter_has_area(e)) {
        const float shape =
            (float)(e->type - LW_LIGHT_SPHERE + 2); /* as in shaders/lights/light.glsl */
        const vec3s x = e->type == LW_LIGHT_TUBE ? v3_scale(e->direction, e->half_width)
                                                 : v3_scale(e->right, e->half_width + e->radius);
        out[0] = glms_vec4(x, is_shown(local->source) ? -shape : shape);
        out[1] = glms_vec4(v3_scale(e->up, e->half_height + e->radius), e->radius);
    } else {
        out[0] = glms_vec4(e->right, 0.0f);
        out[1] = glms_vec4(e->up, e->profile ? (float)local->profile_layer : -1.0f);
    }
}

lw_result lights_encode(light_set *lights, gpu_table *table, lw_error *err) {
    lights->first_texel = (int32_t)table->texels.count;
    for (size_t i = 0; i < lights->locals.count; i++) {
        const emitter *e = &lights->locals.items[i].emitter;
        const float window = e->window == LW_WINDOW_GLTF ? -1.0f : 1.0f;
        vec4s out[LIGHT_TEXELS];
        out[0] = glms_vec4(e->position, window / (e->range * e->range));
        out[1] = glms_vec4(v3_scale(emitter_has_area(e) ? e->luminance : e->intensity, 1.0f / PI),
                           e->cone_offset);
        out[2] = glms_vec4(e->direction, e->cone_scale);
        out[3] = lights->locals.items[i].shadow_map;
        encode_shape(&lights->locals.items[i], &out[4]);
        TRY(gpu_table_append(table, out, sizeof out, err));
    }
    return LW_OK;
}
