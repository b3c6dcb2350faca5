#include <stdio.h>

#include "host.h"

static void print_numbers(const char *name, const void *numbers, size_t size) {
    printf(" %s", name);
    for (size_t i = 0; i < size / sizeof(float); i++) {
        float number;
        memcpy(&number, (const char *)numbers + i * sizeof number, sizeof number);
        printf("%c%.6g", i ? ',' : '=', number + 0.0f);
    }
}

/* Members of `d`. */
#define N(member) print_numbers(#member, &d.member, sizeof d.member)
#define I(member) printf(" " #member "=%d", (int)d.member)
#define T(member) printf(" " #member "=%s", d.member ? d.member : "")
#define START(what, type)                                                                          \
    lw_##type d = {.struct_size = sizeof d};                                                       \
    printf("%s:", what)

static const char *texture_name(const lw_scene *scene, lw_texture texture) {
    return texture.id ? lw_texture_name(scene, texture) : "";
}

static void print_slot(const lw_scene *scene, const char *name, lw_texture_slot d) {
    if (!d.texture.id) return;
    printf(" %s=%s", name, texture_name(scene, d.texture));
    I(uv_set), I(wrap_u), I(wrap_v), I(nearest), I(no_mipmaps), N(transform);
}
#define SLOT(member) print_slot(scene, #member, d.member)

static void print_values(const lw_context *context, const lw_scene *scene, lw_material material,
                         const char *owner) {
    for (lw_look_kind kind = LW_LOOK_SHADING; kind <= LW_LOOK_EFFECT; kind++) {
        const lw_look *look = NULL;
        for (uint32_t i = 0; (look = lw_look_at(context, kind, i)); i++) {
            for (uint32_t k = 0; k < look->param_count; k++) {
                const char *name = look->params[k]->name;
                if (!lw_param_is_set(scene, material, look->id, name)) continue;
                lw_value d;
                OK(lw_param_get(scene, material, look->id, name, &d, NULL, &err));
                printf("%s %s.%s:", owner, look->id, name);
                if (d.texture.id)
                    printf(" %s", texture_name(scene, d.texture));
                else if (d.text)
                    T(text);
                else
                    print_numbers("numbers", d.numbers, d.count * sizeof(float));
                puts("");
            }
        }
    }
}

static void print_material(const lw_scene *scene, lw_material id, const char *what) {
    START(what, material_desc);
    OK(lw_material_get(scene, id, &d, &err));
    T(name), T(shading), N(base_color), N(metallic), N(roughness), N(reflectance), N(emissive);
    N(normal_scale), N(occlusion_strength), I(alpha_mode), N(alpha_cutoff), I(double_sided),
        I(unlit);
    SLOT(base_color_texture), SLOT(metallic_roughness_texture), SLOT(normal_texture);
    SLOT(occlusion_texture), SLOT(emissive_texture), puts("");
}

static void print_playback(const lw_scene *scene, lw_object id) {
    START(" playing", playback);
    OK(lw_object_get_playback(scene, id, &d, &err));
    if (d.index >= 0) I(index), N(speed), I(loop), printf(" position=%.6g", d.position);
}

static void print_object(const lw_scene *scene, lw_object id, const char *what) {
    START(what, object_desc);
    OK(lw_object_get(scene, id, &d, &err));
    T(name), I(mobility), N(transform), T(shading), I(light_mode), I(hidden), I(no_shadows);
    N(luxel_size), T(probe), I(skybox), print_playback(scene, id), puts("");
}

static void print_profile(const lw_scene *scene, lw_profile id) {
    START(" profile", profile_info);
    OK(lw_profile_get_info(scene, id, &d, &err));
    N(peak_candela), printf(" lumens=%.3g", d.lumens);
}

static void print_light(const lw_scene *scene, lw_light id, const char *what) {
    START(what, light_desc);
    OK(lw_light_get(scene, id, &d, &err));
    T(name), I(type), N(intensity), I(unit), N(color), N(kelvin), N(position), N(direction),
        N(range);
    I(window), N(inner_angle), N(outer_angle), N(angular_diameter), I(mode), I(shadows), I(visible);
    N(up), N(radius), N(width), N(height), N(length), N(fov_x), N(fov_y);
    if (d.profile.id) print_profile(scene, d.profile);
    puts("");
}

static void print_decal(const lw_scene *scene, lw_decal id, const char *what) {
    START(what, decal_desc);
    OK(lw_decal_get(scene, id, &d, &err));
    T(name), I(order), N(position), N(direction), N(up), N(size), N(color_opacity);
    N(normal_opacity), N(finish_opacity), N(fade_start), N(fade_end), N(depth_fade), I(on_moving);
    I(hidden), print_material(scene, d.material, " material");
}

static void print_volume(const lw_scene *scene, lw_volume id, const char *what) {
    START(what, volume_desc);
    OK(lw_volume_get(scene, id, &d, &err));
    T(name), I(shape), I(priority), N(weight), N(position), N(rotation), N(size), N(radius);
    N(fade_distance), I(has_limits), I(has_compensation), N(min_ev100), N(max_ev100),
        N(compensation);
    lw_value lift;
    OK(lw_volume_param_get(scene, id, "frozen_effect", "lift", &lift, &err));
    print_numbers("lift", lift.numbers, lift.count * sizeof(float)), puts("");
}

static void print_settings(const lw_scene *scene) {
    if (lw_scene_has_camera(scene)) {
        START("camera", camera_desc);
        OK(lw_scene_get_camera(scene, 1, &d, &err));
        N(position), N(target), N(up), N(fov_y), N(ortho_height), N(near_plane), N(far_plane),
            puts("");
    }
    {
        START("exposure", exposure_desc);
        OK(lw_scene_get_exposure(scene, &d, &err));
        I(manual), N(compensation);
        if (d.manual)
            printf(" ev100=%.4g", d.ev100);
        else
            N(min_ev100), N(max_ev100), N(low_percentile), N(high_percentile), N(level),
                N(highlight_percentile), N(highlight_stops), N(speed_up), N(speed_down);
        puts("");
    }
    {
        START("environment", environment_desc);
        OK(lw_scene_get_environment(scene, &d, &err));
        I(type), N(luminance), N(ambient_cube), N(scale), N(rotation), N(sun_direction);
        printf(" image=%s\n", texture_name(scene, d.image));
    }
    {
        START("fog", fog_desc);
        OK(lw_scene_get_fog(scene, &d, &err));
        N(start), N(end), N(max_density), I(own_luminance), N(luminance), puts("");
    }
    {
        START("reflections", reflections_desc);
        OK(lw_scene_get_reflections(scene, &d, &err));
        I(screen_space), N(max_roughness), N(thickness), puts("");
    }
    {
        START("bake settings", bake_desc);
        OK(lw_scene_get_bake_settings(scene, &d, &err));
        N(luxel_size), I(samples), I(bounces), I(file_uvs), I(no_filter), I(atlas_size);
        N(volume_spacing), I(memory_limit_mb), I(lookup), I(albedo), puts("");
    }
}

static void print_bake(const lw_scene *scene) {
    lw_bake_info d = {sizeof d};
    if (lw_scene_get_bake_info(scene, &d, NULL) != LW_OK) return;
    require(d.current, "the bake is not current");
    printf("bake:");
    I(width), I(height), I(pages), I(luxels), I(skipped_faces), I(volume_samples), I(probes),
        I(samples);
    puts("");
}

/* Runs the statements for each `id` of the kind, with its name and number in `what`. */
#define EACH(kind, ...)                                                                            \
    do {                                                                                           \
        uint32_t number = 0;                                                                       \
        for (lw_##kind id = {0}; (id = lw_##kind##_next(scene, id)).id;) {                         \
            char what[32];                                                                         \
            snprintf(what, sizeof what, #kind " %u", number++);                                    \
            print_##kind(scene, id, what);                                                         \
            __VA_ARGS__;                                                                           \
        }                                                                                          \
    } while (0)

void describe(const lw_context *context, const lw_scene *scene) {
    printf("looks: %s %s", lw_scene_look(scene, LW_LOOK_SHADING)->id,
           lw_scene_look(scene, LW_LOOK_TONE_MAP)->id);
    for (uint32_t i = 0; lw_scene_effect_at(scene, i); i++)
        printf(" %s", lw_scene_effect_at(scene, i));
    puts("");
    print_values(context, scene, (lw_material){0}, "scene");
    print_settings(scene);
    print_bake(scene);
    EACH(object, (void)0);
    EACH(material, print_values(context, scene, id, what));
    EACH(light, (void)0);
    EACH(decal, (void)0);
    EACH(volume, (void)0);
}
