#include <lightwarp/plugin.h>

#include "broken.glsl.h"
#include "gain.glsl.h"
#include "geometry.glsl.h"
#include "offset.glsl.h"
#include "poison.glsl.h"
#include "shift.glsl.h"
#include "spoiled.glsl.h"

static const char *const shows[] = {"depth", "normal", "motion", NULL};
static const lw_param params[] = {{sizeof(lw_param), LW_PARAM_FLOAT, "amount", .value = {1}},
                                  {sizeof(lw_param), LW_PARAM_BOOL, "late"},
                                  {sizeof(lw_param), LW_PARAM_ENUM, "show", .choices = shows}};
static const lw_effect_pass passes[] = {{sizeof(lw_effect_pass), 1, "take"},
                                        {sizeof(lw_effect_pass), 1, "take", .when = "late"},
                                        {sizeof(lw_effect_pass), 1, "join", .second = 1}};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_effect_desc effects[] = {
        {.id = "gain",
         .glsl = {"gain.glsl", gain_glsl},
         .place = LW_PLACE_HDR,
         .hdr_when = "!late"},
        {.id = "offset", .glsl = {"offset.glsl", offset_glsl}},
        {.id = "shift",
         .glsl = {"shift.glsl", shift_glsl},
         .passes = passes,
         .pass_count = LW_COUNT(passes)},
        {.id = "geometry",
         .glsl = {"geometry.glsl", geometry_glsl},
         .reads = LW_READS_DEPTH | LW_READS_NORMALS | LW_READS_MOTION},
        {.id = "broken", .glsl = {"broken.glsl", broken_glsl}},
        {.id = "poison", .glsl = {"poison.glsl", poison_glsl}}};
    for (uint32_t i = 0; i < LW_COUNT(effects); i++) {
        lw_effect_desc effect = effects[i];
        effect.struct_size = sizeof effect;
        effect.params = params;
        effect.param_count = LW_COUNT(params);
        if (!host->add_effect(host, &effect)) return false;
    }
    const lw_shading_desc spoiled = {.struct_size = sizeof spoiled,
                                     .rank = -1,
                                     .id = "spoiled",
                                     .params = params,
                                     .param_count = LW_COUNT(params),
                                     .fragment = {"spoiled.glsl", spoiled_glsl}};
    return host->add_shading(host, &spoiled);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
