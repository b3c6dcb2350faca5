// Khronos PBR Neutral.

vec3 tone_map(vec3 exposed) {
    const float reflectance = 0.04, knee = 0.8 - reflectance, desaturation = 0.15;
    const float headroom = 1.0 - knee;

    float darkest = min(min(exposed.r, exposed.g), min(exposed.b, 2.0 * reflectance));
    vec3 color = exposed - (darkest - darkest * darkest / (4.0 * reflectance));

    // Below the knee both peaks equal it, and the colour passes through.
    float peak = max(max(color.r, color.g), max(color.b, knee));
    float new_peak = 1.0 - headroom * headroom / (peak + headroom - knee);
    float keep = 1.0 / (desaturation * (peak - new_peak) + 1.0);
    return mix(vec3(new_peak), color * (new_peak / peak), keep);
}
