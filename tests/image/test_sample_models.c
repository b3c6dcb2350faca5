/* Every sample model, loaded alone, under three shading models; the characters under all. */
#include <glob.h>
#include <stdio.h>

#include "image/stage.h"

static void hide_objects(stage *s) {
    for (lw_object id = {0}; (id = lw_object_next(s->scene, id)).id;) {
        lw_object_desc desc = {.struct_size = sizeof desc};
        assert_ok(lw_object_get(s->scene, id, &desc, &err));
        desc.hidden = true;
        assert_ok(lw_object_set(s->scene, id, &desc, &err));
    }
}

/* Pixels that are not black and differ from the background. Fails on any that is no luminance. */
static uint32_t count_drawn(lw_image picture, lw_image background, const char *path) {
    uint32_t drawn = 0;
    for (uint32_t i = 0; i < picture.width * picture.height; i++) {
        const vec color = pixel_at(picture, i % picture.width, i / picture.width);
        if (!isfinite(length(color)) || color.x < 0 || color.y < 0 || color.z < 0) {
            fail_msg("%s: pixel %u is %g %g %g", path, i, color.x, color.y, color.z);
        }
        const vec behind = pixel_at(background, i % picture.width, i / picture.width);
        drawn += largest(color) > 0 && !colors_agree(color, behind, 0.03, 0);
    }
    return drawn;
}

/* The same view with the model hidden. */
static lw_image capture_background(stage *s) {
    lw_camera_desc camera = {.struct_size = sizeof camera};
    assert_ok(lw_scene_get_camera(s->scene, 1, &camera, &err));
    set_camera(s, camera);
    hide_objects(s);
    return capture_luminance(s);
}

static bool is_character(const char *path) {
    return strstr(path, "Fox") || strstr(path, "RobotExpressive") || strstr(path, "Knight");
}

static void expect_model_to_draw(stage *s, const char *path) {
    static const char *const shadings[] = {"frostbite", "source", "tf2", "gooch", "cel"};
    /* The last two read nothing of a material that the others do not, and would add many programs.
     */
    const uint32_t count = is_character(path) ? LW_COUNT(shadings) : 3;
    lw_scene_destroy(s->scene);
    lw_error refusal;
    if (lw_scene_load(s->context, path, &s->scene, &refusal) != LW_OK) {
        if (!needs_missing_extension(&refusal)) fail_msg("%s", refusal.message);
        return;
    }
    set_ev100(s, 0);
    lw_image pictures[LW_COUNT(shadings)];
    for (uint32_t i = 0; i < count; i++) {
        s->frame.shading = shadings[i];
        s->frame.no_shadows = i > 0; /* once is enough, and they slow compiling */
        pictures[i] = capture_luminance(s);
    }
    const lw_image background = capture_background(s);
    for (uint32_t i = 0; i < count; i++) {
        const uint32_t drawn = count_drawn(pictures[i], background, path);
        if (drawn < 12) fail_msg("%s: only %u pixels under %s", path, drawn, shadings[i]);
    }
}

static void every_sample_model_draws(void **state) {
    stage *s = *state;
    set_size(s, 32);
    restart_renderer(s, 256);
    const char *folder = shared_data_or_skip("gltf");
    static const char *const patterns[] = {"*/*.glb", "*/*.gltf", "*/*/*.gltf"};
    glob_t found = {0};
    for (uint32_t i = 0; i < LW_COUNT(patterns); i++) {
        char pattern[4096];
        (void)snprintf(pattern, sizeof pattern, "%s/%s", folder, patterns[i]);
        (void)glob(pattern, i > 0 ? GLOB_APPEND : 0, NULL, &found);
    }
    assert_true(found.gl_pathc > 0);
    for (size_t i = 0; i < found.gl_pathc; i++) expect_model_to_draw(s, found.gl_pathv[i]);
    print_message("    %zu models, %u programs\n", found.gl_pathc, last_stats(s).programs);
    globfree(&found);
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(every_sample_model_draws)};
    return RUN_STAGE_TESTS(tests);
}
