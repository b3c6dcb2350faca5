// Finds the lights that reach a pixel, and runs the plugin's light stage on each.

LwLight lw_plain_light(vec3 direction, int shape) {
    return LwLight(direction, vec3(0.0), 1.0, 1.0, shape, 0.0, vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));
}

void lw_shade_sun(LwSunData sun, float weight, LwSurface s, inout Shade shade) {
    LwLight l = lw_plain_light(sun.direction.xyz, LW_SHAPE_SUN);
    l.color = sun.color.rgb * weight;
    l.radius = sun.direction.w;
#if LW_SUN_SHADOWS
    vec2 pair = lw_sun_shadow(sun, s);
    l.shadow = pair.x;
    l.exposed = pair.y;
#endif
    if (weight > 0.0) light(s, l, shade);
}

// Between two values in a row of a profile. The profiles come first in the frame's table.
float lw_profile_row(int layer, int row, float column) {
    int left = min(int(column), lw_table_counts_.x - 2);
    int at = (layer * lw_table_counts_.y + row) * lw_table_counts_.x + left;
    return mix(uintBitsToFloat(lw_fetch_word(lw_frame_table_, at)),
               uintBitsToFloat(lw_fetch_word(lw_frame_table_, at + 1)), column - float(left));
}

// `angles` are from the light's axis and about it, over pi.
float lw_profile(int layer, vec2 angles) {
    int rows = lw_table_counts_.y;
    vec2 at = vec2(lw_saturate(angles.x), fract(0.5 * angles.y)) * vec2(lw_table_counts_.x - 1, rows);
    int row = min(int(at.y), rows - 1);
    return mix(lw_profile_row(layer, row, at.x), lw_profile_row(layer, row + 1 < rows ? row + 1 : 0, at.x),
               at.y - float(row));
}

// The share of a punctual light's peak that its frustum or its profile lets out along `local`.
// `kind` is 1 for a frustum, whose x and y are scaled to its edges.
float lw_beam(vec3 local, float kind, float layer) {
    float share = 1.0;
#if LW_FRUSTUMS
    float outward = max(abs(local.x), abs(local.y)) / max(local.z, 1e-9);
    if (kind == 1.0) share = local.z > 0.0 ? lw_saturate(0.5 + (1.0 - outward) / 0.05) : 0.0;
#endif
#if LW_PROFILES
    vec2 angles = vec2(atan(length(local.xy), local.z), atan(local.y, local.x + 1e-20)) / LW_PI;
    if (kind == 0.0 && layer >= 0.0) share = lw_profile(int(layer), angles);
#endif
    return share;
}

// `at` is the light's first texel in the frame's table; `scale` is its weight times the exposure.
void lw_shade_local(int at, float scale, LwSurface s, inout Shade shade) {
    vec4 place = lw_fetch(lw_frame_table_, at);
    vec4 power = lw_fetch(lw_frame_table_, at + 1);
    vec4 aim = lw_fetch(lw_frame_table_, at + 2);
    vec4 x = lw_fetch(lw_frame_table_, at + 4), y = lw_fetch(lw_frame_table_, at + 5);
    vec3 offset = place.xyz - s.position;
    float distance2 = max(dot(offset, offset), 1e-12);
    float inverse_distance = inversesqrt(distance2);
    vec3 to_center = offset * inverse_distance;
    LwLight l = lw_plain_light(to_center, LW_SHAPE_POINT);
    l.center = offset;

    // Frostbite 4.4: a light is at least 1 cm away. The sign of w picks the window.
    float window = lw_saturate(1.0 - lw_square(distance2 * place.w));
    window = (place.w < 0.0 ? window : window * window) * scale;
    float falloff = min(lw_square(inverse_distance), 1e4);
#if LW_SPOTS
    falloff *= lw_square(lw_saturate(power.w - dot(aim.xyz, to_center) * aim.w));
#endif
#if LW_FRUSTUMS || LW_PROFILES
    falloff *= lw_beam(-to_center * mat3(x.xyz, y.xyz, aim.xyz), x.w, y.w);
#endif
#if LW_AREA_LIGHTS
    if (abs(x.w) >= float(LW_SHAPE_SPHERE)) {
        l = LwLight(to_center, vec3(0.0), 1.0, 1.0, abs(int(x.w)), y.w, offset, x.xyz, y.xyz, power.rgb * (LW_PI * window));
        bool one_sided = l.shape == LW_SHAPE_DISK || l.shape == LW_SHAPE_RECTANGLE;
        falloff = one_sided && dot(aim.xyz, offset) >= 0.0 ? 0.0 : lw_equivalent_light(l, s.normal);
    }
#endif
    if (falloff * window <= 0.0) return;
#if LW_LOCAL_SHADOWS
    vec4 map = lw_fetch(lw_frame_table_, at + 3);
    vec2 pair = lw_local_shadow(map, aim.xyz, to_center, distance2 * inverse_distance, s);
#if LW_SOFT_SHADOWS
    if (lw_has_area(l)) pair = lw_soft_shadow(map, l, s, pair);
#endif
    l.shadow = pair.x;
    l.exposed = pair.y;
#endif
    l.color = power.rgb * (falloff * window);
    light(s, l, shade);
}

// First the lights that are in every cluster, then this one's own.
void lw_shade_cluster(LwSurface s, inout Shade shade) {
    int everywhere = lw_clusters_.w, shared_begin = lw_table_starts_.z;
    int begin = 0, count = everywhere;
#if LW_CLUSTERS
    float slice = log2(max(lw_view_depth(s.position) * lw_slices_.x + lw_slices_.y, 1e-6));
    ivec3 cell = ivec3(vec3(gl_FragCoord.xy * lw_pass_values_.xy, slice * lw_slices_.z + 1.0));
    cell = clamp(cell, ivec3(0), lw_clusters_.xyz - 1);
    int index = cell.x + lw_clusters_.x * (cell.y + lw_clusters_.y * cell.z);
    ivec2 range = lw_fetch_pair(lw_frame_table_, lw_table_starts_.y + index);
    begin = range.x - everywhere;
    count = range.y - begin;
#endif
    // Testing at the end spares SIMD hardware an idle last round.
    int i = 0;
    float exposure = lw_exposure;
    if (count > 0) do {
        int entry = i + (i < everywhere ? shared_begin : begin);
        lw_shade_local(int(lw_fetch_word(lw_frame_table_, entry)), exposure, s, shade);
    } while (++i < count);
}

void lw_shade_lights(LwSurface s, inout Shade shade) {
    for (int i = 0; i < LW_SUNS; i++) lw_shade_sun(lw_suns_[i], lw_sun_weights_[i], s, shade);
#if LW_OWN_LIGHTS
    for (int i = 0; i < lw_object_lights_.y; i++) {
        uvec2 entry = lw_fetch_bits(lw_frame_table_, lw_object_lights_.x + i).xy;
        lw_shade_local(int(entry.x), uintBitsToFloat(entry.y) * lw_exposure, s, shade);
    }
#endif
#if LW_LOCAL_LIGHTS && !LW_PICKS_LIGHTS
    lw_shade_cluster(s, shade);
#endif
}
