/* The scene's clock, and playing animations on objects. */
#include "scene/edit.h"
#include "scene/object/animator.h"
#include "scene/object/pose.h"
#include "scene/volumes.h"

static lw_result check_seconds(double seconds, const char *field, lw_error *err) {
    if (fabs(seconds) <= LARGEST_QUANTITY) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "%s is %g; it must be within %g of zero", field, seconds,
                LARGEST_QUANTITY);
}

/* NULL unless the object in this slot has different poses at the two times. */
static object *changing_object(const lw_scene *scene, uint32_t slot, double from, double to) {
    object *placed = pool_at(&scene->objects, slot);
    if (!placed || !placed->animator || placed->desc.mobility == LW_MOBILITY_STATIC) return NULL;
    return playlist_differs(&placed->animator->playing, from, to) ? placed : NULL;
}

static lw_result pose_all(const lw_scene *scene, double from, double to, lw_error *err) {
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        object *placed = changing_object(scene, slot, from, to);
        if (placed) TRY(animator_pose(placed, to, err));
    }
    return LW_OK;
}

lw_result lw_scene_set_time(lw_scene *scene, double seconds, lw_error *err) {
    REQUIRE(scene, err);
    TRY(check_seconds(seconds, "the time in seconds", err));
    const double earlier = scene->time;
    if (seconds == earlier) return LW_OK;
    const lw_result result = pose_all(scene, earlier, seconds, err);
    if (result != LW_OK) {
        pose_all(scene, seconds, earlier, NULL);
        return result;
    }
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        object *placed = changing_object(scene, slot, earlier, seconds);
        if (placed) pose_publish(scene, placed);
    }
    scene->time = seconds;
    scene_changed(scene);
    return LW_OK;
}

double lw_scene_time(const lw_scene *scene) {
    return scene ? scene->time : 0.0;
}

bool lw_scene_is_playing(const lw_scene *scene) {
    for (uint32_t slot = 0; scene && slot < scene->objects.slots.count; slot++) {
        const object *placed = pool_at(&scene->objects, slot);
        if (placed && placed->animator && !placed->desc.hidden &&
            placed->desc.mobility != LW_MOBILITY_STATIC &&
            playlist_moves_after(&placed->animator->playing, scene->time)) {
            return true;
        }
    }
    return scene && volumes_are_fading(scene);
}

/* Shows the object's new playlist, or goes back to the earlier one. */
static lw_result commit(lw_scene *scene, object *placed, const playlist *earlier, lw_error *err) {
    const lw_result result = animator_pose(placed, scene->time, err);
    if (result == LW_OK) {
        pose_publish(scene, placed);
    } else {
        placed->animator->playing = *earlier;
        animator_pose(placed, scene->time, NULL);
    }
    return result;
}

static lw_result fade_to(lw_scene *scene, object *placed, animation_layer added, lw_error *err) {
    const playlist earlier = placed->animator->playing;
    added.start_time = added.fade_time = scene->time;
    animator_push(placed, added);
    return commit(scene, placed, &earlier, err);
}

lw_result lw_object_play(lw_scene *scene, lw_object object_id, const lw_play_desc *desc,
                         lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    lw_play_desc own = lw_play_defaults();
    TRY(DESC_READ(lw_play_desc, &own, desc, err));
    TRY(check_seconds(own.start, "start", err));
    TRY(check_coordinates(&own.speed, 1, "speed", err));
    TRY(check_amounts(&own.fade, 1, "fade", err));
    object *placed = NULL;
    TRY(animator_require(scene, object_id, &placed, err));
    TRY(model_find_animation(scene->context, placed->model, own.name, &own.index, err));
    const animation_layer added = {.clip = &placed->model->animations[own.index],
                                   .start = own.start,
                                   .speed = own.speed,
                                   .fade = own.fade,
                                   .loop = own.loop};
    return fade_to(scene, placed, added, err);
}

lw_result lw_object_stop(lw_scene *scene, lw_object object_id, float fade, lw_error *err) {
    REQUIRE(scene, err);
    TRY(check_amounts(&fade, 1, "fade", err));
    object *placed = NULL;
    FIND(placed, &scene->objects, object_id.id, "object", err);
    return placed->animator ? fade_to(scene, placed, (animation_layer){.fade = fade}, err) : LW_OK;
}

animation_layer top_layer(const object *placed) {
    const object_animator *animator = placed->animator;
    return animator ? animator->playing.layers[animator->playing.count - 1] : (animation_layer){0};
}

static lw_result retime(lw_scene *scene, object *placed, double position, float speed,
                        lw_error *err) {
    if (!top_layer(placed).clip) {
        return with_item_name(FAIL(err, LW_ERR_ARGUMENT, "it plays no animation"), "object",
                              placed->item.name, err);
    }
    const playlist earlier = placed->animator->playing;
    animation_layer *top = &placed->animator->playing.layers[earlier.count - 1];
    top->start = position;
    top->start_time = scene->time;
    top->speed = speed;
    return commit(scene, placed, &earlier, err);
}

lw_result lw_object_seek(lw_scene *scene, lw_object object_id, double seconds, lw_error *err) {
    REQUIRE(scene, err);
    TRY(check_seconds(seconds, "seconds", err));
    object *placed = NULL;
    FIND(placed, &scene->objects, object_id.id, "object", err);
    return retime(scene, placed, seconds, top_layer(placed).speed, err);
}

lw_result lw_object_set_speed(lw_scene *scene, lw_object object_id, float speed, lw_error *err) {
    REQUIRE(scene, err);
    TRY(check_coordinates(&speed, 1, "speed", err));
    object *placed = NULL;
    FIND(placed, &scene->objects, object_id.id, "object", err);
    const animation_layer top = top_layer(placed);
    return retime(scene, placed, layer_position(&top, scene->time), speed, err);
}

lw_result lw_object_get_playback(const lw_scene *scene, lw_object object_id, lw_playback *out,
                                 lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const object *placed = NULL;
    FIND(placed, &scene->objects, object_id.id, "object", err);
    const animation_layer top = top_layer(placed);
    const lw_playback state = {
        .struct_size = sizeof state,
        .index = top.clip ? (int32_t)(top.clip - placed->model->animations) : -1,
        .position = layer_position(&top, scene->time),
        .speed = top.speed,
        .weight = layer_weight(&top, scene->time),
        .loop = top.loop,
        .playing =
            placed->animator && playlist_moves_after(&placed->animator->playing, scene->time)};
    return DESC_WRITE(lw_playback, out, &state, err);
}
