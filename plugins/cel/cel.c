/* A shading model with textures of its own, which users may replace with theirs. */
#include <string.h>

#include <lightwarp/plugin.h>

/* lightwarp_add_plugin turns each NAME.glsl into a string, NAME_glsl. */
#include "cel.glsl.h"
#include "outline.glsl.h"

enum { COLUMNS = 16, ROWS = 8 };

static const float SHADOW[4] = {0.13f, 0.14f, 0.25f, 1};
static const float HALF_TONE[4] = {0.50f, 0.40f, 0.38f, 1};
static const float LIT[4] = {0.74f, 0.72f, 0.68f, 1};
static const float BACK_LIGHT[4] = {0.85f, 1.0f, 1.3f, 1};

/* Lake: two tones, which meet close to the terminator. */
static const float *two_tones(uint32_t column) {
    return column < 3 ? SHADOW : LIT;
}

static void fill_ramp(void *user, void *pixels, uint32_t width, uint32_t height) {
    (void)user;
    (void)height;
    float(*texels)[4] = pixels;
    for (uint32_t x = 0; x < width; x++) memcpy(texels[x], two_tones(x), sizeof *texels);
}

/* Barla's level of abstraction: three tones close by, merging into one in the distance. */
static void fill_depth_ramps(void *user, void *pixels, uint32_t width, uint32_t height) {
    (void)user;
    float(*texels)[4] = pixels;
    for (uint32_t i = 0; i < width * height; i++) {
        const uint32_t x = i % width;
        const uint32_t y = i / width;
        const float *near = x >= 2 && x < 6 ? HALF_TONE : two_tones(x);
        const float distance = (float)y / (float)(height - 1);
        for (uint32_t c = 0; c < 4; c++) texels[i][c] = near[c] + distance * (LIT[c] - near[c]);
    }
}

/* Barla's virtual back light: the bottom rows, which edges read, are bright under any light. */
static void fill_angle_ramps(void *user, void *pixels, uint32_t width, uint32_t height) {
    (void)user;
    float(*texels)[4] = pixels;
    for (uint32_t i = 0; i < width * height; i++) {
        const bool edge = i / width >= height - 3;
        memcpy(texels[i], edge ? BACK_LIGHT : two_tones(i % width), sizeof *texels);
    }
}

/* The core calls each fill function when a frame first needs its texture. */
static const lw_plugin_texture textures[] = {
    {sizeof(lw_plugin_texture), COLUMNS, 1, LW_PIXEL_RGBA32F, "ramp", fill_ramp},
    {sizeof(lw_plugin_texture), COLUMNS, 4 * ROWS, LW_PIXEL_RGBA32F, "depth", fill_depth_ramps},
    {sizeof(lw_plugin_texture), COLUMNS, ROWS, LW_PIXEL_RGBA32F, "angle", fill_angle_ramps},
};

static const char *const details[] = {"none", "depth", "angle", NULL};

/* Each is p_NAME in GLSL, cel.NAME on the command line, and a field of scene files. */
static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_TEXTURE, "ramp",
     "The tones, from unlit on the left to fully lit. Each texel is one flat step.",
     .flags = LW_PARAM_LOOKUP | LW_PARAM_SRGB, .texture = "ramp"},
    {sizeof(lw_param), LW_PARAM_ENUM, "detail",
     "X-Toon: what picks a row of depth_ramps or angle_ramps, in place of ramp.",
     .choices = details},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "depth_ramps", "Ramps from near, at the top, to far.",
     .flags = LW_PARAM_LOOKUP | LW_PARAM_SRGB, .texture = "depth"},
    {sizeof(lw_param), LW_PARAM_VEC2, "depth_range", "The depths of its top and its bottom.", "m",
     .value = {4, 100}, .min = 0.001f, .max = 1e6f},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "angle_ramps",
     "Ramps from facing the eye, at the top, to edge on. The default has a back light.",
     .flags = LW_PARAM_LOOKUP | LW_PARAM_SRGB, .texture = "angle"},
    {sizeof(lw_param), LW_PARAM_FLOAT, "angle_exponent", "Higher widens the back light.",
     .value = {1}, .min = 0.01f, .max = 16},
    {sizeof(lw_param), LW_PARAM_FLOAT, "highlight",
     "The strength of a hard highlight on figures. Follows roughness until set.", .max = 10,
     .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_FLOAT, "bumps", "How much of the normal map is used.",
     .value = {0.2f}, .max = 1},
    {sizeof(lw_param), LW_PARAM_BOOL, "outline", "Draws ink lines round figures.", .value = {1}},
    {sizeof(lw_param), LW_PARAM_BOOL, "outline_scenery", "Draws them round everything else too."},
    {sizeof(lw_param), LW_PARAM_FLOAT, "outline_width", "Their width.", "px", .value = {1.5f},
     .max = 32},
    {sizeof(lw_param), LW_PARAM_COLOR, "outline_color", "Their colour, whatever the light.",
     .value = {0.01f, 0.008f, 0.014f}, .max = 1},
};

/* What --term and compare --terms can show. */
static const char *const terms[] = {
    "albedo", "lambert", "ramped_diffuse", "ambient", "diffuse_light", "specular", NULL};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    for (uint32_t i = 0; i < LW_COUNT(textures); i++) {
        if (!host->add_texture(host, &textures[i])) return false;
    }
    const lw_shading_desc shading = {
        .struct_size = sizeof shading,
        .rank = 10,
        .id = "cel",
        .title = "Cel",
        .help = "Cartoon: flat tones from Lake's ramp or Barla's X-Toon table, and ink lines.",
        .params = params,
        .param_count = LW_COUNT(params),
        .terms = terms,
        .fragment = {"cel.glsl", cel_glsl},
        .hull_param = "outline",
        .hull = {"outline.glsl", outline_glsl},
    };
    return host->add_shading(host, &shading);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
