#include "cli/shots/sway.h"

#include <math.h>
#include <stdlib.h>

#include "cli/shots/turntable.h"
#include "common/failure.h"

static const double RADIANS_PER_SECOND = 12;
static const double CAMERA_TURNS = 0.01;
static const float LAMP_METRES = 0.2f;
static const float SUN_SLOPE = 0.05f;

typedef struct swaying_light {
    lw_light id;
    float position[3], direction[3];
} swaying_light;

struct scene_sway {
    lw_camera_desc camera;
    uint32_t light_count;
    swaying_light lights[];
};

lw_result sway_start(const lw_scene *scene, float aspect, scene_sway **out, lw_error *err) {
    size_t count = 0;
    for (lw_light id = {0}; (id = lw_light_next(scene, id)).id;) count++;
    scene_sway *sway = calloc(1, sizeof *sway + count * sizeof *sway->lights);
    *out = sway;
    if (!sway) return OUT_OF_MEMORY(err);
    sway->camera.struct_size = sizeof sway->camera;
    lw_result result = lw_scene_get_camera(scene, aspect, &sway->camera, err);
    for (lw_light id = {0}; result == LW_OK && (id = lw_light_next(scene, id)).id;) {
        lw_light_desc desc = {.struct_size = sizeof desc};
        result = lw_light_get(scene, id, &desc, err);
        swaying_light *each = &sway->lights[sway->light_count++];
        each->id = id;
        memcpy(each->position, desc.position, sizeof each->position);
        memcpy(each->direction, desc.direction, sizeof each->direction);
    }
    return result;
}

static lw_result move_light(lw_scene *scene, const swaying_light *rest, double phase,
                            lw_error *err) {
    lw_light_desc desc = {.struct_size = sizeof desc};
    const lw_result result = lw_light_get(scene, rest->id, &desc, err);
    if (result != LW_OK) return result;
    const float *way = rest->direction;
    const float length = hypotf(way[0], hypotf(way[1], way[2]));
    const float circle[3] = {(float)cos(phase), 0, (float)sin(phase)};
    for (int i = 0; i < 3; i++) {
        if (desc.type == LW_LIGHT_SUN)
            desc.direction[i] = way[i] + SUN_SLOPE * length * circle[i];
        else
            desc.position[i] = rest->position[i] + LAMP_METRES * circle[i];
    }
    return lw_light_set(scene, rest->id, &desc, err);
}

lw_result sway_step(const scene_sway *sway, lw_scene *scene, lw_error *err) {
    const double phase = RADIANS_PER_SECOND * lw_scene_time(scene);
    const lw_camera_desc camera = turntable_view(&sway->camera, CAMERA_TURNS * sin(phase));
    lw_result result = lw_scene_set_camera(scene, &camera, err);
    for (uint32_t i = 0; result == LW_OK && i < sway->light_count; i++)
        result = move_light(scene, &sway->lights[i], phase + i, err);
    return result;
}

void sway_free(scene_sway *sway) {
    free(sway);
}
