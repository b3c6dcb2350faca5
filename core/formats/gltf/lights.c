/* Lights (KHR_lights_punctual) and cameras. Both look down their node's -Z. */
#include "formats/gltf/model_private.h"

#include "base/vector.h"

static lw_result get_not_negative(const gltf_file *file, const json *object, const char *key,
                                  float *out) {
    TRY(json_get_float(object, key, out, file->err));
    if (*out >= 0.0f) return LW_OK;
    return JSON_FAIL(object, key, file->err, "%g is negative", (double)*out);
}

static lw_result read_cone(const gltf_file *file, const json *source, lw_light_desc *light) {
    const json *spot;
    float inner = 0.0f;
    float outer = PI / 4.0f;
    TRY(json_get_object(source, "spot", &spot, file->err));
    TRY(get_not_negative(file, spot, "innerConeAngle", &inner));
    TRY(get_not_negative(file, spot, "outerConeAngle", &outer));
    /* Exporters round past both limits. */
    light->outer_angle = fminf(glm_deg(outer), 90.0f);
    light->inner_angle = fminf(glm_deg(inner), light->outer_angle);
    return LW_OK;
}

lw_result gltf_read_light(gltf_file *file, const json *node, lw_node_desc *out) {
    static const char *const types[] = {
        [LW_LIGHT_POINT] = "point", [LW_LIGHT_SPOT] = "spot", [LW_LIGHT_SUN] = "directional"};
    const json *extension, *source;
    TRY(gltf_get_extension(file, node, "KHR_lights_punctual", &extension));
    TRY(gltf_follow(file, extension, "light", file->lights, &source));
    if (!source) return LW_OK;
    uint32_t type = 0;
    TRY(json_require(source, "type", file->err));
    TRY(json_get_choice(source, "type", types, sizeof types / sizeof *types, &type, file->err));

    lw_light_desc *light;
    TRY(GLTF_ALLOCATE(file, node, 1, &light));
    out->light = light;
    *light = lw_light_defaults((lw_light_type)type);
    light->name = out->name;
    light->intensity = 1.0f;
    light->unit = type == LW_LIGHT_SUN ? LW_UNIT_LUX : LW_UNIT_CANDELA;
    light->window = LW_WINDOW_GLTF;
    v3_store(light->direction, v3(0.0f, 0.0f, -1.0f));
    TRY(json_get_string(source, "name", &light->name, file->err));
    TRY(json_get_floats(source, "color", 3, light->color, file->err));
    if (glm_vec3_min(light->color) < 0.0f) {
        return JSON_FAIL(source, "color", file->err, "has a negative channel");
    }
    TRY(get_not_negative(file, source, "intensity", &light->intensity));
    if (type != LW_LIGHT_SUN) TRY(get_not_negative(file, source, "range", &light->range));
    return type == LW_LIGHT_SPOT ? read_cone(file, source, light) : LW_OK;
}

static lw_result read_perspective(const gltf_file *file, const json *lens, lw_camera_desc *camera) {
    float angle = 0.0f;
    TRY(json_require(lens, "yfov", file->err));
    TRY(json_get_float(lens, "yfov", &angle, file->err));
    camera->fov_y = glm_deg(angle);
    if (angle > 0.0f && angle < PI) return LW_OK;
    return JSON_FAIL(lens, "yfov", file->err, "%g radians is not between 0 and pi", (double)angle);
}

static lw_result read_orthographic(const gltf_file *file, const json *lens,
                                   lw_camera_desc *camera) {
    float half_height = 0.0f;
    TRY(json_require(lens, "ymag", file->err));
    TRY(json_get_float(lens, "ymag", &half_height, file->err));
    camera->ortho_height = 2.0f * fabsf(half_height);
    return half_height != 0.0f ? LW_OK : JSON_FAIL(lens, "ymag", file->err, "is zero");
}

lw_result gltf_read_camera(gltf_file *file, const json *node, lw_node_desc *out) {
    static const char *const types[] = {"perspective", "orthographic"};
    const json *source;
    TRY(gltf_follow(file, node, "camera", file->cameras, &source));
    if (!source) return LW_OK;
    uint32_t type = 0;
    TRY(json_require(source, "type", file->err));
    TRY(json_get_choice(source, "type", types, sizeof types / sizeof *types, &type, file->err));
    TRY(json_require(source, types[type], file->err));
    const json *lens = json_find(source, types[type]);

    lw_camera_desc *camera;
    TRY(GLTF_ALLOCATE(file, node, 1, &camera));
    out->camera = camera;
    *camera = (lw_camera_desc){
        .struct_size = sizeof *camera, .target = {0.0f, 0.0f, -1.0f}, .up = {0.0f, 1.0f, 0.0f}};
    TRY(get_not_negative(file, lens, "znear", &camera->near_plane));
    TRY(get_not_negative(file, lens, "zfar", &camera->far_plane));
    if (camera->far_plane > 0.0f && camera->far_plane <= camera->near_plane) {
        return JSON_FAIL(lens, "zfar", file->err, "is not beyond znear");
    }
    return type == 0 ? read_perspective(file, lens, camera) : read_orthographic(file, lens, camera);
}
