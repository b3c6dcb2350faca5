// Lake et al. 2000: a painter's few tones, looked up by n.l. Barla et al. 2006 (X-Toon) give the
// lookup a second axis, and a back light.

struct Shade {
    vec3 reach;   // what the lights could give
    float caught; // the luminance that the surface gets of it
    float glint;
    vec3 ambient;
};

Shade surface(inout LwSurface s) {
    // Fine bumps would break flat tones into noise.
    s.normal = normalize(mix(s.vertex_normal, s.normal, p_bumps));
    return Shade(vec3(0.0), 0.0, 0.0, vec3(0.0));
}

// Lights are only summed here. A ramp for each would add bands with every light.
void light(LwSurface s, LwLight l, inout Shade shade) {
    float lit = lw_luminance(l.color) * min(l.shadow, l.exposed);
    float alignment = lw_saturate(dot(reflect(-s.view, s.normal), l.direction));
    shade.reach += l.color * l.exposed;
    shade.caught += lit * lw_saturate(dot(s.normal, l.direction));
    shade.glint += lit * pow(alignment + 1e-9, 30.0);
}

// A model takes one flat ambient tone. The world keeps its lightmap.
void indirect(LwSurface s, inout Shade shade) {
    shade.ambient = lw_irradiance(s, LW_WORLD == 1 ? s.normal : normalize(s.view + vec3(0.0, 0.3, 0.0)));
}

// A step that is one pixel wide.
float edge(float at, float value) { return lw_saturate((value - at) / max(fwidth(value), 1e-5) + 0.5); }

// Averaged across the pixel, so that the ramp's steps do not alias.
vec3 read_ramp(float light, float detail) {
    vec3 sum = vec3(0.0);
    for (float offset = -0.375; offset < 0.5; offset += 0.25) {
        sum += 0.25 * textureLod(p_ramp, vec2(light + offset * min(fwidth(light), 0.1), detail), 0.0).rgb;
    }
    return sum;
}

vec3 finish(LwSurface s, Shade shade) {
    if (LW_HULL == 1) return p_outline_color;
    float grazing = 1.0 - lw_saturate(dot(s.normal, s.view));
    float detail = 0.0;
    if (p_detail == detail_angle) detail = grazing;
    if (p_detail == detail_depth) {
        detail = log(max(lw_view_depth(s.position), 1e-6) / p_depth_range.x) / log(p_depth_range.y / p_depth_range.x);
    }
    float reach = max(lw_luminance(shade.reach), 1e-12);
    vec3 tone = shade.reach * read_ramp(shade.caught / reach, detail);
    float shine = has_highlight ? p_highlight : 0.6 * smoothstep(0.55, 0.35, s.roughness);
    vec3 highlight = shade.reach * (shine * float(LW_FIGURE) * edge(0.5, shade.glint / reach));
    vec3 back_light = s.base_color * (shade.reach + shade.ambient) * (p_back_light * float(LW_FIGURE) * edge(0.7, grazing));

    if (lw_term == term_albedo) return s.base_color;
    if (lw_term == term_tone) return tone;
    if (lw_term == term_ambient) return shade.ambient;
    if (lw_term == term_highlight) return highlight;
    if (lw_term == term_back_light) return back_light;
    return s.base_color * (tone + shade.ambient) + highlight + back_light;
}
