// Mitchell, McTaggart and Green, "Shading in Valve's Source Engine", section 8.4.

struct Shade {
    vec3 mirrored_view;
    float exponent, fresnel;
    vec3 diffuse, ambient, phong, envmap;
};

// Piecewise linear through the three ranges, from facing the eye to grazing.
float phong_fresnel(float n_dot_v) {
    float f = 2.0 * lw_square(1.0 - n_dot_v);
    return f < 1.0 ? mix(p_phong_fresnel_ranges.x, p_phong_fresnel_ranges.y, f)
                   : mix(p_phong_fresnel_ranges.y, p_phong_fresnel_ranges.z, f - 1.0);
}

Shade surface(inout LwSurface s) {
    Shade shade;
    shade.mirrored_view = reflect(-s.view, s.normal);
    shade.exponent = has_phong_exponent ? p_phong_exponent : exp2(8.0 - 6.5 * s.roughness);
    shade.fresnel = phong_fresnel(lw_saturate(dot(s.normal, s.view)));
    shade.diffuse = shade.ambient = shade.phong = shade.envmap = vec3(0.0);
    return shade;
}

void light(LwSurface s, LwLight l, inout Shade shade) {
    float lambert = lw_saturate(dot(s.normal, l.direction)) * l.shadow;
    float half_lambert = lw_square(0.5 * lw_wrapped_cosine(l, s.normal) + 0.5) * l.exposed;
    shade.diffuse += l.color * (p_half_lambert ? half_lambert : lambert);
    float r_dot_l = clamp(dot(shade.mirrored_view, l.direction), 1e-20, 1.0);
    if (p_phong) shade.phong += l.color * (pow(r_dot_l, shade.exponent) * lambert);
}

void indirect(LwSurface s, inout Shade shade) {
    shade.ambient = lw_irradiance(s, s.normal) * s.occlusion;
    if (!p_envmap) return;
    // Source's cube maps are sharp and faint. Untuned, a little of the roughness blurs them.
    float gloss = 1.0 - s.roughness;
    vec3 tint = mix(vec3(0.1 * gloss * gloss * gloss), s.base_color * (0.3 + 0.5 * gloss), s.metallic);
    vec3 e = has_envmap_tint ? p_envmap_tint * lw_reflection(s, shade.mirrored_view, 0.0)
                             : tint * s.occlusion * lw_reflection(s, shade.mirrored_view, 0.6 * s.roughness);
    e = mix(e, e * e, p_envmap_contrast);
    e = mix(vec3(dot(e, vec3(0.299, 0.587, 0.114))), e, p_envmap_saturation);
    shade.envmap = e * mix(1.0, shade.fresnel, p_envmap_fresnel);
}

vec3 finish(LwSurface s, Shade shade) {
    // Source has no metalness: artists paint metal dark, with strong tinted highlights.
    float gloss = 1.0 - s.roughness;
    bool stands_in_for_metal = p_envmap && !has_envmap_tint;
    vec3 albedo = s.base_color * (stands_in_for_metal ? 1.0 - s.metallic * (0.4 + 0.4 * gloss) : 1.0);
    float mask = has_phong_mask ? p_phong_mask : mix(0.03 + 1.2 * gloss * gloss, 0.5 + 3.0 * gloss, s.metallic);
    vec3 tint = has_phong_tint || has_phong_mask ? p_phong_tint : mix(vec3(1.0), s.base_color, s.metallic);
    vec3 phong = shade.phong * tint * (mask * shade.fresnel * p_phong_boost);

    if (lw_term == term_albedo) return albedo;
    if (lw_term == term_diffuse) return shade.diffuse;
    if (lw_term == term_ambient) return shade.ambient;
    if (lw_term == term_specular) return phong + shade.envmap;
    return albedo * (shade.diffuse + shade.ambient) + phong + shade.envmap;
}
