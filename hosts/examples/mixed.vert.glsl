#version 410 core
// Makes two triangle strips from the vertex's number: the backdrop, and a ring of 96 pieces.
uniform bool ring;
uniform mat4 view, projection;
uniform vec4 sphere; // centre and radius
out vec3 color;

void main() {
    float along = float(gl_VertexID / 2), side = float(gl_VertexID % 2);
    if (ring) {
        float angle = along * radians(360.0 / 96.0);
        vec3 spoke = vec3(cos(angle), 0.25 * cos(angle) - 0.15 * sin(angle), sin(angle));
        vec3 point = sphere.xyz + sphere.w * (1.0 + 0.12 * side) * normalize(spoke);
        gl_Position = projection * view * vec4(point, 1.0);
        color = vec3(0.1, 0.9, 0.7);
    } else {
        gl_Position = vec4(2.0 * along - 1.0, 2.0 * side - 1.0, 0.0, 1.0);
        color = mix(vec3(0.35, 0.2, 0.45), vec3(0.05, 0.05, 0.15), side);
    }
}
