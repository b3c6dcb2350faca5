#include <lightwarp/plugin.h>

#include "motion_blur.glsl.h"

static const lw_param params[] = {
    {sizeof(lw_param),
     LW_PARAM_FLOAT,
     "shutter_angle",
     "The part of a film frame for which the shutter is open.",
     "degrees",
     {180},
     0,
     360},
    {sizeof(lw_param),
     LW_PARAM_FLOAT,
     "frame_rate",
     "The film's, whatever the rate at which frames are drawn.",
     "per second",
     {24},
     1,
     1000},
    {sizeof(lw_param),
     LW_PARAM_FLOAT,
     "max_length",
     "The longest streak.",
     "picture heights",
     {0.1f},
     0,
     1},
};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_effect_desc effect = {
        .struct_size = sizeof effect,
        .rank = 60,
        .id = "motion_blur",
        .title = "Motion blur",
        .help = "Smears the picture along the camera's motion.",
        .params = params,
        .param_count = LW_COUNT(params),
        .place = LW_PLACE_HDR,
        .reads = LW_READS_NEIGHBORS | LW_READS_MOTION,
        .glsl = {"motion_blur.glsl", motion_blur_glsl},
    };
    return host->add_effect(host, &effect);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
