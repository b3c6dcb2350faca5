vec3 tone_map(vec3 exposed) { return min(p_slope * exposed, 1.0); }
