vec3 effect(vec3 color, vec2 uv) {
    if (p_show == show_depth) return vec3(lw_depth(uv) / 10.0);
    if (p_show == show_normal) return 0.5 * lw_normal(uv) + 0.5;
    return vec3(lw_previous_uv(uv) - uv + 0.5, 0.0);
}
