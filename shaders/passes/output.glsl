// Resolves a picture's samples, and runs on it as many effects as fit in one pass, with the tone map
// between those that take HDR light and those that do not.

// With no background, it is the colour of what covers the pixel, however little of it that is.
vec3 lw_resolve(ivec2 pixel) {
    if (LW_SAMPLES == 1 && LW_NO_BACKGROUND == 0) return texelFetch(lw_scene_, pixel, 0).rgb;
    vec4 sum = vec4(0.0);
    for (int i = 0; i < LW_SAMPLES; i++) {
        vec4 texel = texelFetch(lw_scene_, pixel, i);
        vec3 color = texel.rgb;
        float coverage = LW_NO_BACKGROUND == 1 ? max(texel.a, 1e-6) : 1.0;
#if LW_SINGLE_PASS
        sum += vec4(color * color, coverage); // Nearly linear, so that edges keep their weight.
#elif LW_LUMINANCE
        sum += vec4(color, 1.0);
#else
        // One very bright sample must not fill its pixel, or the edge would alias.
        sum += vec4(color, coverage) / (1.0 + max(color.r, max(color.g, color.b)));
#endif
    }
    return LW_SINGLE_PASS == 1 ? sqrt(sum.rgb / sum.a) : sum.rgb / sum.a;
}

// The light that the resolve's weights took from a pixel, as the mean of its channels: see lw_full_light.
float lw_held_back(ivec2 pixel, vec3 resolved) {
    if (LW_SAMPLES == 1) return LW_MULTISAMPLED_DEPTH == 1 ? texelFetch(lw_scene_, pixel, 0).a : 0.0;
    vec3 sum = vec3(0.0);
    for (int i = 0; i < LW_SAMPLES; i++) sum += texelFetch(lw_scene_, pixel, i).rgb;
    return dot(sum / float(LW_SAMPLES) - resolved, vec3(1.0 / 3.0));
}

void main() {
    vec2 pixel = floor((0.5 * lw_screen_ + 0.5) * lw_resolution);
    vec2 uv = (pixel + 0.5) / lw_resolution;
    vec3 color = lw_resolve(ivec2(pixel));
    bool passes_light_on = LW_STAYS_HDR == 1 && LW_SINGLE_PASS == 0 && LW_LUMINANCE == 0;
    float alpha = passes_light_on ? lw_held_back(ivec2(pixel), color) : 1.0;
    LW_HDR_EFFECTS
#if LW_LUMINANCE
    color /= lw_exposure;
#elif !LW_SINGLE_PASS && !LW_STAYS_HDR
    color = lw_display(color);
#endif
    LW_DISPLAY_EFFECTS
    lw_pixel = vec4(lw_dither(color, pixel + 0.5), alpha);
}
