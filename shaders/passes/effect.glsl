// What a post effect may read. uv runs from (0, 0) at the bottom left to (1, 1).
// lw_input is the picture that the effect is given. lw_source is the pass before, and lw_input for
// the first. lw_second is the earlier pass that this one names.

const float LW_FAR = 1e6;

#define lw_delta_time lw_screen_scalars_.y
#define lw_pass_size lw_pass_values_.xy
#define lw_pass_index int(lw_pass_values_.z)

float lw_stored_depth(vec2 uv) {
    return texelFetch(lw_depths_, ivec2(clamp(uv * lw_resolution, vec2(0.5), lw_resolution - 0.5)), 0).x;
}

// Metres along the view; LW_FAR for the background and the skybox.
float lw_depth(vec2 uv) {
    float stored = lw_stored_depth(uv);
    vec2 ratio = lw_depth_curve_.xz * stored + lw_depth_curve_.yw;
    return stored < lw_screen_scalars_.x ? ratio.x / ratio.y : LW_FAR;
}

vec4 lw_screen_point(vec2 uv) { return vec4(uv, min(lw_stored_depth(uv), lw_screen_scalars_.x), 1.0); }

vec3 lw_position(vec2 uv) {
    vec4 point = lw_from_screen_ * lw_screen_point((floor(uv * lw_resolution) + 0.5) / lw_resolution);
    return point.xyz / point.w;
}

// The face's normal, from the nearer neighbour each way, so that an edge does not bend it.
vec3 lw_normal(vec2 uv) {
    vec3 here = lw_position(uv);
    vec3 slopes[2];
    for (int axis = 0; axis < 2; axis++) {
        vec2 step = vec2(1 - axis, axis) / lw_resolution;
        vec3 after = lw_position(uv + step) - here, before = here - lw_position(uv - step);
        bool use_after = (uv - step)[axis] < 0.0 || ((uv + step)[axis] < 1.0 && dot(after, after) < dot(before, before));
        slopes[axis] = use_after ? after : before;
    }
    return normalize(cross(slopes[0], slopes[1]));
}

// Where the camera's motion had this point in the last frame.
vec2 lw_previous_uv(vec2 uv) {
    vec4 point = lw_to_previous_ * lw_screen_point(uv);
    return point.w > 0.0 ? point.xy / point.w : uv;
}

// All the light of an HDR texel of lw_input. To keep edges smooth, the MSAA resolve dims a pixel
// that is bright in only some samples, and leaves in alpha how much it took.
vec3 lw_full_light(vec4 texel) {
    if (LW_MULTISAMPLED_DEPTH == 0) return texel.rgb;
    return texel.rgb * (1.0 + texel.a / max(dot(texel.rgb, vec3(1.0 / 3.0)), 1e-6));
}

// An effect's NaN or infinity leaves the pixel as it was.
vec3 lw_guard(vec3 result, vec3 before) { return any(lw_non_finite(result)) ? before : result; }
