/* The demo scene's geometry and animation, made with no plugin present. */
#include "demo/demo.h"
#include "scene/scene.h"
#include "support/test.h"

static int create_scene(void **state) {
    lw_scene *scene = NULL;
    assert_ok(lw_scene_load_with_base(test_context(NULL, NULL), NULL, &demo_base, &scene, &err));
    *state = scene;
    return 0;
}

static int destroy_scene(void **state) {
    lw_scene *scene = *state;
    lw_context *context = scene->context;
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    return 0;
}

/* By the divergence theorem, closed shapes that face outward enclose a positive volume. The
 * ground lies in the origin's plane, and adds none. */
static void faces_point_outward_and_agree_with_their_normals(void **state) {
    const pool *meshes = &((const lw_scene *)*state)->meshes;
    assert_true(pool_next(meshes, 0) != 0);
    for (uint64_t id = pool_next(meshes, 0); id; id = pool_next(meshes, id)) {
        const mesh *shape = pool_find(meshes, id);
        double volume = 0;
        double area = 0;
        double backward_area = 0;
        for (size_t i = 0; i < shape->index_count; i += 3) {
            vec3s p[3];
            vec3s normal = {0};
            for (size_t k = 0; k < 3; k++) {
                const size_t offset = (size_t)3 * shape->indices[i + k];
                p[k] = v3_load(shape->positions + offset);
                normal = glms_vec3_add(normal, v3_load(shape->normals + offset));
            }
            const vec3s face =
                glms_vec3_cross(glms_vec3_sub(p[1], p[0]), glms_vec3_sub(p[2], p[0]));
            volume += glms_vec3_dot(face, p[0]);
            area += glms_vec3_norm(face);
            if (glms_vec3_dot(face, normal) < 0) backward_area += glms_vec3_norm(face);
        }
        if (volume < 0 || backward_area > 0.01 * area) {
            fail_msg("%s: volume %g, %g of its area backward", shape->item.name, volume / 6,
                     backward_area / area);
        }
    }
}

static void idle_loops_from_the_rest_pose(void **state) {
    const pool *models = &((const lw_scene *)*state)->models;
    const model *foreman = pool_find(models, pool_next(models, 0));
    assert_non_null(foreman);
    assert_int_equal(foreman->animation_count, 1);
    const animation *idle = foreman->animations;
    assert_string_equal(idle->name, "Idle");
    assert_true(idle->channel_count > 0);
    for (const animation_channel *it = idle->channels; it < idle->channels + idle->channel_count;
         it++) {
        const model_node *joint = &foreman->nodes[it->node];
        const float *rest[] = {joint->translation.raw, joint->rotation.raw, joint->scale.raw};
        const size_t width = it->path == LW_PATH_ROTATION ? 4 : 3;
        for (size_t i = 0; i < width; i++) {
            assert_near(it->values[i], rest[it->path][i], 1e-6);
            assert_near(it->values[(it->key_count - 1) * width + i], rest[it->path][i], 1e-6);
        }
    }
}

static void it_has_bloom_and_a_grade_where_there_are_plugins(void **state) {
    assert_null(lw_scene_effect_at(*state, 0));
    lw_scene *graded = NULL;
    assert_ok(lw_scene_load_with_base(test_context(LW_TEST_PLUGIN_DIR, NULL), NULL, &demo_base,
                                      &graded, &err));
    assert_string_equal(lw_scene_effect_at(graded, 0), "bloom");
    assert_string_equal(lw_scene_effect_at(graded, 1), "color_correction");
    lw_value table;
    assert_ok(
        lw_param_get(graded, (lw_material){0}, "color_correction", "lut", &table, NULL, &err));
    assert_true(table.texture.id != 0);
    destroy_scene(&(void *){graded});
}

static void changes_to_it_are_saved_and_its_bake_still_fits(void **state) {
    (void)state;
    captured_log messages = {0};
    lw_context *context = test_context(LW_TEST_PLUGIN_DIR, &messages);
    lw_scene *scenes[2];
    assert_ok(lw_scene_load_with_base(context, NULL, &demo_base, &scenes[0], &err));
    lw_object foreman = {0};
    for (lw_object id = {0}; (id = lw_object_next(scenes[0], id)).id;) foreman = id;
    assert_ok(lw_scene_set_time(scenes[0], 1, &err));
    assert_ok(lw_object_set_speed(scenes[0], foreman, 0.5f, &err));
    assert_ok(lw_scene_set_shading(scenes[0], "cel", &err));
    assert_ok(lw_scene_save(scenes[0], scratch_path("demo.json"), &err));
    assert_ok(
        lw_scene_load_with_base(context, scratch_path("demo.json"), &demo_base, &scenes[1], &err));
    assert_string_equal(messages.lines, "");
    assert_string_equal(lw_scene_look(scenes[1], LW_LOOK_SHADING)->id, "cel");
    for (lw_object id = {0}; (id = lw_object_next(scenes[1], id)).id;) foreman = id;
    lw_playback playing = {.struct_size = sizeof playing};
    assert_ok(lw_scene_set_time(scenes[1], 1, &err));
    assert_ok(lw_object_get_playback(scenes[1], foreman, &playing, &err));
    assert_near(playing.speed, 0.5, 0);
    assert_near(playing.position, 1, 1e-9);
    uint64_t inputs[2][BAKE_INPUT_COUNT];
    for (int i = 0; i < 2; i++) {
        scene_bake_inputs(scenes[i], inputs[i]);
        lw_scene_destroy(scenes[i]);
    }
    assert_memory_equal(inputs[0], inputs[1], sizeof inputs[0]);
    lw_context_destroy(context);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test(faces_point_outward_and_agree_with_their_normals),
        cmocka_unit_test(changes_to_it_are_saved_and_its_bake_still_fits),
        cmocka_unit_test(idle_loops_from_the_rest_pose),
        cmocka_unit_test(it_has_bloom_and_a_grade_where_there_are_plugins),
    };
    return cmocka_run_group_tests(tests, create_scene, destroy_scene);
}
