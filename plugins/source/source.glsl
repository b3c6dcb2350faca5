// Mitchell, McTaggart and Green, "Shading in Valve's Source Engine": the world of section 8.3 and
// the models of section 8.4.

struct Shade {
    vec3 mirrored_view;
    float n_dot_v, exponent, fresnel;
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
    shade.n_dot_v = lw_saturate(dot(s.normal, s.view));
    shade.fresnel = phong_fresnel(shade.n_dot_v);
    shade.exponent = has_phong_exponent           ? p_phong_exponent
                     : has_phong_exponent_texture ? 1.0 + 149.0 * texture(p_phong_exponent_texture, s.uv0).r
                                                  : exp2(8.0 - 6.5 * s.roughness);
    shade.diffuse = shade.ambient = shade.phong = shade.envmap = vec3(0.0);
    return shade;
}

void light(LwSurface s, LwLight l, inout Shade shade) {
    float lambert = lw_saturate(dot(s.normal, l.direction)) * l.shadow;
    float half_lambert = lw_square(0.5 * lw_wrapped_cosine(l, s.normal) + 0.5) * l.exposed;
    // The world is plain Lambert, so that a light looks the same live as baked.
    shade.diffuse += l.color * (p_half_lambert && LW_WORLD == 0 ? half_lambert : lambert);
    float r_dot_l = clamp(dot(shade.mirrored_view, l.direction), 1e-20, 1.0);
    if (p_phong) shade.phong += l.color * (pow(r_dot_l, shade.exponent) * lambert);
}

vec3 envmap_mask(LwSurface s) {
    vec3 mask = has_envmap_mask_texture ? texture(p_envmap_mask_texture, s.uv0).rgb : vec3(1.0);
    if (p_envmap_mask_alpha == envmap_mask_alpha_normal) mask *= s.normal_alpha;
    if (p_envmap_mask_alpha == envmap_mask_alpha_base) mask *= s.alpha;
    if (p_envmap_mask_alpha == envmap_mask_alpha_inverted_base) mask *= 1.0 - s.alpha;
    return mask;
}

const bool ENVMAP_STATED =
    has_envmap_tint || has_envmap_mask_texture || p_envmap_mask_alpha != envmap_mask_alpha_none;
const bool PHONG_STATED =
    has_phong_mask || has_phong_mask_texture || p_phong_mask_alpha != phong_mask_alpha_none;

void indirect(LwSurface s, inout Shade shade) {
    shade.ambient = lw_irradiance(s, s.normal) * s.occlusion;
    if (!p_envmap) return;
    // Source's cube maps are sharp and faint. Untuned, a little of the roughness blurs them.
    float gloss = 1.0 - s.roughness;
    vec3 tint = mix(vec3(0.1 * gloss * gloss * gloss), s.base_color * (0.3 + 0.5 * gloss), s.metallic);
    vec3 e = ENVMAP_STATED ? p_envmap_tint * envmap_mask(s) * lw_reflection(s, shade.mirrored_view, 0.0)
                           : tint * s.occlusion * lw_reflection(s, shade.mirrored_view, 0.6 * s.roughness);
    e = mix(e, e * e, p_envmap_contrast);
    e = mix(vec3(dot(e, vec3(0.299, 0.587, 0.114))), e, p_envmap_saturation);
    shade.envmap = e * mix(1.0, shade.fresnel, p_envmap_fresnel) *
                   mix(lw_pow5(1.0 - shade.n_dot_v), 1.0, p_fresnel_reflection);
}

vec3 phong_strength(LwSurface s) {
    float gloss = 1.0 - s.roughness;
    float mask = PHONG_STATED ? p_phong_mask : mix(0.03 + 1.2 * gloss * gloss, 0.5 + 3.0 * gloss, s.metallic);
    if (has_phong_mask_texture) mask *= texture(p_phong_mask_texture, s.uv0).r;
    if (p_phong_mask_alpha == phong_mask_alpha_normal) mask *= s.normal_alpha;
    if (p_phong_mask_alpha == phong_mask_alpha_base) mask *= s.alpha;

    float own_color = PHONG_STATED ? 0.0 : s.metallic;
    if (p_phong_albedo_tint && has_phong_exponent_texture) own_color = texture(p_phong_exponent_texture, s.uv0).g;
    return (has_phong_tint ? p_phong_tint : mix(vec3(1.0), s.base_color, own_color)) * mask * p_phong_boost;
}

vec3 finish(LwSurface s, Shade shade) {
    // Source has no metalness: artists paint metal dark, with strong tinted highlights.
    float darkening = p_envmap && !ENVMAP_STATED ? s.metallic * (0.8 - 0.4 * s.roughness) : 0.0;
    vec3 albedo = s.base_color * (1.0 - darkening);
    vec3 specular = shade.phong * phong_strength(s) * shade.fresnel + shade.envmap;

    if (lw_term == term_basis0) return lw_basis_lightmap(0);
    if (lw_term == term_basis1) return lw_basis_lightmap(1);
    if (lw_term == term_basis2) return lw_basis_lightmap(2);
    if (lw_term == term_flat_lightmap) return lw_flat_lightmap();
    if (lw_term == term_bumped_light) return LW_WORLD == 1 ? shade.ambient : vec3(0.0);
    if (lw_term == term_ambient) return LW_WORLD == 1 ? vec3(0.0) : shade.ambient;
    if (lw_term == term_diffuse) return shade.diffuse;
    if (lw_term == term_albedo) return albedo;
    if (lw_term == term_specular) return specular;
    return albedo * (shade.diffuse + shade.ambient) + specular;
}
