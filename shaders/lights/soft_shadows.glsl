// Percentage-closer soft shadows of area lights (Fernando 2005), from the map drawn at their centre.

const int LW_BLOCKER_TAPS = 12;
const int LW_PENUMBRA_TAPS = 24;

// Point i of a sunflower pattern on the light's face, turned differently at each pixel.
vec3 lw_point_on_light(LwLight l, int i, int count, float spin) {
    float turn = 2.39996323 * float(i) + spin;
    vec2 ring = vec2(cos(turn), sin(turn));
    vec2 at = ring * sqrt((float(i) + 0.5) / float(count));
    if (l.shape == LW_SHAPE_RECTANGLE || l.shape == LW_SHAPE_TUBE) at /= max(abs(ring.x), abs(ring.y));
    return at.x * l.axis_x + at.y * l.axis_y;
}

// Looks along `ray`, from the light, as far as the plane of the surface at `point`. Gives the
// blocked share of four texels, and that times the blockers' share of the way.
vec2 lw_probe_shadow(vec4 map, vec3 point, vec3 normal, vec3 ray) {
    ray *= clamp(dot(normal, point) / min(dot(normal, ray), -1e-9), 0.5, 1.0);
    vec3 at = lw_atlas_place(map, vec3(0.0), ray);
    vec4 depths = textureGather(lw_local_shadows_, (floor(at.xy) + 1.0) * lw_atlas_.zw);
    vec2 f = fract(at.xy);
    vec4 blocked = step(depths, vec4(1.0 - map.w / at.z)) * vec4(1.0 - f.x, f.x, f.x, 1.0 - f.x) *
                   vec4(f.y, f.y, 1.0 - f.y, 1.0 - f.y);
    return vec2(dot(blocked, vec4(1.0)), dot(blocked, map.w / (at.z * max(1.0 - depths, 1e-9))));
}

// `sharp` is the point light's pair, which a figure keeps for its far side.
vec2 lw_soft_shadow(vec4 map, LwLight l, LwSurface s, vec2 sharp) {
    float distance = length(l.center);
    vec3 to_light = l.center / distance;
    if (l.shape == LW_SHAPE_SPHERE) l.axis_x = lw_perpendicular(to_light) * l.radius;
    if (l.shape == LW_SHAPE_SPHERE || l.shape == LW_SHAPE_TUBE) {
        l.axis_y = normalize(cross(l.axis_x, to_light) + 1e-12) * l.radius;
    }
    float texel_size = 2.0 * distance / (map.z * lw_atlas_.y);
    vec3 point = s.vertex_normal * (LW_NORMAL_OFFSET * texel_size) - l.center;
    // Interleaved gradient noise (Jimenez 2014).
    float spin = 2.0 * LW_PI * fract(52.9829189 * fract(dot(gl_FragCoord.xy, vec2(0.06711056, 0.00583715))));

    vec2 blockers = lw_probe_shadow(map, point, s.vertex_normal, point);
    for (int i = 0; i < LW_BLOCKER_TAPS; i++) {
        // Crowded towards the middle, where the blockers that touch the surface are.
        vec3 offset = lw_point_on_light(l, i, LW_BLOCKER_TAPS, spin) * (float(i + 1) / float(LW_BLOCKER_TAPS));
        blockers += lw_probe_shadow(map, point, s.vertex_normal, point + offset);
    }
    float way = blockers.x > 0.0 ? max(blockers.y / blockers.x, 0.25) : 1.0;
    float spread = max((1.0 - way) / way, 1.5 * texel_size / length(l.axis_x));
    float blocked = 0.0;
    for (int i = 0; i < LW_PENUMBRA_TAPS; i++) {
        vec3 offset = lw_point_on_light(l, i, LW_PENUMBRA_TAPS, spin) * spread;
        blocked += lw_probe_shadow(map, point, s.vertex_normal, point + offset).x;
    }
    float soft = 1.0 - blocked / float(LW_PENUMBRA_TAPS);
    // The map is of no use where the light's centre has set, though its rim has not.
    float facing = dot(s.vertex_normal, to_light);
    float beyond = LW_FIGURE == 1 ? sharp.y : 0.0;
    soft = mix(beyond, soft, smoothstep(0.0, 0.15, facing));
    return map.x < 0.0 ? vec2(1.0) : vec2(soft, LW_FIGURE == 1 ? max(soft, sharp.y) : soft);
}
