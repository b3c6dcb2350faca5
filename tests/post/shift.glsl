// Red comes from the right by way of two passes; green straight from the first.
vec4 take(vec2 uv) { return textureLod(lw_source, uv + vec2(4.0 / lw_pass_size.x, 0.0), 0.0); }
vec4 join(vec2 uv) { return vec4(take(uv).r, textureLod(lw_second, uv, 0.0).g, 0.0, 1.0); }
vec3 effect(vec3 color, vec2 uv) { return vec3(textureLod(lw_source, uv, 0.0).rg, color.b); }
