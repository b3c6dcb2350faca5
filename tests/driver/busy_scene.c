#include "driver/busy_scene.h"

lw_texture add_flat_texture(stage *s, const char *name, uint8_t red, uint8_t green, uint8_t blue) {
    const lw_texture_desc desc = {sizeof desc, .name = name,
                                  .image = {1, 1, .pixels = (uint8_t[]){red, green, blue, 255}}};
    lw_texture made = {0};
    assert_ok(lw_texture_create(s->scene, &desc, &made, &err));
    return made;
}

static void add_lights(stage *s) {
    lw_light_desc sun = sun_light((vec){-1, -2, -1}, 300);
    sun.shadows = true;
    add_light(s, sun);
    lw_light_desc lamp = spot_light((vec){1, 3, 1}, grey(0), 900, 30, 50);
    const lw_profile_desc beam = {sizeof beam,
                                  "beam",
                                  2,
                                  1,
                                  (const float[]){0, 180},
                                  (const float[]){0},
                                  (const float[]){1, 0.2f}};
    assert_ok(lw_profile_create(s->scene, &beam, &lamp.profile, &err));
    lamp.shadows = true;
    lamp.range = 9;
    add_light(s, lamp);
    const lw_environment_desc sky = {sizeof sky, LW_ENVIRONMENT_SKY, .scale = 60};
    assert_ok(lw_scene_set_environment(s->scene, &sky, &err));
}

/* With only a sphere among the probes, surfaces reflect both it and the sky. */
static void bake(stage *s) {
    const lw_probe_desc probe = {sizeof probe, {1, 1, 0}, .shape = LW_PROBE_SPHERE, .radius = 1.5f};
    assert_ok(lw_scene_set_probes(s->scene, &probe, 1, &err));
    lw_bake_desc settings = lw_bake_defaults();
    settings.luxel_size = 0.5f;
    settings.samples = 4;
    assert_ok(lw_scene_set_bake_settings(s->scene, &settings, &err));
    assert_ok(lw_scene_bake(s->scene, NULL, NULL, &err));
}

lw_material add_busy_scene(stage *s) {
    lw_material_desc tiles = lw_material_defaults();
    tiles.name = "tiles";
    store(tiles.emissive, grey(5));
    tiles.base_color_texture.texture = add_flat_texture(s, "clay", 200, 120, 80);
    tiles.metallic_roughness_texture.texture = add_flat_texture(s, "glaze", 0, 90, 0);
    tiles.normal_texture.texture = add_flat_texture(s, "tilt", 150, 128, 250);
    tiles.occlusion_texture.texture = add_flat_texture(s, "grime", 220, 0, 0);
    tiles.emissive_texture.texture = add_flat_texture(s, "glow", 0, 0, 255);
    const lw_material floor = add_material(s, tiles);
    add_floor(s, floor, 3);

    lw_material_desc glass = matte(grey(0.5));
    const lw_mesh ball = sphere_mesh(s, 6);
    lw_object_desc figure = {sizeof figure, .mobility = LW_MOBILITY_MOVING, .mesh = ball,
                             .material = add_material(s, glass)};
    lw_transform((const float[]){-1, 1, 0}, NULL, NULL, figure.transform);
    assert_ok(lw_object_create(s->scene, &figure, &(lw_object){0}, &err));
    glass.alpha_mode = LW_ALPHA_BLEND;
    glass.base_color[3] = 0.5f;
    place(s, ball, add_material(s, glass), (placement){{2, 1, -1}});

    lw_material_desc stain = matte(grey(1));
    stain.base_color_texture.texture = add_flat_texture(s, "stain", 20, 200, 20);
    lw_decal_desc decal = lw_decal_defaults();
    decal.material = add_material(s, stain);
    decal.position[2] = 2;
    assert_ok(lw_decal_create(s->scene, &decal, &(lw_decal){0}, &err));

    add_lights(s);
    bake(s);
    const lw_reflections_desc reflections = {sizeof reflections, .screen_space = true};
    assert_ok(lw_scene_set_reflections(s->scene, &reflections, &err));
    const lw_exposure_desc automatic = {.struct_size = sizeof automatic};
    assert_ok(lw_scene_set_exposure(s->scene, &automatic, &err));
    set_camera(s, (lw_camera_desc){.position = {0, 4, 6}, .fov_y = 45});
    set_size(s, 32);
    s->frame.msaa = 4;
    return floor;
}
