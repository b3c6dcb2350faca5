const float MAX_TAPS = 24.0;

vec3 effect(vec3 color, vec2 uv) {
    float open_seconds = p_shutter_angle / (360.0 * p_frame_rate);
    vec2 streak = (uv - lw_previous_uv(uv)) * open_seconds / max(lw_delta_time, 1e-6);
    float pixels = length(streak * lw_resolution);
    if (lw_delta_time == 0.0 || pixels < 0.25) return color;
    float kept = min(pixels, p_max_length * lw_resolution.y);
    streak *= kept / pixels;

    // Where taps lie more than a pixel apart, noise is kinder than a row of copies.
    float taps = clamp(ceil(kept), 2.0, MAX_TAPS);
    float noise = fract(dot(floor(uv * lw_resolution), vec2(0.7548777, 0.5698403)));
    float start = kept > MAX_TAPS ? noise : 0.5;
    vec3 sum = vec3(0.0);
    for (float i = 0.0; i < taps; i++)
        sum += textureLod(lw_input, uv + streak * ((i + start) / taps - 0.5), 0.0).rgb;
    return sum / taps;
}
