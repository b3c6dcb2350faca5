struct Shade { float unused; };
Shade surface(inout LwSurface s) { return Shade(0.0); }
void light(LwSurface s, LwLight l, inout Shade shade) {}
void indirect(LwSurface s, inout Shade shade) {}
vec3 finish(LwSurface s, Shade shade) { return p_level * texture(p_swatch, vec2(0.5)).rgb; }
