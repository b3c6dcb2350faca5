/* The viewer's undo, saving and questions, without its window. */
#include <unistd.h>

#include "support/scene_fixture.h"
#include "viewer/stage/stage.h"

static const scene_overrides no_overrides = {0};

static int open_stage(void **state) {
    static stage shown;
    shown = (stage){.context = test_context(LW_TEST_PLUGIN_DIR, NULL),
                    .overrides = &no_overrides,
                    .frame = {.width = 64, .height = 64}};
    assert_ok(stage_open(&shown, scratch_write_text("edited.json", "{\"lightwarp\": 1}"), &err));
    *state = &shown;
    return 0;
}

static int close_stage(void **state) {
    stage *shown = *state;
    stage_close(shown);
    lw_context_destroy(shown->context);
    return 0;
}

static setting rim(const stage *shown) {
    return setting_read_param(shown->scene, (lw_material){0}, "tf2", "rim_exponent");
}

static void drag_rim(stage *shown, float to) {
    setting change = rim(shown);
    change.absent = false;
    for (int part = 1; part <= 2; part++) {
        change.value.numbers[0] = to * (float)part / 2;
        assert_true(stage_edit(shown, &change));
    }
    history_seal(&shown->edits);
}

/* A file counts once it has been seen twice. */
static void follow_files(stage *shown) {
    for (int i = 0; i < 2; i++) stage_follow_files(shown, NULL);
}

static void a_drag_is_one_step_and_a_refusal_is_none(void **state) {
    stage *shown = *state;
    drag_rim(shown, 6);
    drag_rim(shown, 8);
    setting bad = rim(shown);
    bad.value.numbers[0] = -1;
    assert_false(stage_edit(shown, &bad));
    assert_contains(shown->message, "rim_exponent");

    stage_travel(shown, -1);
    assert_near(rim(shown).value.numbers[0], 6, 0);
    for (int i = 0; i < 2; i++) stage_travel(shown, -1);
    assert_true(rim(shown).absent);
    assert_false(history_is_unsaved(&shown->edits));
    stage_travel(shown, 1);
    drag_rim(shown, 10);
    stage_travel(shown, 1);
    assert_near(rim(shown).value.numbers[0], 10, 0);
}

static setting first_light(const stage *shown) {
    return setting_read(shown->scene, SETTING_LIGHT, lw_light_next(shown->scene, (lw_light){0}).id);
}

static void a_removed_light_comes_back_with_its_history(void **state) {
    stage *shown = *state;
    setting lamp = {
        .kind = SETTING_LIGHT, .text = "Lamp", .light = lw_light_defaults(LW_LIGHT_SPOT)};
    for (int step = 1; step <= 3; step++) {
        lamp.light.intensity = 100 * (float)step;
        lamp.absent = step == 3;
        assert_true(stage_edit(shown, &lamp));
        history_seal(&shown->edits);
    }
    static const int directions[] = {-1, -1, -1, 1, 1, 1};
    static const float lumens[] = {200, 100, 0, 100, 200, 0};
    for (uint32_t i = 0; i < LW_COUNT(lumens); i++) {
        stage_travel(shown, directions[i]);
        assert_string_equal(shown->message, "");
        assert_near(first_light(shown).light.intensity, lumens[i], 0);
        assert_string_equal(first_light(shown).text, lumens[i] > 0 ? "Lamp" : "");
    }
}

static void our_own_save_keeps_the_scene_and_its_undo(void **state) {
    stage *shown = *state;
    drag_rim(shown, 6);
    stage_show_shading(shown, "gooch");
    assert_true(stage_save(shown));
    follow_files(shown);
    assert_int_equal(shown->question, WISH_NONE);
    assert_false(history_is_unsaved(&shown->edits));
    for (int i = 0; i < 2; i++) stage_travel(shown, -1);
    assert_true(rim(shown).absent);

    /* As many steps as were saved, but other ones. */
    drag_rim(shown, 8);
    drag_rim(shown, 10);
    assert_true(history_is_unsaved(&shown->edits));
    stage_reload(shown);
    assert_near(rim(shown).value.numbers[0], 6, 0);
    assert_string_equal(stage_model(shown)->id, "gooch");
}

static void a_saved_edit_wins_over_the_option_that_it_changed(void **state) {
    stage *shown = *state;
    param_override option = {"tf2", "rim_exponent", "3"};
    shown->overrides = &(scene_overrides){.params = &option, .param_count = 1};
    stage_reload(shown);
    assert_near(rim(shown).value.numbers[0], 3, 0);
    drag_rim(shown, 6);
    assert_true(stage_save(shown));
    stage_reload(shown);
    assert_near(rim(shown).value.numbers[0], 6, 0);
}

static void nothing_drops_unsaved_edits_unasked(void **state) {
    stage *shown = *state;
    drag_rim(shown, 6);
    scratch_write_text("edited.json", "{\"lightwarp\": 1, \"shading\": \"cel\"}");
    follow_files(shown);
    assert_int_equal(shown->question, WISH_RELOAD);
    stage_answer(shown, REPLY_CANCEL);
    follow_files(shown);
    assert_int_equal(shown->question, WISH_NONE);

    /* A save that fails does not quit. */
    stage_settle_at(shown, scratch_path("edited.json/not_a_folder.json"));
    stage_request(shown, WISH_QUIT);
    stage_answer(shown, REPLY_SAVE);
    assert_false(shown->quits);
    assert_contains(shown->message, "not saved");

    stage_drop(shown, scratch_path("edited.json"));
    assert_near(rim(shown).value.numbers[0], 6, 0);
    stage_answer(shown, REPLY_DISCARD);
    assert_true(rim(shown).absent);
    assert_string_equal(stage_model(shown)->id, "cel");
}

static void a_save_spares_a_file_that_has_changed_on_disk(void **state) {
    stage *shown = *state;
    drag_rim(shown, 6);
    scratch_write_text("edited.json", "{\"lightwarp\": 1, \"shading\": \"cel\"}");
    for (int i = 0; i < 2; i++) {
        assert_true(stage_save(shown));
        assert_string_equal(shown->name, "edited-2.json");
    }
    stage_reload(shown);
    assert_near(rim(shown).value.numbers[0], 6, 0);
    stage_drop(shown, scratch_path("edited.json"));
    assert_string_equal(stage_model(shown)->id, "cel");

    /* Also while it is half written, and does not load. */
    scratch_write_text("edited.json", "{\"lightwarp\": 1, \"shading\": ");
    follow_files(shown);
    assert_true(stage_save(shown));
    assert_contains(shown->message, "edited-3.json");
}

static void a_model_gets_a_scene_file_that_replaces_no_other(void **state) {
    const scene_fixture *f = *state;
    scratch_write_text("lamp.json", "another file");
    stage shown = {
        .context = f->context, .overrides = &no_overrides, .frame = {.width = 1, .height = 1}};
    assert_ok(stage_open(&shown, scratch_path("lamp.gltf"), &err));
    for (int i = 0; i < 2; i++) {
        assert_true(stage_save(&shown));
        assert_string_equal(shown.name, "lamp-2.json");
    }
    assert_int_equal(access(scratch_path("lamp-2.json"), R_OK), 0);
    stage_close(&shown);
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
