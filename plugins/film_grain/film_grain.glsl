uint scramble(uint bits) {
    bits = (bits ^ (bits >> 16)) * 0x7feb352du;
    bits = (bits ^ (bits >> 15)) * 0x846ca68bu;
    return bits ^ (bits >> 16);
}

// Triangular, with mean 0 and variance 1.
float random(uint key) {
    uint bits = scramble(key);
    return float(int(bits >> 16) - int(bits & 0xffffu)) * (sqrt(6.0) / 65536.0);
}

// Dividing by the weights' length keeps the variance at 1 between cells, so that no grid shows.
float grain(vec2 place, uint seed) {
    const uint row = 0x10001u;
    uint key = seed + uint(place.x) + uint(place.y) * row;
    vec2 after = fract(place), before = 1.0 - after;
    vec4 weights = vec4(before.x, after.x, before.x, after.x) * vec4(before.yy, after.yy);
    vec4 corners = vec4(random(key), random(key + 1u), random(key + row), random(key + row + 1u));
    return dot(corners, normalize(weights));
}

vec3 effect(vec3 color, vec2 uv) {
    uint seed = scramble(floatBitsToUint(floor(lw_time * p_frame_rate + 0.5)));
    color = lw_saturate(color);
    float level = lw_saturate(lw_luminance(color));
    // Of many grains a share `level` is clear, so their deviation is the binomial one.
    float deviation = p_strength * mix(1.0, 2.0 * sqrt(level * (1.0 - level)), p_response);
    // Limited alike both ways: clipping at black or white alone would shift the mean.
    vec3 room = min(color, 1.0 - color);
    return color + clamp(vec3(deviation * grain(floor(uv * lw_resolution) / p_size, seed)), -room, room);
}
