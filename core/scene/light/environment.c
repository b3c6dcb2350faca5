#include <stdlib.h>

#include "base/srgb.h"
#include "scene/edit.h"
#include "scene/light/panorama.h"

static lw_result settle_desc(lw_environment_desc *desc, lw_error *err) {
    TRY(check_enum(desc->type, LW_ENVIRONMENT_SKY, "type", err));
    TRY(check_amounts(desc->luminance, 3, "luminance", err));
    for (uint32_t face = 0; face < 6; face++) {
        TRY(with_array_index(check_amounts(desc->ambient_cube[face], 3, "color", err),
                             "ambient_cube", face, err));
    }
    TRY(check_amounts(&desc->scale, 1, "scale", err));
    TRY(check_finite(&desc->rotation, 1, "rotation", err));
    TRY(check_finite(desc->sun_direction, 3, "sun_direction", err));
    if (desc->scale == 0.0f) desc->scale = 1.0f;
    desc->rotation = fmodf(desc->rotation, 360.0f);
    if (desc->type != LW_ENVIRONMENT_IMAGE) {
        desc->image = (lw_texture){0};
        desc->rotation = 0.0f;
    }
    return LW_OK;
}

static float *decode_srgb(const uint8_t *bytes, size_t count) {
    float linear[256];
    srgb_fill_table(linear);
    float *numbers = array_new(count, sizeof *numbers);
    for (size_t i = 0; numbers && i < count; i++) numbers[i] = i % 4 == 3 ? 1.0f : linear[bytes[i]];
    return numbers;
}

static bool has_negative(const float *numbers, size_t count) {
    for (size_t i = 0; i < count; i++) {
        if (numbers[i] < 0.0f) return true;
    }
    return false;
}

static float *copy_clamped(const float *given, size_t count) {
    float *numbers = array_new(count, sizeof *numbers);
    for (size_t i = 0; numbers && i < count; i++) numbers[i] = given[i] > 0.0f ? given[i] : 0.0f;
    return numbers;
}

/* A texture's floats are finite already. If they need no other change, they are shared. */
static void take_panorama(environment *out, const lw_image *image) {
    const size_t count = (size_t)image->width * image->height * 4;
    out->panorama = *image;
    out->panorama.format = LW_PIXEL_RGBA32F;
    if (image->format == LW_PIXEL_RGBA8) {
        out->panorama.pixels = decode_srgb(image->pixels, count);
    } else if (has_negative(image->pixels, count)) {
        out->panorama.pixels = copy_clamped(image->pixels, count);
    }
    out->owns_panorama = out->panorama.pixels != image->pixels;
}

static lw_result light_from_panorama(environment *out, lw_error *err) {
    if (!out->panorama.pixels ||
        !panorama_ambient_cube(&out->panorama, glm_rad(out->desc.rotation), out->ambient_cube)) {
        return FAIL_MEMORY(err);
    }
    for (int face = 0; face < 6; face++) {
        out->ambient_cube[face] = v3_scale(out->ambient_cube[face], out->desc.scale);
        if (glms_vec3_max(out->ambient_cube[face]) <= LARGEST_QUANTITY) continue;
        return FAIL(err, LW_ERR_ARGUMENT, "the image times scale is brighter than %g cd/m^2",
                    LARGEST_QUANTITY);
    }
    return LW_OK;
}

static lw_result build_environment(const lw_scene *scene, environment *out, lw_error *err) {
    const lw_environment_desc *desc = &out->desc;
    TRY(settle_desc(&out->desc, err));
    const texture *source = NULL;
    switch (desc->type) {
    case LW_ENVIRONMENT_NONE: break;
    case LW_ENVIRONMENT_UNIFORM:
        for (int face = 0; face < 6; face++) out->ambient_cube[face] = v3_load(desc->luminance);
        break;
    case LW_ENVIRONMENT_AMBIENT_CUBE:
        for (int face = 0; face < 6; face++)
            out->ambient_cube[face] = v3_load(desc->ambient_cube[face]);
        break;
    case LW_ENVIRONMENT_IMAGE:
        FIND(source, &scene->textures, desc->image.id, "image", err);
        take_panorama(out, &source->image);
        return light_from_panorama(out, err);
    case LW_ENVIRONMENT_SKY:
        out->panorama =
            sky_panorama(direction_or(v3_scale(v3_load(desc->sun_direction), -1.0f), v3_all(0.0f)));
        out->owns_panorama = true;
        return light_from_panorama(out, err);
    }
    return LW_OK;
}

void environment_free(environment *the_environment) {
    if (the_environment->owns_panorama) free(the_environment->panorama.pixels);
}

lw_result lw_scene_set_environment(lw_scene *scene, const lw_environment_desc *desc,
                                   lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    environment built = {0};
    TRY(DESC_READ(lw_environment_desc, &built.desc, desc, err));
    const lw_result result = build_environment(scene, &built, err);
    if (result != LW_OK) {
        environment_free(&built);
        return with_item_name(result, "environment", NULL, err);
    }
    texture_retain(scene, built.desc.image);
    texture_release(scene, scene->environment.desc.image, false);
    environment_free(&scene->environment);
    scene_changed(scene);
    built.revision = scene->revision;
    scene->environment = built;
    return LW_OK;
}

lw_result lw_scene_get_environment(const lw_scene *scene, lw_environment_desc *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    return DESC_WRITE(lw_environment_desc, out, &scene->environment.desc, err);
}

/* The six colours blended by the squares of the unit normal's components. */
static vec3s ambient_cube_evaluate(const vec3s cube[6], vec3s normal) {
    vec3s sum = v3_all(0.0f);
    for (int axis = 0; axis < 3; axis++) {
        const float component = normal.raw[axis];
        sum = v3_madd(sum, cube[2 * axis + (component < 0.0f)], component * component);
    }
    return sum;
}

vec3s environment_radiance(const environment *the_environment, vec3s direction) {
    if (!the_environment->panorama.pixels)
        return ambient_cube_evaluate(the_environment->ambient_cube, direction);
    const float turn = glm_rad(the_environment->desc.rotation);
    return v3_scale(panorama_sample(&the_environment->panorama, turn, direction),
                    the_environment->desc.scale);
}
