vec3 tone_map(vec3 exposed) { return clamp(exposed, 0.0, 1.0); }
