// Mitchell, Francke and Eng, "Illustrative Rendering in Team Fortress 2", equations 1 and 2.
// Whatever is derived for an untuned material stands in only for a value that nobody stated.

const bool GAME = p_variant == variant_game;
const bool MASK_STATED = has_specular_mask || has_specular_mask_texture ||
                         p_specular_mask_source != specular_mask_source_texture;
const bool EXPONENT_MAPPED = has_specular_exponent_texture ||
                             p_specular_exponent_source != specular_exponent_source_texture;
const bool RIM_STATED =
    has_rim_mask || has_rim_mask_texture || p_rim_mask_source != rim_mask_source_texture;
const bool HIGHLIGHT_UNTUNED = !MASK_STATED && !has_specular_exponent && !EXPONENT_MAPPED;

struct Shade {
    vec3 mirrored_view;
    vec3 specular_mask;    // k_s
    vec3 highlight_weight; // k_s f_s, dimmed by SpecVar
    float exponent;        // k_spec, lowered by SpecVar
    float fresnel;         // f_s
    vec3 rim_strength;     // f_r k_r
    vec3 rim_weight;       // of the lights' rim highlights
    float rim_exponent;    // k_rim
    vec2 lambert;          // alpha and beta; like k_rim, read once and not for each light
    float roundness;
    vec3 tint;
    vec2 hue;              // the albedo's hue and saturation
    vec3 warped, ambient, specular, rim;
    vec3 rim_lobes;        // the game sums these apart from the highlights
};

// A unit vector that runs round the vertical axis. It is continuous but at the poles.
vec3 around_vertical(vec3 n) { return normalize(vec3(n.z + 1e-12, 0.0, -n.x)); }

// The squared change of a vector from pixel to pixel, across plus down.
float squared_change(vec3 v) {
    vec3 across = dFdx(v), down = dFdy(v);
    return dot(across, across) + dot(down, down);
}

// 0 where the mesh is flat, and 1 where it turns like a limb: within a radius of half of a
// figure's height, or of 30 cm on scenery.
float roundness(LwSurface s) {
    float radius = LW_FIGURE == 1 ? (lw_bounds_max.y - lw_bounds_min.y) / 2.0 : 0.3;
    float curvature2 = squared_change(s.vertex_normal) / max(squared_change(s.position), 1e-20);
    return lw_saturate(curvature2 * radius * radius);
}

// ---- Masks and albedo

// Every NAME_source has the same choices. An alpha channel multiplies the mask's own texture.
float read_mask(LwSurface s, int source, bool has_map, sampler2D map) {
    float red = has_map ? texture(map, s.uv0).r : 1.0;
    if (source == rim_mask_source_normal_alpha) return red * s.normal_alpha;
    if (source == rim_mask_source_base_alpha) return red * s.alpha;
    if (source == rim_mask_source_exponent_alpha) {
        return red * texture(p_specular_exponent_texture, s.uv0).a;
    }
    return red;
}

vec3 painted_albedo(LwSurface s) {
    vec3 albedo = s.base_color;
    if (has_team_color) {
        float mask = read_mask(s, p_team_mask_source, has_team_mask_texture, p_team_mask_texture);
        vec3 team = p_team_color * mix(albedo, vec3(1.0), p_team_color_over_base);
        albedo = mix(albedo, team, p_team_mask * mask);
    }
    if (p_gradient && (LW_FIGURE == 1 || LW_MOVING == 1)) {
        float chest = max(p_gradient_height * (lw_bounds_max.y - lw_bounds_min.y), 1e-6);
        albedo *= mix(p_gradient_color, vec3(1.0),
                      smoothstep(0.0, chest, s.position.y - lw_bounds_min.y));
    }
    return albedo;
}

vec2 hue_and_saturation(vec3 c) {
    float high = max(c.r, max(c.g, c.b));
    float chroma = max(high - min(c.r, min(c.g, c.b)), 1e-9);
    float sixths = high == c.r   ? (c.g - c.b) / chroma
                   : high == c.g ? (c.b - c.r) / chroma + 2.0
                                 : (c.r - c.g) / chroma + 4.0;
    return vec2(fract(sixths / 6.0), chroma / max(high, 1e-6));
}

// ---- Highlights

// Piecewise linear through the three ranges, from facing the eye to grazing.
float artist_fresnel(float n_dot_v) {
    float f = 2.0 * lw_square(1.0 - n_dot_v);
    return f < 1.0 ? mix(p_fresnel_ranges.x, p_fresnel_ranges.y, f)
                   : mix(p_fresnel_ranges.y, p_fresnel_ranges.z, f - 1.0);
}

vec3 specular_mask(LwSurface s, float form) {
    if (MASK_STATED) {
        return vec3(p_specular_mask * read_mask(s, p_specular_mask_source, has_specular_mask_texture,
                                                p_specular_mask_texture));
    }
    // Cloth gets a faint sheen and paint a dab, both of a paler local colour; metal gets its own.
    float gloss = 1.0 - s.roughness;
    vec3 paint = (0.04 + 3.6 * gloss * lw_square(min(gloss, 0.5))) * (0.35 + s.base_color);
    if (LW_MOVING == 0) paint *= 0.2 + 0.8 * form; // On a floor the dab would be a glare.
    return mix(paint, s.base_color * (0.5 + 1.2 * gloss), s.metallic);
}

float specular_exponent(LwSurface s) {
    if (has_specular_exponent) return p_specular_exponent;
    if (!EXPONENT_MAPPED) return exp2(5.6 - 4.0 * s.roughness);
    return 1.0 + 149.0 * read_mask(s, p_specular_exponent_source, has_specular_exponent_texture,
                                   p_specular_exponent_texture);
}

// The variance of the normals within the pixel: what the normal map's filter averaged away
// (Toksvig 2005), plus their change across it. The mesh's own curvature counts only when untuned.
float normal_variance(LwSurface s) {
    const float quantization = 0.006; // Eight bits shorten a unit normal by up to this.
    float filtered = max(1.0 - quantization - s.normal_length, 0.0) / max(s.normal_length, 0.01);
    float change = squared_change(HIGHLIGHT_UNTUNED ? s.normal : s.normal - s.vertex_normal);
    return filtered + min(change / 12.0, 0.1);
}

// Reflection doubles angles, so the lobe's variance, 1 / k, gains four times the normals'. Its
// energy, 1 / (k + 1), is kept.
void apply_specvar(LwSurface s, inout Shade shade) {
    float broadened = shade.exponent / (1.0 + 4.0 * shade.exponent * normal_variance(s));
    shade.highlight_weight *= (broadened + 1.0) / (shade.exponent + 1.0);
    shade.exponent = broadened;
}

vec2 turned(vec2 p, float degrees) {
    float c = cos(radians(degrees)), s = sin(radians(degrees));
    return vec2(c * p.x + s * p.y, c * p.y - s * p.x);
}

// Translation, rotation, splitting and squaring, after Anjyo and Hiramitsu 2003.
vec2 stylize(vec2 slope) {
    vec2 p = turned(slope - p_highlight_translation, p_highlight_rotation);
    p = abs(p) - p_highlight_split;
    float to_square = max(abs(p.x), abs(p.y)) / max(length(p), 1e-9);
    return p * mix(1.0, to_square, p_highlight_squareness);
}

vec2 stretch(vec2 slope) {
    vec2 along = turned(slope, p_anisotropy_rotation) * exp2(vec2(-2.0, 2.0) * p_anisotropy);
    return turned(along, -p_anisotropy_rotation);
}

// v.r for a normal whose slope from the half vector was reshaped. Left as it is, that is Phong.
float shaped_v_dot_r(LwSurface s, vec3 to_light) {
    vec3 h = normalize(to_light + s.view + 1e-9);
    vec3 grain = LW_HAS_UV0 == 1 ? s.tangent : around_vertical(s.vertex_normal);
    vec3 t = normalize(grain - h * dot(grain, h) + 1e-9);
    vec3 b = cross(h, t);
    vec2 slope = vec2(dot(s.normal, t), dot(s.normal, b)) / max(dot(s.normal, h), 1e-3);
    if (p_anisotropic) slope = stretch(slope);
    if (p_stylized_highlight) slope = stylize(slope);
    return dot(reflect(-to_light, normalize(h + slope.x * t + slope.y * b)), s.view);
}

float log_cosine(float cosine) { return log2(clamp(cosine, 1e-20, 1.0)); }

float highlight_lobe(LwSurface s, vec3 to_light, float log_v_dot_r, float exponent) {
    if (p_anisotropic || p_stylized_highlight) log_v_dot_r = log_cosine(shaped_v_dot_r(s, to_light));
    float lobe = exp2(exponent * log_v_dot_r);
    if (p_stylized_highlight) return mix(lobe, smoothstep(0.45, 0.55, lobe), p_highlight_hardness);
    // A flat top and a definite edge, like a dab of paint.
    return HIGHLIGHT_UNTUNED ? smoothstep(0.05, 0.65, lobe) : lobe;
}

// ---- Rim

// f_r from the distance to the outline. Across a round limb the sine of the angle between n and v
// is linear in the picture and 1 on the outline, so its slope says how far off that is.
float even_rim(LwSurface s) {
    vec3 n = s.vertex_normal;
    float cosine = dot(n, s.view), sine = length(cross(n, s.view));
    // The sine's derivative with respect to n, times the sine.
    vec3 outward = cosine * (cosine * n - s.view);
    float slope = length(vec2(dot(dFdx(n), outward), dot(dFdy(n), outward))) / max(sine, 1e-6);
    float metres = (1.0 - sine + 1e-6) / max(slope, 1e-12) * lw_pixel_size(s.position);
    return lw_square(lw_saturate(1.0 - metres / p_rim_width));
}

// f_r k_r with the mask that an artist would paint: an even stroke of a paler local colour, fainter
// on undersides and on flat parts, which graze all over at once. Flat scenery has none.
vec3 untuned_rim(LwSurface s, float fresnel, float form) {
    float stroke = p_even_rim ? fresnel : fresnel / (fresnel + 0.2);
    float shape = mix(0.25 * float(LW_FIGURE * LW_MOVING), 1.0, form) * lw_saturate(0.9 + s.normal.y);
    return min(0.25 + 2.2 * s.base_color, 1.1) * (stroke * shape * s.occlusion);
}

vec3 rim_strength(LwSurface s, float n_dot_v, float form) {
    float fresnel = p_even_rim ? even_rim(s) : lw_square(lw_square(1.0 - n_dot_v));
    if (!RIM_STATED) return untuned_rim(s, fresnel, form);
    return vec3(fresnel * p_rim_mask *
                read_mask(s, p_rim_mask_source, has_rim_mask_texture, p_rim_mask_texture));
}

// ---- Environment map

vec3 median(vec3 a, vec3 b, vec3 c) { return max(min(a, b), min(max(a, b), c)); }

// The median of 3 x 3 directions, per channel: it keeps edges and drops what is finer than a brush.
vec3 painterly_reflection(LwSurface s, vec3 direction) {
    vec3 across = around_vertical(direction) * tan(radians(p_envmap_brush));
    vec3 up = cross(direction, across);
    vec3 highest_low = vec3(0.0), lowest_high = vec3(1e30), middles[3];
    for (int row = 0; row < 3; row++) {
        vec3 center = direction + float(row - 1) * up;
        vec3 a = lw_reflection(s, center - across, s.roughness);
        vec3 b = lw_reflection(s, center, s.roughness);
        vec3 c = lw_reflection(s, center + across, s.roughness);
        highest_low = max(highest_low, min(a, min(b, c)));
        lowest_high = min(lowest_high, max(a, max(b, c)));
        middles[row] = median(a, b, c);
    }
    return median(highest_low, median(middles[0], middles[1], middles[2]), lowest_high);
}

vec3 environment(LwSurface s, Shade shade) {
    vec3 seen = p_painterly_envmap ? painterly_reflection(s, shade.mirrored_view)
                                   : lw_reflection(s, shade.mirrored_view, s.roughness);
    return seen * p_envmap_tint * shade.specular_mask * mix(1.0, shade.fresnel, p_envmap_fresnel);
}

// ---- Diffuse

vec3 warp(float at, vec2 hue, float form) {
    if (has_lambert_exponent) at = pow(max(at, 1e-20), p_lambert_exponent);
    vec3 w = textureLod(p_lightwarp, vec2(at, 0.5), 0.0).rgb;
    // A grey has no hue to look up.
    if (p_hue_warp) w = mix(w, textureLod(p_hue_warp_texture, vec2(at, hue.x), 0.0).rgb, hue.y);
    // A whole wall can lie on the terminator, so flat scenery takes less of the built-in colour.
    if (!has_lightwarp && LW_FIGURE == 0) w = mix(vec3(lw_luminance(w)), w, 0.3 + 0.7 * form);
    return 2.0 * w;
}

// ---- Stages

Shade surface(inout LwSurface s) {
    float n_dot_v = lw_saturate(dot(s.normal, s.view));
    s.base_color = painted_albedo(s);

    Shade shade;
    shade.roundness = roundness(s);
    shade.mirrored_view = reflect(-s.view, s.normal);
    shade.hue = p_hue_warp ? hue_and_saturation(s.base_color) : vec2(0.0);
    shade.specular_mask = specular_mask(s, shade.roundness);
    shade.exponent = specular_exponent(s);
    shade.fresnel = artist_fresnel(n_dot_v);
    shade.highlight_weight = shade.specular_mask * shade.fresnel;
    if (p_specvar) apply_specvar(s, shade);

    // The game keeps k_s off the rim. So does an untuned mask, or cloth would have none.
    shade.rim_strength = rim_strength(s, n_dot_v, shade.roundness);
    shade.rim_weight = shade.rim_strength * (GAME ? 1.0 : MASK_STATED ? shade.specular_mask.r : 1.3);

    float rim_red = has_rim_exponent_texture ? texture(p_rim_exponent_texture, s.uv0).r : 1.0;
    shade.rim_exponent = max(p_rim_exponent * rim_red, float(GAME));
    shade.lambert = vec2(p_lambert_scale, p_lambert_bias);
    shade.tint = p_specular_tint;
    if (p_albedo_tint) {
        shade.tint *= mix(vec3(1.0), s.base_color, texture(p_specular_exponent_texture, s.uv0).g);
    }
    if (!MASK_STATED) s.base_color *= 1.0 - 0.65 * s.metallic; // Illustrators paint metal dark.
    shade.warped = shade.ambient = shade.specular = shade.rim = shade.rim_lobes = vec3(0.0);
    return shade;
}

void light(LwSurface s, LwLight l, inout Shade shade) {
    float scaled = shade.lambert.x * lw_wrapped_cosine(l, s.normal) + shade.lambert.y;
    shade.warped += l.color * l.exposed * warp(scaled, shade.hue, shade.roundness);

    // v.r for the light's reflection r is the same as l.R for the view's reflection R.
    float log_v_dot_r = log_cosine(dot(shade.mirrored_view, l.direction));
    vec3 highlight = shade.highlight_weight * highlight_lobe(s, l.direction, log_v_dot_r, shade.exponent);
    vec3 rim = shade.rim_weight * exp2(shade.rim_exponent * log_v_dot_r);
    if (GAME) {
        vec3 arriving = l.color * l.shadow * lw_saturate(dot(s.normal, l.direction));
        shade.specular += arriving * highlight;
        shade.rim_lobes += arriving * rim;
    } else {
        // The equation has no n.l, so a light just behind a figure still catches its edge.
        float visible = mix(l.exposed, l.shadow, lw_saturate(8.0 * dot(s.vertex_normal, l.direction)));
        shade.specular += l.color * visible * max(highlight, rim);
    }
}

void indirect(LwSurface s, inout Shade shade) {
    shade.ambient = lw_irradiance(s, s.normal) * s.occlusion;
    shade.rim = GAME ? lw_saturate(shade.rim_strength * s.normal.y) * lw_ambient(s.view)
                     : shade.rim_strength * lw_saturate(s.normal.y) * lw_ambient(-s.view);
}

vec3 finish(LwSurface s, Shade shade) {
    vec3 specular = shade.tint * (GAME ? max(shade.specular, shade.rim_lobes) : shade.specular);
    if (p_envmap) specular += environment(s, shade);
    vec3 rim = shade.tint * p_rim_boost * shade.rim;
    if (lw_term == term_albedo) return s.base_color;
    if (lw_term == term_warped_diffuse) return shade.warped;
    if (lw_term == term_ambient) return shade.ambient;
    if (lw_term == term_specular) return specular;
    if (lw_term == term_rim) return rim;
    if (lw_term == term_diffuse_light) return shade.ambient + shade.warped;
    if (lw_term == term_view_independent) return s.base_color * (shade.ambient + shade.warped);
    if (lw_term == term_view_dependent) return specular + rim;
    return s.base_color * (shade.ambient + shade.warped) + specular + rim;
}
