/* Plugin manifests, which come only from the disk. */
#include "base/text.h"
#include "fuzz/harness.h"

static void use_look(lw_scene *scene, const lw_look *offered) {
    for (uint32_t i = 0; i < offered->term_count; i++) CHECK(strlen(offered->terms[i]) > 0);
    for (uint32_t i = 0; i < offered->param_count; i++) {
        const char *name = offered->params[i]->name;
        lw_value value;
        CHECK(lw_param_get(scene, (lw_material){0}, offered->id, name, &value, NULL, NULL) ==
              LW_OK);
        CHECK(all_finite(value.numbers, value.count));
    }
}

static void use_looks(const harness *rig) {
    lw_scene *scene = empty_scene(rig);
    for (lw_look_kind kind = LW_LOOK_SHADING; kind <= LW_LOOK_EFFECT; kind++) {
        const lw_look *offered = NULL;
        for (uint32_t i = 0; (offered = lw_look_at(rig->context, kind, i)); i++) {
            if (text_equal(offered->plugin_path, rig->scratch)) use_look(scene, offered);
        }
    }
    lw_scene_destroy(scene);
}

bool run_manifest(harness *rig) {
    char path[SCRATCH_PATH_SIZE];
    put_on_disk(rig, "look.glsl", "\n", 1, path);
    put_on_disk(rig, rig->target->path, rig->input, rig->input_size, path);
    if (lw_plugin_load(rig->context, rig->scratch, &rig->error) != LW_OK) {
        CHECK(strstr(rig->error.message, rig->scratch) != NULL);
        return false;
    }
    use_looks(rig);
    CHECK(lw_plugin_unload(rig->context, rig->scratch, NULL) == LW_OK);
    return true;
}
