#include "render/draw/post_chain.h"

#include "render/programs/blocks.h"
#include "render/programs/templates.h"

static bool switch_is_on(const tuned_look *effect, param_switch condition) {
    return condition.param < 0 ||
           (effect->numbers[condition.param][0] != 0.0f) != condition.negated;
}

bool effect_pass_runs(const tuned_look *effect, uint32_t pass_index) {
    return switch_is_on(effect, effect->look->passes[pass_index].when);
}

variant effect_pass_variant(const tuned_look *const *effect, uint32_t pass_index,
                            uint32_t samples) {
    return (variant){&effects_template,
                     {FEATURE_IF(MULTISAMPLED_DEPTH, samples > 1)},
                     .effects = effect,
                     .effect_count = 1,
                     .function = (*effect)->look->passes[pass_index].function};
}

static bool takes_hdr(const tuned_look *effect) {
    return effect->look->place == LW_PLACE_HDR && switch_is_on(effect, effect->look->hdr_when);
}

/* Tried alone, so that one broken effect does not take those fused with it along. */
static bool compiles(program_cache *programs, const tuned_look *effect, uint32_t samples) {
    const variant alone = {
        &effects_template, {.samples = 1}, .effects = &effect, .effect_count = 1};
    bool good = programs_try(programs, &alone);
    for (uint32_t i = 0; good && i < effect->look->pass_count; i++) {
        const variant own = effect_pass_variant(&effect, i, samples);
        good = !effect_pass_runs(effect, i) || programs_try(programs, &own);
    }
    return good;
}

static lw_result tune(post_chain *chain, const lw_scene *scene, tuned_look *tuned,
                      lw_look_kind kind, const char *id, lw_error *err) {
    const look *found = NULL;
    if (registry_find(scene->context, kind, id, &found, NULL) != LW_OK) found = NULL;
    TRY(tuned_look_set(tuned, found, scene, NULL, err));
    if (!found) return LW_OK;
    tuned->first_param = chain->param_count;
    chain->param_count += found->info.param_count;
    return LW_OK;
}

lw_result post_chain_update(post_chain *chain, program_cache *programs, const lw_scene *scene,
                            bool with_effects, uint32_t samples, lw_error *err) {
    chain->tuned_count = chain->count = chain->hdr_count = chain->reads = chain->param_count = 0;
    /* With no tone map among the plugins, the picture is clipped. */
    TRY(tune(chain, scene, &chain->tone_map, LW_LOOK_TONE_MAP, scene->tone_map, err));
    for (uint32_t i = 0; with_effects && i < LW_MAX_EFFECTS && scene->effects[i]; i++) {
        tuned_look *effect = &chain->tuned[chain->tuned_count++];
        if (chain->param_count + MAX_PARAMS > MAX_SCREEN_PARAMS) {
            return FAIL(err, LW_ERR_ARGUMENT,
                        "the post effects have too many parameters between them");
        }
        TRY(tune(chain, scene, effect, LW_LOOK_EFFECT, scene->effects[i], err));
        if (!effect->look || !compiles(programs, effect, samples)) continue;
        uint32_t at = chain->count++;
        for (; takes_hdr(effect) && at > chain->hdr_count; at--)
            chain->effects[at] = chain->effects[at - 1];
        chain->effects[at] = effect;
        chain->hdr_count += takes_hdr(effect);
        chain->reads |= effect->look->reads;
    }
    return LW_OK;
}

void post_chain_free(post_chain *chain) {
    tuned_look_free(&chain->tone_map);
    for (uint32_t i = 0; i < LW_MAX_EFFECTS; i++) tuned_look_free(&chain->tuned[i]);
}
