// Lake et al., "Stylized Rendering Techniques for Scalable Real-Time 3D Animation", and Barla et
// al., "X-Toon: An Extended Toon Shader". The core calls surface, light for each light, indirect,
// and then finish. The lights are only summed until finish, so more of them add no more bands.
//
// As in a cartoon, figures are flat paint, while light may fade across the scenery behind them.

struct Shade {
    vec3 color;    // the lights' sum, whichever way the surface faces
    vec3 flow;     // their directions, weighted by luminance
    float lambert; // the luminance that the surface catches of them
    float glint;   // and that it mirrors towards the eye
    vec3 ambient;
};

Shade surface(inout LwSurface s) {
    // Fine bumps would break flat tones into noise.
    s.normal = normalize(mix(s.vertex_normal, s.normal, p_bumps));
    return Shade(vec3(0.0), vec3(0.0), 0.0, 0.0, vec3(0.0));
}

void gather(vec3 color, vec3 direction, float cosine, inout Shade shade) {
    shade.color += color;
    shade.flow += lw_luminance(color) * direction;
    shade.lambert += lw_luminance(color) * cosine;
}

float hardened(float shadow) { return smoothstep(0.3, 0.7, shadow); }

void light(LwSurface s, LwLight l, inout Shade shade) {
    float cosine = lw_saturate(dot(s.normal, l.direction)) * hardened(l.shadow);
    float r_dot_v = max(dot(reflect(-l.direction, s.normal), s.view), 1e-6);
    if (LW_FIGURE == 1 && l.shape != LW_SHAPE_SUN) {
        // All of a figure takes a lamp as its middle does, or falloff would grade the tones.
        vec3 half_size = 0.5 * (lw_bounds_max - lw_bounds_min);
        vec3 to_lamp = s.position + l.center - (lw_bounds_min + half_size);
        float distance2 = max(dot(to_lamp, to_lamp), dot(half_size, half_size));
        l.color *= dot(l.center, l.center) / distance2;
        l.direction = to_lamp * inversesqrt(distance2);
    }
    // A figure's own shadow takes the ramp's first tone; another thing's removes the light.
    gather(l.color * hardened(l.exposed), l.direction, cosine, shade);
    shade.glint += lw_luminance(l.color) * lw_saturate(4.0 * cosine) * pow(r_dot_v, 30.0);
}

void indirect(LwSurface s, inout Shade shade) {
    if (LW_FIGURE == 0 || LW_WORLD == 1) {
        shade.ambient = lw_irradiance(s, s.normal) * s.occlusion;
        return;
    }
    // Split the ambient cube into an even part and one more light, from its brighter side.
    const mat3 AXES = mat3(1.0);
    vec3 mean = vec3(0.0), slope;
    for (int i = 0; i < 3; i++) {
        vec3 ahead = lw_ambient(AXES[i]), behind = lw_ambient(-AXES[i]);
        mean += (ahead + behind) / 6.0;
        slope[i] = lw_luminance(ahead - behind);
    }
    float share = min(length(slope) / max(lw_luminance(mean), 1e-12), 1.0);
    vec3 direction = slope / max(length(slope), 1e-12);
    gather(mean * share, direction, lw_saturate(dot(s.normal, direction)), shade);
    shade.ambient = mean * (1.0 - 0.4 * share) * s.occlusion;
}

// Reads texels as flat steps, averaged over the pixel so that their borders are not jagged.
vec3 stepped(sampler2D table, vec2 uv) {
    const int TAPS = 4;
    vec2 size = vec2(textureSize(table, 0));
    vec2 width = max(fwidth(uv) * size / float(TAPS), 1e-5); // of one tap, in texels
    vec3 sum = vec3(0.0);
    for (int i = 0; i < TAPS; i++) {
        vec2 at = uv * size + (float(i) - 0.5 * float(TAPS - 1)) * width;
        vec2 border = round(at);
        at = border + clamp((at - border) / min(width, 1.0), -0.5, 0.5);
        sum += textureLod(table, at / size, 0.0).rgb;
    }
    return sum / float(TAPS);
}

// Barla's detail D runs from 1 at the top of a table to 0 at the bottom, so the row is 1 - D.
vec3 tone(LwSurface s, float lambert) {
    if (p_detail == detail_depth) {
        float depth = max(lw_view_depth(s.position), p_depth_range.x);
        float span = max(log(p_depth_range.y / p_depth_range.x), 1e-4);
        return stepped(p_depth_ramps, vec2(lambert, log(depth / p_depth_range.x) / span));
    }
    if (p_detail == detail_angle) {
        // A floor is edge on for most of its length, so only figures leave the top row.
        float facing = LW_FIGURE == 1 ? max(abs(dot(s.vertex_normal, s.view)), 1e-6) : 1.0;
        return stepped(p_angle_ramps, vec2(lambert, 1.0 - pow(facing, p_angle_exponent)));
    }
    return stepped(p_ramp, vec2(lambert, 0.5));
}

vec3 finish(LwSurface s, Shade shade) {
    // LW_HULL, enums and lw_term are constants: the branches not taken cost nothing.
    if (LW_HULL == 1) return p_outline_color;

    // What counts as fully lit: all of the light if it comes from one side, half if from all round.
    // Under one light, `lambert` is therefore Lake's max(n.l, 0).
    float total = max(lw_luminance(shade.color), 1e-12);
    float full = 0.5 * (total + length(shade.flow));
    float lambert = lw_saturate(shade.lambert / full);
    vec3 diffuse = shade.color * (full / total) * tone(s, lambert);

    // The highlight is one more flat shape, with an edge a pixel wide.
    float glint = shade.glint / full;
    float gloss = has_highlight ? p_highlight : 0.6 - 0.6 * smoothstep(0.25, 0.5, s.roughness);
    float inside = lw_saturate(0.5 + (glint - 0.5) / max(fwidth(glint), 1e-5));
    vec3 specular = LW_FIGURE == 1 ? shade.color * (gloss * inside) : vec3(0.0);

    if (lw_term == term_albedo) return s.base_color;
    if (lw_term == term_lambert) return vec3(lambert);
    if (lw_term == term_ramped_diffuse) return diffuse;
    if (lw_term == term_ambient) return shade.ambient;
    if (lw_term == term_diffuse_light) return diffuse + shade.ambient;
    if (lw_term == term_specular) return specular;
    return s.base_color * (diffuse + shade.ambient) + specular;
}
