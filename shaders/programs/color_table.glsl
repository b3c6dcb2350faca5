// Colour tables, packed as core/scene/material/table.c writes them.

vec3 lw_table_texel(sampler2D table, int index) {
    return texelFetch(table, ivec2(index % LW_TABLE_WIDTH, index / LW_TABLE_WIDTH), 0).rgb;
}

// A colour's place along `size` entries. `domain` is the texel at which its start and scale are.
vec3 lw_table_place(sampler2D table, int domain, bool unit_domains, float size, vec3 color) {
    if (!unit_domains) color = (color - lw_table_texel(table, domain)) * lw_table_texel(table, domain + 1);
    return lw_saturate(color) * (size - 1.0);
}

vec3 lw_table_shaper(sampler2D table, float size, vec3 place) {
    vec3 low = min(floor(place), size - 2.0), result;
    for (int c = 0; c < 3; c++) {
        int at = LW_TABLE_HEADER + int(low[c]);
        result[c] = mix(lw_table_texel(table, at)[c], lw_table_texel(table, at + 1)[c], place[c] - low[c]);
    }
    return result;
}

vec3 lw_table_cube(sampler2D table, int first, float size, vec3 place, bool tetrahedral) {
    vec3 low = min(floor(place), size - 2.0), f = place - low;
    ivec3 stride = ivec3(1.0, size, size * size);
    int at = first + int(low.x) + int(low.y) * stride.y + int(low.z) * stride.z;
    if (tetrahedral) {
        // From the cell's first corner to its last, along the axes in falling order of f.
        float most = max(f.x, max(f.y, f.z)), least = min(f.x, min(f.y, f.z));
        float middle = f.x + f.y + f.z - most - least;
        int last = at + stride.x + stride.y + stride.z;
        int second = at + (f.x == most ? stride.x : f.y == most ? stride.y : stride.z);
        int third = last - (f.z == least ? stride.z : f.y == least ? stride.y : stride.x);
        return lw_table_texel(table, at) * (1.0 - most) + lw_table_texel(table, second) * (most - middle) +
               lw_table_texel(table, third) * (middle - least) + lw_table_texel(table, last) * least;
    }
    vec3 sum = vec3(0.0);
    for (int corner = 0; corner < 8; corner++) {
        ivec3 far = ivec3(corner, corner >> 1, corner >> 2) & 1;
        vec3 weights = mix(1.0 - f, f, vec3(far));
        sum += lw_table_texel(table, at + far.x + far.y * stride.y + far.z * stride.z) *
               (weights.x * weights.y * weights.z);
    }
    return sum;
}

// Called as lw_table_lookup(p_NAME, color, tetrahedral): the parameter is the first three arguments.
// `parts` has a bit each for a shaper, a cube and unit domains; with no table, it is 0.
vec3 lw_table_lookup(sampler2D table, vec2 sizes, int parts, vec3 color, bool tetrahedral) {
    bool unit_domains = (parts & 4) != 0;
    if ((parts & 1) != 0) {
        color = lw_table_shaper(table, sizes.x, lw_table_place(table, 0, unit_domains, sizes.x, color));
    }
    if ((parts & 2) == 0) return color;
    vec3 place = lw_table_place(table, 2, unit_domains, sizes.y, color);
    return lw_table_cube(table, LW_TABLE_HEADER + int(sizes.x), sizes.y, place, tetrahedral);
}
