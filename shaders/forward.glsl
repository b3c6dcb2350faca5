// The frame template: runs a shading model's stages on one pixel.

vec3 lw_shade(inout LwSurface s) {
#if LW_UNLIT
    return s.base_color;
#else
    Shade shade = surface(s);
    lw_shade_lights(s, shade);
    indirect(s, shade);
    return finish(s, shade) + (lw_term == 0 && LW_HULL == 0 ? s.emissive : vec3(0.0));
#endif
}

void main() {
    LwSurface s = lw_read_surface();
    vec3 color = lw_shade(s);
#if LW_ALPHA_MASK
    if (s.alpha < lw_properties_.w) discard;
#endif
    // Numbered as in core/render/terms.c.
#if LW_CORE_TERM == 1
    color = lw_srgb_decode(s.normal * 0.5 + 0.5);
#elif LW_CORE_TERM == 2
    color = vec3(0.0);
#elif LW_CORE_TERM == 3
    color = any(lw_non_finite(color)) ? vec3(1, 0, 1) : vec3(0.25 * min(lw_luminance(color), 1.0));
#endif
    lw_store(color, LW_ALPHA_BLEND == 1 ? lw_saturate(s.alpha) : 1.0);
}
