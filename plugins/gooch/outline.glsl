// The back faces, swollen, show round the edge of the mesh as a line.

void hull(inout LwVertex v) {
    // A triangle whose corners all meet draws nothing.
    v.position = LW_FIGURE == 1 || p_outline_scenery ? lw_swollen(v, p_outline_width) : vec3(0.0);
}
