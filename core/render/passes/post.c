/* Resolves the scene's picture, and takes it through the effects and the tone map to the output. */
#include <stdlib.h>

#include "render/passes/layers.h"
#include "render/programs/templates.h"

typedef ARRAY(gpu_target) scratch_targets; /* all of its capacity */

/* How far the picture has come. */
typedef struct post_progress {
    pass_run *pass;
    const gpu_target *picture;
    bool displayed; /* it is past the tone map */
    uint32_t targets_used;
} post_progress;

static gpu_sampled color_of(const pass_run *pass, const gpu_target *target) {
    return gpu_sample_clamped(pass->frame->gpu, &target->color, GPU_LINEAR);
}

static lw_result draw_into_scratch(post_progress *progress, float scale, const gpu_target **out,
                                   lw_error *err) {
    const frame_state *frame = progress->pass->frame;
    const scratch_targets *scratch = progress->pass->state;
    gpu_target *target = &scratch->items[progress->targets_used++];
    const gpu_target_desc desc = {(uint32_t)fmaxf(ceilf(frame->block.picture.x * scale), 1.0f),
                                  (uint32_t)fmaxf(ceilf(frame->block.picture.y * scale), 1.0f),
                                  GPU_RGBA16F};
    TRY(gpu_target_fit(frame->gpu, target, "a post effect's picture", desc, err));
    pass_draw_into(progress->pass, target);
    *out = target;
    return LW_OK;
}

/* Runs an effect's own passes, and leaves the last as lw_source. */
static lw_result run_own_passes(post_progress *progress, const tuned_look *const *effect,
                                lw_error *err) {
    pass_run *pass = progress->pass;
    draw_setup *draw = &pass->draw;
    const look *owner = (*effect)->look;
    gpu_sampled results[MAX_EFFECT_PASSES + 1] = {color_of(pass, progress->picture)};
    draw_offer(draw, RESOURCE_EFFECT_INPUT, results[0]);
    draw_offer(draw, RESOURCE_EFFECT_SOURCE, results[0]);
    for (uint32_t i = 0; i < owner->pass_count; i++) {
        results[i + 1] = results[i];
        if (!effect_pass_runs(*effect, i)) continue;
        const gpu_target *target = NULL;
        TRY(draw_into_scratch(progress, owner->passes[i].scale, &target, err));
        draw->block.values.z = (float)i;
        draw->base = effect_pass_variant(effect, i, pass->frame->samples);
        draw_offer(draw, RESOURCE_EFFECT_SECOND, results[owner->passes[i].second]);
        TRY(draw_screen(draw, err));
        results[i + 1] = color_of(pass, target);
        draw_offer(draw, RESOURCE_EFFECT_SOURCE, results[i + 1]);
    }
    draw_offer(draw, RESOURCE_EFFECT_SECOND, results[0]);
    return LW_OK;
}

/* One pass over the whole picture, with effects `first` up to `end` in it. */
static lw_result run_fused(post_progress *progress, uint32_t first, uint32_t end, lw_error *err) {
    frame_state *frame = progress->pass->frame;
    draw_setup *draw = &progress->pass->draw;
    const post_chain *chain = frame->post;
    const bool is_last = end == chain->count && !hands_over_color(frame);
    const bool displays = !progress->displayed && !frame->luminance && end >= chain->hdr_count;
    const bool resolves = progress->picture == frame->scene_target;
    const uint32_t hdr_end = end < chain->hdr_count ? end : chain->hdr_count;
    draw->base = (variant){&effects_template,
                           {.samples = (uint8_t)progress->picture->desc.samples},
                           .effects = &chain->effects[first],
                           .effect_count = end - first,
                           .hdr_effect_count = hdr_end > first ? hdr_end - first : 0};
    draw->base.key.features =
        FEATURE_IF(SINGLE_PASS, progress->displayed) | FEATURE_IF(LUMINANCE, frame->luminance) |
        FEATURE_IF(STAYS_HDR, !displays) | (is_last ? dither_features(frame) : 0) |
        FEATURE_IF(NO_BACKGROUND, resolves && frame->desc->no_background && !frame->luminance) |
        FEATURE_IF(MULTISAMPLED_DEPTH, end > first && frame->samples > 1);
    if (displays) add_tone_map(frame, &draw->base);
    draw_offer(draw, RESOURCE_SCENE_COLOR, color_of(progress->pass, progress->picture));
    if (is_last)
        gpu_output_bind(frame->gpu, &frame->output);
    else
        TRY(draw_into_scratch(progress, 1.0f, &progress->picture, err));
    draw->block.values = frame->block.picture;
    progress->displayed |= displays;
    frame->stats.screen_passes++;
    return draw_screen(draw, err);
}

/* Such an effect cannot share a pass with what comes before it. */
static bool needs_whole_input(const tuned_look *effect) {
    return effect->look->pass_count || (effect->look->reads & LW_READS_NEIGHBORS);
}

static lw_result run_chain(post_progress *progress, lw_error *err) {
    const frame_state *frame = progress->pass->frame;
    const post_chain *chain = frame->post;
    size_t most_targets = chain->count + 1;
    for (uint32_t i = 0; i < chain->count; i++) most_targets += chain->effects[i]->look->pass_count;
    scratch_targets *scratch = progress->pass->state;
    if (!ARRAY_RESERVE(scratch, most_targets)) return FAIL_MEMORY(err);
    /* An effect that reads these without saying so finds them black. */
    progress->pass->draw.offered |= effects_template.reads;

    uint32_t first = 0;
    for (uint32_t i = 0; i < chain->count; i++) {
        if (!needs_whole_input(chain->effects[i])) continue;
        const bool ready =
            i == first && progress->picture->desc.samples == 1 &&
            !(frame->desc->no_background && progress->picture == frame->scene_target) &&
            progress->displayed == (i >= chain->hdr_count);
        if (!ready) TRY(run_fused(progress, first, i, err));
        first = i;
        TRY(run_own_passes(progress, &chain->effects[i], err));
    }
    return run_fused(progress, first, chain->count, err);
}

static lw_result run(pass_run *pass, lw_error *err) {
    const frame_state *frame = pass->frame;
    post_progress progress = {pass, frame->scene_target, frame->single_pass};
    const bool finished = frame->single_pass && frame->samples == 1 && !frame->post->count;
    if (hands_over_color(frame)) {
        if (!finished) TRY(run_chain(&progress, err));
        draw_offer(&pass->draw, RESOURCE_PICTURE, color_of(pass, progress.picture));
        return LW_OK;
    }
    if (!finished || frame->output.samples) return run_chain(&progress, err);
    gpu_output_copy(frame->gpu, &frame->output, frame->scene_target);
    return LW_OK;
}

static void release(void *state, gpu_device *gpu) {
    scratch_targets *scratch = state;
    for (uint32_t i = 0; i < scratch->capacity; i++) gpu_target_free(gpu, &scratch->items[i]);
    free(scratch->items);
}

const render_pass post_pass = {
    .name = "post",
    .reads = SCENE_TARGET | RESOURCE(EXPOSURE) | RESOURCE(EFFECT_VALUES),
    .writes = RESOURCE(PICTURE),
    .view = VIEW_SCREEN,
    .run = run,
    .state_size = sizeof(scratch_targets),
    .release = release,
};
