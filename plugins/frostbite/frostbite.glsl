// Frostbite's standard model. A light's colour already holds the 1 / pi that the BRDFs leave out.

// Below this, a highlight is narrower than floats can resolve.
const float MIN_ALPHA = 0.002;

struct Shade {
    vec3 albedo, f0;
    float f90, roughness, alpha, n_dot_v;
    vec3 diffuse, specular;
    vec3 indirect_diffuse, indirect_specular;
};

Shade surface(inout LwSurface s) {
    Shade shade;
    shade.albedo = s.base_color * (1.0 - s.metallic);
    shade.f0 = mix(vec3(0.16 * lw_square(s.reflectance)), s.base_color, s.metallic);
    shade.f90 = lw_saturate(16.5 * (shade.f0.r + shade.f0.g + shade.f0.b));
    shade.roughness = s.roughness;
    shade.alpha = max(lw_square(s.roughness), MIN_ALPHA);
    shade.n_dot_v = min(abs(dot(s.normal, s.view)) + 1e-5, 1.0);
    shade.diffuse = shade.specular = shade.indirect_diffuse = shade.indirect_specular = vec3(0.0);
    return shade;
}

// Section 3.1.3: Disney's diffuse, renormalised.
float diffuse_factor(float n_dot_v, float n_dot_l, float l_dot_h2, float roughness) {
    float rise = roughness * (0.5 + 2.0 * l_dot_h2) - 1.0;
    return (1.0 + rise * lw_pow5(1.0 - n_dot_l)) * (1.0 + rise * lw_pow5(1.0 - n_dot_v)) *
           mix(1.0, 1.0 / 1.51, roughness);
}

// Section 3.1.2: GGX times the height-correlated Smith visibility.
float specular_lobe(float n_dot_v, float n_dot_l, float sin2_half, float alpha) {
    float a2 = alpha * alpha;
    float spread = mix(a2, 1.0, sin2_half);
    float masking = n_dot_l * sqrt(mix(a2, 1.0, n_dot_v * n_dot_v)) +
                    n_dot_v * sqrt(mix(a2, 1.0, n_dot_l * n_dot_l));
    return 0.5 * a2 / (spread * spread * masking);
}

void light(LwSurface s, LwLight l, inout Shade shade) {
    float n_dot_l = lw_saturate(dot(s.normal, l.direction));
    vec3 halfway = l.direction + s.view;
    float length2 = max(dot(halfway, halfway), 1e-12);
    float l_dot_h2 = 0.25 * length2;
    // 1 - (n.h)^2 would lose a sharp highlight to rounding.
    vec3 off_axis = cross(s.normal, halfway);
    float lobe = specular_lobe(shade.n_dot_v, n_dot_l, dot(off_axis, off_axis) / length2, shade.alpha);
    vec3 fresnel = mix(shade.f0, vec3(shade.f90), lw_pow5(1.0 - sqrt(min(l_dot_h2, 1.0))));

    vec3 incoming = l.color * (n_dot_l * l.shadow);
    shade.diffuse += incoming * diffuse_factor(shade.n_dot_v, n_dot_l, l_dot_h2, shade.roughness);
    shade.specular += incoming * fresnel * lobe;
}

// The split sum's two specular factors, and the diffuse one. Texel centres span 0 to 1.
vec3 read_dfg(Shade shade) {
    vec2 size = vec2(textureSize(p_dfg, 0));
    vec2 at = vec2(sqrt(shade.n_dot_v), shade.roughness);
    return textureLod(p_dfg, (at * (size - 1.0) + 0.5) / size, 0.0).rgb;
}

// Section 4.9: a rough lobe leans from the mirror direction towards the normal.
vec3 specular_direction(LwSurface s, float alpha) {
    float smoothness = 1.0 - alpha;
    return mix(s.normal, reflect(-s.view, s.normal), smoothness * (sqrt(smoothness) + alpha));
}

vec3 diffuse_direction(LwSurface s, float n_dot_v, float alpha) {
    float lean = (1.02341 * alpha - 1.51174) * n_dot_v - 0.511705 * alpha + 0.755868;
    return normalize(mix(s.normal, s.view, lw_saturate(alpha * lean)));
}

float specular_occlusion(float n_dot_v, float occlusion, float alpha) {
    return lw_saturate(pow(n_dot_v + occlusion, exp2(-16.0 * alpha - 1.0)) - 1.0 + occlusion);
}

void indirect(LwSurface s, inout Shade shade) {
#if LW_HAS_INDIRECT
    vec3 dfg = read_dfg(shade);
    vec3 irradiance = lw_irradiance(s, diffuse_direction(s, shade.n_dot_v, shade.alpha));
    vec3 reflection = lw_reflection(s, specular_direction(s, shade.alpha), shade.roughness);
    shade.indirect_diffuse = irradiance * (dfg.z * s.occlusion);
    shade.indirect_specular = reflection * (shade.f0 * dfg.x + shade.f90 * dfg.y);
    if (s.occlusion < 1.0) {
        shade.indirect_specular *= specular_occlusion(shade.n_dot_v, s.occlusion, shade.alpha);
    }
#endif
}

vec3 finish(LwSurface s, Shade shade) {
    if (p_multiscatter) {
        vec3 dfg = read_dfg(shade);
        vec3 gain = 1.0 + shade.f0 * (1.0 / (dfg.x + dfg.y) - 1.0);
        shade.specular *= gain;
        shade.indirect_specular *= gain;
    }
    if (lw_term == term_albedo) return s.base_color;
    if (lw_term == term_diffuse) return shade.albedo * shade.diffuse;
    if (lw_term == term_specular) return shade.specular;
    if (lw_term == term_indirect_diffuse) return shade.albedo * shade.indirect_diffuse;
    if (lw_term == term_indirect_specular) return shade.indirect_specular;
    return shade.albedo * (shade.diffuse + shade.indirect_diffuse) + shade.specular +
           shade.indirect_specular;
}
