/* A plugin that loads but whose GLSL does not compile or, with BROKEN_ABI, one that cannot load. */
#include <lightwarp/plugin.h>

#include "broken.glsl.h"

#ifndef BROKEN_ABI
#define BROKEN_ABI LW_PLUGIN_ABI
#endif

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_shading_desc desc = {.struct_size = sizeof desc,
                                  .rank = -1000,
                                  .id = "broken",
                                  .title = "Broken",
                                  .fragment = {"broken.glsl", broken_glsl}};
    return host->add_shading(host, &desc);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {BROKEN_ABI, sizeof(lw_plugin), load};
