/* What ten times the triangles, objects or lights cost: a frame, the way to the first one, and
 * memory. The view stays the same, and the things in it get smaller or denser. */
#include <stdio.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

#include "bench/race.h"
#include "image/shapes.h"

enum { FRAMES = 5 };
static const float HALF_FLOOR = 10;

typedef struct load {
    const char *name;
    uint32_t least;
    void (*add)(stage *s, uint32_t count);
} load;

/* Evenly over the floor, by the plastic number's sequence. */
static vec scattered(uint32_t index, double height) {
    return (vec){HALF_FLOOR * (2 * fmod(index * 0.7548776662, 1) - 1), height,
                 HALF_FLOOR * (2 * fmod(index * 0.5698402910, 1) - 1)};
}

static void add_triangles(stage *s, uint32_t count) {
    place(s, sphere_mesh(s, (uint32_t)sqrt(count / 4.0)), (lw_material){0},
          (placement){.scale = {5, 5, 5}});
}

static void add_objects(stage *s, uint32_t count) {
    const lw_mesh pebble = sphere_mesh(s, 2);
    const lw_material stone = add_material(s, matte(grey(0.3)));
    const float size = 0.5f * HALF_FLOOR / sqrtf((float)count);
    for (uint32_t i = 0; i < count; i++) {
        const vec at = scattered(i, size);
        place(s, pebble, stone,
              (placement){{(float)at.x, (float)at.y, (float)at.z}, .scale = {size, size, size}});
    }
}

static void add_lights(stage *s, uint32_t count) {
    for (uint32_t i = 0; i < count; i++) {
        lw_light_desc lamp = point_light(scattered(i, 1), 1e4f / (float)count);
        lamp.range = 2;
        add_light(s, lamp);
    }
}

static const load LOADS[] = {{"triangles", 200000, add_triangles},
                             {"objects", 5000, add_objects},
                             {"lights", 100, add_lights}};

static runner make_runner(const stage *shared, const load *kind, uint32_t times) {
    stage s = {.context = shared->context};
    assert_ok(lw_scene_create(s.context, &s.scene, &err));
    add_floor(&s, add_material(&s, matte(grey(0.6))), HALF_FLOOR);
    add_light(&s, sun_light((vec){-1, -2, -1}, 100));
    set_camera(&s, (lw_camera_desc){.position = {0, 16, 16}});
    kind->add(&s, kind->least * times);
    return runner_create(shared, times == 1 ? "once" : "ten times", s.scene);
}

static void draw_first_frame(const load *kind, uint32_t times) {
    void *shared = NULL;
    if (stage_open(&shared) != 0) _exit(1);
    runner only = make_runner(shared, kind, times);
    const lw_frame_desc frame = {sizeof frame, RACE_WIDTH, RACE_HEIGHT};
    lw_image picture;
    assert_ok(
        lw_renderer_capture(only.renderer, only.scene, &frame, LW_PIXEL_RGBA8, &picture, &err));
    _exit(0);
}

typedef struct cost {
    double processor_ms, megabytes;
} cost;

/* In a process of its own, whose peak memory is its own too. */
static cost first_frame_cost(const load *kind, uint32_t times) {
    const pid_t child = fork();
    if (child == 0) draw_first_frame(kind, times);
    int status = 1;
    struct rusage used = {0};
    assert_int_equal(wait4(child, &status, 0, &used), child);
    assert_int_equal(status, 0);
    return (cost){1e3 * (double)(used.ru_utime.tv_sec + used.ru_stime.tv_sec) +
                      1e-3 * (double)(used.ru_utime.tv_usec + used.ru_stime.tv_usec),
                  (double)used.ru_maxrss / 1024};
}

int main(void) {
    cost costs[LW_COUNT(LOADS)][2];
    for (uint32_t i = 0; i < LW_COUNT(LOADS); i++) {
        first_frame_cost(&LOADS[i], 1); /* fills the driver's shader cache */
        costs[i][0] = first_frame_cost(&LOADS[i], 1);
        costs[i][1] = first_frame_cost(&LOADS[i], 10);
    }
    void *shared = NULL;
    if (stage_open(&shared) != 0) return 1;
    for (uint32_t i = 0; i < LW_COUNT(LOADS); i++) {
        const cost *pair = costs[i];
        printf("%u %s\n  to the first frame: processor %.0f ms x%.2f, peak memory %.0f MB x%.2f\n",
               LOADS[i].least, LOADS[i].name, pair[0].processor_ms,
               pair[1].processor_ms / pair[0].processor_ms, pair[0].megabytes,
               pair[1].megabytes / pair[0].megabytes);
        runner runners[2] = {make_runner(shared, &LOADS[i], 1), make_runner(shared, &LOADS[i], 10)};
        race(runners, 2, FRAMES);
        for (int k = 0; k < 2; k++) runner_destroy(&runners[k]);
    }
    return stage_close(&shared);
}
