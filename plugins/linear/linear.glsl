vec3 tone_map(vec3 exposed) { return min(exposed, 1.0); }
