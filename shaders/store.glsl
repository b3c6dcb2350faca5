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
    exposed = tone_map(exposed);
#endif
    return lw_srgb_encode(lw_saturate(exposed));
}

void lw_store(vec3 color, float alpha) {
    color = clamp(mix(color, vec3(0.0), lw_non_finite(color)), 0.0, lw_scalars_.w);
    lw_pixel = vec4(LW_SINGLE_PASS == 1 ? lw_display(color) : color, alpha);
}
