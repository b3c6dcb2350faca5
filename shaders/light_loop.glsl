// Finds the lights that reach a pixel, and runs the plugin's light stage on each.

uniform samplerBuffer lw_lights_;    // LW_LIGHT_TEXELS per light, as in core/render/lights.h
uniform usamplerBuffer lw_cluster_lists_;
uniform sampler2DArray lw_profiles_;

LwLight lw_plain_light(vec3 direction, int shape) {
    return LwLight(direction, vec3(0.0), 1.0, 1.0, shape, 0.0, vec3(0.0), vec3(0.0), vec3(0.0), vec3(0.0));
}

void lw_shade_sun(LwSunData sun, float weight, LwSurface s, inout Shade shade) {
    LwLight l = lw_plain_light(sun.direction.xyz, LW_SHAPE_SUN);
    l.color = sun.color.rgb * weight;
    l.radius = sun.direction.w;
    vec2 pair = LW_SUN_SHADOWS == 1 ? lw_sun_shadow(sun, s) : vec2(1.0);
    l.shadow = pair.x;
    l.exposed = pair.y;
    if (weight > 0.0) light(s, l, shade);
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
    vec2 size = vec2(textureSize(lw_profiles_, 0).xy);
    vec2 angles = vec2(atan(length(local.xy), local.z), atan(local.y, local.x + 1e-20)) / LW_PI;
    vec2 uv = (angles * vec2(size.x - 1.0, 0.5 * size.y) + 0.5) / size;
    if (kind == 0.0 && layer >= 0.0) share = textureLod(lw_profiles_, vec3(uv, layer), 0.0).r;
#endif
    return share;
}

// `scale` is the light's weight times the exposure.
void lw_shade_local(int index, float scale, LwSurface s, inout Shade shade) {
    int at = index * LW_LIGHT_TEXELS;
    vec4 place = texelFetch(lw_lights_, at);
    vec4 power = texelFetch(lw_lights_, at + 1);
    vec4 aim = texelFetch(lw_lights_, at + 2);
    vec4 x = texelFetch(lw_lights_, at + 4), y = texelFetch(lw_lights_, at + 5);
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
    vec4 map = texelFetch(lw_lights_, at + 3);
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

int lw_list_entry(int at) { return int(texelFetch(lw_cluster_lists_, at).x); }

// The list buffer holds the lights of every cluster, then each cluster's start, then their lists.
void lw_shade_cluster(LwSurface s, inout Shade shade) {
    int everywhere = lw_clusters_.w;
    int begin = 0, count = everywhere;
#if LW_CLUSTERS
    float slice = log2(max(lw_view_depth(s.position) * lw_slices_.x + lw_slices_.y, 1e-6));
    ivec3 cell = ivec3(vec3(gl_FragCoord.xy * lw_pixel_to_tile_.xy, slice * lw_slices_.z + 1.0));
    cell = clamp(cell, ivec3(0), lw_clusters_.xyz - 1);
    int header = everywhere + cell.x + lw_clusters_.x * (cell.y + lw_clusters_.y * cell.z);
    begin = lw_list_entry(header) - everywhere;
    count = lw_list_entry(header + 1) - begin;
#endif
    // Testing at the end spares SIMD hardware an idle last round.
    int i = 0;
    float exposure = lw_exposure;
    if (count > 0) do {
        lw_shade_local(lw_list_entry(i < everywhere ? i : begin + i), exposure, s, shade);
    } while (++i < count);
}

void lw_shade_lights(LwSurface s, inout Shade shade) {
    for (int i = 0; i < LW_SUNS; i++) lw_shade_sun(lw_suns_[i], lw_sun_weights_[i], s, shade);
#if LW_OWN_LIGHTS
    for (int i = 0; i < lw_object_lights_.y; i++) {
        vec2 entry = texelFetch(lw_lights_, lw_object_lights_.x + i).xy;
        lw_shade_local(int(entry.x), entry.y * lw_exposure, s, shade);
    }
#endif
#if LW_LOCAL_LIGHTS && !LW_PICKS_LIGHTS
    lw_shade_cluster(s, shade);
#endif
}
