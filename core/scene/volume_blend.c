/* How much each volume counts at a place and a time, and the exposure that they blend to. */
#include "scene/edit.h"
#include "scene/volumes.h"

static float weight_at(const look_volume *volume, double time) {
    if (volume->fade_seconds == 0.0f) return volume->desc.weight;
    const double progress = (time - volume->fade_start) / volume->fade_seconds;
    if (progress >= 1.0) return volume->desc.weight;
    return glm_lerp(volume->fade_from, volume->desc.weight, (float)fmax(progress, 0.0));
}

static float distance_outside(const look_volume *volume, vec3s eye) {
    const lw_volume_desc *desc = &volume->desc;
    if (desc->shape == LW_VOLUME_GLOBAL) return 0.0f;
    const vec3s offset = v3_sub(eye, v3_load(desc->position));
    if (desc->shape == LW_VOLUME_POINT) return v3_length(offset) - desc->radius;
    const vec3s half = v3_scale(v3_load(desc->size), 0.5f);
    return box_distance((box){v3_scale(half, -1.0f), half},
                        transform_direction(&volume->to_local, offset));
}

float volume_influence(const look_volume *volume, vec3s eye, double time) {
    const float outside = distance_outside(volume, eye);
    if (outside <= 0.0f) return weight_at(volume, time);
    if (outside >= volume->desc.fade_distance) return 0.0f;
    return weight_at(volume, time) * glm_smooth(1.0f - outside / volume->desc.fade_distance);
}

bool volumes_are_fading(const lw_scene *scene) {
    for (uint32_t i = 0; i < scene->volume_order.count; i++) {
        const look_volume *volume = scene->volume_order.items[i];
        if (weight_at(volume, scene->time) != volume->desc.weight) return true;
    }
    return false;
}

float volumes_limit_ev100(const lw_scene *scene, vec3s eye, float metered) {
    float ev100 = glm_clamp(metered, scene->exposure.min_ev100, scene->exposure.max_ev100);
    for (uint32_t i = 0; i < scene->volume_order.count; i++) {
        const look_volume *volume = scene->volume_order.items[i];
        if (!volume->desc.has_limits) continue;
        ev100 = glm_lerp(ev100, glm_clamp(metered, volume->desc.min_ev100, volume->desc.max_ev100),
                         volume_influence(volume, eye, scene->time));
    }
    return ev100;
}

float volumes_compensation(const lw_scene *scene, vec3s eye) {
    float stops = scene->exposure.compensation;
    for (uint32_t i = 0; i < scene->volume_order.count; i++) {
        const look_volume *volume = scene->volume_order.items[i];
        if (!volume->desc.has_compensation) continue;
        stops =
            glm_lerp(stops, volume->desc.compensation, volume_influence(volume, eye, scene->time));
    }
    return stops;
}

lw_result lw_volume_trigger(lw_scene *scene, lw_volume volume_id, float weight, float seconds,
                            lw_error *err) {
    REQUIRE(scene, err);
    look_volume *volume = NULL;
    FIND(volume, &scene->volumes, volume_id.id, "volume", err);
    TRY(check_range(&weight, 1, 0.0f, 1.0f, "weight", err));
    TRY(check_amounts(&seconds, 1, "seconds", err));
    volume->fade_from = weight_at(volume, scene->time);
    volume->fade_start = scene->time;
    volume->fade_seconds = seconds;
    volume->desc.weight = weight;
    scene_changed(scene);
    return LW_OK;
}

lw_result lw_volume_influence(const lw_scene *scene, lw_volume volume_id, const float position[3],
                              float *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(position, err);
    REQUIRE(out, err);
    const look_volume *volume = NULL;
    FIND(volume, &scene->volumes, volume_id.id, "volume", err);
    TRY(check_coordinates(position, 3, "position", err));
    *out = volume_influence(volume, v3_load(position), scene->time);
    return LW_OK;
}
