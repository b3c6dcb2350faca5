struct Shade { vec3 light; };

Shade surface(inout LwSurface s) { return Shade(vec3(0.0)); }

void light(LwSurface s, LwLight l, inout Shade shade) {
    shade.light += l.color * l.shadow * lw_saturate(dot(s.normal, l.direction));
}

void indirect(LwSurface s, inout Shade shade) { shade.light += lw_irradiance(s, s.normal); }

vec3 finish(LwSurface s, Shade shade) {
    if (lw_term == term_nothing || LW_HULL == 1) return vec3(0.0);
    float factors = p_gain * lw_frame_data[3].w * lw_object_data[3].w * texture(p_filter, s.uv0).r;
    return factors * p_paint * shade.light;
}

// Never called: every documented name must still compile, with its type.
void vocabulary(LwSurface s, LwLight l) {
    vec3 vectors[] = vec3[](s.position, s.normal, s.vertex_normal, s.tangent, s.bitangent, s.view,
        s.base_color, s.emissive, l.direction, l.color, l.center, l.axis_x, l.axis_y, l.luminance,
        lw_ambient(s.normal), lw_flat_lightmap(), lw_basis_lightmap(0), LW_LIGHTMAP_BASIS[0],
        lw_reflection(s, s.normal, 0.5), lw_camera_position, lw_view_vector(s.position),
        lw_bounds_min, lw_bounds_max, lw_saturate(s.view), lw_perpendicular(s.view),
        lw_srgb_encode(s.view), lw_srgb_decode(s.view), p_shift, texture(p_picture, s.uv0).rgb);
    vec2 pairs[] = vec2[](s.uv0, s.uv1, lw_resolution, p_pair, p_four.zw);
    float numbers[] = float[](s.alpha, s.metallic, s.roughness, s.reflectance, s.occlusion,
        s.normal_length, s.normal_alpha, l.shadow, l.exposed, l.radius, lw_wrapped_cosine(l, s.normal),
        lw_view_depth(s.position), lw_pixel_size(s.position), lw_exposure, lw_time, lw_saturate(0.5),
        lw_square(0.5), lw_pow5(0.5), lw_luminance(s.view), LW_PI, p_derived);
    int integers[] = int[](l.shape, LW_SHAPE_POINT, LW_SHAPE_SUN, LW_SHAPE_SPHERE, LW_SHAPE_DISK,
        LW_SHAPE_RECTANGLE, LW_SHAPE_TUBE, LW_HAS_INDIRECT, LW_WORLD, LW_FIGURE, LW_MOVING, LW_HAS_UV0,
        int(LW_AREA_LIGHTS), p_steps, p_mood, mood_calm, mood_wild);
    bool switches[] = bool[](lw_has_area(l), p_outline, has_derived, has_picture);
}

#if LW_AREA_LIGHTS || LW_WORLD || LW_FIGURE || LW_MOVING || LW_HAS_UV0 || LW_HAS_INDIRECT
// These work in the preprocessor too.
#endif
