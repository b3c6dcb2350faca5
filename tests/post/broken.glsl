vec3 effect(vec3 color, vec2 uv) {
    return colour;
}
