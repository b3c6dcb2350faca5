// Source's blend: the picture keeps whatever weight the tables leave, and past 1 they share it.
vec3 effect(vec3 color, vec2 uv) {
    const bool tetrahedral = p_interpolation == interpolation_tetrahedral;
    vec4 sum = vec4(0.0);
    if (has_lut && p_weight > 0.0) sum += p_weight * vec4(lw_table_lookup(p_lut, color, tetrahedral), 1.0);
    if (has_lut2 && p_weight2 > 0.0) sum += p_weight2 * vec4(lw_table_lookup(p_lut2, color, tetrahedral), 1.0);
    if (has_lut3 && p_weight3 > 0.0) sum += p_weight3 * vec4(lw_table_lookup(p_lut3, color, tetrahedral), 1.0);
    if (has_lut4 && p_weight4 > 0.0) sum += p_weight4 * vec4(lw_table_lookup(p_lut4, color, tetrahedral), 1.0);
    return lw_saturate((sum.rgb + color * max(1.0 - sum.a, 0.0)) / max(sum.a, 1.0));
}
