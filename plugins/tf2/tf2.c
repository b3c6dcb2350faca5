#include <lightwarp/plugin.h>

#include "tf2.glsl.h"

static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_TEXTURE, "lightwarp",
     "w: the light at each Half Lambert value, left to right. Read as stored, then doubled.",
     .flags = LW_PARAM_LOOKUP, .texture = "warp"},
    {sizeof(lw_param), LW_PARAM_FLOAT, "specular_mask",
     "k_s: the strength of highlights. Follows roughness and metalness until set.", .value = {1},
     .max = 100, .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "specular_mask_texture", "Red multiplies specular_mask."},
    {sizeof(lw_param), LW_PARAM_FLOAT, "specular_exponent",
     "k_spec: the tightness of highlights. Follows roughness until set.", .value = {20},
     .max = 10000, .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "specular_exponent_texture",
     "Gives k_spec = 1 + 149 red, unless specular_exponent is set."},
    {sizeof(lw_param), LW_PARAM_VEC3, "fresnel_ranges",
     "f_s facing the eye, part way, and at grazing angles.", .value = {0.6f, 1, 3}, .max = 100},
    {sizeof(lw_param), LW_PARAM_FLOAT, "rim_exponent",
     "k_rim: the tightness of the lights' rim highlights.", .value = {4}, .max = 10000},
    {sizeof(lw_param), LW_PARAM_FLOAT, "rim_mask",
     "k_r: the strength of both rim terms. Until set, figures have them and flat scenery does not.",
     .value = {1}, .max = 100, .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "rim_mask_texture", "Red multiplies rim_mask."},
    {sizeof(lw_param), LW_PARAM_FLOAT, "rim_boost",
     "Scales the dedicated rim, which ambient light gives from above.", .value = {4}, .max = 100},
};

static const char *const terms[] = {"albedo", "warped_diffuse", "ambient", "specular", "rim", NULL};

/* After the paper's Figure 6: a cool shadow, a narrow red terminator, then grey to just over half.
 * The red lies on the lit side, so that a figure's own shadow, which stops at 0.5, stays cool. */
static void fill_warp(void *user, void *pixels, uint32_t width, uint32_t height) {
    (void)user;
    (void)height;
    static const float stops[][4] = {
        {0.00f, 0.020f, 0.028f, 0.050f}, {0.44f, 0.042f, 0.050f, 0.082f},
        {0.50f, 0.066f, 0.058f, 0.088f}, {0.53f, 0.190f, 0.095f, 0.090f},
        {0.57f, 0.310f, 0.240f, 0.220f}, {0.63f, 0.385f, 0.380f, 0.375f},
        {0.75f, 0.450f, 0.450f, 0.450f}, {1.00f, 0.530f, 0.530f, 0.530f}};
    float(*texels)[4] = pixels;
    uint32_t next = 1;
    for (uint32_t x = 0; x < width; x++) {
        const float at = ((float)x + 0.5f) / (float)width;
        while (stops[next][0] < at) next++;
        const float *low = stops[next - 1];
        const float *high = stops[next];
        const float t = (at - low[0]) / (high[0] - low[0]);
        for (uint32_t c = 0; c < 3; c++) texels[x][c] = low[c + 1] + t * (high[c + 1] - low[c + 1]);
        texels[x][3] = 1.0f;
    }
}

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_plugin_texture warp = {sizeof warp, 256, 1, LW_PIXEL_RGBA32F, "warp", fill_warp};
    const lw_shading_desc shading = {
        .struct_size = sizeof shading,
        .rank = 40,
        .id = "tf2",
        .title = "Team Fortress 2",
        .help = "Illustrative: warped diffuse light, Phong highlights and rim lighting.",
        .params = params,
        .param_count = LW_COUNT(params),
        .terms = terms,
        .fragment = {"tf2.glsl", tf2_glsl},
    };
    return host->add_texture(host, &warp) && host->add_shading(host, &shading);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
