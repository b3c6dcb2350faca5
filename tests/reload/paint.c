/* Paints everything in one channel, by a texture that this code fills. */
#include <lightwarp/plugin.h>
#include <stdlib.h>
#include <string.h>

#include "paint.glsl.h"

static const lw_param params[] = {
    {sizeof(lw_param), LW_PARAM_FLOAT, "level", "How bright.", .value = {1}},
    {sizeof(lw_param), LW_PARAM_TEXTURE, "swatch", .texture = "swatch"}};

static void fill(void *user, void *pixels, uint32_t width, uint32_t height) {
    (void)user;
    memset(pixels, 0, (size_t)4 * width * height);
    ((uint8_t *)pixels)[CHANNEL] = 255;
}

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_plugin_texture swatch = {sizeof swatch, 1, 1, LW_PIXEL_RGBA8, "swatch", fill};
    const lw_shading_desc shading = {sizeof shading, .id = "paint", .params = params,
                                     .param_count = LW_COUNT(params),
                                     .fragment = {getenv("PAINT_GLSL"), paint_glsl}};
    return host->add_texture(host, &swatch) && host->add_shading(host, &shading);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
