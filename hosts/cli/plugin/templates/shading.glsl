// The core runs these four stages on every pixel. Save this file, and the viewer shows the change.

// What is carried from stage to stage.
struct Shade {
    vec3 direct, indirect;
};

// First. It may change the surface: its normal, say.
Shade surface(inout LwSurface s) { return Shade(vec3(0.0), vec3(0.0)); }

// Once for each light, of whatever type.
void light(LwSurface s, LwLight l, inout Shade shade) {
    float lambert = lw_saturate(dot(s.normal, l.direction));
    shade.direct += l.color * l.shadow * pow(lambert, p_falloff);
}

// Once: the environment, or the bake.
void indirect(LwSurface s, inout Shade shade) { shade.indirect = lw_irradiance(s, s.normal); }

// Last: the pixel, where 1 is about white.
vec3 finish(LwSurface s, Shade shade) {
    if (lw_term == term_direct) return shade.direct;
    if (lw_term == term_indirect) return shade.indirect;
    return s.base_color * (p_tint * shade.direct + shade.indirect);
}
