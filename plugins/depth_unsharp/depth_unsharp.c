#include <lightwarp/plugin.h>

#include "depth_unsharp.glsl.h"

static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_FLOAT, "strength", "The most that is taken from a displayed value.",
     .value = {0.35f}, .max = 1},
    {sizeof(lw_param),
     LW_PARAM_FLOAT,
     "radius",
     "How far the shade reaches from an edge.",
     "picture heights",
     {0.04f},
     0.005f,
     0.15f},
    {sizeof(lw_param), LW_PARAM_FLOAT, "gap",
     "The step in depth that gives about two thirds of the shade, as a part of the distance.",
     .value = {0.5f}, .min = 0.01f, .max = 10},
};

static const lw_effect_pass passes[] = {{sizeof(lw_effect_pass), 0.25f, "gather"},
                                        {sizeof(lw_effect_pass), 0.25f, "blur_across"},
                                        {sizeof(lw_effect_pass), 0.25f, "blur_up"}};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_effect_desc effect = {
        .struct_size = sizeof effect,
        .rank = 40,
        .id = "depth_unsharp",
        .title = "Depth unsharp mask",
        .help = "Darkens what lies just behind an edge, so that shapes stand apart.",
        .params = params,
        .param_count = LW_COUNT(params),
        .reads = LW_READS_DEPTH,
        .passes = passes,
        .pass_count = LW_COUNT(passes),
        .glsl = {"depth_unsharp.glsl", depth_unsharp_glsl},
    };
    return host->add_effect(host, &effect);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
