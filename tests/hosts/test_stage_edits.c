/* The viewer's undo, saving and questions, without its window. */
#include <unistd.h>

#include "support/scene_fixture.h"
#include "viewer/stage/stage.h"

static const scene_overrides no_overrides = {0};

static int open_stage(void **state) {
    static viewer_stage stage;
    stage = (viewer_stage){.context = test_context(LW_TEST_PLUGIN_DIR, NULL),
                           .overrides = &no_overrides,
                           .frame = {.width = 64, .height = 64}};
    assert_ok(stage_open(&stage, scratch_write_text("edited.json", "{\"lightwarp\": 1}"), &err));
    *state = &stage;
    return 0;
}

static int close_stage(void **state) {
    viewer_stage *stage = *state;
    stage_close(stage);
    lw_context_destroy(stage->context);
    return 0;
}

static setting rim(const viewer_stage *stage) {
    return setting_read_param(stage->scene, (lw_material){0}, "tf2", "rim_exponent");
}

static void drag_rim(viewer_stage *stage, float to) {
    setting change = rim(stage);
    change.absent = false;
    for (int part = 1; part <= 2; part++) {
        change.value.numbers[0] = to * (float)part / 2;
        assert_true(stage_edit(stage, &change));
    }
    history_seal(&stage->history);
}

/* A file counts once it has been seen twice. */
static void follow_files(viewer_stage *stage) {
    for (int i = 0; i < 2; i++) stage_follow_files(stage, NULL);
}

static void a_drag_is_one_step_and_a_refusal_is_none(void **state) {
    viewer_stage *stage = *state;
    drag_rim(stage, 6);
    drag_rim(stage, 8);
    setting bad = rim(stage);
    bad.value.numbers[0] = -1;
    assert_false(stage_edit(stage, &bad));
    assert_contains(stage->message, "rim_exponent");

    stage_travel(stage, -1);
    assert_near(rim(stage).value.numbers[0], 6, 0);
    for (int i = 0; i < 2; i++) stage_travel(stage, -1);
    assert_true(rim(stage).absent);
    assert_false(history_is_unsaved(&stage->history));
    stage_travel(stage, 1);
    drag_rim(stage, 10);
    stage_travel(stage, 1);
    assert_near(rim(stage).value.numbers[0], 10, 0);
}

static setting first_light(const viewer_stage *stage) {
    return setting_read(stage->scene, SETTING_LIGHT, lw_light_next(stage->scene, (lw_light){0}).id);
}

static void a_removed_light_comes_back_with_its_history(void **state) {
    viewer_stage *stage = *state;
    setting lamp = {
        .kind = SETTING_LIGHT, .text = "Lamp", .light = lw_light_defaults(LW_LIGHT_SPOT)};
    for (int step = 1; step <= 3; step++) {
        lamp.light.intensity = 100 * (float)step;
        lamp.absent = step == 3;
        assert_true(stage_edit(stage, &lamp));
        history_seal(&stage->history);
    }
    static const int directions[] = {-1, -1, -1, 1, 1, 1};
    static const float lumens[] = {200, 100, 0, 100, 200, 0};
    for (uint32_t i = 0; i < LW_COUNT(lumens); i++) {
        stage_travel(stage, directions[i]);
        assert_string_equal(stage->message, "");
        assert_near(first_light(stage).light.intensity, lumens[i], 0);
        assert_string_equal(first_light(stage).text, lumens[i] > 0 ? "Lamp" : "");
    }
}

static void our_own_save_keeps_the_scene_and_its_undo(void **state) {
    viewer_stage *stage = *state;
    drag_rim(stage, 6);
    stage_show_shading(stage, "gooch");
    assert_true(stage_save(stage));
    follow_files(stage);
    assert_int_equal(stage->question, WISH_NONE);
    assert_false(history_is_unsaved(&stage->history));
    for (int i = 0; i < 2; i++) stage_travel(stage, -1);
    assert_true(rim(stage).absent);

    /* As many steps as were saved, but other ones. */
    drag_rim(stage, 8);
    drag_rim(stage, 10);
    assert_true(history_is_unsaved(&stage->history));
    stage_reload(stage);
    assert_near(rim(stage).value.numbers[0], 6, 0);
    assert_string_equal(stage_shading(stage)->id, "gooch");
}

static void a_saved_edit_wins_over_the_option_that_it_changed(void **state) {
    viewer_stage *stage = *state;
    param_override option = {"tf2", "rim_exponent", "3"};
    stage->overrides = &(scene_overrides){.params = &option, .param_count = 1};
    stage_reload(stage);
    assert_near(rim(stage).value.numbers[0], 3, 0);
    drag_rim(stage, 6);
    assert_true(stage_save(stage));
    stage_reload(stage);
    assert_near(rim(stage).value.numbers[0], 6, 0);
}

static void nothing_drops_unsaved_edits_unasked(void **state) {
    viewer_stage *stage = *state;
    drag_rim(stage, 6);
    scratch_write_text("edited.json", "{\"lightwarp\": 1, \"shading\": \"cel\"}");
    follow_files(stage);
    assert_int_equal(stage->question, WISH_RELOAD);
    stage_answer(stage, REPLY_CANCEL);
    follow_files(stage);
    assert_int_equal(stage->question, WISH_NONE);

    /* A save that fails does not quit. */
    stage_settle_at(stage, scratch_path("edited.json/not_a_folder.json"));
    stage_request(stage, WISH_QUIT);
    stage_answer(stage, REPLY_SAVE);
    assert_false(stage->quits);
    assert_contains(stage->message, "not saved");

    stage_drop(stage, scratch_path("edited.json"));
    assert_near(rim(stage).value.numbers[0], 6, 0);
    stage_answer(stage, REPLY_DISCARD);
    assert_true(rim(stage).absent);
    assert_string_equal(stage_shading(stage)->id, "cel");
}

static void a_save_spares_a_file_that_has_changed_on_disk(void **state) {
    viewer_stage *stage = *state;
    drag_rim(stage, 6);
    scratch_write_text("edited.json", "{\"lightwarp\": 1, \"shading\": \"cel\"}");
    for (int i = 0; i < 2; i++) {
        assert_true(stage_save(stage));
        assert_string_equal(stage->name, "edited-2.json");
    }
    stage_reload(stage);
    assert_near(rim(stage).value.numbers[0], 6, 0);
    stage_drop(stage, scratch_path("edited.json"));
    assert_string_equal(stage_shading(stage)->id, "cel");

    /* Also while it is half written, and does not load. */
    scratch_write_text("edited.json", "{\"lightwarp\": 1, \"shading\": ");
    follow_files(stage);
    assert_true(stage_save(stage));
    assert_contains(stage->message, "edited-3.json");
}

static void a_model_gets_a_scene_file_that_replaces_no_other(void **state) {
    const scene_fixture *f = *state;
    scratch_write_text("lamp.json", "another file");
    viewer_stage stage = {
        .context = f->context, .overrides = &no_overrides, .frame = {.width = 1, .height = 1}};
    assert_ok(stage_open(&stage, scratch_path("lamp.gltf"), &err));
    for (int i = 0; i < 2; i++) {
        assert_true(stage_save(&stage));
        assert_string_equal(stage.name, "lamp-2.json");
    }
    assert_int_equal(access(scratch_path("lamp-2.json"), R_OK), 0);
    stage_close(&stage);
}

#define STAGE_TEST(test) cmocka_unit_test_setup_teardown(test, open_stage, close_stage)

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(a_drag_is_one_step_and_a_refusal_is_none),
        STAGE_TEST(a_removed_light_comes_back_with_its_history),
        STAGE_TEST(our_own_save_keeps_the_scene_and_its_undo),
        STAGE_TEST(a_saved_edit_wins_over_the_option_that_it_changed),
        STAGE_TEST(nothing_drops_unsaved_edits_unasked),
        STAGE_TEST(a_save_spares_a_file_that_has_changed_on_disk),
        cmocka_unit_test_setup_teardown(a_model_gets_a_scene_file_that_replaces_no_other,
                                        scene_fixture_open, scene_fixture_close),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
