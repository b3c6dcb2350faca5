// Filtered shadow lookups. Each gives (LwLight.shadow, LwLight.exposed).

// The lookup moves this many texels off the surface; the maps' own slope bias does the rest.
const float LW_NORMAL_OFFSET = 1.2;

// Cubic B-spline weights of the four texels around a point that is t past the second one.
vec4 lw_spline_weights(float t) {
    float s = 1.0 - t;
    float first = s * s * s / 6.0, last = t * t * t / 6.0;
    return vec4(first, s - 2.0 * first + last, t - 2.0 * last + first, last);
}

// `depths` holds four gathers: (low, low), (high, low), (low, high), (high, high) in x and y.
float lw_filter_shadow(mat4 depths, vec2 fraction, float depth) {
    vec4 x = lw_spline_weights(fraction.x), y = lw_spline_weights(fraction.y);
    vec4 lit = step(depth, depths[0]) * x.xyyx * y.yyxx + step(depth, depths[1]) * x.zwwz * y.yyxx +
               step(depth, depths[2]) * x.xyyx * y.wwzz + step(depth, depths[3]) * x.zwwz * y.wwzz;
    return lit.x + lit.y + lit.z + lit.w;
}

// How far the light's ray runs inside the figure's bounds before it reaches the pixel.
float lw_depth_in_figure(vec3 position, vec3 to_light) {
    vec3 wall = mix(lw_bounds_min, lw_bounds_max, greaterThan(to_light, vec3(0.0)));
    vec3 reach = abs(wall - position) / max(abs(to_light), 1e-6);
    return min(reach.x, min(reach.y, reach.z));
}

vec2 lw_shadow_pair(mat4 depths, vec2 fraction, float depth, float outer_depth, float facing) {
    float shadow = lw_filter_shadow(depths, fraction, depth);
#if LW_FIGURE
    return vec2(shadow, lw_filter_shadow(depths, fraction, outer_depth));
#else
    // A wall hides the light from its own back. The ramp covers the map's ragged terminator.
    return vec2(shadow, shadow * lw_saturate(facing * 8.0));
#endif
}

vec2 lw_sun_shadow(LwSunData sun, LwSurface s) {
    mat3x4 rows = mat3x4(sun.to_light[0], sun.to_light[1], sun.to_light[2]);
    vec3 p = vec4(s.position, 1.0) * rows;
    vec4 cascade = sun.cascades[3];
    float layer = 3.0;
    for (int i = 2; i >= 0; i--) {
        vec2 from_center = abs(p.xy - sun.cascades[i].xy) * sun.cascades[i].z;
        bool inside = max(from_center.x, from_center.y) < 0.49;
        cascade = inside ? sun.cascades[i] : cascade;
        layer = inside ? float(i) : layer;
    }
    p += vec4(s.vertex_normal * (LW_NORMAL_OFFSET * cascade.w), 0.0) * rows;

    float texel = cascade.z * cascade.w;
    vec2 at = ((p.xy - cascade.xy) * cascade.z + 0.5) / texel - 0.5;
    vec3 uv = vec3(floor(at) * texel, sun.color.w + layer);
    mat4 depths = mat4(textureGather(lw_sun_shadows_, uv),
                       textureGather(lw_sun_shadows_, uv + vec3(2.0 * texel, 0.0, 0.0)),
                       textureGather(lw_sun_shadows_, uv + vec3(0.0, 2.0 * texel, 0.0)),
                       textureGather(lw_sun_shadows_, uv + vec3(2.0 * texel, 2.0 * texel, 0.0)));
    float inside = lw_depth_in_figure(s.position, sun.direction.xyz) + 3.0 * cascade.w;
    float outer = p.z + inside * dot(sun.to_light[2].xyz, sun.direction.xyz);
    vec2 pair = lw_shadow_pair(depths, fract(at), p.z, outer, dot(s.vertex_normal, sun.direction.xyz));
    return sun.color.w < 0.0 ? vec2(1.0) : pair;
}

// Where a ray from a light falls in the atlas: xy in texels, less a half; z its depth on that face.
// `map` is (first tile or -1, 1 for six cube faces, zoom, near plane). One face looks along `axis`.
vec3 lw_atlas_place(vec4 map, vec3 axis, vec3 ray) {
    float tile = map.x;
    if (map.y > 0.0) {
        vec3 size = abs(ray);
        axis = size.x >= max(size.y, size.z) ? vec3(1, 0, 0)
               : size.y >= size.z            ? vec3(0, 1, 0)
                                             : vec3(0, 0, 1);
        bool negative = dot(axis, ray) < 0.0;
        tile += dot(axis, vec3(0.0, 2.0, 4.0)) + (negative ? 1.0 : 0.0);
        axis = negative ? -axis : axis;
    }
    vec3 right = lw_perpendicular(axis);
    float z = max(dot(ray, axis), map.w);
    vec2 on_face = vec2(dot(ray, right), dot(ray, cross(right, axis))) * (map.z / z);

    float row = floor((tile + 0.5) / lw_atlas_.x);
    vec2 at = clamp((on_face * 0.5 + 0.5) * lw_atlas_.y, 2.0, lw_atlas_.y - 2.0) - 0.5;
    return vec3(at + vec2(tile - row * lw_atlas_.x, row) * lw_atlas_.y, z);
}

vec2 lw_local_shadow(vec4 map, vec3 axis, vec3 to_light, float distance, LwSurface s) {
    float texel_size = 2.0 * distance / (map.z * lw_atlas_.y);
    vec3 at = lw_atlas_place(map, axis, s.vertex_normal * (LW_NORMAL_OFFSET * texel_size) - to_light * distance);
    float z = at.z;
    vec2 uv = floor(at.xy) * lw_atlas_.zw;
    vec2 step = 2.0 * lw_atlas_.zw;
    mat4 depths = mat4(textureGather(lw_local_shadows_, uv),
                       textureGather(lw_local_shadows_, uv + vec2(step.x, 0.0)),
                       textureGather(lw_local_shadows_, uv + vec2(0.0, step.y)),
                       textureGather(lw_local_shadows_, uv + step));
    float inside = lw_depth_in_figure(s.position, to_light) + 3.0 * texel_size;
    float outer_z = max(z * (1.0 - inside / distance), map.w);
    vec2 pair = lw_shadow_pair(depths, fract(at.xy), 1.0 - map.w / z, 1.0 - map.w / outer_z,
                               dot(s.vertex_normal, to_light));
    return map.x < 0.0 ? vec2(1.0) : pair;
}
