/* The least that a shading model needs: describe it, and hand the description to the core. */
#include <lightwarp/plugin.h>

/* lightwarp_add_plugin turns each NAME.glsl into a string, NAME_glsl. */
#include "gooch.glsl.h"
#include "outline.glsl.h"

/* Each is p_NAME in GLSL, gooch.NAME on the command line, and a field of scene files. */
static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_COLOR, "cool", "k_blue: the tone that faces away from a light.",
     .value = {0, 0.03f, 0.125f}, .max = 4},
    {sizeof(lw_param), LW_PARAM_COLOR, "warm", "k_yellow: the tone that faces a light.",
     .value = {0.09f, 0.07f, 0}, .max = 4},
    {sizeof(lw_param), LW_PARAM_FLOAT, "cool_albedo",
     "Alpha: how much of the object's colour joins the cool tone.", .value = {0.08f}, .max = 1},
    {sizeof(lw_param), LW_PARAM_FLOAT, "warm_albedo",
     "Beta: how much of the object's colour joins the warm tone.", .value = {0.8f}, .max = 1},
    {sizeof(lw_param), LW_PARAM_FLOAT, "highlight",
     "The strength of highlights. Follows roughness until set.", .value = {0.5f}, .max = 10,
     .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_FLOAT, "shininess", "The tightness of highlights.", .value = {32},
     .min = 1, .max = 1000},
    {sizeof(lw_param), LW_PARAM_BOOL, "outline", "Draws edge lines round figures.", .value = {1}},
    {sizeof(lw_param), LW_PARAM_BOOL, "outline_scenery", "Draws them round everything else too."},
    {sizeof(lw_param), LW_PARAM_FLOAT, "outline_width", "Their width.", "px", .value = {1},
     .max = 32},
    {sizeof(lw_param), LW_PARAM_COLOR, "outline_color", "Their colour, whatever the light.",
     .max = 1},
};

/* What --term and compare --terms can show. */
static const char *const terms[] = {"albedo", "warmth", "diffuse", "ambient", "specular", NULL};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_shading_desc shading = {
        .struct_size = sizeof shading,
        .rank = 20,
        .id = "gooch",
        .title = "Gooch",
        .help = "Technical illustration: shape is shown by a shift from cool to warm.",
        .params = params,
        .param_count = LW_COUNT(params),
        .terms = terms,
        .fragment = {"gooch.glsl", gooch_glsl},
        .hull_param = "outline",
        .hull = {"outline.glsl", outline_glsl},
    };
    return host->add_shading(host, &shading);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
