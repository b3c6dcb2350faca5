/* Choosing a scene's post effects. */
#include "registry/plugins_private.h"
#include "scene/edit.h"

static lw_result check_chain(const lw_scene *scene, const char *const *ids, uint32_t count,
                             lw_error *err) {
    TRY(check_enum(count, LW_MAX_EFFECTS, "the count of effects", err));
    for (uint32_t i = 0; i < count; i++) {
        if (!ids[i]) return FAIL(err, LW_ERR_ARGUMENT, "ids[%u] is NULL", i);
        const look *found = NULL;
        TRY(registry_find(scene->context, LW_LOOK_EFFECT, ids[i], &found, err));
        for (uint32_t k = 0; k < i; k++) {
            if (text_equal(ids[k], ids[i]))
                return FAIL(err, LW_ERR_ARGUMENT, "effect \"%s\" is in the chain twice", ids[i]);
        }
    }
    return LW_OK;
}

lw_result lw_scene_set_effects(lw_scene *scene, const char *const *ids, uint32_t count,
                               lw_error *err) {
    REQUIRE(scene, err);
    if (count) REQUIRE(ids, err);
    TRY(check_chain(scene, ids, count, err));
    return scene_store_effects(scene, ids, count, err);
}

const char *lw_scene_effect_at(const lw_scene *scene, uint32_t index) {
    return scene && index < LW_MAX_EFFECTS ? scene->effects[index] : NULL;
}
