// The light meter's stages: a matte card in each material's mean colour, the same under any look.

struct Shade {
    vec3 light;
};

Shade surface(inout LwSurface s) {
    s.emissive = vec3(lw_mean_color_.w);
    return Shade(vec3(0.0));
}

void light(LwSurface s, LwLight l, inout Shade shade) {
    shade.light += l.color * (lw_saturate(dot(s.normal, l.direction)) * l.shadow);
}

void indirect(LwSurface s, inout Shade shade) { shade.light += lw_irradiance(s, s.normal); }

vec3 finish(LwSurface s, Shade shade) {
    // Halfway to a grey card, so that snow stays white and coal stays black.
    float albedo = lw_luminance(lw_mean_color_.rgb * (LW_HAS_COLORS == 1 ? lw_color_.rgb : vec3(1.0)));
    return sqrt(0.18 * albedo) * shade.light;
}
