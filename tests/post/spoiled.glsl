// Grey, but for pixel (24, 16): black while `amount` is 0, a NaN and both infinities while it is 1.
struct Shade { float unused; };

Shade surface(inout LwSurface s) { return Shade(0.0); }

void light(LwSurface s, LwLight l, inout Shade shade) {}

void indirect(LwSurface s, inout Shade shade) {}

vec3 finish(LwSurface s, Shade shade) {
    vec3 bad = uintBitsToFloat(uvec3(0x7fc00000u, 0x7f800000u, 0xff800000u) * uint(p_amount));
    return ivec2(gl_FragCoord.xy) == ivec2(24, 16) ? bad : vec3(100.0 * lw_exposure);
}
