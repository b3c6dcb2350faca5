void vertex(inout LwVertex v) { v.position += p_shift + 0.0 * v.normal * v.color.rgb * (v.uv0 + v.uv1).x; }
