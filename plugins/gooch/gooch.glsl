// Gooch, Gooch, Shirley and Cohen, "A Non-Photorealistic Lighting Model for Automatic Technical
// Illustration". The core calls surface, light for each light, indirect, and then finish.

// What one pixel gathers on the way. Its fields are yours to choose.
struct Shade {
    vec3 cool, warm;
    vec3 diffuse, ambient, specular;
    float warmth;
};

Shade surface(inout LwSurface s) {
    vec3 cool = p_cool + p_cool_albedo * s.base_color;
    vec3 warm = p_warm + p_warm_albedo * s.base_color;
    return Shade(cool, warm, vec3(0.0), vec3(0.0), vec3(0.0), 0.0);
}

void light(LwSurface s, LwLight l, inout Shade shade) {
    // The cosine is not clamped, so the far side of a figure still shows its shape. That side is
    // all in the figure's own shadow, so it obeys l.exposed, which only other things block.
    float warmth = 0.5 + 0.5 * lw_wrapped_cosine(l, s.normal);
    shade.diffuse += l.color * l.exposed * mix(shade.cool, shade.warm, warmth);
    shade.warmth += lw_luminance(l.color) * l.exposed * warmth;

    // Phong's highlight, faded out at the terminator.
    float r_dot_v = max(dot(reflect(-l.direction, s.normal), s.view), 1e-6);
    float lit = l.shadow * lw_saturate(4.0 * dot(s.normal, l.direction));
    shade.specular += l.color * lit * pow(r_dot_v, p_shininess);
}

// Ambient and baked light. It stays in the cool half, so that shadows are cool, and is warmer from
// above, so that even light still shows shape.
void indirect(LwSurface s, inout Shade shade) {
    vec3 tone = mix(shade.cool, shade.warm, 0.3 + 0.2 * s.normal.y);
    shade.ambient = lw_irradiance(s, s.normal) * s.occlusion * tone;
}

vec3 finish(LwSurface s, Shade shade) {
    // LW_HULL, has_NAME and lw_term are constants: the branches not taken cost nothing.
    if (LW_HULL == 1) return p_outline_color;
    vec3 specular = shade.specular * (has_highlight ? p_highlight : 1.0 - s.roughness);

    if (lw_term == term_albedo) return s.base_color;
    if (lw_term == term_warmth) return vec3(shade.warmth);
    if (lw_term == term_diffuse) return shade.diffuse;
    if (lw_term == term_ambient) return shade.ambient;
    if (lw_term == term_specular) return specular;
    return shade.diffuse + shade.ambient + specular;
}
