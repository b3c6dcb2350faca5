// Reads the tables of core/gpu/table.h. Nothing else knows how they are stored.

#if LW_ROW_SHIFT == 0
#define LW_TABLE usamplerBuffer
uvec4 lw_fetch_bits(LW_TABLE table, int at) { return texelFetch(table, at); }
#else
#define LW_TABLE usampler2D
uvec4 lw_fetch_bits(LW_TABLE table, int at) {
    return texelFetch(table, ivec2(at & ((1 << LW_ROW_SHIFT) - 1), at >> LW_ROW_SHIFT), 0);
}
#endif

vec4 lw_fetch(LW_TABLE table, int at) { return uintBitsToFloat(lw_fetch_bits(table, at)); }

mat3x4 lw_fetch_rows(LW_TABLE table, int at) {
    return mat3x4(lw_fetch(table, at), lw_fetch(table, at + 1), lw_fetch(table, at + 2));
}

// Words lie four to a texel.
uint lw_fetch_word(LW_TABLE table, int at) { return lw_fetch_bits(table, at >> 2)[at & 3]; }

// Pairs of them lie two to a texel.
ivec2 lw_fetch_pair(LW_TABLE table, int at) {
    uvec4 bits = lw_fetch_bits(table, at >> 1);
    return ivec2((at & 1) == 0 ? bits.xy : bits.zw);
}
