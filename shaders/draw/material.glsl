// One material under one shading model, and the object that wears it.

layout(std140) uniform LwMaterial {
    vec4 lw_base_color_;
    vec4 lw_properties_; // metallic, roughness, reflectance, alpha cutoff
    vec4 lw_emissive_;   // cd/m^2
    vec4 lw_strengths_;  // of the normal map and the occlusion map
    vec4 lw_mean_color_; // for the light meter: textures averaged in; w mean emissive luminance
    vec4 lw_uv_rows_[10];
    vec4 lw_frame_data[4];
    vec4 lw_params_[LW_PARAM_COUNT + 1];
};

#if LW_OBJECT_LIGHTING
layout(std140) uniform LwObject {
    vec4 lw_object_ambient_[6];
    vec4 lw_object_data[4];
    vec4 lw_sun_weights_;
    ivec4 lw_object_lights_; // first texel and count of its own list
};
#else
#define lw_object_ambient_ lw_ambient_
const vec4 lw_object_data[4] = vec4[4](vec4(0.0), vec4(0.0), vec4(0.0), vec4(0.0));
const vec4 lw_sun_weights_ = vec4(1.0);
#endif

struct LwVertex {
    vec3 position; // world space, posed
    vec3 normal;
    vec2 uv0, uv1;
    vec4 color;
    vec3 swell; // moves the faces that meet here out by 1; the normal, but for the hull's pass
};

// Where a vertex goes if its mesh grows by a number of pixels all round.
vec3 lw_swollen(LwVertex v, float pixels) {
    vec3 view = lw_view_vector(v.position);
    // Perspective stretches what lies away from the picture's centre.
    vec3 across = v.swell - view * dot(v.swell, view);
    float stretch = lw_square(dot(across, lw_forward_.xyz)) / max(dot(across, across), 1e-12);
    float width = pixels * lw_pixel_size(v.position) * sqrt(lw_saturate(1.0 - stretch));
    return v.position + width * v.swell;
}

// Without an interface block, the linker drops each of these that a program does not read.
LW_VARYING vec3 lw_position_;
LW_VARYING vec3 lw_normal_;
LW_VARYING vec4 lw_tangent_;
LW_VARYING vec2 lw_uv0_;
LW_VARYING vec2 lw_uv1_;
LW_VARYING vec4 lw_color_;
LW_VARYING vec3 lw_lightmap_uv_;
flat LW_VARYING vec4 lw_probe_choice_; // two probes, each a number and a weight
flat LW_VARYING vec3 lw_bounds_min;
flat LW_VARYING vec3 lw_bounds_max;
