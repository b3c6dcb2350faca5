// One triangle over the whole viewport, on the far plane.

out vec2 lw_screen_; // -1 to 1

void main() {
    lw_screen_ = vec2(gl_VertexID == 1 ? 3.0 : -1.0, gl_VertexID == 2 ? 3.0 : -1.0);
    gl_Position = vec4(lw_screen_, 1.0, 1.0);
}
