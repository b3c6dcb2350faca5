/* The share of light that a surface sends on in a bake. */
#include "bake/trace/standard_brdf.h"

enum { ALBEDO_SAMPLES = 2048 };

/* Under even light, over all views. */
static vec3s mean_reflectance(vec3s color, world_shading shading) {
    vec3s sum = v3_all(0.0f);
    for (uint32_t i = 0; i < ALBEDO_SAMPLES; i++) {
        const vec3s view = direction_at(sqrtf(((float)i + 0.5f) / ALBEDO_SAMPLES), 0.0f);
        const standard_brdf brdf = brdf_create(color, &shading, view, false);
        const brdf_value value = brdf_evaluate(&brdf, brdf_pick(&brdf, sample_square(i, 1)));
        if (value.density > 0.0f) sum = v3_madd(sum, value.reflected, 1.0f / value.density);
    }
    return v3_scale(sum, 1.0f / ALBEDO_SAMPLES);
}

void world_tabulate_albedos(bake_world *world) {
    for (uint32_t i = 0; i < ALBEDO_STEPS; i++) {
        const float roughness = (float)i / (ALBEDO_STEPS - 1);
        const vec3s up = v3(0.0f, 0.0f, 1.0f);
        /* A red metal's f90 is 1, so its green is the part in f90 alone. */
        const vec3s metal =
            mean_reflectance(v3(1.0f, 0.0f, 0.0f), (world_shading){up, 1.0f, roughness});
        const vec3s chalk = mean_reflectance(v3_all(1.0f), (world_shading){up, 0.0f, roughness});
        world->albedo_factors[i] = v3(metal.x - metal.y, metal.y, chalk.x);
    }
}

vec4s world_albedo_at(const bake_world *world, const world_hit *hit) {
    const vec4s color = world_color_at(world, hit);
    if (world->settings.albedo == LW_ALBEDO_BASE_COLOR) return color;
    const world_shading shading = world_shading_at(world, hit, v3(0.0f, 0.0f, 1.0f));
    const float place = shading.roughness * (ALBEDO_STEPS - 1);
    const uint32_t step = (uint32_t)fminf(place, ALBEDO_STEPS - 2);
    const vec3s factors =
        v3_mix(world->albedo_factors[step], world->albedo_factors[step + 1], place - (float)step);
    const standard_brdf brdf = brdf_create(glms_vec3(color), &shading, shading.normal, false);
    const vec3s specular = v3_madd(v3_all(brdf.f90 * factors.y), brdf.f0, factors.x);
    return glms_vec4(glms_vec3_minv(v3_madd(specular, brdf.albedo, factors.z), v3_all(1.0f)),
                     color.w);
}
