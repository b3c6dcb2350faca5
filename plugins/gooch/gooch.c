#include <lightwarp/plugin.h>

/* The build turns each .glsl file into a header that holds its text. */
#include "gooch.glsl.h"
#include "outline.glsl.h"

/* Each becomes p_NAME in the GLSL, and an option of every host. */
static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_COLOR, "warm", "The tone that faces a light.",
     .value = {0.11f, 0.10f, 0}, .max = 1},
    {sizeof(lw_param), LW_PARAM_COLOR, "cool", "The tone that faces away.",
     .value = {0, 0.03f, 0.125f}, .max = 1},
    {sizeof(lw_param), LW_PARAM_FLOAT, "warm_albedo",
     "The paper's beta: how much of the object's own colour joins the warm tone.", .value = {0.65f},
     .max = 1},
    {sizeof(lw_param), LW_PARAM_FLOAT, "cool_albedo", "Its alpha: the same for the cool tone.",
     .value = {0.04f}, .max = 1},
    {sizeof(lw_param), LW_PARAM_FLOAT, "highlight",
     "The strength of the Phong highlight. Follows roughness until set.", .max = 100,
     .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_FLOAT, "shininess", "Its exponent.", .value = {40}, .min = 1,
     .max = 10000},
    {sizeof(lw_param), LW_PARAM_BOOL, "outline", "Draws a line around each shape."},
    {sizeof(lw_param), LW_PARAM_FLOAT, "outline_width", "The width of that line.", "px",
     .value = {2}, .max = 64},
    {sizeof(lw_param), LW_PARAM_COLOR, "outline_color", "Its colour, whatever the light.",
     .max = 1},
};

static const char *const terms[] = {"albedo", "warm", "cool", "highlight", NULL};

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_shading_desc shading = {
        .struct_size = sizeof shading,
        .rank = 20,
        .id = "gooch",
        .title = "Gooch",
        .help = "Technical illustration: from cool to warm, with no black shadows.",
        .params = params,
        .param_count = LW_COUNT(params),
        .terms = terms,
        .fragment = {"gooch.glsl", gooch_glsl},
        .hull = {"outline.glsl", outline_glsl},
        .hull_param = "outline",
    };
    return host->add_shading(host, &shading);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
