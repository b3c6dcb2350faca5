#undef surface
#undef light
#undef finish

// Gives the model a random surface at each pixel, and draws its verdict in place of the colour,
// which the core would clamp. The scene's time is the seed.

uint judge_state;
float judge_light = 0.0;

// 0 to 1, and one time in four an end.
float judge_any() {
    judge_state = judge_state * 747796405u + 2891336453u;
    uint bits = (judge_state ^ judge_state >> 15u) * 277803737u;
    return lw_saturate(float(bits >> 8u) / 16777216.0 * (4.0 / 3.0) - 1.0 / 6.0);
}

vec3 judge_direction() {
    vec3 way = vec3(judge_any(), judge_any(), judge_any()) - 0.5;
    return normalize(judge_any() < 0.2 ? vec3(0.0, 0.0, 1.0) : way + vec3(1e-4));
}

// Any direction; or `along`, its opposite, or one at right angles, where formulas divide by zero.
vec3 judge_near(vec3 along, vec3 usual) {
    float pick = judge_any();
    return pick < 0.05 ? along : pick < 0.1 ? -along : pick < 0.2 ? lw_perpendicular(along) : usual;
}

Shade surface(inout LwSurface s) {
    judge_state = (uint(gl_FragCoord.x) * 7919u + uint(gl_FragCoord.y)) * 104729u + uint(lw_time);
    s.vertex_normal = judge_direction();
    s.tangent = lw_perpendicular(s.vertex_normal);
    s.bitangent = cross(s.vertex_normal, s.tangent);
    s.normal = judge_any() < 0.5 ? s.vertex_normal : normalize(s.vertex_normal + 0.9 * judge_direction());
    s.view = judge_near(s.normal, judge_direction());
    s.base_color = vec3(judge_any(), judge_any(), judge_any());
    s.metallic = judge_any();
    s.roughness = judge_any();
    s.reflectance = judge_any();
    s.occlusion = judge_any();
    s.normal_length = judge_any();
    s.normal_alpha = judge_any();
    return judged_surface(s);
}

void light(LwSurface s, LwLight l, inout Shade shade) {
    if (!lw_has_area(l)) l.direction = judge_near(judge_any() < 0.5 ? s.view : s.normal, l.direction);
    l.shadow = judge_any();
    l.exposed = max(l.shadow, judge_any());
    judge_light += l.color.r + l.color.g + l.color.b;
    judged_light(s, l, shade);
}

// Red: lit. Green: negative, by more than rounding. Blue: not finite.
vec3 finish(LwSurface s, Shade shade) {
    vec3 color = judged_finish(s, shade);
    return vec3(any(greaterThan(color, vec3(0.0))), any(lessThan(color, vec3(-1e-6 * judge_light))),
                any(lw_non_finite(color)));
}
