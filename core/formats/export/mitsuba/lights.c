/* Lights and the environment. Mitsuba's watts are read as lumens, which makes its pixels cd/m^2. */
#include <stdlib.h>

#include "formats/export/mitsuba/ply_private.h"
#include "formats/export/mitsuba/private.h"

enum { BEAM_TEXELS = 256, LEAST_PANORAMA_HEIGHT = 128 };

/* Past this half angle, a flat picture has too few texels for the middle of the beam. */
static const float WIDEST_PICTURED_SPOT = 80.0f * PI / 180.0f;

/* Local +Z is the light's direction, and +Y its up. */
static void place_light(mitsuba_writer *out, const emitter *source, vec3s scale) {
    mitsuba_place(out, v3_scale(source->right, -scale.x), v3_scale(source->up, scale.y),
                  v3_scale(source->direction, scale.z), source->position);
}

static vec3s candela_along(const emitter *source, vec3s direction) {
    emitter centred = *source;
    centred.position = v3_all(0.0f);
    centred.range = INFINITY;
    return emitter_illuminance(&centred, v3_unit(direction), NULL);
}

/* Lumens, by the midpoint rule over patches of equal solid angle. */
static vec3s flux_of(const emitter *source) {
    enum { RINGS = 512, SPOKES = 64 };
    vec3s sum = v3_all(0.0f);
    for (uint32_t ring = 0; ring < RINGS; ring++) {
        const float z = 2.0f * ((float)ring + 0.5f) / RINGS - 1.0f;
        const float out = sqrtf(1.0f - z * z);
        for (uint32_t spoke = 0; spoke < SPOKES; spoke++) {
            const float turn = 2.0f * PI * ((float)spoke + 0.5f) / SPOKES;
            const vec3s across =
                v3_madd(v3_scale(source->right, cosf(turn)), source->up, sinf(turn));
            sum = v3_add(
                sum, candela_along(source, v3_madd(v3_scale(across, out), source->direction, z)));
        }
    }
    return v3_scale(sum, 4.0f * PI / (RINGS * SPOKES));
}

static vec3s beam_texel(const void *user, const lw_image *image, uint32_t x, uint32_t y) {
    const emitter *source = user;
    const float reach = tanf(source->outer_angle);
    const float left = reach * (2.0f * ((float)x + 0.5f) / (float)image->width - 1.0f);
    const float up = reach * (2.0f * ((float)y + 0.5f) / (float)image->height - 1.0f);
    return candela_along(source,
                         v3_madd(v3_madd(source->direction, source->right, -left), source->up, up));
}

/* A spot with no falloff of its own projects a picture of the candela. */
static lw_result add_pictured_beam(mitsuba_writer *out, const emitter *source, lw_error *err) {
    mitsuba_float(out, 1, "cutoff_angle", glm_deg(source->outer_angle));
    mitsuba_float(out, 1, "beam_width", 0.9999f * glm_deg(source->outer_angle));
    mitsuba_rgb(out, 1, "intensity", v3_all(1.0f));
    text_append(&out->xml, "    <texture type=\"bitmap\" name=\"texture\">\n"
                           "      <boolean name=\"raw\" value=\"true\"/>\n");
    mitsuba_string(out, 2, "wrap_mode", "clamp");
    TRY(mitsuba_image(out, 2, (lw_image){BEAM_TEXELS, BEAM_TEXELS}, beam_texel, source, err));
    text_append(&out->xml, "    </texture>\n");
    return LW_OK;
}

static void add_wide_spot(mitsuba_writer *out, const light *source) {
    const float outer = source->emitter.outer_angle;
    const float inner = fminf(glm_rad(source->desc.inner_angle), 0.999f * outer);
    const float solid_angle = 2.0f * PI * (1.0f - (sinf(outer) - sinf(inner)) / (outer - inner));
    mitsuba_float(out, 1, "cutoff_angle", glm_deg(outer));
    mitsuba_float(out, 1, "beam_width", glm_deg(inner));
    mitsuba_rgb(out, 1, "intensity", v3_scale(flux_of(&source->emitter), 1.0f / solid_angle));
    mitsuba_lose(out, LOSS_SPOT_FALLOFF, true, source->item.name);
    mitsuba_lose(out, LOSS_PROFILE, source->emitter.profile, source->item.name);
}

static lw_result add_punctual(mitsuba_writer *out, const light *source, lw_error *err) {
    const emitter *e = &source->emitter;
    const char *name = source->item.name;
    const char *local_type = e->type == LW_LIGHT_POINT ? "point" : "spot";
    mitsuba_open(out, "emitter", e->type == LW_LIGHT_SUN ? "directional" : local_type, name);
    place_light(out, e, v3_all(1.0f));
    if (e->type == LW_LIGHT_SUN) {
        mitsuba_rgb(out, 1, "irradiance", e->intensity);
        mitsuba_lose(out, LOSS_SUN_DISK, e->angular_radius > 0.0f, name);
    } else if (e->type == LW_LIGHT_POINT) {
        mitsuba_rgb(out, 1, "intensity",
                    e->profile ? v3_scale(flux_of(e), 0.25f / PI) : e->intensity);
        mitsuba_lose(out, LOSS_PROFILE, e->profile, name);
    } else if (e->type == LW_LIGHT_SPOT && e->outer_angle > WIDEST_PICTURED_SPOT) {
        add_wide_spot(out, source);
    } else {
        TRY(add_pictured_beam(out, e, err));
    }
    text_append(&out->xml, "  </emitter>\n");
    return LW_OK;
}

/* A mesh along Z, since light from two spheres would leak through a cylinder where they touch. */
static lw_result add_capsule(mitsuba_writer *out, const emitter *source, lw_error *err) {
    enum { SIDES = 96, CAP_RINGS = 25, RINGS = 2 * CAP_RINGS };
    bytes_out file = {0};
    ply_begin(&file, RINGS * SIDES, 2 * (RINGS - 1) * SIDES);
    for (uint32_t ring = 0; ring < RINGS; ring++) {
        const bool front = ring < CAP_RINGS;
        const float polar = PI * (float)(front ? ring : ring - 1) / (RINGS - 2);
        const vec3s center = v3(0.0f, 0.0f, front ? source->half_width : -source->half_width);
        for (uint32_t side = 0; side < SIDES; side++) {
            const float turn = 2.0f * PI * (float)side / SIDES;
            const vec3s normal =
                v3(sinf(polar) * cosf(turn), sinf(polar) * sinf(turn), cosf(polar));
            ply_put_vertex(&file, v3_madd(center, normal, source->radius), normal);
        }
    }
    for (uint32_t at = 0; at < (RINGS - 1) * SIDES; at++) {
        const uint32_t next = at - at % SIDES + (at + 1) % SIDES;
        ply_put_triangle(&file, at, at + SIDES, next + SIDES);
        ply_put_triangle(&file, at, next + SIDES, next);
    }
    const lw_result result =
        file.failed ? FAIL_MEMORY(err) : mitsuba_file(out, 1, "ply", file.bytes, file.size, err);
    free(file.bytes);
    return result;
}

static lw_result add_area(mitsuba_writer *out, const light *source, lw_error *err) {
    static const char *const shapes[] = {[LW_LIGHT_SPHERE] = "sphere",
                                         [LW_LIGHT_DISK] = "disk",
                                         [LW_LIGHT_RECTANGLE] = "rectangle",
                                         [LW_LIGHT_TUBE] = "ply"};
    const emitter *e = &source->emitter;
    mitsuba_lose(out, LOSS_LIGHT_SHAPE, !source->desc.visible, source->item.name);
    mitsuba_open(out, "shape", shapes[e->type], source->item.name);
    /* Mitsuba's own shapes reach 1 from their centre. */
    vec3s scale = v3_all(e->type == LW_LIGHT_TUBE ? 1.0f : e->radius);
    if (e->type == LW_LIGHT_RECTANGLE) scale = v3(e->half_width, e->half_height, 1.0f);
    place_light(out, e, scale);
    if (e->type == LW_LIGHT_TUBE) TRY(add_capsule(out, e, err));
    mitsuba_close_shape(out, e->luminance);
    return LW_OK;
}

lw_result mitsuba_add_lights(mitsuba_writer *out, lw_error *err) {
    for (uint32_t slot = 0; slot < out->scene->lights.slots.count; slot++) {
        const light *source = pool_at(&out->scene->lights, slot);
        if (!source || !light_is_on(source)) continue;
        mitsuba_lose(out, LOSS_RANGE, isfinite(source->emitter.range), source->item.name);
        mitsuba_lose(out, LOSS_SHADOWLESS, !source->desc.shadows, source->item.name);
        if (emitter_has_area(&source->emitter))
            TRY(add_area(out, source, err));
        else
            TRY(add_punctual(out, source, err));
    }
    return LW_OK;
}

/* Mitsuba's panorama starts at -Z, and its first and last rows lie on the poles. */
static vec3s panorama_texel(const void *user, const lw_image *image, uint32_t x, uint32_t y) {
    const float azimuth = 2.0f * PI * ((float)x + 0.5f) / (float)image->width;
    const float polar = PI * (float)y / (float)(image->height - 1);
    const float out = fmaxf(sinf(polar), 1e-6f);
    return environment_radiance(user, v3(out * sinf(azimuth), cosf(polar), -out * cosf(azimuth)));
}

lw_result mitsuba_add_environment(mitsuba_writer *out, lw_error *err) {
    const environment *the_environment = &out->scene->environment;
    /* A black one would take its share of the light samples, and only add noise. */
    float brightness = 0.0f;
    for (uint32_t face = 0; face < 6; face++)
        brightness += luminance(the_environment->ambient_cube[face]);
    if (brightness == 0.0f) return LW_OK;
    const bool uniform = the_environment->desc.type == LW_ENVIRONMENT_UNIFORM;
    mitsuba_open(out, "emitter", uniform ? "constant" : "envmap", "environment");
    if (uniform) {
        mitsuba_rgb(out, 1, "radiance", v3_load(the_environment->desc.luminance));
    } else {
        /* A whole multiple of the image's size keeps the power of a sun of one texel. */
        lw_image shape =
            the_environment->panorama.pixels ? the_environment->panorama : (lw_image){1, 1};
        while (shape.width < 2 * LEAST_PANORAMA_HEIGHT) shape.width *= 2;
        while (shape.height < LEAST_PANORAMA_HEIGHT) shape.height *= 2;
        shape.height++;
        TRY(mitsuba_image(out, 1, shape, panorama_texel, the_environment, err));
    }
    text_append(&out->xml, "  </emitter>\n");
    return LW_OK;
}
