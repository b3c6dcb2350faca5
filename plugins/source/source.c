#include <lightwarp/plugin.h>

#include "model_lights.h"
#include "source.glsl.h"

enum { LIGHT_COUNT, AMBIENT_BOOST }; /* the parameters that on_object reads */

static const char *const phong_alphas[] = {"none", "normal", "base", NULL};
static const char *const envmap_alphas[] = {"none", "normal", "base", "inverted_base", NULL};

static const lw_param params[] = {
    [LIGHT_COUNT] =
        {sizeof(lw_param), LW_PARAM_INT, "light_count",
         "The lights that a moving model gets per pixel. The rest join its ambient cube.",
         .value = {2}, .max = 1024},
    [AMBIENT_BOOST] = {sizeof(lw_param), LW_PARAM_BOOL, "ambient_boost",
                       "Lifts a moving model's ambient cube where direct light would swamp it."},
    {sizeof(lw_param), LW_PARAM_BOOL, "half_lambert",
     "Wraps diffuse light round to a model's far side.", .value = {1}},
    {sizeof(lw_param), LW_PARAM_BOOL, "phong", "Highlights from the lights.", .value = {1}},
    {sizeof(lw_param), LW_PARAM_FLOAT, "phong_exponent",
     "The tightness of highlights. Follows roughness until set.", .value = {20}, .max = 10000,
     .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "phong_exponent_texture",
     "Red gives the exponent 1 + 149 red, unless phong_exponent is set. Green: see "
     "phong_albedo_tint."},
    {sizeof(lw_param), LW_PARAM_FLOAT, "phong_mask",
     "The strength of highlights. Follows roughness and metalness until set.", .value = {1},
     .max = 100, .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "phong_mask_texture", "Red multiplies phong_mask."},
    {sizeof(lw_param), LW_PARAM_ENUM, "phong_mask_alpha",
     "The map whose alpha multiplies phong_mask.", .choices = phong_alphas},
    {sizeof(lw_param), LW_PARAM_FLOAT, "phong_boost", "Scales highlights.", .value = {1},
     .max = 1000},
    {sizeof(lw_param), LW_PARAM_VEC3, "phong_fresnel_ranges",
     "Scales highlights facing the eye, part way, and at grazing angles.", .value = {0.5f, 1, 2},
     .max = 100},
    {sizeof(lw_param), LW_PARAM_COLOR, "phong_tint",
     "The colour of highlights. A metal's own, until this or phong_mask is set.",
     .value = {1, 1, 1}, .max = 100, .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_BOOL, "phong_albedo_tint",
     "The exponent texture's green blends highlights towards the base colour."},
    {sizeof(lw_param), LW_PARAM_BOOL, "envmap", "Reflections from the cube map.", .value = {1}},
    {sizeof(lw_param), LW_PARAM_COLOR, "envmap_tint",
     "Scales sharp reflections. Until set, they follow roughness and metalness.",
     .value = {1, 1, 1}, .max = 100, .flags = LW_PARAM_DERIVED},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "envmap_mask_texture", "Multiplies reflections."},
    {sizeof(lw_param), LW_PARAM_ENUM, "envmap_mask_alpha",
     "The map whose alpha multiplies reflections.", .choices = envmap_alphas},
    {sizeof(lw_param), LW_PARAM_FLOAT, "fresnel_reflection",
     "The share of reflections that is left when facing the eye.", .value = {1}, .max = 1},
    {sizeof(lw_param), LW_PARAM_FLOAT, "envmap_contrast",
     "Blends reflections towards their square.", .max = 1},
    {sizeof(lw_param), LW_PARAM_FLOAT, "envmap_saturation", "0 makes reflections grey.",
     .value = {1}, .max = 1},
    {sizeof(lw_param), LW_PARAM_FLOAT, "envmap_fresnel",
     "How far phong_fresnel_ranges scales reflections too.", .max = 1},
};

static const char *const terms[] = {"basis0",  "basis1",  "basis2", "flat_lightmap", "bumped_light",
                                    "ambient", "diffuse", "albedo", "specular",      NULL};

static void on_object(void *user, lw_plugin_object *object) {
    (void)user;
    fold_lights(object, (uint32_t)object->params[LIGHT_COUNT][0]);
    if (object->params[AMBIENT_BOOST][0] != 0.0f) boost_ambient(object);
}

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_shading_desc shading = {
        .struct_size = sizeof shading,
        .rank = 30,
        .id = "source",
        .title = "Source",
        .help = "Half-Life 2: radiosity normal mapping, ambient cubes, Half Lambert and Phong.",
        .params = params,
        .param_count = LW_COUNT(params),
        .terms = terms,
        .fragment = {"source.glsl", source_glsl},
        .on_object = on_object,
    };
    return host->add_shading(host, &shading);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
