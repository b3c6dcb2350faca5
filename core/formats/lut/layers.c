/* Layered colour operators, baked into a cube. */
#include <stdlib.h>

#include "base/desc.h"
#include "base/srgb.h"
#include "formats/lut/lut.h"

static lw_result check_curve(const lw_lut_curve *curve, const char *name, lw_error *err) {
    if (curve->count == 0) return LW_OK;
    if (curve->count < 2 || !curve->points) {
        return FAIL(err, LW_ERR_ARGUMENT, "the %s curve needs at least 2 points", name);
    }
    TRY(check_range(curve->points, 2 * (size_t)curve->count, 0, 1, name, err));
    for (size_t i = 1; i < curve->count; i++) {
        if (curve->points[2 * i] > curve->points[2 * i - 2]) continue;
        return FAIL(err, LW_ERR_ARGUMENT, "the %s curve's inputs must rise, but %g follows %g",
                    name, (double)curve->points[2 * i], (double)curve->points[2 * i - 2]);
    }
    return LW_OK;
}

static lw_result check_curves(const lw_lut_layer *layer, lw_error *err) {
    static const char *const names[] = {"red", "green", "blue", "rgb"};
    for (uint32_t i = 0; i < LW_COUNT(names); i++) {
        TRY(check_curve(&layer->curves[i], names[i], err));
    }
    return LW_OK;
}

static lw_result check_levels(const lw_lut_layer *layer, lw_error *err) {
    TRY(check_range(layer->input_black, 3, 0, 1, "input_black", err));
    TRY(check_range(layer->input_white, 3, 0, 1, "input_white", err));
    TRY(check_range(layer->gamma, 3, 0.01f, 100, "gamma", err));
    TRY(check_range(layer->output_black, 3, 0, 1, "output_black", err));
    TRY(check_range(layer->output_white, 3, 0, 1, "output_white", err));
    for (uint32_t c = 0; c < 3; c++) {
        if (layer->input_white[c] > layer->input_black[c]) continue;
        return FAIL(err, LW_ERR_ARGUMENT, "input_white must be above input_black");
    }
    return LW_OK;
}

static lw_result check_balance(const lw_lut_layer *layer, lw_error *err) {
    TRY(check_range(layer->shadows, 3, -1, 1, "shadows", err));
    TRY(check_range(layer->midtones, 3, -1, 1, "midtones", err));
    return check_range(layer->highlights, 3, -1, 1, "highlights", err);
}

lw_result lut_check_layer(const lw_lut_layer *layer, lw_error *err) {
    TRY(check_enum(layer->type, LW_LUT_TABLE, "type", err));
    TRY(check_range(&layer->opacity, 1, 0, 1, "opacity", err));
    switch (layer->type) {
    case LW_LUT_CURVES: return check_curves(layer, err);
    case LW_LUT_LEVELS: return check_levels(layer, err);
    case LW_LUT_COLOR_BALANCE: return check_balance(layer, err);
    case LW_LUT_SATURATION: return check_range(&layer->saturation, 1, 0, 100, "saturation", err);
    case LW_LUT_GAIN: return check_range(layer->gain, 3, 0, 100, "gain", err);
    case LW_LUT_TINT: return check_range(layer->tint, 3, 0, 100, "tint", err);
    default: return layer->table ? LW_OK : FAIL(err, LW_ERR_ARGUMENT, "table is NULL");
    }
}

/* Of the segment that starts at point i. */
static double secant(const lw_lut_curve *curve, size_t i) {
    const float *p = &curve->points[2 * i];
    return (double)(p[3] - p[1]) / (double)(p[2] - p[0]);
}

/* The harmonic mean of the secants on either side, which keeps each segment monotonic. */
static double tangent(const lw_lut_curve *curve, size_t i) {
    const double before = secant(curve, i > 0 ? i - 1 : 0);
    const double after = secant(curve, i + 1 < curve->count ? i : i - 1);
    return before * after > 0.0 ? 2.0 * before * after / (before + after) : 0.0;
}

static float apply_curve(const lw_lut_curve *curve, float x) {
    if (curve->count == 0) return x;
    size_t i = 0;
    for (size_t end = curve->count - 1; end - i > 1;) {
        const size_t middle = (i + end) / 2;
        *(x < curve->points[2 * middle] ? &end : &i) = middle;
    }
    const float *p = &curve->points[2 * i];
    const double width = (double)(p[2] - p[0]);
    const double t = fmin(fmax((double)(x - p[0]) / width, 0.0), 1.0);
    const double bend = (1.0 - t) * tangent(curve, i) - t * tangent(curve, i + 1);
    return p[1] +
           (float)((double)(p[3] - p[1]) * t * t * (3.0 - 2.0 * t) + width * t * (1.0 - t) * bend);
}

static float apply_levels(const lw_lut_layer *layer, uint32_t c, float x) {
    const float t = (x - layer->input_black[c]) / (layer->input_white[c] - layer->input_black[c]);
    return glm_lerp(layer->output_black[c], layer->output_white[c],
                    powf(glm_clamp_zo(t), 1.0f / layer->gamma[c]));
}

static float luma(vec3s color) {
    return 0.2126f * color.x + 0.7152f * color.y + 0.0722f * color.z;
}

static vec3s apply_balance(const lw_lut_layer *layer, vec3s color) {
    const float y = luma(color);
    vec3s shift = glms_vec3_scale(v3_load(layer->shadows), (1.0f - y) * (1.0f - y));
    shift = glms_vec3_muladds(v3_load(layer->midtones), 2.0f * y * (1.0f - y), shift);
    shift = glms_vec3_muladds(v3_load(layer->highlights), y * y, shift);
    if (layer->preserve_luminance) shift = glms_vec3_subs(shift, luma(shift));
    return glms_vec3_add(color, shift);
}

static float apply_to_channel(const lw_lut_layer *layer, uint32_t c, float x, float y) {
    switch (layer->type) {
    case LW_LUT_CURVES: return apply_curve(&layer->curves[3], apply_curve(&layer->curves[c], x));
    case LW_LUT_LEVELS: return apply_levels(layer, c, x);
    case LW_LUT_SATURATION: return y + (x - y) * layer->saturation;
    case LW_LUT_GAIN: return srgb_encode(srgb_decode(x) * layer->gain[c]);
    default: return y * layer->tint[c];
    }
}

static vec3s apply_operator(const lw_lut_layer *layer, vec3s color) {
    if (layer->type == LW_LUT_TABLE) return lut_apply(layer->table, color);
    if (layer->type == LW_LUT_COLOR_BALANCE) return apply_balance(layer, color);
    const float y = luma(color);
    for (uint32_t c = 0; c < 3; c++) color.raw[c] = apply_to_channel(layer, c, color.raw[c], y);
    return color;
}

static lw_result add_layer(lw_lut *lut, const lw_lut_layer *layers, uint32_t index, lw_error *err) {
    lw_lut_layer layer = lw_lut_layer_defaults(LW_LUT_CURVES);
    TRY(DESC_READ_AT(lw_lut_layer, &layer, layers, index, err));
    TRY(lut_check_layer(&layer, err));
    for (size_t cell = 0; cell < lut_cells(lut->desc.cube_size); cell++) {
        float *color = &lut->values[3 * cell];
        const vec3s result = apply_operator(&layer, v3_load(color));
        for (uint32_t c = 0; c < 3; c++) {
            color[c] = glm_lerp(color[c], fminf(fmaxf(result.raw[c], 0.0f), 1.0f), layer.opacity);
        }
    }
    return LW_OK;
}

lw_result lw_lut_bake(const lw_lut_layer *layers, uint32_t count, uint32_t size, lw_lut **out,
                      lw_error *err) {
    REQUIRE(out, err);
    *out = NULL;
    if (count) REQUIRE(layers, err);
    TRY(lut_check_size(size, err));
    if (!size) size = LUT_DEFAULT_SIZE;
    lw_lut *lut;
    TRY(lut_allocate(0, size, &lut, err));
    for (size_t cell = 0; cell < lut_cells(size); cell++) {
        const vec3s color = lut_cell_color(size, cell);
        memcpy(&lut->values[3 * cell], color.raw, sizeof color.raw);
    }
    for (uint32_t i = 0; i < count; i++) {
        const lw_result result = add_layer(lut, layers, i, err);
        if (result == LW_OK) continue;
        error_prefix(err, "layers[%u]", i);
        lw_lut_destroy(lut);
        return result;
    }
    *out = lut;
    return LW_OK;
}
