#define ONE (2.0 - 1.0)
const vec3[1] LEVEL = vec3[1](vec3(0.0));
const float TWICE = ONE;
struct Step { vec3 amount; };
vec3 apply(vec3 color, Step by) { return color + by.amount + LEVEL[0]; }
vec3 effect(vec3 color, vec2 uv) { return apply(color, Step(vec3(p_amount * TWICE))); }
