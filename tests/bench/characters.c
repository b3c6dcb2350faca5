/* Times 100 animated characters and 100 still ones, frame by frame in turn, and prints the ratio.
 * The still crowd is frozen in the poses that the other starts from, and keeps its shadow maps. */
#include <stdio.h>

#include "bench/race.h"
#include "image/shapes.h"

enum { SIDE = 10, FRAMES = 9 };
static const float SPACING = 2.5f;

typedef struct viewpoint {
    const char *name;
    lw_camera_desc camera;
    bool no_shadows;
} viewpoint;

static const viewpoint VIEWS[] = {
    {"from above", {.position = {0, 15, 27}, .target = {0, 0, 2}}},
    {"at eye level", {.position = {0, 3, 18}, .target = {0, 1, 0}}},
    {"from above, no shadows", {.position = {0, 15, 27}, .target = {0, 0, 2}}, true}};

static lw_scene *make_crowd(const stage *shared, char *const *words, float speed) {
    stage s = {.context = shared->context};
    assert_ok(lw_scene_create(s.context, &s.scene, &err));
    assert_ok(lw_scene_set_shading(s.scene, words[3], &err));
    add_floor(&s, add_material(&s, matte(grey(0.6))), 16);
    lw_light_desc sun = sun_light((vec){-1, -2, -1}, 60000);
    sun.shadows = true;
    add_light(&s, sun);
    set_uniform_environment(&s, 3000);
    set_ev100(&s, 14);
    lw_object_desc desc = {.struct_size = sizeof desc};
    assert_ok(lw_model_load(s.scene, words[1], &desc.model, &err));
    lw_play_desc play = lw_play_defaults();
    play.name = words[2];
    play.speed = speed;
    for (int row = 0; row < SIDE; row++) {
        for (int column = 0; column < SIDE; column++) {
            const float at[3] = {SPACING * ((float)column - 4.5f), 0,
                                 SPACING * ((float)row - 4.5f)};
            lw_transform(at, NULL, NULL, desc.transform);
            lw_object placed;
            play.start += 0.37;
            assert_ok(lw_object_create(s.scene, &desc, &placed, &err));
            assert_ok(lw_object_play(s.scene, placed, &play, &err));
        }
    }
    return s.scene;
}

int main(int count, char **words) {
    if (count != 4) {
        fputs("Usage: bench_characters MODEL ANIMATION SHADING\n", stderr);
        return 2;
    }
    void *shared = NULL;
    if (stage_open(&shared) != 0) return 1;
    runner crowds[2] = {runner_create(shared, "still", make_crowd(shared, words, 0)),
                        runner_create(shared, "animated", make_crowd(shared, words, 1))};
    for (uint32_t v = 0; v < LW_COUNT(VIEWS); v++) {
        puts(VIEWS[v].name);
        for (int i = 0; i < 2; i++) {
            set_camera(&(stage){.scene = crowds[i].scene}, VIEWS[v].camera);
            crowds[i].frame.no_shadows = VIEWS[v].no_shadows;
        }
        race(crowds, 2, FRAMES);
    }
    for (int i = 0; i < 2; i++) runner_destroy(&crowds[i]);
    return stage_close(&shared);
}
