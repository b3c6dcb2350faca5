// One of an effect's own passes.

void main() {
    vec4 result = LW_PASS_FUNCTION(0.5 * lw_screen_ + 0.5);
    result = vec4(lw_guard(result.rgb, vec3(0.0)), lw_guard(result.aaa, vec3(0.0)).x);
    lw_pixel = clamp(result, -lw_scalars_.w, lw_scalars_.w);
}
