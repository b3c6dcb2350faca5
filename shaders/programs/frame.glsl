// What every stage of every program may read. As in core/render/programs/blocks.h.

const float LW_PI = 3.14159265358979;

struct LwSunData {
    vec4 direction;   // xyz towards the sun; w sine of its angular radius
    vec4 color;       // rgb pre-exposed; w its first shadow layer, or -1
    vec4 to_light[3]; // rows: world to light space, with z as shadow depth
    vec4 cascades[4]; // xy centre; z 1 / width; w metres per texel
};

layout(std140) uniform LwFrame {
    mat4 lw_screen_to_ray_;
    vec4 lw_eye_;        // xyz position; w 1 if perspective
    vec4 lw_forward_;    // the plane whose distance is view depth
    vec4 lw_scalars_;    // exposure, time, metres per pixel at depth 1, the largest value stored
    vec4 lw_sky_;        // pre-exposed scale, last mip level, rotation in turns; w lightmap scale
    vec4 lw_ambient_[6];
    vec4 lw_slices_;     // slice = log2(depth * x + y) * z + 1
    ivec4 lw_clusters_;  // xyz counts; w lights that are in every cluster
    vec4 lw_decal_slices_;    // likewise for decals,
    ivec4 lw_decal_clusters_; // but w is the pair of the first cluster's range
    vec4 lw_atlas_;      // local shadows: columns, tile edge in texels, 1 / size
    LwSunData lw_suns_[4];
    vec4 lw_screen_reflections_; // largest roughness, thickness
    // In the frame's table: the texel of the first light; the pair of the first cluster's range; the
    // word of the first light that is in every cluster; the texel of the first probe volume.
    ivec4 lw_table_starts_;
    ivec4 lw_table_counts_; // xy a profile's values from its axis and about it; z probe volumes
    vec4 lw_fog_color_;  // pre-exposed
    vec4 lw_fog_ramp_;   // density = distance * x + y, at most z
    vec4 lw_picture_;    // width, height
};

layout(std140) uniform LwPass {
    mat4 lw_view_projection_;
    vec4 lw_pass_values_; // under a camera, xy light tiles per pixel; on the screen, its size
};

#if LW_SAMPLES > 1
#define LW_COLOR_SAMPLER sampler2DMS
#else
#define LW_COLOR_SAMPLER sampler2D
#endif
#if LW_MULTISAMPLED_DEPTH
#define LW_DEPTH_SAMPLER sampler2DMS
#else
#define LW_DEPTH_SAMPLER sampler2D
#endif

#define lw_camera_position lw_eye_.xyz
#define lw_exposure lw_scalars_.x
#define lw_time lw_scalars_.y
#define lw_resolution lw_picture_.xy

float lw_saturate(float x) { return clamp(x, 0.0, 1.0); }
vec3 lw_saturate(vec3 x) { return clamp(x, 0.0, 1.0); }
float lw_square(float x) { return x * x; }
float lw_pow5(float x) { return lw_square(x * x) * x; }
float lw_luminance(vec3 color) { return dot(color, vec3(0.2126, 0.7152, 0.0722)); }

vec3 lw_srgb_encode(vec3 linear) {
    vec3 curved = 1.055 * pow(linear, vec3(1.0 / 2.4)) - 0.055;
    return mix(curved, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}

vec3 lw_srgb_decode(vec3 encoded) {
    vec3 curved = pow((encoded + 0.055) / 1.055, vec3(2.4));
    return mix(curved, encoded / 12.92, lessThan(encoded, vec3(0.04045)));
}

// A unit vector at right angles to the unit vector n. Matches v3_perpendicular.
vec3 lw_perpendicular(vec3 n) {
    return normalize(abs(n.y) < 0.9 ? vec3(n.z, 0.0, -n.x) : vec3(n.y, -n.x, 0.0));
}

// The environment's own ambient cube, along a unit vector.
vec3 lw_sky_cube(vec3 n) {
    vec3 weights = n * n;
    return weights.x * (n.x < 0.0 ? lw_ambient_[1] : lw_ambient_[0]).rgb +
           weights.y * (n.y < 0.0 ? lw_ambient_[3] : lw_ambient_[2]).rgb +
           weights.z * (n.z < 0.0 ? lw_ambient_[5] : lw_ambient_[4]).rgb;
}

float lw_view_depth(vec3 position) { return dot(lw_forward_, vec4(position, 1.0)); }

// The metres that one pixel covers at a point.
float lw_pixel_size(vec3 position) {
    return lw_scalars_.z * mix(1.0, lw_view_depth(position), lw_eye_.w);
}

// The unit vector from a point to the eye.
vec3 lw_view_vector(vec3 position) {
    return normalize(mix(-lw_forward_.xyz, lw_eye_.xyz - position, lw_eye_.w));
}
