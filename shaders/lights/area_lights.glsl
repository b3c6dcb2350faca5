// The light that a sphere, disk, rectangle or tube of luminance 1 gives a point, which is the origin.

// `whole` is the irradiance vector, blind to the horizon; `above` is the irradiance for the normal.
struct LwGlow {
    vec3 whole;
    float above;
};

// Lambert's term for one straight edge. Crossing a with the edge keeps small, far lights precise.
vec3 lw_edge_irradiance(vec3 a, vec3 edge) {
    vec3 normal = cross(a, edge);
    float sine = sqrt(max(dot(normal, normal), 1e-36));
    return normal * (0.5 * atan(sine, dot(a, a + edge)) / sine);
}

// A convex outline, summed edge by edge. Where it dips below the horizon is closed at the end.
struct LwOutline {
    LwGlow glow;
    vec3 sets, rises;
};

void lw_add_edge(inout LwOutline outline, vec3 a, vec3 edge, vec3 n) {
    float from = dot(n, a), to = dot(n, a + edge);
    float crossing = (from < 0.0) == (to < 0.0) ? 0.0 : from / (from - to);
    float first = from < 0.0 ? crossing : 0.0, last = to < 0.0 ? crossing : 1.0;
    outline.glow.whole += lw_edge_irradiance(a, edge);
    outline.glow.above += dot(n, lw_edge_irradiance(a + first * edge, (last - first) * edge));
    if (from >= 0.0 && to < 0.0) outline.sets = a + crossing * edge;
    if (from < 0.0 && to >= 0.0) outline.rises = a + crossing * edge;
}

LwGlow lw_close_outline(LwOutline outline, vec3 center, vec3 n) {
    float above = outline.glow.above + dot(n, lw_edge_irradiance(outline.sets, outline.rises - outline.sets));
    vec3 whole = outline.glow.whole;
    return LwGlow(dot(whole, center) < 0.0 ? -whole : whole, abs(above));
}

LwGlow lw_rectangle_glow(vec3 center, vec3 x, vec3 y, vec3 n) {
    LwOutline outline = LwOutline(LwGlow(vec3(0.0), 0.0), center, center);
    lw_add_edge(outline, center - x - y, 2.0 * x, n);
    lw_add_edge(outline, center + x - y, 2.0 * y, n);
    lw_add_edge(outline, center + x + y, -2.0 * x, n);
    lw_add_edge(outline, center - x + y, -2.0 * y, n);
    return lw_close_outline(outline, center, n);
}

// A polygon of the same area, turned so that it crosses the true rim where that is nearest.
LwGlow lw_disk_glow(vec3 center, vec3 x, vec3 y, vec3 n) {
    const int sides = 12;
    const float step = 2.0 * LW_PI / float(sides), swell = sqrt(step / sin(step));
    const mat2 turn = mat2(cos(step), sin(step), -sin(step), cos(step));
    const float lead = 0.5 * step - acos(swell * cos(0.5 * step));
    vec2 nearest = normalize(vec2(dot(center, x), dot(center, y)) + vec2(1e-15, 0.0));
    vec2 corner = mat2(cos(lead), sin(lead), -sin(lead), cos(lead)) * nearest * swell;
    LwOutline outline = LwOutline(LwGlow(vec3(0.0), 0.0), center, center);
    for (int i = 0; i < sides; i++) {
        vec2 next = turn * corner;
        lw_add_edge(outline, center + mat2x3(x, y) * corner, mat2x3(x, y) * (next - corner), n);
        corner = next;
    }
    return lw_close_outline(outline, center, n);
}

// Frostbite 4.7.2, with the horizon.
LwGlow lw_sphere_glow(vec3 center, float radius, vec3 n) {
    float distance2 = max(dot(center, center), 1e-12);
    vec3 direction = center * inversesqrt(distance2);
    float s = min(radius * radius / distance2, 0.9999), c = dot(n, direction);
    float x = sqrt(1.0 / s - 1.0);
    float sine = sqrt(max(1.0 - c * c, 1e-8));
    float y = clamp(-x * c / sine, -1.0, 1.0);
    float g = sine * sqrt(1.0 - y * y);
    // atan(t) - s x g nearly cancels for a small light, so that is taken from its series.
    float t = g / x;
    float rim = t < 0.1 ? t * (s - t * t * (1.0 / 3.0 - 0.2 * t * t)) : atan(t) - s * x * g;
    float above = c * c > s ? LW_PI * s * max(c, 0.0) : s * c * acos(y) + rim;
    return LwGlow(direction * (LW_PI * s), max(above, 0.0));
}

// The share of an end's sphere that shows beyond the tube's body. `past` is how far the point is
// beyond that end, and `apart` how far from the axis.
float lw_cap_share(float past, float apart, float radius) {
    float tangent = sqrt(max(past * past + apart * apart - radius * radius, 1e-12));
    float chord = clamp(radius * past / max(apart * tangent, 1e-12), -1.0, 1.0);
    return 0.5 + (asin(chord) + chord * sqrt(1.0 - chord * chord)) / LW_PI;
}

// A capsule's outline: the rectangle between its tangent lines, and part of a sphere at each end.
LwGlow lw_tube_glow(vec3 center, vec3 half_length, float radius, vec3 n) {
    float reach = length(half_length);
    vec3 axis = half_length / reach;
    float along = dot(center, axis);
    vec3 to_axis = center - along * axis;
    float apart = max(length(to_axis), 1e-9);
    to_axis /= apart;
    float lean = min(radius / apart, 0.9999);
    LwGlow sum = lw_rectangle_glow(center - to_axis * min(radius * lean, 0.9999 * apart), half_length,
                                   cross(axis, to_axis) * (radius * sqrt(1.0 - lean * lean)), n);
    if (apart < radius && abs(along) > reach) sum = LwGlow(vec3(0.0), 0.0);
    for (float end = -1.0; end < 2.0; end += 2.0) {
        LwGlow cap = lw_sphere_glow(center + end * half_length, radius, n);
        float share = lw_cap_share(-end * along - reach, apart, radius);
        sum = LwGlow(sum.whole + share * cap.whole, sum.above + share * cap.above);
    }
    return sum;
}

// Turns l.direction so that n.l times the result, the illuminance facing the light, is exact.
float lw_equivalent_light(inout LwLight l, vec3 n) {
    LwGlow glow = LwGlow(vec3(0.0), 0.0);
#if LW_SPHERES
    if (l.shape == LW_SHAPE_SPHERE) glow = lw_sphere_glow(l.center, l.radius, n);
#endif
#if LW_DISKS
    if (l.shape == LW_SHAPE_DISK) glow = lw_disk_glow(l.center, l.axis_x, l.axis_y, n);
#endif
#if LW_RECTANGLES
    if (l.shape == LW_SHAPE_RECTANGLE) glow = lw_rectangle_glow(l.center, l.axis_x, l.axis_y, n);
#endif
#if LW_TUBES
    if (l.shape == LW_SHAPE_TUBE) glow = lw_tube_glow(l.center, l.axis_x, l.radius, n);
#endif
    float facing = max(length(glow.whole), 1e-18);
    vec3 middle = glow.whole / facing;
    float cosine = dot(n, middle);
    // Once the light has set, the cosine goes on smoothly to -1, for models that wrap.
    float sine_of_size = min(sqrt(facing / LW_PI), 0.99);
    float bent = glow.above > 1e-4 * facing ? min(glow.above / facing, 1.0)
                                            : min((cosine + sine_of_size) / (1.0 - sine_of_size), 0.0);
    vec3 level = middle - cosine * n;
    l.direction = bent * n + level * sqrt(max(1.0 - bent * bent, 0.0) / max(dot(level, level), 1e-8));
    l.direction *= inversesqrt(max(dot(l.direction, l.direction), 1e-12));
    return facing;
}
