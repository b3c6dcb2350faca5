void hull(inout LwVertex v) { v.position = lw_swollen(v, 1.0) + 0.0 * v.swell; }
