#include <lightwarp/plugin.h>

#include "cel.glsl.h"
#include "outline.glsl.h"

static const char *const details[] = {"none", "depth", "angle", NULL};

static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_TEXTURE, "ramp",
     "The tone at each n.l, left to right; with detail, less and less of it downwards.",
     .flags = LW_PARAM_SRGB | LW_PARAM_LOOKUP, .texture = "ramp"},
    {sizeof(lw_param), LW_PARAM_ENUM, "detail",
     "What picks the ramp's row. With none, it is the top one.", .choices = details},
    {sizeof(lw_param), LW_PARAM_VEC2, "depth_range", "The depths of the top and bottom rows.", "m",
     .value = {3, 60}, .min = 1e-3f, .max = 1e6f},
    {sizeof(lw_param), LW_PARAM_FLOAT, "back_light",
     "The strength of a hard rim that no lamp casts.", .max = 10},
    {sizeof(lw_param), LW_PARAM_FLOAT, "highlight",
     "The strength of a hard highlight. Follows roughness until set.", .max = 10,
     .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_FLOAT, "bumps", "How much of the normal map is used.",
     .value = {0.2f}, .max = 1},
    {sizeof(lw_param), LW_PARAM_BOOL, "outline", "Draws a line around each shape."},
    {sizeof(lw_param), LW_PARAM_FLOAT, "outline_width", "The width of that line.", "px",
     .value = {2}, .max = 64},
    {sizeof(lw_param), LW_PARAM_COLOR, "outline_color", "Its colour, whatever the light.",
     .max = 1},
};

static const char *const terms[] = {"albedo", "tone", "ambient", "highlight", "back_light", NULL};

/* Shadow, half tone and light, which melt into one tone down the rows. */
static void fill_ramp(void *user, void *pixels, uint32_t width, uint32_t height) {
    (void)user;
    float(*texel)[4] = pixels;
    for (uint32_t y = 0; y < height; y++) {
        const float melt = (float)y / (float)(height - 1);
        for (uint32_t x = 0; x < width; x++, texel++) {
            const float cosine = ((float)x + 0.5f) / (float)width;
            const float tone = cosine < 0.12f ? 0.1f : (cosine < 0.38f ? 0.45f : 0.85f);
            for (uint32_t c = 0; c < 3; c++) (*texel)[c] = tone + melt * (0.45f - tone);
            (*texel)[3] = 1.0f;
        }
    }
}

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_plugin_texture ramp = {sizeof ramp, 512, 16, LW_PIXEL_RGBA32F, "ramp", fill_ramp};
    const lw_shading_desc shading = {
        .struct_size = sizeof shading,
        .rank = 10,
        .id = "cel",
        .title = "Cel",
        .help = "Cartoon shading: a few flat tones from a ramp.",
        .params = params,
        .param_count = LW_COUNT(params),
        .terms = terms,
        .fragment = {"cel.glsl", cel_glsl},
        .hull = {"outline.glsl", outline_glsl},
        .hull_param = "outline",
    };
    return host->add_texture(host, &ramp) && host->add_shading(host, &shading);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
