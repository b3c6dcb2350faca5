/* The Mitsuba export: its camera, its warnings, and the order of the work. */
#include "formats/export/mitsuba/private.h"

#include <lightwarp/mitsuba.h>

#include "base/desc.h"
#include "formats/image/image.h"
#include "scene/decal.h"

static const char *const LOSS_MESSAGES[LOSS_KINDS] = {
    [LOSS_TEXTURES] = "textures become their mean, and normal and occlusion maps are left out",
    [LOSS_VERTEX_COLORS] = "vertex colours become their mean over each part",
    [LOSS_UNLIT] = "unlit materials are lit",
    [LOSS_SHADOWLESS] = "every object and light casts shadows",
    [LOSS_BULB] = "a bulb would hide its lamp, and is left out",
    [LOSS_SKYBOX] = "the skybox is left out",
    [LOSS_DECALS] = "decals are left out",
    [LOSS_FOG] = "fog is left out",
    [LOSS_RANGE] = "lights do not fade out at their range",
    [LOSS_SPOT_FALLOFF] = "a wide spot keeps its lumens, but falls off linearly with the angle",
    [LOSS_PROFILE] = "a point light or a wide spot keeps its lumens, but not its profile",
    [LOSS_SUN_DISK] = "the sun has no disk",
    [LOSS_LIGHT_SHAPE] = "an area light that is not visible here is seen, and blocks other light"};

static void warn_of_losses(const mitsuba_writer *out) {
    for (uint32_t kind = 0; kind < LOSS_KINDS; kind++) {
        const uint32_t count = out->losses[kind].count;
        const char *first = out->losses[kind].first;
        if (!count) continue;
        char names[160] = "";
        if (*first && count > 1)
            text_format(names, sizeof names, " (\"%.100s\" and %u more)", first, count - 1);
        else if (*first)
            text_format(names, sizeof names, " (\"%.100s\")", first);
        log_warning(out->scene->context, "in Mitsuba, %s%s", LOSS_MESSAGES[kind], names);
    }
}

static void add_film(mitsuba_writer *out, const lw_mitsuba_desc *desc) {
    text_printf(&out->xml,
                "    <sampler type=\"independent\">\n"
                "      <integer name=\"sample_count\" value=\"%u\"/>\n"
                "    </sampler>\n"
                "    <film type=\"hdrfilm\">\n"
                "      <integer name=\"width\" value=\"%u\"/>\n"
                "      <integer name=\"height\" value=\"%u\"/>\n"
                "      <string name=\"component_format\" value=\"float32\"/>\n"
                "      <rfilter type=\"box\"/>\n"
                "    </film>\n",
                desc->samples, desc->width, desc->height);
}

static lw_result add_camera(mitsuba_writer *out, const lw_mitsuba_desc *desc, lw_error *err) {
    const float aspect = (float)desc->width / (float)desc->height;
    lw_camera_desc camera = {.struct_size = sizeof camera};
    TRY(lw_scene_get_camera(out->scene, aspect, &camera, err));
    const bool flat = camera.ortho_height > 0.0f;
    mitsuba_open(out, "sensor", flat ? "orthographic" : "perspective", "camera");
    if (!flat) {
        mitsuba_float(out, 1, "fov", camera.fov_y);
        mitsuba_string(out, 1, "fov_axis", "y");
    }
    const vec3s eye = v3_load(camera.position);
    box bounds;
    lw_scene_bounds(out->scene, bounds.min.raw, bounds.max.raw);
    const float reach = glms_vec3_distance(eye, box_center(bounds)) + box_radius(bounds) + 1e-3f;
    const float far_plane =
        camera.far_plane > 0.0f ? camera.far_plane : fmaxf(1e3f * reach, 2.0f * camera.near_plane);
    mitsuba_float(out, 1, "near_clip",
                  camera.near_plane > 0.0f ? camera.near_plane : 1e-5f * fminf(reach, far_plane));
    mitsuba_float(out, 1, "far_clip", far_plane);
    /* Mitsuba's camera looks along +Z with +X to its left, and an orthographic one is 2 wide. */
    const vec3s forward = v3_unit(v3_sub(v3_load(camera.target), eye));
    const vec3s left = v3_unit(v3_cross(v3_unit(v3_load(camera.up)), forward));
    const float scale = flat ? 0.5f * camera.ortho_height * aspect : 1.0f;
    mitsuba_place(out, v3_scale(left, scale), v3_scale(v3_cross(forward, left), scale), forward,
                  eye);
    add_film(out, desc);
    text_append(&out->xml, "  </sensor>\n");
    return LW_OK;
}

static lw_result write_scene(mitsuba_writer *out, const lw_mitsuba_desc *desc, lw_error *err) {
    text_append(&out->xml, "<?xml version=\"1.0\" encoding=\"utf-8\"?>\n"
                           "<!-- From Lightwarp. Lengths are in metres, and pixels in cd/m^2. -->\n"
                           "<scene version=\"3.0.0\">\n"
                           "  <integrator type=\"path\"/>\n");
    TRY(add_camera(out, desc, err));
    TRY(mitsuba_add_objects(out, err));
    TRY(mitsuba_add_lights(out, err));
    TRY(mitsuba_add_environment(out, err));
    text_append(&out->xml, "</scene>\n");
    for (uint32_t slot = 0; slot < out->scene->decals.slots.count; slot++) {
        const decal *the_decal = pool_at(&out->scene->decals, slot);
        if (the_decal)
            mitsuba_lose(out, LOSS_DECALS, !the_decal->desc.hidden, the_decal->item.name);
    }
    mitsuba_lose(out, LOSS_FOG, out->scene->fog.end > 0.0f, "");
    if (out->xml.failed) return FAIL_MEMORY(err);
    return file_batch_add(&out->files, "scene.xml", out->xml.chars, out->xml.length, err);
}

lw_result lw_scene_export_mitsuba(const lw_scene *scene, const lw_mitsuba_desc *desc,
                                  const char *folder, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(folder, err);
    if (!*folder) return FAIL(err, LW_ERR_ARGUMENT, "the folder's name is empty");
    lw_mitsuba_desc own = {0};
    if (desc) TRY(DESC_READ(lw_mitsuba_desc, &own, desc, err));
    TRY(check_enum(own.width, IMAGE_MAX_SIDE, "width", err));
    TRY(check_enum(own.height, IMAGE_MAX_SIDE, "height", err));
    TRY(check_enum(own.samples, INT32_MAX, "samples", err));
    if (!own.width) own.width = 1280;
    if (!own.height) own.height = 720;
    if (!own.samples) own.samples = 256;
    mitsuba_writer out = {scene};
    lw_result result = file_batch_begin(&out.files, folder, err);
    if (result == LW_OK) result = write_scene(&out, &own, err);
    result = file_batch_end(&out.files, result, err);
    if (result == LW_OK) warn_of_losses(&out);
    text_free(&out.xml);
    return result;
}
