/* One of everything that a plugin can register. host/draw.c knows what each should give. */
#include <lightwarp/plugin.h>
#include <string.h>

#include "effect.glsl.h"
#include "hull.glsl.h"
#include "shading.glsl.h"
#include "tone_map.glsl.h"
#include "vertex.glsl.h"

#define PARAM(...)                                                                                 \
    { sizeof(lw_param), __VA_ARGS__ }

static const lw_param shading_params[] = {
    PARAM(LW_PARAM_FLOAT, "gain", .value = {1}, .max = 8),
    PARAM(LW_PARAM_BOOL, "outline"),
    PARAM(LW_PARAM_INT, "steps", .value = {3}, .min = 1, .max = 9),
    PARAM(LW_PARAM_ENUM, "mood", .choices = (const char *const[]){"calm", "wild", NULL}),
    PARAM(LW_PARAM_VEC2, "pair"),
    PARAM(LW_PARAM_VEC3, "shift"),
    PARAM(LW_PARAM_VEC4, "four"),
    PARAM(LW_PARAM_COLOR, "paint", .default_from = LW_NEUTRAL_BASE_COLOR),
    PARAM(LW_PARAM_FLOAT, "derived", .flags = LW_PARAM_DERIVED),
    PARAM(LW_PARAM_TEXTURE, "filter", .flags = LW_PARAM_LOOKUP, .texture = "three_quarters"),
    PARAM(LW_PARAM_TEXTURE, "picture", .flags = LW_PARAM_SRGB)};
static const lw_param tone_params[] = {PARAM(LW_PARAM_FLOAT, "slope", .value = {0.5f})};
static const lw_param effect_params[] = {PARAM(LW_PARAM_FLOAT, "lift", .value = {0.25f}),
                                         PARAM(LW_PARAM_TABLE, "table")};

static void fill(void *user, void *pixels, uint32_t width, uint32_t height) {
    (void)user;
    for (uint32_t i = 0; i < 4 * width * height; i++) ((float *)pixels)[i] = 0.75f;
}

static void on_frame(void *user, lw_plugin_frame *frame) {
    frame->data[3][3] = frame->camera_position[2] * *(const float *)user;
}

static void on_object(void *user, lw_plugin_object *object) {
    (void)user;
    object->data[3][3] = object->params[2][0];
    for (uint32_t i = 0; i < object->light_count; i++)
        object->lights[i]->weight = 0.5f * object->lights[i]->direction[2];
}

/* Three bytes: one pixel. */
static bool import_image(void *user, const lw_import *job) {
    (void)user;
    uint8_t *pixel = job->size == 3 ? job->give_image(job, 1, 1, LW_PIXEL_RGBA8) : NULL;
    if (!pixel) return false;
    memcpy(pixel, job->bytes, 3);
    pixel[3] = 255;
    return true;
}

/* The name of another file, whose bytes are the result. */
static bool import_named(void *user, const lw_import *job) {
    (void)user;
    size_t size = 0;
    const char *path = job->find_file(job, (const char *)job->bytes);
    const char *bytes = path ? job->read_file(job, path, true, &size) : NULL;
    if (!bytes) job->refuse(job, "it names no file");
    return bytes && job->give(job, bytes, size);
}

static bool load(const lw_plugin_host *host, void **state) {
    static float quarter = 0.25f;
    (void)state;
    const lw_plugin_texture texture = {sizeof texture,   2,   2, LW_PIXEL_RGBA32F,
                                       "three_quarters", fill};
    const lw_shading_desc shading = {.struct_size = sizeof shading,
                                     .id = "frozen",
                                     .params = shading_params,
                                     .param_count = LW_COUNT(shading_params),
                                     .terms = (const char *const[]){"nothing", NULL},
                                     .fragment = {"shading.glsl", shading_glsl},
                                     .vertex = {"vertex.glsl", vertex_glsl},
                                     .hull_param = "outline",
                                     .user = &quarter,
                                     .on_frame = on_frame,
                                     .on_object = on_object,
                                     .hull = {"hull.glsl", hull_glsl}};
    const lw_tone_map_desc tone_map = {.struct_size = sizeof tone_map,
                                       .id = "frozen_curve",
                                       .params = tone_params,
                                       .param_count = LW_COUNT(tone_params),
                                       .glsl = {"tone_map.glsl", tone_map_glsl}};
    const lw_effect_pass passes[] = {{sizeof *passes, 0.5f, "halve"}, {sizeof *passes, 1, "halve"}};
    const lw_effect_desc effect = {.struct_size = sizeof effect,
                                   .id = "frozen_effect",
                                   .params = effect_params,
                                   .param_count = LW_COUNT(effect_params),
                                   .place = LW_PLACE_HDR,
                                   .reads = LW_READS_NEIGHBORS | LW_READS_DEPTH | LW_READS_NORMALS |
                                            LW_READS_MOTION,
                                   .pass_count = LW_COUNT(passes),
                                   .passes = passes,
                                   .glsl = {"effect.glsl", effect_glsl}};
    const lw_importer_desc importers[] = {
        {sizeof *importers, LW_IMPORT_IMAGE, ".pixel", import_image},
        {sizeof *importers, LW_IMPORT_MODEL, ".modelname", import_named}};
    return host->abi >= LW_PLUGIN_ABI && !host->extension(host, "no such table") &&
           host->add_texture(host, &texture) && host->add_shading(host, &shading) &&
           host->add_tone_map(host, &tone_map) && host->add_effect(host, &effect) &&
           host->add_importer(host, &importers[0]) && host->add_importer(host, &importers[1]);
}

LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};
