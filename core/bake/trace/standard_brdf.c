#include "bake/trace/standard_brdf.h"

/* Below this, a highlight is narrower than floats can resolve. */
static const float LEAST_ALPHA = 0.002f;
static const float LEAST_VIEW_COSINE = 1e-3f;

static float schlick_weight(float cosine) {
    const float x = saturate(1.0f - cosine);
    return x * x * x * x * x;
}

static vec3s fresnel(const standard_brdf *brdf, float cosine) {
    return v3_mix(brdf->f0, v3_all(brdf->f90), schlick_weight(cosine));
}

static vec3s to_local(const axes *frame, vec3s a) {
    return v3(v3_dot(a, frame->x), v3_dot(a, frame->y), v3_dot(a, frame->z));
}

standard_brdf brdf_create(vec3s base_color, const world_shading *shading, vec3s to_eye,
                          bool lambert) {
    /* An interpolated or mapped normal may face away from the eye. */
    const float shortfall = LEAST_VIEW_COSINE - v3_dot(shading->normal, to_eye);
    const vec3s normal =
        v3_unit_or(v3_madd(shading->normal, to_eye, fmaxf(shortfall, 0.0f)), to_eye);
    const float dielectric = 0.16f * shading->reflectance * shading->reflectance;
    standard_brdf brdf = {.frame = axes_around(normal),
                          .albedo = v3_scale(base_color, 1.0f - shading->metallic),
                          .f0 = v3_mix(v3_all(dielectric), base_color, shading->metallic),
                          .roughness = shading->roughness,
                          .alpha = fmaxf(shading->roughness * shading->roughness, LEAST_ALPHA),
                          .lambert = lambert};
    brdf.view = to_local(&brdf.frame, to_eye);
    brdf.f90 = saturate(16.5f * (brdf.f0.x + brdf.f0.y + brdf.f0.z));
    const float specular = luminance(fresnel(&brdf, brdf.view.z));
    const float diffuse = luminance(brdf.albedo);
    /* A faint lobe can still reflect something bright. */
    brdf.specular_chance = diffuse <= 0.0f ? 1.0f
                           : specular <= 0.0f
                               ? 0.0f
                               : glm_clamp(specular / (specular + diffuse), 0.2f, 0.8f);
    return brdf;
}

static float diffuse_factor(const standard_brdf *brdf, float n_dot_l, float l_dot_h) {
    if (brdf->lambert) return 1.0f;
    const float rise = brdf->roughness * (0.5f + 2.0f * l_dot_h * l_dot_h) - 1.0f;
    return (1.0f + rise * schlick_weight(n_dot_l)) * (1.0f + rise * schlick_weight(brdf->view.z)) *
           glm_lerp(1.0f, 1.0f / 1.51f, brdf->roughness);
}

/* The cosine times 1 + 2 Lambda. */
static float smith_length(float cosine, float alpha2) {
    return sqrtf(alpha2 + (1.0f - alpha2) * cosine * cosine);
}

brdf_value brdf_evaluate(const standard_brdf *brdf, vec3s to_light) {
    const vec3s l = to_local(&brdf->frame, to_light);
    const vec3s v = brdf->view;
    if (l.z <= 0.0f) return (brdf_value){0};
    const vec3s h = v3_unit(v3_add(l, v));
    const float l_dot_h = v3_dot(l, h);
    const float alpha2 = brdf->alpha * brdf->alpha;
    const float spread = h.x * h.x + h.y * h.y + alpha2 * h.z * h.z;
    const float ggx = alpha2 / (PI * spread * spread);
    const float view_length = smith_length(v.z, alpha2);
    const float visibility = 0.5f / (l.z * view_length + v.z * smith_length(l.z, alpha2));
    const vec3s value = v3_madd(v3_scale(fresnel(brdf, l_dot_h), ggx * visibility), brdf->albedo,
                                diffuse_factor(brdf, l.z, l_dot_h) / PI);
    const float chance = brdf->specular_chance;
    return (brdf_value){v3_scale(value, l.z),
                        chance * 0.5f * ggx / (v.z + view_length) + (1.0f - chance) * l.z / PI};
}

/* Visible normals, by spherical caps (Dupuy and Benyoub 2023). */
static vec3s pick_reflection(vec3s view, float alpha, vec2s u) {
    const vec3s stretch = v3(alpha, alpha, 1.0f);
    const vec3s stretched = v3_unit(v3_mul(view, stretch));
    const vec3s on_cap = direction_at(1.0f - u.x * (1.0f + stretched.z), u.y);
    const vec3s h = v3_unit(v3_mul(v3_add(on_cap, stretched), stretch));
    return v3_sub(v3_scale(h, 2.0f * v3_dot(view, h)), view);
}

vec3s brdf_pick(const standard_brdf *brdf, vec2s u) {
    const float chance = brdf->specular_chance;
    const vec3s local =
        u.x < chance ? pick_reflection(brdf->view, brdf->alpha, (vec2s){{u.x / chance, u.y}})
                     : sample_cosine((vec2s){{saturate((u.x - chance) / (1.0f - chance)), u.y}});
    return v3_unit(axes_to_world(&brdf->frame, local));
}
