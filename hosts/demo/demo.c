/* Sets the stage: scenery, figure, light and camera. */
#include "demo/demo.h"

#include <stdio.h>

#include "demo/foreman/foreman.h"
#include "demo/sky.h"
#include "demo/yard/yard.h"

#define PREFERRED_SHADING "tf2"
#define DISTANT_LUXEL_SIZE 16.0f

/* Broad glints on metal, as an artist would paint them. */
static const struct {
    material_id material;
    const char *name;
    float value;
} tuning[] = {{MATERIAL_METAL, "specular_exponent", 14},
              {MATERIAL_TOOL_STEEL, "specular_exponent", 14}};

static void add_yard(builder *b) {
    add_ground(b);
    add_farm(b);
    add_works(b);
    add_props(b);
}

static void add_distance(builder *b) {
    add_horizon(b);
    add_distant_props(b);
}

/* Makes one object per material. What is distant casts no shadow. */
static lw_result place_scenery(lw_scene *scene, const lw_material materials[MATERIAL_COUNT],
                               bool distant, lw_error *err) {
    builder b = builder_start();
    (distant ? add_distance : add_yard)(&b);
    lw_mesh meshes[MATERIAL_COUNT];
    lw_result result = builder_upload(&b, scene, false, meshes, err);
    builder_free(&b);
    for (material_id i = 0; i < MATERIAL_COUNT && result == LW_OK; i++) {
        if (!meshes[i].id) continue;
        char name[32];
        (void)snprintf(name, sizeof name, "%s%s", distant ? "Distant" : "Yard", material_name(i));
        const lw_object_desc desc = {.struct_size = sizeof desc,
                                     .name = name,
                                     .mesh = meshes[i],
                                     .material = materials[i],
                                     .no_shadows = distant,
                                     .luxel_size = distant ? DISTANT_LUXEL_SIZE : 0};
        lw_object object;
        result = lw_object_create(scene, &desc, &object, err);
    }
    return result;
}

static lw_result place_foreman(lw_scene *scene, const lw_material materials[MATERIAL_COUNT],
                               lw_error *err) {
    lw_object_desc desc = {.struct_size = sizeof desc, .name = "Foreman"};
    lw_transform((const float[]){-0.42f, 0, 0.2f}, (const float[]){0, 17, 0}, NULL, desc.transform);
    lw_result result = foreman_create(scene, materials, &desc.model, err);
    lw_object object;
    if (result == LW_OK) result = lw_object_create(scene, &desc, &object, err);
    lw_play_desc idle = lw_play_defaults();
    idle.name = "Idle";
    return result == LW_OK ? lw_object_play(scene, object, &idle, err) : result;
}

static lw_result place_lights(lw_scene *scene, lw_error *err) {
    lw_light_desc sun = lw_light_defaults(LW_LIGHT_SUN);
    sun.name = "Sun";
    sun.intensity = 52000;
    sun.kelvin = 5200;
    memcpy(sun.direction, (const float[]){-0.78f, -0.46f, -0.42f}, sizeof sun.direction);

    /* A film lamp's power: a household bulb would not show by day. */
    lw_light_desc lamp = lw_light_defaults(LW_LIGHT_SPOT);
    lamp.name = "PorchLamp";
    lamp.intensity = 200000;
    lamp.kelvin = 3200;
    lamp.range = 5;
    lamp.inner_angle = 50;
    lamp.outer_angle = 75;
    const vec3s position = porch_lamp_position();
    memcpy(lamp.position, position.raw, sizeof lamp.position);

    lw_light light;
    const lw_result result = lw_light_create(scene, &sun, &light, err);
    return result == LW_OK ? lw_light_create(scene, &lamp, &light, err) : result;
}

static lw_result choose_shading(const lw_context *context, lw_scene *scene,
                                const lw_material materials[MATERIAL_COUNT], lw_error *err) {
    const lw_look *look = lw_look_find(context, PREFERRED_SHADING);
    if (!look || look->kind != LW_LOOK_SHADING) return LW_OK;
    /* Another plugin may have taken the id, so a refused value is no failure. */
    for (size_t i = 0; i < COUNT(tuning); i++) {
        (void)lw_param_set(scene, materials[tuning[i].material], look->id, tuning[i].name,
                           &(lw_value){1, {tuning[i].value}}, NULL);
    }
    return lw_scene_set_shading(scene, look->id, err);
}

/* Any of these plugins may be missing, or another may have taken its id. */
static lw_result choose_effects(const lw_context *context, lw_scene *scene, lw_error *err) {
    static const char *const wanted[] = {"bloom", "color_correction"};
    const char *present[COUNT(wanted)] = {0};
    uint32_t count = 0;
    for (size_t i = 0; i < COUNT(wanted); i++) {
        const lw_look *look = lw_look_find(context, wanted[i]);
        if (look && look->kind == LW_LOOK_EFFECT) present[count++] = wanted[i];
    }
    (void)lw_param_parse(scene, (lw_material){0}, "color_correction", "lut", "afternoon", NULL);
    return lw_scene_set_effects(scene, present, count, err);
}

static lw_result set_view(lw_scene *scene, lw_error *err) {
    const lw_camera_desc camera = {.struct_size = sizeof camera,
                                   .position = {0, 1.05f, 5},
                                   .target = {0, 1.4f, 0},
                                   .fov_y = 40};
    const lw_exposure_desc exposure = {.struct_size = sizeof exposure, .compensation = 0.1f};
    const lw_fog_desc haze = {sizeof haze, .start = 18, .end = 420, .max_density = 0.5f};
    lw_result result = lw_scene_set_camera(scene, &camera, err);
    if (result == LW_OK) result = lw_scene_set_fog(scene, &haze, err);
    return result == LW_OK ? lw_scene_set_exposure(scene, &exposure, err) : result;
}

/* Quick enough to bake on first use. */
static lw_result plan_bake(lw_scene *scene, lw_error *err) {
    const lw_probe_desc probes[] = {{sizeof *probes, {0.6f, 1.5f, 1.5f}, "Yard"},
                                    {sizeof *probes, {-3, 1.8f, -3}, "Works"},
                                    {sizeof *probes, {3, 1.8f, -3}, "Farm"}};
    lw_bake_desc settings = lw_bake_defaults();
    settings.luxel_size = 0.2f;
    settings.samples = 48;
    settings.bounces = 3;
    const lw_result result = lw_scene_set_bake_settings(scene, &settings, err);
    return result == LW_OK ? lw_scene_set_probes(scene, probes, LW_COUNT(probes), err) : result;
}

static lw_result build(void *user, const lw_context *context, lw_scene *scene, lw_error *err) {
    (void)user;
    lw_material materials[MATERIAL_COUNT];
    lw_result result = palette_create(scene, materials, err);
    if (result == LW_OK) result = choose_shading(context, scene, materials, err);
    if (result == LW_OK) result = place_scenery(scene, materials, false, err);
    if (result == LW_OK) result = place_scenery(scene, materials, true, err);
    if (result == LW_OK) result = place_foreman(scene, materials, err);
    if (result == LW_OK) result = sky_create(scene, err);
    if (result == LW_OK) result = place_lights(scene, err);
    if (result == LW_OK) result = plan_bake(scene, err);
    if (result == LW_OK) result = choose_effects(context, scene, err);
    if (result == LW_OK) result = set_view(scene, err);
    return result;
}

const lw_base_desc demo_base = {.struct_size = sizeof demo_base, .name = "demo", .build = build};
