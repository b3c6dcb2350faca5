#include <lightwarp/plugin.h>

#include "dfg.h"
#include "frostbite.glsl.h"

static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_BOOL, "multiscatter",
     "Gives back the energy that rough metals lose to single scattering."},
    {sizeof(lw_param), LW_PARAM_BOOL, "specular_antialiasing",
     "Widens highlights by the spread of the normals in a pixel, so that they do not sparkle."},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "dfg",
     "The split sum's table, over sqrt(n.v) and roughness.", .flags = LW_PARAM_LOOKUP,
     .texture = "dfg"},
};

static const char *const terms[] = {"albedo",           "diffuse",           "specular",
                                    "indirect_diffuse", "indirect_specular", NULL};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_plugin_texture dfg = {sizeof dfg, 64, 64, LW_PIXEL_RGBA32F, "dfg", dfg_fill};
    const lw_shading_desc shading = {
        .struct_size = sizeof shading,
        .rank = 50,
        .id = "frostbite",
        .title = "Frostbite",
        .help = "Physically based: GGX specular, Disney diffuse and split-sum image lighting.",
        .params = params,
        .param_count = LW_COUNT(params),
        .terms = terms,
        .fragment = {"frostbite.glsl", frostbite_glsl},
    };
    return host->add_texture(host, &dfg) && host->add_shading(host, &shading);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
