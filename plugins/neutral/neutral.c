#include <lightwarp/plugin.h>

#include "neutral.glsl.h"

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_tone_map_desc tone_map = {
        .struct_size = sizeof tone_map,
        .rank = 30,
        .id = "neutral",
        .title = "Neutral",
        .help = "Keeps hues and mid-tones, and rolls highlights off to white.",
        .glsl = {"neutral.glsl", neutral_glsl},
    };
    return host->add_tone_map(host, &tone_map);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
