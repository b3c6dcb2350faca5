#include <lightwarp/plugin.h>

#include "source.glsl.h"

static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_BOOL, "half_lambert",
     "Wraps diffuse light round to a model's far side.", .value = {1}},
    {sizeof(lw_param), LW_PARAM_BOOL, "phong", "Highlights from the lights.", .value = {1}},
    {sizeof(lw_param), LW_PARAM_FLOAT, "phong_exponent",
     "The tightness of highlights. Follows roughness until set.", .value = {20}, .max = 10000,
     .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_FLOAT, "phong_mask",
     "The strength of highlights. Follows roughness and metalness until set.", .value = {1},
     .max = 100, .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_FLOAT, "phong_boost", "Scales highlights.", .value = {1},
     .max = 1000},
    {sizeof(lw_param), LW_PARAM_VEC3, "phong_fresnel_ranges",
     "Scales highlights facing the eye, part way, and at grazing angles.", .value = {0.5f, 1, 2},
     .max = 100},
    {sizeof(lw_param), LW_PARAM_COLOR, "phong_tint",
     "The colour of highlights. A metal's own, until this or phong_mask is set.",
     .value = {1, 1, 1}, .max = 100, .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_BOOL, "envmap", "Reflections from the cube map.", .value = {1}},
    {sizeof(lw_param), LW_PARAM_COLOR, "envmap_tint",
     "Scales sharp reflections. Until set, they follow roughness and metalness.",
     .value = {1, 1, 1}, .max = 100, .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_FLOAT, "envmap_contrast",
     "Blends reflections towards their square.", .max = 1},
    {sizeof(lw_param), LW_PARAM_FLOAT, "envmap_saturation", "0 makes reflections grey.",
     .value = {1}, .max = 1},
    {sizeof(lw_param), LW_PARAM_FLOAT, "envmap_fresnel",
     "How far phong_fresnel_ranges scales reflections too.", .max = 1},
};

static const char *const terms[] = {"albedo", "diffuse", "ambient", "specular", NULL};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_shading_desc shading = {
        .struct_size = sizeof shading,
        .rank = 30,
        .id = "source",
        .title = "Source",
        .help = "Half-Life 2: ambient cube, Half Lambert, Phong and cube-map reflections.",
        .params = params,
        .param_count = LW_COUNT(params),
        .terms = terms,
        .fragment = {"source.glsl", source_glsl},
    };
    return host->add_shading(host, &shading);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
