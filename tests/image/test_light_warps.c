/* The Knight under real light warps, each named by a VMT. */
#include <stdio.h>
#include <unistd.h>

#include "image/stage.h"

static void wear(stage *s, const char *warp) {
    char source[256];
    snprintf(source, sizeof source,
             "VertexLitGeneric {$halflambert 1 $lightwarptexture shared/lightwarp_%s}", warp);
    const char *path = scratch_write_text("knight.vmt", source);
    for (lw_material id = {0}; (id = lw_material_next(s->scene, id)).id;) {
        assert_ok(lw_material_load(s->scene, id, path, &err));
    }
}

static void each_warp_gives_another_picture(void **state) {
    static const char *const warps[] = {"anime", "anime_skin", "anime_skin_darker",
                                        "skin",  "toon",       "toon_blue"};
    stage *s = *state;
    assert_int_equal(symlink(shared_data_or_skip("source/materials"), scratch_path("materials")),
                     0);
    lw_object_desc knight = {.struct_size = sizeof knight};
    lw_object placed;
    assert_ok(lw_model_load(s->scene, shared_data_or_skip("gltf/KayKitKnight/Knight.glb"),
                            &knight.model, &err));
    assert_ok(lw_object_create(s->scene, &knight, &placed, &err));
    assert_ok(lw_scene_set_shading(s->scene, "tf2", &err));
    assert_ok(lw_scene_set_camera(s->scene, NULL, &err));
    add_light(s, sun_light((vec){-1, -0.5, -0.3}, 100));
    set_size(s, 48);
    lw_image pictures[LW_COUNT(warps)];
    for (size_t i = 0; i < LW_COUNT(warps); i++) {
        wear(s, warps[i]);
        pictures[i] = capture_luminance(s);
        for (size_t k = 0; k < i; k++) {
            if (!(largest_difference(pictures[i], pictures[k]) > 0.1))
                fail_msg("%s looks like %s", warps[i], warps[k]);
        }
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {STAGE_TEST(each_warp_gives_another_picture)};
    return RUN_STAGE_TESTS(tests);
}
