// Luft, Colditz and Deussen 2006: shade by the difference between depth and blurred depth.
// Depth is taken as its logarithm. Differences are then ratios, whatever the scene's scale, and a
// plane is never behind its own blur. The sky has no depth, so the passes carry two sums: the
// logarithm where there is a surface, and the share of surface.

// A half float is too coarse for the logarithm, so two channels hold it.
vec4 store(vec2 sums) {
    float coarse = round(sums.x * 16.0) / 16.0;
    return vec4(coarse, sums.x - coarse, sums.y, 1.0);
}

vec2 sums_at(vec2 uv) {
    vec4 texel = textureLod(lw_source, uv, 0.0);
    return vec2(texel.r + texel.g, texel.b);
}

vec2 surface_at(vec2 uv) {
    float depth = lw_depth(uv);
    return depth < LW_FAR ? vec2(log2(max(depth, 1e-9)), 1.0) : vec2(0.0);
}

// One pixel from each row and column of the sixteen.
vec4 gather(vec2 uv) {
    vec2 a = vec2(0.375, 0.125) / lw_pass_size, b = vec2(-0.125, 0.375) / lw_pass_size;
    return store(0.25 * (surface_at(uv + a) + surface_at(uv - a) + surface_at(uv + b) + surface_at(uv - b)));
}

vec4 blur(vec2 uv, int axis) {
    float radius = p_radius * lw_pass_size.y;
    // Lopsided at the picture's border, the blur would make a slope look like an edge.
    float room = (0.5 - abs(uv[axis] - 0.5)) * lw_pass_size[axis] - 0.5;
    vec2 texel = vec2(1 - axis, axis) / lw_pass_size;
    vec2 sum = sums_at(uv);
    float total = 1.0;
    for (float i = 1.0; i < radius; i++) {
        float weight = lw_square(1.0 - lw_square(i / radius));
        vec2 offset = min(i, room) * texel;
        sum += weight * (sums_at(uv - offset) + sums_at(uv + offset));
        total += 2.0 * weight;
    }
    return store(sum / total);
}

vec4 blur_across(vec2 uv) { return blur(uv, 0); }

vec4 blur_up(vec2 uv) { return blur(uv, 1); }

vec3 effect(vec3 color, vec2 uv) {
    vec2 here = surface_at(uv), around = sums_at(uv);
    // The sky counts as eight times as far as this pixel, and is never shaded itself.
    float behind = here.x * around.y - around.x - 3.0 * (1.0 - around.y);
    // Beside a straight edge, half of the blur lies on the nearer side.
    float gaps = 2.0 * max(behind, 0.0) / log2(1.0 + p_gap);
    return color * (1.0 - p_strength * here.y * (1.0 - exp(-gaps)));
}
