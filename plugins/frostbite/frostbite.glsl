// Frostbite's standard model. A light's colour already holds the 1 / pi that the BRDFs leave out.

// Below this, a highlight is narrower than floats can resolve.
const float MIN_ALPHA = 0.002;

struct Shade {
    vec3 albedo, f0;
    float f90, roughness, alpha, n_dot_v;
    vec3 diffuse, specular;
    vec3 indirect_diffuse, indirect_specular;
};

// Widens the lobe by the spread of the normals within the pixel: those that the normal map's mip
// level averaged away (Toksvig 2005), and the surface's own curve (Kaplanyan et al. 2016).
float filtered_roughness(LwSurface s) {
    vec3 dx = dFdx(s.vertex_normal), dy = dFdy(s.vertex_normal);
    float from_curve = (dot(dx, dx) + dot(dy, dy)) / LW_PI; // twice a pixel's variance
    float shortening = max(0.99 - s.normal_length, 0.0); // 8-bit normals are this uneven anyway
    float from_map = 2.0 * shortening / max(s.normal_length, 0.1);
    return sqrt(sqrt(min(lw_square(lw_square(s.roughness)) + min(from_curve + from_map, 0.2), 1.0)));
}

Shade surface(inout LwSurface s) {
    Shade shade;
    shade.albedo = s.base_color * (1.0 - s.metallic);
    shade.f0 = mix(vec3(0.16 * lw_square(s.reflectance)), s.base_color, s.metallic);
    shade.f90 = lw_saturate(16.5 * (shade.f0.r + shade.f0.g + shade.f0.b));
    shade.roughness = p_specular_antialiasing ? filtered_roughness(s) : s.roughness;
    shade.alpha = max(lw_square(shade.roughness), MIN_ALPHA);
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

// Section 3.1.2: the height-correlated Smith visibility.
float visibility(float n_dot_v, float n_dot_l, float a2) {
    return 0.5 / (n_dot_l * sqrt(mix(a2, 1.0, n_dot_v * n_dot_v)) +
                  n_dot_v * sqrt(mix(a2, 1.0, n_dot_l * n_dot_l)));
}

// Pi times GGX, averaged over a disk of half vectors whose squared radius is disk2. In slope space
// that is the form factor of an offset disk, which has this closed form; at 0 it is plain GGX.
float distribution(float sin2_half, float a2, float disk2) {
    float spread = mix(a2, 1.0, sin2_half) - disk2;
    float root = sqrt(spread * spread + 4.0 * a2 * disk2);
    return 2.0 * a2 / (root * max(root + spread, 1e-12));
}

vec3 fresnel(Shade shade, float l_dot_h) {
    return mix(shade.f0, vec3(shade.f90), lw_pow5(1.0 - min(l_dot_h, 1.0)));
}

#if LW_AREA_LIGHTS
// Corner i of eight on an area light's outline. One lies where the outline is nearest the mirror
// ray, so that a sharp reflection has its edge in the right place.
vec3 outline_corner(LwLight l, vec3 ray, int i) {
    vec3 to_light = normalize(l.center), x = l.axis_x, y = l.axis_y;
    if (l.shape == LW_SHAPE_SPHERE) {
        float sine2 = min(lw_square(l.radius) / dot(l.center, l.center), 0.99);
        x = lw_perpendicular(to_light) * (l.radius * inversesqrt(1.0 - sine2));
        y = cross(to_light, x);
    } else if (l.shape == LW_SHAPE_TUBE) {
        y = normalize(cross(x, l.center) + 1e-12) * l.radius;
    }
    vec3 facing = cross(x, y);
    float approach = dot(ray, facing) / dot(l.center, facing);
    vec3 hit = ray / max(approach, 0.01 / length(l.center)) - l.center;
    vec2 on_face = vec2(dot(hit, x) / dot(x, x), dot(hit, y) / dot(y, y));

    if (l.shape == LW_SHAPE_SPHERE || l.shape == LW_SHAPE_DISK) {
        // An octagon of the circle's area, which it crosses 0.163 radians from a corner.
        float turn = atan(on_face.y, on_face.x + 1e-20) + 0.163 + 0.25 * LW_PI * float(i);
        return l.center + 1.0539 * (cos(turn) * x + sin(turn) * y);
    }
    int side = i / 2;
    vec2 at = vec2(side == 1 || side == 2 ? 1.0 : -1.0, side >= 2 ? 1.0 : -1.0);
    vec2 split = clamp(on_face, -0.8, 0.8);
    if (i % 2 == 1) at = side % 2 == 0 ? vec2(split.x, at.y) : vec2(at.x, split.y);
    vec3 corner = l.center + at.x * x;
    // A tube's round ends count as square ones of the same area.
    if (l.shape == LW_SHAPE_TUBE && abs(at.x) == 1.0) {
        vec3 outward = cross(y, normalize(corner));
        corner += outward * (0.25 * LW_PI * (dot(outward, x) * at.x < 0.0 ? -1.0 : 1.0));
    }
    return corner + at.y * y;
}

// Over half vectors, GGX times n.h is a cosine lobe squeezed by alpha. Stretched back, the light's
// outline is a polygon, whose share of the lobe Lambert's formula gives. The BRDF's other factors
// vary slowly, and are taken at the middle of that share.
vec3 area_specular(LwSurface s, LwLight l, Shade shade) {
    vec3 n = s.normal, ray = reflect(-s.view, n);
    vec3 sum = vec3(0.0), previous = vec3(0.0);
    for (int i = 0; i <= 8; i++) {
        vec3 corner = outline_corner(l, ray, i % 8);
        corner = normalize(corner - n * min(dot(n, corner), 0.0));
        vec3 halfway = corner + s.view;
        vec3 stretched = normalize(halfway + n * ((shade.alpha - 1.0) * dot(n, halfway)));
        vec3 across = cross(previous, stretched - previous);
        float sine = sqrt(max(dot(across, across), 1e-36));
        sum += across * (atan(sine, dot(previous, stretched)) / sine);
        previous = stretched;
    }
    float share = abs(dot(n, sum)) / (2.0 * LW_PI);
    sum *= dot(n, sum) < 0.0 ? -1.0 : 1.0;
    vec3 h = normalize(shade.alpha * sum + n * ((1.0 - shade.alpha) * dot(n, sum) + 1e-18));
    float v_dot_h = lw_saturate(dot(s.view, h));
    float n_dot_l = lw_saturate(dot(n, reflect(-s.view, h)));
    float weight = 4.0 * v_dot_h * n_dot_l / max(dot(n, h), 1e-4) *
                   visibility(shade.n_dot_v, n_dot_l, lw_square(shade.alpha));
    return l.luminance * fresnel(shade, v_dot_h) * (share * weight);
}
#endif

void light(LwSurface s, LwLight l, inout Shade shade) {
    float n_dot_l = lw_saturate(dot(s.normal, l.direction));
    vec3 halfway = l.direction + s.view;
    float length2 = max(dot(halfway, halfway), 1e-12);
    float l_dot_h2 = 0.25 * length2, l_dot_h = sqrt(l_dot_h2);
    vec3 incoming = l.color * (n_dot_l * l.shadow);
    shade.diffuse += incoming * diffuse_factor(shade.n_dot_v, n_dot_l, l_dot_h2, shade.roughness);

#if LW_AREA_LIGHTS
    // From far enough away, an area light is a point; and its outline would drown in rounding.
    if (lw_has_area(l) && lw_luminance(l.color) > 1e-6 * lw_luminance(l.luminance)) {
        if (n_dot_l > 0.0) shade.specular += area_specular(s, l, shade) * l.shadow;
        return;
    }
#endif
    // 1 - (n.h)^2 would lose a sharp highlight to rounding.
    vec3 off_axis = cross(s.normal, halfway);
    float a2 = lw_square(shade.alpha);
    float sin2_half = dot(off_axis, off_axis) / length2;
    float lobe = l.shape == LW_SHAPE_SUN ? distribution(sin2_half, a2, 0.25 * lw_square(l.radius) / l_dot_h)
                                         : a2 / lw_square(mix(a2, 1.0, sin2_half));
    shade.specular += incoming * fresnel(shade, l_dot_h) * (lobe * visibility(shade.n_dot_v, n_dot_l, a2));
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
