#include <lightwarp/plugin.h>

#include "warps.h"

#include "tf2.glsl.h"

static const char *const variants[] = {"paper", "game", NULL};
static const char *const sources[] = {"texture", "normal_alpha", "base_alpha", "exponent_alpha",
                                      NULL};

#define PARAM(type, ...)                                                                           \
    { sizeof(lw_param), LW_PARAM_##type, __VA_ARGS__ }

static const lw_param params[] = {
    PARAM(ENUM, "variant", "The paper's equations, or the game's as it shipped.",
          .choices = variants),

    PARAM(TEXTURE, "lightwarp",
          "w: the light at each Half Lambert value, left to right. Read as stored, then doubled.",
          .flags = LW_PARAM_LOOKUP, .texture = "warp"),
    PARAM(FLOAT, "lambert_scale", "Alpha: scales n.l before the warp.", .value = {0.5f}, .max = 4),
    PARAM(FLOAT, "lambert_bias", "Beta: is added to the scaled n.l.", .value = {0.5f}, .min = -1,
          .max = 2),
    PARAM(FLOAT, "lambert_exponent", "Gamma: the power of that sum. 1 until set.", .value = {1},
          .max = 16, .flags = LW_PARAM_DERIVED),

    PARAM(FLOAT, "specular_mask",
          "k_s: the strength of highlights. Follows roughness and metalness until set.",
          .value = {1}, .max = 100, .flags = LW_PARAM_DERIVED),
    PARAM(TEXTURE, "specular_mask_texture", "Red multiplies specular_mask."),
    PARAM(ENUM, "specular_mask_source", "An alpha channel that multiplies specular_mask too.",
          .choices = sources),
    PARAM(FLOAT, "specular_exponent",
          "k_spec: the tightness of highlights. Follows roughness until set.", .value = {20},
          .max = 10000, .flags = LW_PARAM_DERIVED),
    PARAM(TEXTURE, "specular_exponent_texture",
          "Gives k_spec = 1 + 149 red, unless specular_exponent is set."),
    PARAM(ENUM, "specular_exponent_source", "An alpha channel that multiplies that red.",
          .choices = sources),
    PARAM(VEC3, "fresnel_ranges", "f_s facing the eye, part way, and at grazing angles.",
          .value = {0.6f, 1, 3}, .max = 100),
    PARAM(COLOR, "specular_tint", "Multiplies highlights and rims.", .value = {1, 1, 1},
          .max = 100),
    PARAM(BOOL, "albedo_tint",
          "Tints them with the albedo too, by the green of specular_exponent_texture."),
    PARAM(BOOL, "specvar", "Broadens and dims highlights where a pixel holds many normals.",
          .value = {1}),

    PARAM(FLOAT, "rim_exponent", "k_rim: the tightness of the lights' rim highlights.",
          .value = {4}, .max = 10000),
    PARAM(TEXTURE, "rim_exponent_texture", "Red multiplies rim_exponent."),
    PARAM(FLOAT, "rim_mask",
          "k_r: the strength of both rim terms. Until set, figures have them and flat scenery does "
          "not.",
          .value = {1}, .max = 100, .flags = LW_PARAM_DERIVED),
    PARAM(TEXTURE, "rim_mask_texture", "Red multiplies rim_mask."),
    PARAM(ENUM, "rim_mask_source", "An alpha channel that multiplies rim_mask too.",
          .choices = sources),
    PARAM(FLOAT, "rim_boost", "Scales the dedicated rim, which ambient light gives from above.",
          .value = {4}, .max = 100),

    PARAM(BOOL, "envmap", "Adds the surroundings' reflection, masked by k_s."),
    PARAM(COLOR, "envmap_tint", "Multiplies the reflection.", .value = {1, 1, 1}, .max = 100),
    PARAM(FLOAT, "envmap_fresnel", "How far the reflection follows f_s.", .max = 1),

    PARAM(COLOR, "team_color", "Multiplies the albedo within team_mask. No tint until set.",
          .value = {1, 1, 1}, .max = 100, .flags = LW_PARAM_DERIVED),
    PARAM(FLOAT, "team_color_over_base", "At 1 team_color replaces the albedo instead.", .max = 1),
    PARAM(FLOAT, "team_mask", "How much of team_color is applied.", .value = {1}, .max = 1),
    PARAM(TEXTURE, "team_mask_texture", "Red multiplies team_mask."),
    PARAM(ENUM, "team_mask_source", "An alpha channel that multiplies team_mask too.",
          .choices = sources),

    PARAM(BOOL, "gradient", "Darkens a figure from its chest down to its feet."),
    PARAM(COLOR, "gradient_color", "Multiplies the albedo at the feet.",
          .value = {0.35f, 0.35f, 0.42f}, .max = 1),
    PARAM(FLOAT, "gradient_height", "Where the chest is, as a share of the figure's height.",
          .value = {0.7f}, .max = 1),

    PARAM(BOOL, "hue_warp", "Warps coloured albedo by hue_warp_texture."),
    PARAM(TEXTURE, "hue_warp_texture",
          "A light warp for each hue, from red at the top through green and blue.",
          .flags = LW_PARAM_LOOKUP, .texture = "hue_warp"),

    PARAM(BOOL, "anisotropic", "Stretches highlights, for cloth and brushed metal."),
    PARAM(FLOAT, "anisotropy", "The stretch: along the tangent, or across it if negative.",
          .value = {0.7f}, .min = -1, .max = 1),
    PARAM(FLOAT, "anisotropy_rotation", "Turns the stretch away from the tangent.", "degrees",
          .min = -360, .max = 360),

    PARAM(BOOL, "stylized_highlight", "Shapes highlights by the highlight_ parameters."),
    PARAM(VEC2, "highlight_translation", "Moves them, in slope along tangent and bitangent.",
          .min = -2, .max = 2),
    PARAM(FLOAT, "highlight_rotation", "Turns their shape.", "degrees", .min = -360, .max = 360),
    PARAM(VEC2, "highlight_split", "Parts them in two along each axis, by this slope.", .max = 2),
    PARAM(FLOAT, "highlight_squareness", "From round to square.", .value = {0.8f}, .max = 1),
    PARAM(FLOAT, "highlight_hardness", "From Phong's falloff to a cut edge.", .value = {0.8f},
          .max = 1),

    PARAM(BOOL, "even_rim", "Makes rims rim_width wide, whatever the mesh."),
    PARAM(FLOAT, "rim_width", "The width of an even rim.", "m", .value = {0.04f}, .min = 1e-4f,
          .max = 100),

    PARAM(BOOL, "painterly_envmap", "Passes envmap's reflection through a median filter."),
    PARAM(FLOAT, "envmap_brush", "The spacing of that filter's samples.", "degrees", .value = {8},
          .max = 45),
};

/* In the order of the paper's Figure 7. */
static const char *const terms[] = {"albedo",        "warped_diffuse",   "ambient",
                                    "diffuse_light", "view_independent", "specular",
                                    "rim",           "view_dependent",   NULL};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_plugin_texture warp = {sizeof warp, 256, 1, LW_PIXEL_RGBA32F, "warp", fill_warp};
    const lw_plugin_texture hue_warp = {sizeof hue_warp,  256,        48,
                                        LW_PIXEL_RGBA32F, "hue_warp", fill_hue_warp};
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
    return host->add_texture(host, &warp) && host->add_texture(host, &hue_warp) &&
           host->add_shading(host, &shading);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
