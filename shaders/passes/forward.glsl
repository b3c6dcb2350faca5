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
#if LW_DECALS
    lw_blend_decals(s);
#endif
    vec3 color = lw_shade(s);
#if LW_ALPHA_MASK
    if (s.alpha < lw_properties_.w) discard;
#endif
    color = lw_fogged(color, s.position);
    // Numbered as in core/render/draw/terms.c.
#if LW_CORE_TERM == 1
    color = lw_srgb_decode(s.normal * 0.5 + 0.5);
#elif LW_CORE_TERM == 2
    color = vec3(0.0);
#elif LW_CORE_TERM == 255
    color = vec3(0.7 + 0.15 * s.vertex_normal.y + 0.07 * s.vertex_normal.x);
#elif LW_CORE_TERM == 3
    color = any(lw_non_finite(color)) ? vec3(1, 0, 1) : vec3(0.25 * min(lw_luminance(color), 1.0));
#elif LW_CORE_TERM == 4
    ivec2 luxel = ivec2(lw_lightmap_uv_.xy * vec2(textureSize(lw_lightmaps_, 0).xy));
    float shade = LW_WORLD == 1 && (luxel.x + luxel.y & 1) == 1 ? 0.45 : 1.0;
    color = vec3(0.04) * shade + 0.7 * shade * lw_ambient(s.vertex_normal);
#elif LW_CORE_TERM == 5
    color = 0.25 * lw_ambient(s.vertex_normal);
#endif
    float opaque = LW_DEPTH_IN_ALPHA == 1 ? LW_DEPTH_MARK + max(lw_view_depth(s.position), 0.0) : 1.0;
    lw_store(color, LW_ALPHA_BLEND == 1 ? lw_saturate(s.alpha) : opaque);
}
