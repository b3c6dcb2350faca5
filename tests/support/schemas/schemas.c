/* A plugin with one parameter of each type, for tests that read values and draw nothing. */
#include <lightwarp/plugin.h>

#include "never_drawn.glsl.h"

static const char *const FINISHES[] = {"matt", "gloss", NULL};

static const lw_param PARAMS[] = {
    {sizeof(lw_param), LW_PARAM_FLOAT, "shine", .value = {1}, .max = 10},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "shine_texture"},
    {sizeof(lw_param), LW_PARAM_FLOAT, "edge", .value = {2}},
    {sizeof(lw_param), LW_PARAM_BOOL, "outline"},
    {sizeof(lw_param), LW_PARAM_INT, "bands", .value = {3}, .min = 1, .max = 8},
    {sizeof(lw_param), LW_PARAM_ENUM, "surface_finish", .choices = FINISHES},
    {sizeof(lw_param), LW_PARAM_COLOR, "tint", .value = {1, 1, 1}},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "ramp"},
};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_glsl glsl = {"never_drawn.glsl", never_drawn_glsl};
    const lw_shading_desc clay = {sizeof clay, .rank = 1, .id = "clay", .fragment = glsl};
    const lw_shading_desc paint = {sizeof paint, .id = "paint", .params = PARAMS,
                                   .param_count = LW_COUNT(PARAMS), .fragment = glsl};
    const lw_tone_map_desc clip = {sizeof clip, .rank = 1, .id = "clip", .glsl = glsl};
    const lw_tone_map_desc film = {sizeof film, .id = "film", .params = PARAMS, .param_count = 1,
                                   .glsl = glsl};
    return host->add_shading(host, &clay) && host->add_shading(host, &paint) &&
           host->add_tone_map(host, &clip) && host->add_tone_map(host, &film);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
