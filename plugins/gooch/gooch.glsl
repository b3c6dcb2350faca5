// Gooch, Gooch, Shirley and Cohen 1998: shape is shown by a shift from cool to warm, not by darkness.

// What is carried from stage to stage.
struct Shade {
    vec3 warm, cool, highlight, ambient;
};

Shade surface(inout LwSurface s) { return Shade(vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0)); }

// Each light shares its colour out between the two tones, so any number of them add up.
void light(LwSurface s, LwLight l, inout Shade shade) {
    float warmth = 0.5 + 0.5 * lw_wrapped_cosine(l, s.normal);
    shade.warm += l.color * l.exposed * warmth;
    shade.cool += l.color * l.exposed * (1.0 - warmth);
    float alignment = lw_saturate(dot(reflect(-s.view, s.normal), l.direction));
    float lit = l.shadow * step(0.0, dot(s.normal, l.direction));
    shade.highlight += l.color * lit * pow(alignment + 1e-9, p_shininess);
}

void indirect(LwSurface s, inout Shade shade) { shade.ambient = lw_irradiance(s, s.normal) * s.occlusion; }

vec3 finish(LwSurface s, Shade shade) {
    if (LW_HULL == 1) return p_outline_color;
    vec3 warm = shade.warm * (p_warm + p_warm_albedo * s.base_color);
    vec3 cool = shade.cool * (p_cool + p_cool_albedo * s.base_color) +
                shade.ambient * (p_cool + p_warm_albedo * s.base_color);
    vec3 highlight = shade.highlight * (has_highlight ? p_highlight : lw_square(1.0 - s.roughness));
    if (lw_term == term_albedo) return s.base_color;
    if (lw_term == term_warm) return warm;
    if (lw_term == term_cool) return cool;
    if (lw_term == term_highlight) return highlight;
    return warm + cool + highlight;
}
