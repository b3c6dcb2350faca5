// The neutral material and the geometry at one pixel.

struct LwSurface {
    vec3 position;
    vec3 normal; // after the normal map
    vec3 vertex_normal, tangent, bitangent;
    vec3 view; // towards the eye
    vec2 uv0, uv1;
    vec3 base_color;
    float alpha;
    float metallic, roughness, reflectance, occlusion;
    vec3 emissive;       // pre-exposed; the core adds it to the finished pixel
    float normal_length; // of the filtered normal map: below 1 where it averages bumps away
    float normal_alpha;  // the normal map's fourth channel
};

bool lw_decal_relief_ = false; // a decal has changed this pixel's normal

// The maps are numbered from 0: base colour, metal and roughness, normal, occlusion, emissive.
bool lw_has_map(int map) { return (LW_MAPS >> map & 1) == 1; }

vec4 lw_read_map(sampler2D image, int map) {
    if (!lw_has_map(map)) return vec4(1.0);
    vec3 uv = vec3((LW_MAPS_ON_UV1 >> map & 1) == 1 ? lw_uv1_ : lw_uv0_, 1.0);
#if LW_UV_TRANSFORMS
    uv.xy = vec2(dot(lw_uv_rows_[2 * map].xyz, uv), dot(lw_uv_rows_[2 * map + 1].xyz, uv));
#endif
    return texture(image, uv.xy);
}

vec4 lw_read_base_color() {
    vec4 color = lw_base_color_ * lw_read_map(lw_base_color_map_, 0);
    return LW_HAS_COLORS == 1 ? color * lw_color_ : color;
}

void lw_read_normal(inout LwSurface s) {
    vec3 n = lw_normal_ * inversesqrt(max(dot(lw_normal_, lw_normal_), 1e-20));
#if LW_HAS_UV0
    vec3 t = lw_tangent_.xyz - n * dot(n, lw_tangent_.xyz);
    t *= inversesqrt(max(dot(t, t), 1e-20));
    vec3 b = cross(n, t) * (lw_tangent_.w < 0.0 ? -1.0 : 1.0);
#else
    vec3 t = lw_perpendicular(n);
    vec3 b = cross(n, t);
#endif
    float side = LW_DOUBLE_SIDED == 1 && !gl_FrontFacing ? -1.0 : 1.0;
    s.normal = s.vertex_normal = n * side;
    s.tangent = t * side;
    s.bitangent = b * side;
    s.normal_length = s.normal_alpha = 1.0;
    if (lw_has_map(2)) {
        vec4 texel = lw_read_map(lw_normal_map_, 2);
        vec3 bump = texel.xyz * 2.0 - 1.0;
        s.normal_length = min(length(bump), 1.0);
        s.normal_alpha = texel.a;
        bump.xy *= lw_strengths_.x;
        s.normal = normalize(mat3(s.tangent, s.bitangent, s.vertex_normal) * bump);
    }
}

LwSurface lw_read_surface() {
    LwSurface s;
    s.position = lw_position_;
    s.view = lw_view_vector(lw_position_);
    s.uv0 = LW_HAS_UV0 == 1 ? lw_uv0_ : vec2(0.0);
    s.uv1 = LW_HAS_UV1 == 1 ? lw_uv1_ : s.uv0;
    lw_read_normal(s);

    vec4 color = lw_read_base_color();
    vec4 metal_rough = lw_read_map(lw_metal_rough_map_, 1);
    s.base_color = color.rgb;
    s.alpha = color.a;
    s.metallic = lw_properties_.x * metal_rough.b;
    s.roughness = lw_properties_.y * metal_rough.g;
    s.reflectance = lw_properties_.z;
    s.occlusion = mix(1.0, lw_read_map(lw_occlusion_map_, 3).r, lw_strengths_.y);
    s.emissive = lw_emissive_.rgb * lw_read_map(lw_emissive_map_, 4).rgb * lw_exposure;
    return s;
}
