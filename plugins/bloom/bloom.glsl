// Every level's texel is exactly a power of two of pixels, counted from the bottom left. A level
// stretched to fit an odd size would weigh some pixels more than others, and highlights would pulse.

const int LEVELS = 8; // as in bloom.c
const float FIRST_TEXEL = 4.0;

vec4 tap(sampler2D image, vec2 texel) { return textureLod(image, texel / vec2(textureSize(image, 0)), 0.0); }

vec2 own_texel(vec2 uv) { return floor(uv * lw_pass_size) + 0.5; }

vec3 four_taps(sampler2D image, vec2 texel, float reach) {
    vec2 diagonal = vec2(reach), other = vec2(reach, -reach);
    return 0.25 * (tap(image, texel - diagonal).rgb + tap(image, texel - other).rgb +
                   tap(image, texel + other).rgb + tap(image, texel + diagonal).rgb);
}

// Weights 3 5 8 8 5 3 each way. Every pixel counts the same in all, and one near the border of two
// texels is shared between them, so that a moving highlight's glow does not jump by four pixels.
vec4 gather(vec2 uv) {
    vec2 center = FIRST_TEXEL * own_texel(uv);
    const float reach = 1.875;
    vec3 sum = vec3(0.0);
    for (int y = -1; y <= 1; y++) {
        for (int x = -1; x <= 1; x++) {
            float weight = (x == 0 ? 0.5 : 0.25) * (y == 0 ? 0.5 : 0.25);
            sum += weight * lw_full_light(tap(lw_source, center + reach * vec2(x, y)));
        }
    }
    return vec4(sum, 1.0);
}

// Weights 1 3 3 1 each way.
vec4 halve(vec2 uv) { return vec4(four_taps(lw_source, 2.0 * own_texel(uv), 0.75), 1.0); }

// The part of the glow that spreads further than this. It is stated in picture heights, so the
// levels share it out alike at any resolution.
float part_beyond(float pixels) {
    return smoothstep(0.0, 5.0, log2(p_radius * lw_resolution.y / pixels));
}

// Blends this level with the sum of the wider ones. A level's deviation is about one of its texels.
vec4 widen(vec2 uv) {
    int level = 2 * LEVELS - 2 - lw_pass_index;
    float pixels = FIRST_TEXEL * exp2(float(level));
    float from_here = level == 0 ? 1.0 : part_beyond(pixels * sqrt(0.5));
    float wider = part_beyond(pixels * sqrt(2.0)) / max(from_here, 1e-6);
    vec2 texel = own_texel(uv);
    return vec4(mix(four_taps(lw_second, texel, 0.5), tap(lw_source, 0.5 * texel).rgb, wider), 1.0);
}

// Source's bloom works on gamma values.
vec4 source_shape(vec2 uv) {
    vec2 center = FIRST_TEXEL * own_texel(uv);
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 4; i++) {
        vec3 color = max(tap(lw_source, center + vec2(i % 2, i / 2) * 2.0 - 1.0).rgb, 1e-6);
        sum += pow(color, vec3(2.2)) * dot(color, vec3(0.3, 0.59, 0.11));
    }
    return vec4(0.25 * sum, 1.0);
}

vec4 source_blur(vec2 texel, vec2 axis) {
    const float offsets[6] = float[](1.3366, 3.4295, 5.4264, 7.4359, 9.4436, 11.4401);
    const float weights[6] = float[](0.2185, 0.0821, 0.0461, 0.0262, 0.0162, 0.0102);
    vec4 sum = 0.2013 * tap(lw_source, texel);
    for (int i = 0; i < 6; i++)
        sum += weights[i] * (tap(lw_source, texel - offsets[i] * axis) + tap(lw_source, texel + offsets[i] * axis));
    return sum;
}

vec4 source_across(vec2 uv) { return source_blur(own_texel(uv), vec2(1.0, 0.0)); }

vec4 source_up(vec2 uv) { return source_blur(own_texel(uv), vec2(0.0, 1.0)); }

vec3 effect(vec3 color, vec2 uv) {
    vec3 glow = tap(lw_source, uv * lw_resolution / FIRST_TEXEL).rgb;
    return p_after_tone_map ? min(color + p_scale * glow, 1.0) : mix(color, glow, p_strength);
}
