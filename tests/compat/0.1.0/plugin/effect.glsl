vec4 halve(vec2 uv) { return 0.5 * texture(lw_source, uv); }

vec3 effect(vec3 color, vec2 uv) {
    return lw_table_lookup(p_table, color, true) + texture(lw_source, uv).rgb + p_lift * lw_depth(uv) / 4.0;
}

// Never called: every documented name must still compile, with its type.
void vocabulary(vec2 uv) {
    vec3 vectors[] = vec3[](lw_full_light(texture(lw_input, uv)), texture(lw_second, uv).rgb,
                            lw_position(uv), lw_normal(uv));
    vec2 pairs[] = vec2[](lw_previous_uv(uv), lw_pass_size, lw_resolution);
    float numbers[] = float[](LW_FAR, lw_delta_time, lw_time, float(lw_pass_index));
}
