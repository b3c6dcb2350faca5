// Mitchell, Francke and Eng, "Illustrative Rendering in Team Fortress 2", equations 1 and 2.

struct Shade {
    vec3 mirrored_view;
    vec3 specular_mask;  // k_s
    float exponent;      // k_spec
    float fresnel;       // f_s
    float rim_strength;  // f_r k_r
    vec3 warped, ambient, specular, rim;
};

// Piecewise linear through the three ranges, from facing the eye to grazing.
float artist_fresnel(float n_dot_v) {
    float f = 2.0 * lw_square(1.0 - n_dot_v);
    return f < 1.0 ? mix(p_fresnel_ranges.x, p_fresnel_ranges.y, f)
                   : mix(p_fresnel_ranges.y, p_fresnel_ranges.z, f - 1.0);
}

Shade surface(inout LwSurface s) {
    float n_dot_v = lw_saturate(dot(s.normal, s.view));
    float gloss = 1.0 - s.roughness;
    Shade shade;
    shade.mirrored_view = reflect(-s.view, s.normal);
    shade.fresnel = artist_fresnel(n_dot_v);

    // Untuned, cloth gets a faint broad sheen, paint a tight highlight, and metal one in its colour.
    vec3 mask = mix(vec3(0.06 + 0.8 * gloss * gloss), s.base_color * (0.4 + 2.0 * gloss), s.metallic);
    bool mask_stated = has_specular_mask || has_specular_mask_texture;
    shade.specular_mask = mask_stated ? vec3(p_specular_mask) : mask;
    if (!mask_stated) s.base_color *= 1.0 - 0.65 * s.metallic; // Illustrators paint metal dark.
    if (has_specular_mask_texture) shade.specular_mask *= texture(p_specular_mask_texture, s.uv0).r;

    shade.exponent = has_specular_exponent ? p_specular_exponent : exp2(2.0 + 5.5 * gloss);
    if (has_specular_exponent_texture && !has_specular_exponent) {
        shade.exponent = 1.0 + 149.0 * texture(p_specular_exponent_texture, s.uv0).r;
    }

    // A floor is all grazing angles, so untuned it gets no rim.
    float rim_mask = has_rim_mask || has_rim_mask_texture ? p_rim_mask : float(LW_FIGURE) * s.occlusion;
    if (has_rim_mask_texture) rim_mask *= texture(p_rim_mask_texture, s.uv0).r;
    shade.rim_strength = rim_mask * lw_square(lw_square(1.0 - n_dot_v));

    shade.warped = shade.ambient = shade.specular = shade.rim = vec3(0.0);
    return shade;
}

void light(LwSurface s, LwLight l, inout Shade shade) {
    float half_lambert = 0.5 * lw_wrapped_cosine(l, s.normal) + 0.5;
    vec3 warp = 2.0 * textureLod(p_lightwarp, vec2(half_lambert, 0.5), 0.0).rgb;
    shade.warped += l.color * l.exposed * warp;

    // v.r for the light's reflection r is the same as l.R for the view's reflection R.
    float log_v_dot_r = log2(clamp(dot(shade.mirrored_view, l.direction), 1e-20, 1.0));
    float highlight = shade.fresnel * exp2(shade.exponent * log_v_dot_r);
    float rim_highlight = shade.rim_strength * exp2(p_rim_exponent * log_v_dot_r);
    // The equation has no n.l, so a light just behind a figure still catches its edge.
    float visible = mix(l.exposed, l.shadow, lw_saturate(8.0 * dot(s.vertex_normal, l.direction)));
    shade.specular += l.color * visible * max(highlight, rim_highlight);
}

void indirect(LwSurface s, inout Shade shade) {
    shade.ambient = lw_irradiance(s, s.normal) * s.occlusion;
    shade.rim = p_rim_boost * lw_saturate(s.normal.y) * shade.rim_strength * lw_ambient(-s.view);
}

vec3 finish(LwSurface s, Shade shade) {
    vec3 specular = shade.specular_mask * shade.specular;
    if (lw_term == term_albedo) return s.base_color;
    if (lw_term == term_warped_diffuse) return shade.warped;
    if (lw_term == term_ambient) return shade.ambient;
    if (lw_term == term_specular) return specular;
    if (lw_term == term_rim) return shade.rim;
    return s.base_color * (shade.ambient + shade.warped) + specular + shade.rim;
}
