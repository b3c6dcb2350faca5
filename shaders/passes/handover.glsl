// Gives the host's framebuffer the scene's depth, and the finished picture times its coverage.

// The host's depth is x d + y for a stored depth d below z, and w beyond.
#define lw_host_depth lw_pass_values_

float lw_coverage(ivec2 pixel) {
    float sum = 0.0;
    for (int i = 0; i < LW_SAMPLES; i++) sum += texelFetch(lw_scene_, pixel, i).a;
    return lw_saturate(sum / float(LW_SAMPLES));
}

void main() {
    ivec2 pixel = ivec2((0.5 * lw_screen_ + 0.5) * lw_resolution);
#if LW_PER_SAMPLE
    float stored = texelFetch(lw_depths_, pixel, gl_SampleID).x;
#else
    float stored = texelFetch(lw_depths_, pixel, 0).x;
#endif
    gl_FragDepth = stored < lw_host_depth.z ? lw_saturate(stored * lw_host_depth.x + lw_host_depth.y)
                                            : lw_host_depth.w;
#if !LW_DEPTH_ONLY
    vec3 color = texelFetch(lw_displayed_, pixel, 0).rgb;
    float coverage = LW_NO_BACKGROUND == 1 ? lw_coverage(pixel) : 1.0;
    lw_pixel = vec4(lw_dither(color, vec2(pixel) + 0.5), 1.0) * coverage;
#endif
}
