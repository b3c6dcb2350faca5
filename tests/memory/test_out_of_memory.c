/* Each allocation fails in turn. The sanitizers catch what a failure leaks or leaves dangling. */
#include <errno.h>

#include "unit/scene_fixture.h"

static long allocations_left = -1; /* before the one that fails */

static size_t largest_block = SIZE_MAX;

static bool may_allocate(size_t size) {
    if (size > largest_block) {
        errno = ENOMEM;
        return false;
    }
    return allocations_left < 0 || allocations_left-- > 0;
}

/* The linker's --wrap fixes the symbols' names. */
void *real_malloc(size_t size) __asm__("__real_malloc");
void *real_calloc(size_t count, size_t size) __asm__("__real_calloc");
void *real_realloc(void *block, size_t size) __asm__("__real_realloc");
void *failing_malloc(size_t size) __asm__("__wrap_malloc");
void *failing_calloc(size_t count, size_t size) __asm__("__wrap_calloc");
void *failing_realloc(void *block, size_t size) __asm__("__wrap_realloc");

void *failing_malloc(size_t size) {
    return may_allocate(size) ? real_malloc(size) : NULL;
}

void *failing_calloc(size_t count, size_t size) {
    return may_allocate(count * size) ? real_calloc(count, size) : NULL;
}

void *failing_realloc(void *block, size_t size) {
    return may_allocate(size) ? real_realloc(block, size) : NULL;
}

/* Everything in the scene, and every reference between those things. */
static uint64_t census(void) {
    if (!scene) return 0;
    const pool *const pools[] = {&scene->textures, &scene->meshes,  &scene->materials,
                                 &scene->models,   &scene->objects, &scene->lights};
    uint64_t total = scene->values.entries.count;
    for (uint32_t i = 0; i < LW_COUNT(pools); i++) {
        for (uint32_t slot = 0; slot < pools[i]->slots.count; slot++) {
            const item *entry = pool_at(pools[i], slot);
            if (entry) total += 1000 + entry->users;
        }
    }
    return total;
}

/* False once the call has succeeded with no allocation refused. */
static bool check_attempt(lw_result result, uint64_t before) {
    const bool refused = allocations_left < 0;
    allocations_left = -1;
    assert_int_equal(result, refused ? LW_ERR_MEMORY : LW_OK);
    if (refused) assert_int_equal(census(), before);
    return refused;
}

#define UNTIL_IT_FITS(call)                                                                        \
    do {                                                                                           \
        const uint64_t before = census();                                                          \
        long allowed = 0;                                                                          \
        do {                                                                                       \
            allocations_left = allowed++;                                                          \
        } while (check_attempt((call), before));                                                   \
    } while (0)

static void expect_playing_to_allocate_once(lw_object id) {
    lw_play_desc play = lw_play_defaults();
    play.fade = 10;
    UNTIL_IT_FITS(lw_object_play(scene, id, &play, NULL));
    allocations_left = 0;
    for (int frame = 1; frame < 8; frame++) {
        assert_ok(lw_scene_set_time(scene, frame, &err));
        assert_ok(lw_object_play(scene, id, &play, &err));
        assert_ok(lw_object_set_node_matrices(scene, id, &(uint32_t){0}, (const float[16]){0}, 1, 0,
                                              &err));
    }
    assert_int_equal(allocations_left, 0);
    allocations_left = -1;
}

static void building_a_scene_fails_cleanly(void **state) {
    (void)state;
    lw_context *context = NULL;
    const lw_context_desc options = {sizeof options,
                                     .plugin_paths = (const char *[]){FIXTURE_DIR "/complete"},
                                     .plugin_path_count = 1, .only_plugin_paths = true};
    UNTIL_IT_FITS(lw_context_create(&options, &context, NULL));
    UNTIL_IT_FITS(lw_scene_create(context, &scene, NULL));

    const lw_texture_desc texel = {sizeof texel, .image = {1, 1, .pixels = (uint8_t[4]){0}}};
    lw_material_desc paint = lw_material_defaults();
    paint.shading = "fancy";
    lw_material painted = {0};
    UNTIL_IT_FITS(lw_texture_create(scene, &texel, &paint.normal_texture.texture, NULL));
    UNTIL_IT_FITS(lw_material_create(scene, &paint, &painted, NULL));
    UNTIL_IT_FITS(lw_material_set(scene, painted, &paint, NULL));
    UNTIL_IT_FITS(
        lw_param_set(scene, (lw_material){0}, "fancy", "style", &(lw_value){.text = "soft"}, NULL));
    const lw_environment_desc sky = {sizeof sky, LW_ENVIRONMENT_IMAGE,
                                     .image = paint.normal_texture.texture};
    UNTIL_IT_FITS(lw_scene_set_environment(scene, &sky, NULL));

    lw_mesh_desc shape = square_desc();
    shape.normals = NULL;
    shape.joints = (const uint16_t[16]){0};
    shape.weights = shape.morph_positions = (const float[16]){0};
    shape.morph_count = 1;
    lw_part_desc piece = {sizeof piece, .skinned = true};
    UNTIL_IT_FITS(lw_mesh_create(scene, &shape, &piece.mesh, NULL));

    const lw_light_desc bulb = lw_light_defaults(LW_LIGHT_POINT);
    lw_node_desc root = lw_node_defaults();
    root.light = &bulb;
    root.camera = &(lw_camera_desc){sizeof(lw_camera_desc), .target = {0, 0, -1}};
    const lw_skin_desc bones = {sizeof bones, 1, (const uint32_t[]){0}};
    const lw_channel_desc slide = {sizeof slide, .key_count = 1, .times = shape.weights,
                                   .values = shape.weights};
    const lw_animation_desc clip = {sizeof clip, 1, "slide", &slide};
    const lw_model_desc rig = {sizeof rig, 1, 1, 1, 1, "rig", &root, &piece, &bones, &clip};
    lw_object_desc placed = {.struct_size = sizeof placed, .shading = "plain"};
    lw_object id = {0};
    UNTIL_IT_FITS(lw_model_create(scene, &rig, &placed.model, NULL));
    UNTIL_IT_FITS(lw_object_create(scene, &placed, &id, NULL));
    UNTIL_IT_FITS(lw_object_set(scene, id, &placed, NULL));
    expect_playing_to_allocate_once(id);
    placed = (lw_object_desc){sizeof placed, .mesh = piece.mesh, .material = painted};
    UNTIL_IT_FITS(lw_object_create(scene, &placed, &id, NULL));
    lw_scene_destroy(scene);
    lw_context_destroy(context);
}

static void saving_fails_cleanly(void **state) {
    (void)state;
    lw_context *context = test_context(FIXTURE_DIR "/complete", NULL);
    const char *path = scratch_write_text(
        "scene.json", "{\"lightwarp\": 1, // dusk\n\"lights\": [{\"type\": \"sun\"}]}");
    UNTIL_IT_FITS(lw_scene_load(context, path, &scene, NULL));
    const lw_light_desc bulb = lw_light_defaults(LW_LIGHT_POINT);
    const lw_volume_desc cave = lw_volume_defaults(LW_VOLUME_BOX);
    const lw_material_desc mud = lw_material_defaults();
    lw_decal_desc stain = lw_decal_defaults();
    assert_ok(lw_material_create(scene, &mud, &stain.material, &err));
    assert_ok(lw_light_create(scene, &bulb, &(lw_light){0}, &err));
    assert_ok(lw_volume_create(scene, &cave, &(lw_volume){0}, &err));
    assert_ok(lw_decal_create(scene, &stain, &(lw_decal){0}, &err));
    assert_ok(lw_param_parse(scene, (lw_material){0}, "fancy", "style", "soft", &err));
    UNTIL_IT_FITS(lw_scene_save(scene, path, NULL));
    lw_scene_destroy(scene);
    scene = NULL;
    lw_context_destroy(context);
}

static void a_picture_that_does_not_fit_is_not_called_damaged(void **state) {
    (void)state;
    lw_context *context = test_context(NULL, NULL);
    static uint8_t pixels[512][512][4];
    const lw_image black = {512, 512, LW_PIXEL_RGBA8, pixels};
    const char *const paths[] = {scratch_path("black.png"), scratch_path("black.jpg")};
    for (uint32_t i = 0; i < LW_COUNT(paths); i++) {
        lw_image image;
        assert_ok(lw_image_save(&black, paths[i], &err));
        largest_block = sizeof pixels / 2;
        assert_fails(lw_image_load(context, paths[i], &image, &err), LW_ERR_MEMORY,
                     "out of memory");
        largest_block = SIZE_MAX;
    }
    lw_context_destroy(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(saving_fails_cleanly),
        cmocka_unit_test(a_picture_that_does_not_fit_is_not_called_damaged),
        cmocka_unit_test(building_a_scene_fails_cleanly)};
    return cmocka_run_group_tests(tests, NULL, NULL);
}
