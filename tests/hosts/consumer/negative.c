#include <lightwarp/plugin.h>

#include "negative.glsl.h"

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_tone_map_desc desc = {
        .struct_size = sizeof desc, .id = "negative", .glsl = {"negative.glsl", negative_glsl}};
    return host->add_tone_map(host, &desc);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
