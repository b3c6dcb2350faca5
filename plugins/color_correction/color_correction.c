#include <lightwarp/plugin.h>

#include "color_correction.glsl.h"

static const char *const interpolations[] = {"trilinear", "tetrahedral", NULL};

#define TABLE(name, help)                                                                          \
    { sizeof(lw_param), LW_PARAM_TABLE, name, help }
#define WEIGHT(name, help)                                                                         \
    { sizeof(lw_param), LW_PARAM_FLOAT, name, help, .value = {1}, .max = 1 }

static const lw_param params[] = {
    TABLE("lut", "A preset, or a .cube, .raw, .json grade, or Hald or strip image."),
    WEIGHT("weight", "The share of lut. Shares that add up to more than 1 are scaled down."),
    TABLE("lut2", "A second table, blended with the first."),
    WEIGHT("weight2", "The share of lut2."),
    TABLE("lut3", "A third table."),
    WEIGHT("weight3", "The share of lut3."),
    TABLE("lut4", "A fourth table."),
    WEIGHT("weight4", "The share of lut4."),
    {sizeof(lw_param), LW_PARAM_ENUM, "interpolation",
     "Trilinear is Source's. Tetrahedral keeps greys grey, and reads half as many entries.",
     .choices = interpolations},
};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_effect_desc effect = {
        .struct_size = sizeof effect,
        .rank = 30,
        .id = "color_correction",
        .title = "Colour correction",
        .help = "Grades the tone-mapped picture through a blend of up to four colour tables.",
        .params = params,
        .param_count = LW_COUNT(params),
        .place = LW_PLACE_DISPLAY,
        .glsl = {"color_correction.glsl", color_correction_glsl},
    };
    return host->add_effect(host, &effect);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
