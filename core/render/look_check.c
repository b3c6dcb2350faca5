/* Compiles a look before anything depends on it. */
#include <lightwarp/reload.h>

#include "base/guard.h"
#include "render/frame.h"
#include "render/programs/templates.h"

static const uint64_t MESH_FEATURES = FEATURE(HAS_UV0) | FEATURE(HAS_UV1) | FEATURE(HAS_COLORS) |
                                      FEATURE(FIGURE) | FEATURE(HAS_INDIRECT) |
                                      FEATURE(LOCAL_LIGHTS) | FEATURE(ALPHA_MASK);

/* Between them, these set each macro that a plugin may test to both values. */
static lw_result check_shading(const program_cache *programs, const tuned_look *tuned,
                               lw_error *err) {
    const look *shading = tuned->look;
    const uint64_t stages = FEATURE_IF(VERTEX_STAGE, shading->vertex.text);
    const uint64_t hull =
        FEATURE_IF(HULL, shading->hull_param >= 0) | FEATURE_IF(HULL_STAGE, shading->hull.text);
    const uint64_t sets[] = {0, MESH_FEATURES | FEATURE(WORLD) | FEATURE(SPHERES),
                             MESH_FEATURES | FEATURE(MOVING) | FEATURE(OBJECT_LIGHTING) | hull};
    for (uint32_t i = 0; i < LW_COUNT(sets); i++) {
        TRY(programs_check(
            programs, &(variant){&forward_template, {sets[i] | stages, .suns = 1}, tuned}, err));
    }
    return LW_OK;
}

typedef struct look_trial {
    const program_cache *programs;
    tuned_look tuned;
} look_trial;

static lw_result check_tuned(void *user, lw_error *err) {
    const program_cache *programs = ((const look_trial *)user)->programs;
    const tuned_look *tuned = &((const look_trial *)user)->tuned;
    variant wanted = {&effects_template, {.samples = 1}};
    if (tuned->look->info.kind == LW_LOOK_SHADING) return check_shading(programs, tuned, err);
    if (tuned->look->info.kind == LW_LOOK_TONE_MAP) {
        wanted.key.features = FEATURE(TONE_MAP);
        wanted.tone_map = tuned;
        return programs_check(programs, &wanted, err);
    }
    wanted.effects = &tuned;
    wanted.effect_count = 1;
    TRY(programs_check(programs, &wanted, err));
    for (uint32_t i = 0; i < tuned->look->pass_count; i++) {
        wanted = effect_pass_variant(&tuned, i, 1);
        TRY(programs_check(programs, &wanted, err));
    }
    return LW_OK;
}

static lw_result check_look(void *user, const look *offered, lw_error *err) {
    const lw_renderer *renderer = user;
    look_trial trial = {&renderer->cache.programs};
    lw_result result = tuned_look_set(&trial.tuned, offered, NULL, NULL, err);
    if (result == LW_OK) result = call_guarded(check_tuned, &trial, LW_ERR_GL, err);
    tuned_look_free(&trial.tuned);
    return result;
}

lw_result lw_renderer_check_look(lw_renderer *renderer, const char *id, lw_error *err) {
    REQUIRE(renderer, err);
    REQUIRE(id, err);
    const look *found = NULL;
    TRY(registry_find_any(renderer->context, id, &found, err));
    return check_look(renderer, found, err);
}

lw_result lw_plugins_reload(lw_context *context, lw_renderer *renderer, uint32_t *reloaded,
                            lw_error *err) {
    uint32_t unasked = 0;
    if (!reloaded) reloaded = &unasked;
    *reloaded = 0;
    REQUIRE(context, err);
    if (renderer && renderer->context != context) {
        return FAIL(err, LW_ERR_ARGUMENT, "the renderer belongs to another context");
    }
    return registry_reload(context, renderer ? check_look : NULL, renderer, reloaded, err);
}
