// Runs on each pixel of the displayed picture. Save this file, and the viewer shows the change.
// color is sRGB-encoded, 0 to 1; uv goes from (0, 0) at the bottom left to (1, 1).
vec3 effect(vec3 color, vec2 uv) {
    float vignette = pow(1.0 - lw_square(distance(uv, vec2(0.5))), 2.0 * p_falloff);
    return color * p_tint * vignette;
}
