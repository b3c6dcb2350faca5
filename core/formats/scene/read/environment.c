/* The section "environment", and the daylight that a model file alone gets. */
#include "formats/scene/read/read.h"
#include "scene/scene.h"

/* On glTF's customary scale, where an emissive colour of 1 reads as bright. */
static const float DAYLIGHT_SUN_LUX = 3.5f;
static const float DAYLIGHT_SKY_LUMINANCE = 0.45f;
static const float DAYLIGHT_KELVIN = 5400.0f;

#define IMAGE VARIANT(LW_ENVIRONMENT_IMAGE)
#define SKY VARIANT(LW_ENVIRONMENT_SKY)

#define ENVIRONMENT(member) offsetof(lw_environment_desc, member)
const field ENVIRONMENT_FIELDS[] = {
    {"image"},
    {"luminance", FIELD_TRIPLE, ENVIRONMENT(luminance), NOT_NEGATIVE, .unit = "cd/m²",
     .shown_as = LW_PARAM_COLOR},
    {"ambient_cube"},
    {"sky"},
    {"scale", FIELD_POSITIVE, ENVIRONMENT(scale), .only = IMAGE | SKY, .unit = "cd/m²"},
    {"rotation", FIELD_NUMBER, ENVIRONMENT(rotation), .only = IMAGE, .unit = "°"},
    {"sun_direction", FIELD_VECTOR, ENVIRONMENT(sun_direction), .only = SKY},
    {NULL},
};

/* By lw_environment_type: the key that chooses each. */
static const struct {
    const char *key, *phrase;
} KINDS[] = {
    {NULL, "an environment with no \"image\" or \"sky\""},
    {"luminance", "a uniform environment"},
    {"ambient_cube", "an ambient cube"},
    {"image", "an image"},
    {"sky", "the sky"},
};

/* A sky that suits the scene's first sun. */
static lw_environment_desc default_sky(const lw_scene *scene) {
    lw_environment_desc desc = {.struct_size = sizeof desc, .type = LW_ENVIRONMENT_SKY};
    for (lw_light id = {0}; (id = lw_light_next(scene, id)).id;) {
        const light *source = pool_find(&scene->lights, id.id);
        if (source->emitter.type != LW_LIGHT_SUN || !light_is_on(source)) continue;
        const float lux = luminance(source->emitter.intensity);
        desc.scale = lux * (DAYLIGHT_SKY_LUMINANCE / DAYLIGHT_SUN_LUX);
        v3_store(desc.sun_direction, source->emitter.direction);
        break;
    }
    return desc;
}

static lw_result read_kind(const json *value, lw_environment_type *out, lw_error *err) {
    bool sky = false;
    TRY(json_get_bool(value, "sky", &sky, err));
    for (uint32_t kind = 1; kind < LW_COUNT(KINDS); kind++) {
        if (kind == LW_ENVIRONMENT_SKY ? !sky : !json_find(value, KINDS[kind].key)) continue;
        if (*out != LW_ENVIRONMENT_NONE) {
            return refuse_both(value, KINDS[*out].key, KINDS[kind].key, err);
        }
        *out = (lw_environment_type)kind;
    }
    return LW_OK;
}

static lw_result read_cube(scene_reader *reader, const json *value, float cube[6][3],
                           lw_error *err) {
    static const field face = {.type = FIELD_TRIPLE, NOT_NEGATIVE};
    if (value->type != LW_JSON_ARRAY || value->count != 6) {
        return JSON_FAIL(value, NULL, err, "expected six colours: +X, -X, +Y, -Y, +Z, -Z");
    }
    for (uint32_t i = 0; i < 6; i++)
        TRY(read_field(&reader->file, &value->items[i], &face, cube[i], err));
    return LW_OK;
}

static lw_result read_description(scene_reader *reader, const json *value,
                                  lw_environment_desc *desc, lw_error *err) {
    TRY(read_kind(value, &desc->type, err));
    /* With no key that chooses a kind, it changes a base's. */
    if (desc->type == LW_ENVIRONMENT_NONE) {
        *desc = reader->scene->environment.desc;
    } else if (desc->type == LW_ENVIRONMENT_SKY) {
        *desc = default_sky(reader->scene);
    }
    TRY(read_variant(&reader->file, value, ENVIRONMENT_FIELDS, desc->type, KINDS[desc->type].phrase,
                     desc, err));
    const json *cube = json_find(value, "ambient_cube");
    if (cube) return read_cube(reader, cube, desc->ambient_cube, err);
    const json *image = json_find(value, "image");
    return image ? read_required_texture(reader, image, &desc->image, err) : LW_OK;
}

lw_result read_environment(scene_reader *reader, const json *value, lw_error *err) {
    lw_environment_desc desc = {.struct_size = sizeof desc};
    if (value->type == LW_JSON_OBJECT) {
        TRY(read_description(reader, value, &desc, err));
    } else if (value->type == LW_JSON_STRING && strcmp(value->string, "sky") == 0) {
        desc = default_sky(reader->scene);
    } else if (value->type != LW_JSON_NULL) {
        return JSON_FAIL(value, NULL, err,
                         "expected \"sky\", or an object with \"image\", \"luminance\", "
                         "\"ambient_cube\" or \"sky\"");
    }
    return with_key_path(value, lw_scene_set_environment(reader->scene, &desc, err), err);
}

lw_result add_daylight(lw_scene *scene, lw_error *err) {
    lw_camera_desc camera = {.struct_size = sizeof camera};
    TRY(lw_scene_get_camera(scene, 1.0f, &camera, err));
    const vec3s view = v3_sub(v3_load(camera.target), v3_load(camera.position));
    const vec3s ahead = v3_unit_or(v3(view.x, 0.0f, view.z), v3(0.0f, 0.0f, -1.0f));
    const vec3s right = v3(-ahead.z, 0.0f, ahead.x);

    /* From above the viewer's left, far enough round for the terminator to show. */
    lw_light_desc sun = lw_light_defaults(LW_LIGHT_SUN);
    v3_store(sun.direction, v3_madd(v3_madd(v3(0.0f, -0.65f, 0.0f), right, 0.7f), ahead, 0.33f));
    /* Rounded, so that the last bits of the framing never make a bake stale. */
    for (int axis = 0; axis < 3; axis++) {
        sun.direction[axis] = roundf(1024.0f * sun.direction[axis]) / 1024.0f;
    }
    sun.name = "sun";
    sun.intensity = DAYLIGHT_SUN_LUX;
    sun.kelvin = DAYLIGHT_KELVIN;
    lw_light created;
    TRY(lw_light_create(scene, &sun, &created, err));
    const lw_environment_desc sky = default_sky(scene);
    return lw_scene_set_environment(scene, &sky, err);
}
