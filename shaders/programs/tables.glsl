// Reads the tables of core/gpu/table.h. Nothing else knows how they are stored.

uvec4 lw_fetch_bits(usampler2D table, int at) {
    return texelFetch(table, ivec2(at & ((1 << LW_ROW_SHIFT) - 1), at >> LW_ROW_SHIFT), 0);
}

vec4 lw_fetch(usampler2D table, int at) { return uintBitsToFloat(lw_fetch_bits(table, at)); }

mat3x4 lw_fetch_rows(usampler2D table, int at) {
    return mat3x4(lw_fetch(table, at), lw_fetch(table, at + 1), lw_fetch(table, at + 2));
}

// Words lie four to a texel.
uint lw_fetch_word(usampler2D table, int at) { return lw_fetch_bits(table, at >> 2)[at & 3]; }
