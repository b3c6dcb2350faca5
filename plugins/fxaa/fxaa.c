#include <lightwarp/plugin.h>

#include "fxaa.glsl.h"

static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_FLOAT, "threshold",
     "The least contrast that is an edge, as a part of the brighter side.", .value = {0.125f},
     .min = 0.03f, .max = 1},
    {sizeof(lw_param), LW_PARAM_FLOAT, "subpixel", "How much detail of a single pixel is softened.",
     .value = {0.5f}, .max = 1},
};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_effect_desc effect = {
        .struct_size = sizeof effect,
        .rank = 45,
        .id = "fxaa",
        .title = "FXAA",
        .help = "Smooths jagged edges, from the finished picture alone.",
        .params = params,
        .param_count = LW_COUNT(params),
        .reads = LW_READS_NEIGHBORS,
        .glsl = {"fxaa.glsl", fxaa_glsl},
    };
    return host->add_effect(host, &effect);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
