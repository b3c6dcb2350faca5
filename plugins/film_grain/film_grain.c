#include <lightwarp/plugin.h>

#include "film_grain.glsl.h"

static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_FLOAT, "strength",
     "The grain's standard deviation in mid-grey, where white is 1.", .value = {0.018f},
     .max = 0.25f},
    {sizeof(lw_param), LW_PARAM_FLOAT, "size", "The width of a grain.", "pixels", {1.5f}, 1, 16},
    {sizeof(lw_param), LW_PARAM_FLOAT, "response",
     "0 is even; at 1 grain fades in shadows and highlights, as on film.", .value = {1}, .max = 1},
    {sizeof(lw_param),
     LW_PARAM_FLOAT,
     "frame_rate",
     "How often the grain changes; 0 holds it still.",
     "per second",
     {24},
     0,
     1000},
};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_effect_desc effect = {
        .struct_size = sizeof effect,
        .rank = 10,
        .id = "film_grain",
        .title = "Film grain",
        .help = "Moving grain that leaves the picture's brightness as it was.",
        .params = params,
        .param_count = LW_COUNT(params),
        .place = LW_PLACE_DISPLAY,
        .glsl = {"film_grain.glsl", film_grain_glsl},
    };
    return host->add_effect(host, &effect);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
