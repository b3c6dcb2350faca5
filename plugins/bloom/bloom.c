#include <lightwarp/plugin.h>

#include "bloom.glsl.h"

static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_FLOAT, "strength", "The part of all light that is spread.",
     .value = {0.05f}, .max = 1},
    {sizeof(lw_param),
     LW_PARAM_FLOAT,
     "radius",
     "How far the widest of the glow reaches.",
     "picture heights",
     {0.2f},
     0.02f,
     0.5f},
    {sizeof(lw_param), LW_PARAM_BOOL, "after_tone_map",
     "Add a glow to the displayed picture instead, as Source does."},
    {sizeof(lw_param), LW_PARAM_FLOAT, "scale", "With after_tone_map: how much glow is added.",
     .value = {0.2f}, .max = 16},
};

/* Level 0 is a quarter of the picture's size. Pass `level + 1` made it on the way down. */
#define DOWN(level, function)                                                                      \
    { sizeof(lw_effect_pass), 0.25f / (1U << level##U), function, 0, "!after_tone_map" }
#define UP(level)                                                                                  \
    { sizeof(lw_effect_pass), 0.25f / (1U << level##U), "widen", (level) + 1, "!after_tone_map" }
#define SOURCE(function)                                                                           \
    { sizeof(lw_effect_pass), 0.25f, function, 0, "after_tone_map" }

static const lw_effect_pass passes[] = {DOWN(0, "gather"),
                                        DOWN(1, "halve"),
                                        DOWN(2, "halve"),
                                        DOWN(3, "halve"),
                                        DOWN(4, "halve"),
                                        DOWN(5, "halve"),
                                        DOWN(6, "halve"),
                                        DOWN(7, "halve"),
                                        UP(6),
                                        UP(5),
                                        UP(4),
                                        UP(3),
                                        UP(2),
                                        UP(1),
                                        UP(0),
                                        SOURCE("source_shape"),
                                        SOURCE("source_across"),
                                        SOURCE("source_up")};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_effect_desc effect = {
        .struct_size = sizeof effect,
        .rank = 50,
        .id = "bloom",
        .title = "Bloom",
        .help = "Spreads a part of all light into a soft glow, as a lens does.",
        .params = params,
        .param_count = LW_COUNT(params),
        .place = LW_PLACE_HDR,
        .hdr_when = "!after_tone_map",
        .passes = passes,
        .pass_count = LW_COUNT(passes),
        .glsl = {"bloom.glsl", bloom_glsl},
    };
    return host->add_effect(host, &effect);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
