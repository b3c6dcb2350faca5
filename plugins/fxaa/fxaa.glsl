// Lottes 2009: find an edge's direction and its two ends, infer where it crosses this pixel, and
// blend with the neighbour across it.

const float DARKEST_EDGE = 1.0 / 32.0;
const int SEARCH_STEPS = 10;

float luma(vec3 color) { return dot(color, vec3(0.299, 0.587, 0.114)); }

float luma_at(vec2 uv) { return luma(textureLod(lw_input, uv, 0.0).rgb); }

float luma_beside(ivec2 pixel, int x, int y) {
    return luma(texelFetch(lw_input, clamp(pixel + ivec2(x, y), ivec2(0), ivec2(lw_resolution) - 1), 0).rgb);
}

// Walks between two rows until their mean leaves `level`. Gives the pixels to that end, and the change.
vec2 find_end(vec2 start, vec2 along, float level, float tolerance) {
    float walked = 0.0, stride = 1.0, change = 0.0;
    for (int i = 0; i < SEARCH_STEPS && abs(change) < tolerance; i++) {
        stride = max(1.0, float(i - 3));
        walked += stride;
        change = luma_at(start + walked * along) - level;
    }
    return vec2(walked - 0.5 * stride, change);
}

vec3 effect(vec3 color, vec2 uv) {
    ivec2 pixel = ivec2(uv * lw_resolution);
    float here = luma(color);
    vec3 row = vec3(luma_beside(pixel, -1, 0), here, luma_beside(pixel, 1, 0));
    vec3 column = vec3(luma_beside(pixel, 0, -1), here, luma_beside(pixel, 0, 1));
    vec3 highs = max(row, column), lows = min(row, column);
    float brightest = max(highs.x, max(highs.y, highs.z));
    float range = brightest - min(lows.x, min(lows.y, lows.z));
    if (range < max(DARKEST_EDGE, p_threshold * brightest)) return color;

    vec3 below = vec3(luma_beside(pixel, -1, -1), column.x, luma_beside(pixel, 1, -1));
    vec3 above = vec3(luma_beside(pixel, -1, 1), column.z, luma_beside(pixel, 1, 1));
    const vec3 tent = vec3(1.0, 2.0, 1.0), bend = vec3(1.0, -2.0, 1.0);
    bool horizontal = dot(abs(below - 2.0 * row + above), tent) >=
                      dot(abs(vec3(dot(below, bend), dot(row, bend), dot(above, bend))), tent);

    vec2 steps = (horizontal ? column.xz : row.xz) - here;
    bool backward = abs(steps.x) > abs(steps.y);
    float contrast = backward ? steps.x : steps.y;
    vec2 axis = horizontal ? vec2(1.0, 0.0) : vec2(0.0, 1.0);
    vec2 along = axis / lw_resolution, across = (backward ? -axis.yx : axis.yx) / lw_resolution;

    float level = here + 0.5 * contrast, tolerance = 0.25 * abs(contrast);
    vec2 first = find_end(uv + 0.5 * across, -along, level, tolerance);
    vec2 second = find_end(uv + 0.5 * across, along, level, tolerance);
    vec2 nearer = first.x < second.x ? first : second;
    // The edge cuts into this pixel only if, at its nearer end, the other side takes over this row.
    float covered = nearer.y * contrast > 0.0 ? 0.5 - nearer.x / (first.x + second.x) : 0.0;

    float around = (dot(below + above, tent) + 2.0 * (row.x + row.z)) / 12.0;
    float alone = p_subpixel * lw_square(smoothstep(0.0, range, abs(around - here)));
    return textureLod(lw_input, uv + max(covered, alone) * across, 0.0).rgb;
}
