/* The C++ libraries' allocations fail. An exception that got out would end this program, and the
 * sanitizers catch what a failure leaks. */
#include <stdio.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <tinyexr.h>
#include <unistd.h>

#include "memory/failing_new.h"
#include "unit/lightmap_fixture.h"

static lw_context *context;
static lw_image picture;
static const char *path;

static lw_result save_picture(void) {
    return lw_image_save(&picture, path, NULL);
}

static lw_result load_picture(void) {
    lw_image loaded = {0};
    const lw_result result = lw_image_load(context, path, &loaded, NULL);
    if (result == LW_OK)
        assert_memory_equal(loaded.pixels, picture.pixels,
                            sizeof(float[4]) * picture.width * picture.height);
    lw_image_free(&loaded);
    return result;
}

/* Opaque, and noisy so that it shrinks little. */
static void paint_picture(uint32_t side) {
    const uint32_t count = 4 * side * side;
    float *pixels = array_new(count, sizeof *pixels);
    assert_non_null(pixels);
    for (uint32_t i = 0; i < count; i++) pixels[i] = i % 4 == 3 ? 1 : (float)sample_hash(i);
    picture = (lw_image){side, side, LW_PIXEL_RGBA32F, pixels};
}

static int set_up(void **state) {
    (void)state;
    context = test_context(LW_TEST_PLUGIN_DIR, NULL);
    path = scratch_path("picture.exr");
    return (int)lw_scene_create(context, &scene, NULL);
}

static int tear_down(void **state) {
    (void)state;
    lw_image_free(&picture);
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    return 0;
}

static void fail_each_new(lw_result (*attempt)(void)) {
    for (long allowed = 0;; allowed++) {
        fail_new_after(allowed);
        const lw_result result = attempt();
        const bool refused = stop_failing_new();
        assert_int_equal(result, refused ? LW_ERR_MEMORY : LW_OK);
        assert_true(refused || allowed > 0);
        if (!refused) return;
    }
}

static void exr_fails_cleanly(void **state) {
    (void)state;
    paint_picture(40);
    fail_each_new(save_picture);
    fail_each_new(load_picture);
}

/* Lightwarp writes no tiles, so tinyexr does: four of one grey pixel each. */
static void tiled_exr_fails_cleanly(void **state) {
    (void)state;
    paint_picture(2);
    unsigned char *planes[4];
    EXRTile tiles[4];
    for (int i = 0; i < 4; i++) {
        float *pixel = (float *)picture.pixels + 4 * i;
        pixel[1] = pixel[2] = pixel[0];
        planes[i] = (unsigned char *)pixel;
        tiles[i] = (EXRTile){i % 2, i / 2, .width = 1, .height = 1, .images = &planes[i]};
    }
    int type = TINYEXR_PIXELTYPE_FLOAT;
    const EXRHeader header = {.data_window = {0, 0, 1, 1},
                              .tiled = 1,
                              .tile_size_x = 1,
                              .tile_size_y = 1,
                              .channels = &(EXRChannelInfo){.name = "Y"},
                              .pixel_types = &type,
                              .num_channels = 1,
                              .compression_type = TINYEXR_COMPRESSIONTYPE_ZIP,
                              .requested_pixel_types = &type};
    const EXRImage image = {tiles, .width = 2, .height = 2, .num_channels = 1, .num_tiles = 4};
    assert_int_equal(SaveEXRImageToFile(&image, &header, path, NULL), TINYEXR_SUCCESS);
    fail_each_new(load_picture);
}

/* As `ulimit -v` does, with ever more room. */
static void widen_address_space(lw_result (*attempt)(void)) {
    struct rlimit usual;
    assert_int_equal(getrlimit(RLIMIT_AS, &usual), 0);
    char pages[64] = "";
    FILE *sizes = fopen("/proc/self/statm", "r");
    assert_true(sizes && fgets(pages, sizeof pages, sizes) && fclose(sizes) == 0);
    const rlim_t used = strtoul(pages, NULL, 10) * (rlim_t)sysconf(_SC_PAGESIZE);
    lw_result result = LW_ERR_MEMORY;
    rlim_t megabytes = 0;
    while (result == LW_ERR_MEMORY && megabytes < 256) {
        const struct rlimit tight = {used + (++megabytes << 20), usual.rlim_max};
        assert_int_equal(setrlimit(RLIMIT_AS, &tight), 0);
        result = attempt();
        assert_int_equal(setrlimit(RLIMIT_AS, &usual), 0);
    }
    assert_int_equal(result, LW_OK);
    assert_true(megabytes > 1);
}

static void exr_fails_cleanly_in_a_small_address_space(void **state) {
    (void)state;
    if (SANITIZED) skip(); /* a sanitizer ends the program when it cannot map memory */
    paint_picture(1024);
    widen_address_space(save_picture);
    widen_address_space(load_picture);
}

static lw_result build_world(void) {
    return world_build(&baked_world, NULL);
}

/* Embree does without some allocations, and calls the failure of others an unknown error. */
static void embree_fails_cleanly(void **state) {
    (void)state;
    add_ground(1, 0.5f);
    assert_ok(world_snapshot(scene, &baked_world, &err));
    assert_int_equal(build_world(), LW_OK); /* TBB cannot start again if its first start fails */
    const world_ray down = {v3(0.1f, 2, 0.2f), v3(0, -1, 0), INFINITY};
    uint32_t failures = 0;
    bool refused = true;
    for (long allowed = 0; refused; allowed++) {
        fail_new_after(allowed);
        const lw_result result = build_world();
        refused = stop_failing_new();
        assert_true(refused || result == LW_OK);
        failures += result == LW_ERR_MEMORY;
        if (result != LW_OK) continue;
        world_hit hit;
        assert_true(world_intersect(&baked_world, down, &hit));
        assert_near(hit.distance, 2, 1e-6);
    }
    assert_true(failures > 0);
    world_free(&baked_world);
}

static lw_result load_failing_after(long allowed) {
    lw_scene *loaded = NULL;
    fail_new_after(allowed);
    const lw_result result = lw_scene_load(context, path, &loaded, NULL);
    stop_failing_new();
    lw_scene_destroy(loaded);
    return result;
}

/* Assimp catches most failures itself, and a few crash its destructors. So a child finds out. */
static bool assimp_lets_it_out(long allowed) {
    const pid_t child = fork();
    if (child == 0) {
        close(STDERR_FILENO);
        _exit((int)load_failing_after(allowed));
    }
    int status = 0;
    assert_int_equal(waitpid(child, &status, 0), child);
    return WIFEXITED(status) && WEXITSTATUS(status) == LW_ERR_MEMORY;
}

static void assimp_fails_cleanly(void **state) {
    (void)state;
    if (!HAS_ASSIMP) skip();
    path = scratch_write_text("a.obj", "v 0 0 0\nv 1 0 0\nv 0 1 0\nf 1 2 3\n");
    assert_int_equal(load_failing_after(-1), LW_OK);
    uint32_t escapes = 0;
    for (long allowed = 0; allowed < 2000 && escapes < 4; allowed += 7) {
        if (!assimp_lets_it_out(allowed)) continue;
        escapes++;
        assert_int_equal(load_failing_after(allowed), LW_ERR_MEMORY);
        assert_int_equal(load_failing_after(-1), LW_OK);
    }
    assert_true(escapes > 0);
}

#define TEST(test) cmocka_unit_test_setup_teardown(test, set_up, tear_down)

int main(void) {
    const struct CMUnitTest tests[] = {TEST(exr_fails_cleanly_in_a_small_address_space),
                                       TEST(exr_fails_cleanly), TEST(tiled_exr_fails_cleanly),
                                       TEST(embree_fails_cleanly), TEST(assimp_fails_cleanly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
