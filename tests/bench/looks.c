/* Times one scene under frostbite, then moving, and under tf2 and source. */
#include <stdio.h>
#include <stdlib.h>

#include "bench/race.h"
#include "cli/shots/sway.h"

static void move(void *user, lw_scene *scene) {
    assert_ok(sway_step(user, scene, &err));
}

int main(int count, char **words) {
    if (count != 5) {
        fputs("Usage: bench_looks SCENE FRAMES shadows|plain MSAA\n", stderr);
        return 2;
    }
    void *shared = NULL;
    if (stage_open(&shared) != 0) return 1;
    static const char *const names[] = {"frostbite", "frostbite, moving", "tf2", "source"};
    runner runners[LW_COUNT(names)];
    for (uint32_t i = 0; i < LW_COUNT(names); i++) {
        lw_scene *scene = NULL;
        assert_ok(lw_scene_load(((const stage *)shared)->context, words[1], &scene, &err));
        runners[i] = runner_create(shared, names[i], scene);
        runners[i].frame.shading = names[i == 1 ? 0 : i];
        runners[i].frame.no_shadows = strcmp(words[3], "shadows") != 0;
        runners[i].frame.msaa = (uint32_t)strtoul(words[4], NULL, 10);
    }
    scene_sway *sway = NULL;
    assert_ok(sway_start(runners[1].scene, (float)RACE_WIDTH / RACE_HEIGHT, &sway, &err));
    runners[1].before_frame = move;
    runners[1].user = sway;
    race(runners, LW_COUNT(runners), (uint32_t)strtoul(words[2], NULL, 10));
    sway_free(sway);
    for (uint32_t i = 0; i < LW_COUNT(runners); i++) runner_destroy(&runners[i]);
    return stage_close(&shared);
}
