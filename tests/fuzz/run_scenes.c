/* The parsers of models and scenes, and the use of what they load. */
#include <stdlib.h>

#include "base/array.h"
#include "formats/lut/lut.h"
#include "fuzz/harness.h"

/* More would only be slower. */
enum { MOST_USED = 4, MOST_POSED_VERTICES = 4096 };

static void use_view(const lw_scene *scene) {
    float min[3], max[3];
    lw_scene_bounds(scene, min, max);
    CHECK(all_finite(min, 3) && all_finite(max, 3));
    lw_camera_desc camera = {.struct_size = sizeof camera};
    CHECK(lw_scene_get_camera(scene, 1.5f, &camera, NULL) == LW_OK);
    CHECK(all_finite(camera.position, 3) && all_finite(camera.target, 3));
    lw_ray ray;
    lw_hit hit = {.struct_size = sizeof hit};
    CHECK(lw_scene_camera_ray(scene, 1.5f, 0.45f, 0.55f, &ray, NULL) == LW_OK);
    CHECK(lw_scene_pick(scene, &ray, &hit, NULL) == LW_OK);
    float cube[6][3];
    CHECK(lw_scene_ambient_cube(scene, min, cube, NULL) == LW_OK);
    for (int i = 0; i < 6; i++) CHECK(all_finite(cube[i], 3));
    for (lw_volume each = {0}; (each = lw_volume_next(scene, each)).id;) {
        float influence = -1.0f;
        CHECK(lw_volume_influence(scene, each, min, &influence, NULL) == LW_OK);
        CHECK(influence >= 0.0f && influence <= 1.0f);
    }
}

static void use_pose(const lw_scene *scene, lw_object placed, lw_model shape, uint32_t part_count) {
    static float positions[3 * MOST_POSED_VERTICES], normals[3 * MOST_POSED_VERTICES];
    for (uint32_t i = 0; i < part_count && i < MOST_USED; i++) {
        lw_part_info piece = {.struct_size = sizeof piece};
        CHECK(lw_model_get_part(scene, shape, i, &piece, NULL) == LW_OK);
        if (piece.vertex_count > MOST_POSED_VERTICES) continue;
        for (uint32_t k = 0; k < piece.index_count; k++)
            CHECK(piece.indices[k] < piece.vertex_count);
        CHECK(lw_object_get_vertices(scene, placed, i, positions, normals, MOST_POSED_VERTICES,
                                     NULL) == LW_OK);
        CHECK(all_finite(positions, (size_t)3 * piece.vertex_count));
        CHECK(all_finite(normals, (size_t)3 * piece.vertex_count));
    }
}

static void use_object(lw_scene *scene, lw_object placed) {
    lw_object_desc desc = {.struct_size = sizeof desc};
    lw_model_info info = {.struct_size = sizeof info};
    CHECK(lw_object_get(scene, placed, &desc, NULL) == LW_OK);
    CHECK(lw_model_get_info(scene, desc.model, &info, NULL) == LW_OK);
    use_pose(scene, placed, desc.model, info.part_count);
    lw_play_desc play = lw_play_defaults();
    for (; play.index < info.animation_count && play.index < MOST_USED; play.index++) {
        play.fade = play.index ? 1.0f : 0.0f;
        /* Either may refuse, for a static object or a pose that is too large. */
        lw_object_play(scene, placed, &play, NULL);
        lw_scene_set_time(scene, lw_scene_time(scene) + 0.4, NULL);
        use_pose(scene, placed, desc.model, info.part_count);
    }
}

static void use_scene(lw_scene *scene) {
    use_view(scene);
    for (lw_object each = {0}; (each = lw_object_next(scene, each)).id;) use_object(scene, each);
    for (lw_light each = {0}; (each = lw_light_next(scene, each)).id;) {
        lw_light_desc desc = {.struct_size = sizeof desc};
        CHECK(lw_light_get(scene, each, &desc, NULL) == LW_OK);
        CHECK(all_finite(desc.position, 3) && all_finite(desc.direction, 3));
    }
    use_view(scene);
}

bool run_gltf(harness *rig) {
    lw_scene *scene = empty_scene(rig);
    lw_object_desc desc = {.struct_size = sizeof desc};
    const bool loaded =
        accepted(rig, lw_model_load(scene, rig->target->path, &desc.model, &rig->error));
    if (loaded) {
        /* Nodes that are sound alone may multiply to a pose that is refused. */
        if (lw_object_create(scene, &desc, &(lw_object){0}, NULL) == LW_OK) use_scene(scene);
    } else {
        CHECK(lw_material_next(scene, (lw_material){0}).id == 0);
    }
    lw_scene_destroy(scene);
    return loaded;
}

/* A large grade is sound, but takes long enough to pass for a hang. */
static bool states_a_large_size(const harness *rig) {
    static const char KEY[] = "\"size\"";
    char *source = array_new(rig->input_size + 1, 1);
    CHECK(source != NULL);
    memcpy(source, rig->input, rig->input_size);
    bool is_large = false;
    for (const char *at = source; !is_large && (at = strstr(at, KEY)); at++) {
        const char *value = at + strlen(KEY);
        is_large = strtod(value + strspn(value, ": \t\r\n"), NULL) > LUT_DEFAULT_SIZE;
    }
    free(source);
    return is_large;
}

bool run_scene(harness *rig) {
    if (states_a_large_size(rig)) return false;
    lw_scene *scene = NULL;
    if (!accepted(rig, lw_scene_load(rig->context, rig->target->path, &scene, &rig->error)))
        return false;
    use_scene(scene);
    lw_scene_destroy(scene);
    return true;
}
