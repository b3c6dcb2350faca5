// Declares the same names as offset.glsl, with which it is fused.
#define ONE 1.0
const float LEVEL = ONE, TWICE = 2.0 * LEVEL;
struct Step { float amount; };
vec3 apply(vec3 color, Step by) { return color * by.amount * LEVEL; }
vec3 effect(vec3 color, vec2 uv) { return apply(color, Step(p_amount)); }
