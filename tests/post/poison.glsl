vec3 effect(vec3 color, vec2 uv) { return uv.x < 0.5 ? vec3(uintBitsToFloat(0x7fc00000u + uint(p_amount))) : 0.5 * color; }
