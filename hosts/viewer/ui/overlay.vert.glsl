#version 410 core
uniform vec2 window_size;
layout(location = 0) in vec2 position; // Pixels from the top left.
layout(location = 1) in vec2 corner_uv;
layout(location = 2) in vec4 corner_tint;
out vec2 uv;
out vec4 tint;

void main() {
    uv = corner_uv;
    tint = corner_tint;
    gl_Position = vec4(vec2(2.0, -2.0) * position / window_size + vec2(-1.0, 1.0), 0.0, 1.0);
}
