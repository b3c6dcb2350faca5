// What a surface reflects, pre-exposed. As in Frostbite 4.9, each source covers what it can of what
// is left: the screen, then the probes with volumes, smallest first, then the distance.

// A surface's alpha in lw_reflected_scene_ is its depth plus this; the background's is less.
const float LW_DEPTH_MARK = 2.0;

// `probe` is a number and a weight.
vec3 lw_read_probe(vec2 probe, vec3 direction, float roughness) {
    vec3 stored = textureLod(lw_probes_, vec4(direction, probe.x), sqrt(roughness) * LW_LAST_PROBE_LEVEL).rgb;
    return stored * (probe.y * lw_exposure);
}

// A surface that is darker than a probe's place is shut off from what the probe saw. A mirror may
// still see it through a gap, so it must be far darker.
float lw_openness(LwSurface s, vec3 probe_irradiance, float roughness) {
    float here = lw_luminance(lw_ambient(s.vertex_normal)), there = lw_luminance(probe_irradiance);
    here *= mix(4.0, 1.0, smoothstep(0.05, 0.35, roughness));
    return here < there ? here / there : 1.0;
}

// A model blends its two nearest probes, so that it never jumps from one to the next.
vec3 lw_read_nearest_probes(vec3 direction, float roughness) {
    vec3 sum = lw_read_probe(lw_probe_choice_.xy, direction, roughness);
    return LW_WORLD == 1 ? sum : sum + lw_read_probe(lw_probe_choice_.zw, direction, roughness);
}

vec3 lw_distant_reflection(LwSurface s, vec3 direction, float roughness) {
#if LW_PROBES
    return lw_read_nearest_probes(direction, roughness) *
           lw_openness(s, lw_read_nearest_probes(s.vertex_normal, 1.0), roughness);
#elif LW_SKY_MAP
    return textureLod(lw_sky_reflections_, direction, sqrt(roughness) * lw_sky_.y).rgb * lw_sky_.x;
#else
    // Outside the probes' volumes, a bake's light is no guide to what is far away.
    return LW_PROBE_VOLUMES == 1 ? lw_sky_cube(normalize(direction)) : lw_ambient(normalize(direction));
#endif
}

// The reflection from volume i, times its influence, and that influence.
vec4 lw_volume_reflection(int i, LwSurface s, vec3 ray, float roughness) {
    int at = lw_table_starts_.w + 6 * i; // as in core/render/passes/baked_light.c
    mat3x4 to_volume = lw_fetch_rows(lw_frame_table_, at);
    vec4 extent = lw_fetch(lw_frame_table_, at + 3);  // half sizes; w is 1 for a sphere
    vec4 capture = lw_fetch(lw_frame_table_, at + 4); // w is 1 / fade
    vec3 p = vec4(s.position, 1.0) * to_volume;
    float outside = extent.w > 0.0 ? length(p) - extent.x : length(max(abs(p) - extent.xyz, 0.0));
    float influence = smoothstep(0.0, 1.0, 1.0 - outside * capture.w);
    if (influence <= 0.0) return vec4(0.0);

    vec3 d = vec4(ray, 0.0) * to_volume;
    vec3 to_walls = (extent.xyz - p * sign(d)) / max(abs(d), 1e-9);
    float along = dot(p, d);
    float reach = extent.w > 0.0 ? sqrt(max(along * along - dot(p, p) + extent.x * extent.x, 0.0)) - along
                                 : min(to_walls.x, min(to_walls.y, to_walls.z));
    reach = max(reach, 0.0);
    vec3 from_capture = s.position + ray * reach - capture.xyz;
    float capture_reach = max(length(from_capture), 1e-6);
    // What is near the surface blurs less than it does seen from the capture point.
    float seen_roughness = mix(roughness * min(reach / capture_reach, 1.0), roughness, roughness);
    vec2 probe = lw_fetch(lw_frame_table_, at + 5).xy;
    vec3 color = lw_read_probe(probe, mix(from_capture / capture_reach, ray, roughness), seen_roughness);
    return vec4(color * lw_openness(s, lw_read_probe(probe, s.vertex_normal, 1.0), roughness), 1.0) * influence;
}

// A point as (u, v, depth / w, 1 / w), all of which are linear across the screen.
vec4 lw_to_screen(vec3 position) {
    vec4 clip = lw_view_projection_ * vec4(position, 1.0);
    return vec4(0.5 * (clip.xy + clip.w), lw_view_depth(position), 1.0) / clip.w;
}

// How far the point is behind what the screen shows there.
float lw_depth_behind(vec4 point) {
    ivec2 size = textureSize(lw_reflected_scene_, 0);
    float marked = texelFetch(lw_reflected_scene_, clamp(ivec2(point.xy * vec2(size)), ivec2(0), size - 1), 0).a;
    return marked < LW_DEPTH_MARK ? -1e9 : point.z / point.w - (marked - LW_DEPTH_MARK);
}

// What the screen shows along the ray, times the trust in it, and that trust.
vec4 lw_screen_reflection(LwSurface s, vec3 ray, float roughness) {
    const int steps = 64, halvings = 5;
    float trust = lw_saturate(4.0 * (1.0 - roughness / lw_screen_reflections_.x));
    if (trust <= 0.0) return vec4(0.0);
    float pixel = 2.0 * lw_pixel_size(s.position);
    vec3 start = s.position + s.vertex_normal * (0.75 * pixel);
    float depth = lw_view_depth(start), inward = dot(lw_forward_.xyz, ray);
    float reach = 4.0 * pixel * max(lw_resolution.x, lw_resolution.y);
    vec4 from = lw_to_screen(start);
    vec4 span = lw_to_screen(start + ray * min(reach, 0.95 * depth / max(-inward, 1e-6))) - from;
    vec2 to_edge = (step(0.0, span.xy) - from.xy) / mix(span.xy, vec2(1e-9), equal(span.xy, vec2(0.0)));
    span *= min(min(to_edge.x, to_edge.y), 1.0);

    // Steps lengthen with distance, so that contact is found exactly.
    float before = 0.0, after = -1.0;
    for (int i = 1; i <= steps; i++) {
        float t = pow(float(i) / float(steps), 1.5);
        vec4 here = from + t * span, last = from + before * span;
        float behind = lw_depth_behind(here);
        // A ray that was already deeper than the thing's back goes on behind it.
        if (behind > 0.0 && behind < lw_screen_reflections_.y + abs(here.z / here.w - last.z / last.w)) {
            after = t;
            break;
        }
        before = t;
    }
    if (after < 0.0) return vec4(0.0);
    for (int i = 0; i < halvings; i++) {
        float t = 0.5 * (before + after);
        if (lw_depth_behind(from + t * span) > 0.0) after = t;
        else before = t;
    }
    vec4 hit = from + after * span;
    vec2 size = vec2(textureSize(lw_reflected_scene_, 0));
    // A texel further on is wholly the thing that was hit, and not its blend with what lies behind.
    vec2 inside = hit.xy + normalize(span.xy * size + 1e-9) / size;
    vec2 from_border = min(hit.xy, 1.0 - hit.xy);
    trust *= lw_saturate(2.0 - 2.0 * lw_depth_behind(hit) / lw_screen_reflections_.y) *
             lw_saturate(20.0 * min(from_border.x, from_border.y));
    float blur = 2.0 * lw_square(roughness) * length((hit.xy - from.xy) * size);
    return vec4(textureLod(lw_reflected_scene_, inside, log2(max(blur, 1.0))).rgb, 1.0) * trust;
}

// The luminance along a direction, blurred by a GGX lobe of this perceptual roughness.
vec3 lw_reflection(LwSurface s, vec3 direction, float roughness) {
    vec4 sum = vec4(0.0);
#if LW_SCREEN_REFLECTIONS
    sum = lw_screen_reflection(s, normalize(direction), roughness);
#endif
#if LW_PROBE_VOLUMES
    vec3 ray = normalize(direction);
    int i = 0;
    do {
        vec4 local = lw_volume_reflection(i, s, ray, roughness);
        sum += local * (min(local.a, 1.0 - sum.a) / max(local.a, 1e-9));
    } while (++i < lw_table_counts_.z && sum.a < 1.0);
#endif
    return sum.rgb + (1.0 - sum.a) * lw_distant_reflection(s, direction, roughness);
}
