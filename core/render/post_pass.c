#include "render/post_pass.h"

#include "render/handover.h"
#include "render/scene_pass.h"

/* The picture on its way down the chain. */
typedef struct journey {
    const frame_state *frame;
    const target *picture;
    bool displayed; /* it is past the tone map */
    uint32_t targets_used;
} journey;

static lw_result bind_scratch(journey *way, uint32_t width, uint32_t height, const target **out,
                              lw_error *err) {
    lw_renderer *renderer = way->frame->renderer;
    target *canvas = &renderer->post_targets.items[way->targets_used++];
    *out = canvas;
    return target_bind(&renderer->brush.dev, canvas,
                       (target_shape){width, height, 1, GL_RGBA16F, false}, err);
}

static bool hands_over_color(const frame_state *f) {
    return !f->luminance && (f->desc->test_depth || f->desc->no_background);
}

static uint32_t scaled(uint32_t pixels, float scale) {
    return (uint32_t)fmaxf(ceilf((float)pixels * scale), 1.0f);
}

/* Runs an effect's own passes, and leaves the last as lw_source. */
static lw_result run_own_passes(journey *way, const tuned_look *const *effect, lw_error *err) {
    const frame_state *f = way->frame;
    painter *brush = f->brush;
    const look *owner = (*effect)->look;
    sampled results[MAX_EFFECT_PASSES + 1] = {target_sampled(&brush->dev, way->picture)};
    brush->slots[SLOT_INPUT] = brush->slots[SLOT_SOURCE] = results[0];
    for (uint32_t i = 0; i < owner->pass_count; i++) {
        const effect_pass *own = &owner->passes[i];
        if (effect_pass_runs(*effect, i)) {
            const target *canvas = NULL;
            TRY(bind_scratch(way, scaled(f->desc->width, own->scale),
                             scaled(f->desc->height, own->scale), &canvas, err));
            painter_set_pass(
                brush, &(pass_block){.pixel_to_tile = {{(float)canvas->shape.width,
                                                        (float)canvas->shape.height, (float)i}}});
            brush->slots[SLOT_SECOND] = results[own->second];
            const variant wanted = effect_pass_variant(effect, i, f->samples);
            TRY(painter_fill_with(brush, &wanted, err));
            brush->slots[SLOT_SOURCE] = target_sampled(&brush->dev, canvas);
        }
        results[i + 1] = brush->slots[SLOT_SOURCE];
    }
    brush->slots[SLOT_SECOND] = results[0];
    return LW_OK;
}

/* One pass over the whole picture, with effects `first` up to `end` in it. */
static lw_result run_fused(journey *way, uint32_t first, uint32_t end, lw_error *err) {
    const frame_state *f = way->frame;
    const post_chain *chain = &f->renderer->post;
    const bool is_last = end == chain->count && !hands_over_color(f);
    const bool displays = !way->displayed && !f->luminance && end >= chain->hdr_count;
    const bool resolves = way->picture == &f->renderer->scene_target;
    const uint32_t hdr_end = end < chain->hdr_count ? end : chain->hdr_count;
    variant wanted = {
        .key = {.kind = PROGRAM_OUTPUT, .samples = (uint8_t)way->picture->shape.samples},
        .effects = &chain->effects[first],
        .effect_count = end - first,
        .hdr_effect_count = hdr_end > first ? hdr_end - first : 0};
    wanted.key.features =
        FEATURE_IF(SINGLE_PASS, way->displayed) | FEATURE_IF(LUMINANCE, f->luminance) |
        (displays ? tone_features(f) : FEATURE(STAYS_HDR)) | (is_last ? dither_features(f) : 0) |
        FEATURE_IF(NO_BACKGROUND, resolves && f->desc->no_background && !f->luminance) |
        FEATURE_IF(MULTISAMPLED_DEPTH, end > first && f->samples > 1);
    f->brush->slots[SLOT_SCENE] = target_sampled(&f->brush->dev, way->picture);
    TRY(is_last ? handover_bind(&f->brush->dev, f->desc, err)
                : bind_scratch(way, f->desc->width, f->desc->height, &way->picture, err));
    painter_set_pass(f->brush, &(pass_block){.pixel_to_tile = f->block.picture});
    way->displayed |= displays;
    f->renderer->stats.screen_passes++;
    return painter_fill_with(f->brush, &wanted, err);
}

/* Such an effect cannot share a pass with what comes before it. */
static bool needs_whole_input(const tuned_look *effect) {
    return effect->look->pass_count || (effect->look->reads & LW_READS_NEIGHBORS);
}

static lw_result run_chain(const frame_state *f, lw_error *err) {
    const post_chain *chain = &f->renderer->post;
    size_t most_targets = chain->count + 1;
    for (uint32_t i = 0; i < chain->count; i++) most_targets += chain->effects[i]->look->pass_count;
    if (!ARRAY_RESERVE(&f->renderer->post_targets, most_targets)) return FAIL_MEMORY(err);

    journey way = {f, &f->renderer->scene_target, f->single_pass};
    f->brush->slots[SLOT_DEPTHS] = target_depths(&f->brush->dev, way.picture);
    uint32_t first = 0;
    for (uint32_t i = 0; i < chain->count; i++) {
        if (!needs_whole_input(chain->effects[i])) continue;
        const bool ready = i == first && way.picture->shape.samples == 1 &&
                           !(f->desc->no_background && way.picture == &f->renderer->scene_target) &&
                           way.displayed == (i >= chain->hdr_count);
        if (!ready) TRY(run_fused(&way, first, i, err));
        first = i;
        TRY(run_own_passes(&way, &chain->effects[i], err));
    }
    TRY(run_fused(&way, first, chain->count, err));
    return hands_over_color(f) ? handover_draw(f, way.picture, err) : LW_OK;
}

static lw_result draw_color(const frame_state *f, lw_error *err) {
    const lw_frame_desc *desc = f->desc;
    const GladGLContext *gl = &f->brush->dev.gl;
    if (!f->single_pass || f->samples > 1 || f->renderer->post.count) return run_chain(f, err);
    if (hands_over_color(f)) return handover_draw(f, &f->renderer->scene_target, err);

    TRY(handover_bind(&f->brush->dev, f->desc, err));
    GLint multisampled = 0;
    gl->GetIntegerv(GL_SAMPLE_BUFFERS, &multisampled);
    if (multisampled) return run_chain(f, err);
    const GLint width = (GLint)desc->width;
    const GLint height = (GLint)desc->height;
    gl->BlitFramebuffer(0, 0, width, height, desc->x, desc->y, desc->x + width, desc->y + height,
                        GL_COLOR_BUFFER_BIT, GL_NEAREST);
    return LW_OK;
}

lw_result post_pass_draw(const frame_state *f, lw_error *err) {
    f->brush->dev.gl.Disable(GL_DEPTH_TEST);
    TRY(draw_color(f, err));
    return f->desc->write_depth && !hands_over_color(f) ? handover_draw(f, NULL, err) : LW_OK;
}
