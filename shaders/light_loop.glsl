// Finds the lights that reach a pixel, and runs the plugin's light stage on each.

uniform samplerBuffer lw_lights_;    // LW_LIGHT_TEXELS per light, as in core/render/lights.h
uniform usamplerBuffer lw_cluster_lists_;

void lw_shade_sun(LwSunData sun, float weight, LwSurface s, inout Shade shade) {
    LwLight l;
    l.direction = sun.direction.xyz;
    l.color = sun.color.rgb * weight;
    l.shape = LW_SHAPE_SUN;
    l.radius = sun.direction.w;
    vec2 pair = LW_SUN_SHADOWS == 1 ? lw_sun_shadow(sun, s) : vec2(1.0);
    l.shadow = pair.x;
    l.exposed = pair.y;
    if (weight > 0.0) light(s, l, shade);
}

void lw_shade_local(int index, float weight, LwSurface s, inout Shade shade) {
    int at = index * LW_LIGHT_TEXELS;
    vec4 place = texelFetch(lw_lights_, at);
    vec4 power = texelFetch(lw_lights_, at + 1);
    vec3 offset = place.xyz - s.position;
    float distance2 = max(dot(offset, offset), 1e-12);
    float inverse_distance = inversesqrt(distance2);

    LwLight l;
    l.direction = offset * inverse_distance;
    l.shape = LW_SHAPE_POINT;
    l.radius = 0.0;
    l.shadow = l.exposed = 1.0;
    // Frostbite 4.4: a light is at least 1 cm away. The sign of w picks the window.
    float window = lw_saturate(1.0 - lw_square(distance2 * place.w));
    float falloff = (place.w < 0.0 ? window : window * window) * min(lw_square(inverse_distance), 1e4);
#if LW_SPOTS || LW_LOCAL_SHADOWS
    vec4 aim = texelFetch(lw_lights_, at + 2);
#endif
#if LW_SPOTS
    falloff *= lw_square(lw_saturate(power.w - dot(aim.xyz, l.direction) * aim.w));
#endif
    if (falloff <= 0.0) return;
#if LW_LOCAL_SHADOWS
    vec2 pair = lw_local_shadow(texelFetch(lw_lights_, at + 3), aim.xyz, l.direction,
                                distance2 * inverse_distance, s);
    l.shadow = pair.x;
    l.exposed = pair.y;
#endif
    l.color = power.rgb * (falloff * weight * lw_exposure);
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
    if (count > 0) do {
        lw_shade_local(lw_list_entry(i < everywhere ? i : begin + i), 1.0, s, shade);
    } while (++i < count);
}

void lw_shade_lights(LwSurface s, inout Shade shade) {
    for (int i = 0; i < LW_SUNS; i++) lw_shade_sun(lw_suns_[i], lw_sun_weights_[i], s, shade);
#if LW_OWN_LIGHTS
    for (int i = 0; i < lw_object_lights_.y; i++) {
        vec2 entry = texelFetch(lw_lights_, lw_object_lights_.x + i).xy;
        lw_shade_local(int(entry.x), entry.y, s, shade);
    }
#endif
#if LW_LOCAL_LIGHTS && !LW_PICKS_LIGHTS
    lw_shade_cluster(s, shade);
#endif
}
