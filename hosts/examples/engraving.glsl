// Ink lines on paper, which thicken as the light fades.
struct Shade {
    vec3 light;
};

Shade surface(inout LwSurface s) { return Shade(vec3(0.0)); }

void light(LwSurface s, LwLight l, inout Shade shade) {
    shade.light += l.color * l.shadow * lw_saturate(dot(s.normal, l.direction));
}

void indirect(LwSurface s, inout Shade shade) { shade.light += lw_irradiance(s, s.normal); }

vec3 finish(LwSurface s, Shade shade) {
    const vec3 paper = vec3(0.95, 0.88, 0.72);
    float tone = sqrt(dot(s.base_color * shade.light, vec3(0.2126, 0.7152, 0.0722)));
    float across = abs(2.0 * fract((gl_FragCoord.y - 0.6 * gl_FragCoord.x) / 5.0) - 1.0);
    return mix(p_ink, paper, smoothstep(-0.2, 0.2, 1.4 * tone - 0.3 - across));
}
