// Resolves the scene's samples and writes the finished picture.

#if LW_SAMPLES > 1
uniform sampler2DMS lw_scene_;
#else
uniform sampler2D lw_scene_;
#endif

void main() {
    ivec2 pixel = ivec2(gl_FragCoord.xy - lw_picture_.zw);
    vec4 sum = vec4(0.0);
    for (int i = 0; i < LW_SAMPLES; i++) {
        vec3 color = texelFetch(lw_scene_, pixel, i).rgb;
#if LW_SINGLE_PASS
        sum += vec4(color * color, 1.0); // Nearly linear, so that edges keep their weight.
#elif LW_LUMINANCE
        sum += vec4(color, 1.0);
#else
        // One very bright sample must not fill its pixel, or the edge would alias.
        sum += vec4(color, 1.0) / (1.0 + max(color.r, max(color.g, color.b)));
#endif
    }
    vec3 mean = sum.rgb / sum.a;
#if LW_SINGLE_PASS
    lw_pixel = vec4(sqrt(mean), 1.0);
#elif LW_LUMINANCE
    lw_pixel = vec4(mean / lw_exposure, 1.0);
#else
    lw_pixel = vec4(lw_display(mean), 1.0);
#endif
}
