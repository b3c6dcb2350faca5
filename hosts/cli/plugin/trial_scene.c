#include "cli/plugin/trial_scene.h"

#include <math.h>

enum { RINGS = 24, SIDES = 2 * RINGS, CORNERS = (RINGS + 1) * (SIDES + 1) };
static const float DIM = 1e-6f;

const char *const TRIAL_NAMES[TRIAL_KINDS] = {"point",       "spot",      "sun",  "sphere",
                                              "disk",        "rectangle", "tube", "frustum",
                                              "environment", "baked"};

static lw_result make_ball(lw_scene *scene, lw_mesh *out, lw_error *err) {
    float points[CORNERS][3];
    float uvs[CORNERS][2];
    uint32_t indices[6 * RINGS * SIDES];
    uint32_t count = 0;
    for (uint32_t i = 0; i < CORNERS; i++) {
        const uint32_t ring = i / (SIDES + 1);
        const uint32_t side = i % (SIDES + 1);
        uvs[i][0] = (float)side / SIDES;
        uvs[i][1] = (float)ring / RINGS;
        const float down = 3.14159265f * uvs[i][1];
        const float around = 6.2831853f * uvs[i][0];
        points[i][0] = sinf(down) * sinf(around);
        points[i][1] = cosf(down);
        points[i][2] = sinf(down) * cosf(around);
        const uint32_t quad[6] = {0, SIDES + 1, 1, 1, SIDES + 1, SIDES + 2};
        for (uint32_t k = 0; ring < RINGS && side < SIDES && k < 6; k++)
            indices[count++] = i + quad[k];
    }
    const lw_mesh_desc desc = {sizeof desc,         CORNERS,     .positions = *points,
                               .normals = *points,  .uv0 = *uvs, .indices = indices,
                               .index_count = count};
    return lw_mesh_create(scene, &desc, out, err);
}

static lw_result add_objects(lw_scene *scene, lw_error *err) {
    static const float corners[] = {-3, -1, 3, 3, -1, 3, 3, -1, -3, -3, -1, -3};
    const lw_mesh_desc floor = {sizeof floor, 4, .positions = corners,
                                .indices = (const uint32_t[]){0, 1, 2, 0, 2, 3}, .index_count = 6};
    lw_material_desc grey = lw_material_defaults();
    grey.base_color[0] = grey.base_color[1] = grey.base_color[2] = 0.5f;
    lw_object_desc desc = {sizeof desc};
    lw_object made;
    lw_result result = lw_material_create(scene, &grey, &desc.material, err);
    if (result == LW_OK) result = lw_mesh_create(scene, &floor, &desc.mesh, err);
    if (result == LW_OK) result = lw_object_create(scene, &desc, &made, err);
    desc.mobility = LW_MOBILITY_MOVING;
    if (result == LW_OK) result = make_ball(scene, &desc.mesh, err);
    return result == LW_OK ? lw_object_create(scene, &desc, &made, err) : result;
}

lw_result trial_scene_create(lw_context *context, lw_scene **out, lw_error *err) {
    const lw_camera_desc camera = {sizeof camera, {0, 1.6f, 4.5f}, {0, -0.2f, 0}, .fov_y = 38};
    const lw_exposure_desc exposure = {sizeof exposure, .manual = true, .ev100 = 6};
    const lw_probe_desc probe = {sizeof probe, {0, 0, 0}};
    lw_bake_desc settings = lw_bake_defaults();
    settings.luxel_size = 0.5f;
    settings.samples = 16;
    lw_result result = lw_scene_create(context, out, err);
    if (result == LW_OK) result = lw_scene_set_camera(*out, &camera, err);
    if (result == LW_OK) result = lw_scene_set_exposure(*out, &exposure, err);
    if (result == LW_OK) result = lw_scene_set_probes(*out, &probe, 1, err);
    if (result == LW_OK) result = lw_scene_set_bake_settings(*out, &settings, err);
    return result == LW_OK ? add_objects(*out, err) : result;
}

/* Each gives about 300 lux at the ball. */
static lw_result add_lamp(lw_scene *scene, lw_light_type type, float share, lw_light_mode mode,
                          bool shadows, lw_error *err) {
    static const float lumens[TRIAL_LAMPS] = {60000, 15000, 300, 60000, 15000, 15000, 60000, 3000};
    lw_light_desc desc = lw_light_defaults(type);
    const float place[3] = {-2, 3, 1.8f};
    for (uint32_t i = 0; i < 3; i++) {
        desc.position[i] = place[i];
        desc.direction[i] = type == LW_LIGHT_TUBE ? 1.0f : -place[i];
    }
    desc.intensity = lumens[type] * share;
    desc.radius = 0.3f;
    desc.mode = mode;
    desc.shadows = shadows;
    lw_light made;
    return lw_light_create(scene, &desc, &made, err);
}

lw_result trial_scene_light(lw_scene *scene, uint32_t kind, bool others, lw_error *err) {
    lw_scene_clear_bake(scene);
    for (lw_light old; (old = lw_light_next(scene, (lw_light){0})).id;)
        lw_light_destroy(scene, old, NULL);
    const float sky = kind == TRIAL_ENVIRONMENT ? 80.0f : DIM;
    const lw_environment_desc environment = {
        sizeof environment, LW_ENVIRONMENT_UNIFORM, {sky, sky, sky}};
    lw_result result = lw_scene_set_environment(scene, &environment, err);
    if (kind == TRIAL_BAKED) {
        if (result == LW_OK) result = add_lamp(scene, LW_LIGHT_SUN, 1, LW_MODE_BAKED, true, err);
        return result == LW_OK ? lw_scene_bake(scene, NULL, NULL, err) : result;
    }
    for (uint32_t type = 0; result == LW_OK && type < TRIAL_LAMPS; type++) {
        const bool shadows = !others || type <= LW_LIGHT_SUN;
        if (others || type == kind)
            result = add_lamp(scene, (lw_light_type)type, type == kind ? 1 : DIM, LW_MODE_MIXED,
                              shadows, err);
    }
    return result;
}
