// Turns a pre-exposed colour into what the scene's target holds.

layout(location = 0) out vec4 lw_pixel;

// By their bits: compilers may assume that floats are finite, and fold isnan() away.
bvec3 lw_non_finite(vec3 color) {
    return equal(floatBitsToUint(color) & 0x7f800000u, uvec3(0x7f800000u));
}

vec3 lw_fogged(vec3 color, vec3 position) {
    float density = distance(position, lw_camera_position) * lw_fog_ramp_.x + lw_fog_ramp_.y;
    return LW_FOG == 1 ? mix(color, lw_fog_color_.rgb, clamp(density, 0.0, lw_fog_ramp_.z)) : color;
}

vec3 lw_display(vec3 exposed) {
#if LW_TONE_MAP
    exposed = tone_map_x0(exposed);
#endif
    return lw_srgb_encode(lw_saturate(exposed));
}

// Interleaved gradient noise (Jimenez 2014), of just under half a level: exact levels stay exact.
vec3 lw_dither(vec3 displayed, vec2 pixel) {
    float noise = fract(52.9829189 * fract(dot(pixel, vec2(0.06711056, 0.00583715))));
    return LW_DITHER == 1 ? displayed + (noise - 0.5) * (0.96 / 255.0) : displayed;
}

void lw_store(vec3 color, float alpha) {
    color = clamp(mix(color, vec3(0.0), lw_non_finite(color)), 0.0, lw_scalars_.w);
    lw_pixel = vec4(LW_SINGLE_PASS == 1 ? lw_dither(lw_display(color), gl_FragCoord.xy) : color, alpha);
}
