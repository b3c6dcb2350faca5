vec3 tone_map(vec3 exposed) {
    return 1.0 - clamp(exposed, 0.0, 1.0);
}
