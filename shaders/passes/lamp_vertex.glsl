// The visible shapes of area lights: one instance a light, on a grid of quads wrapped like a globe.

flat out vec3 lw_glow_;
flat out vec3 lw_front_; // zero for a light that shines all round
out vec3 lw_position_;

void main() {
    int at = lw_table_starts_.x + gl_InstanceID * LW_LIGHT_TEXELS;
    vec4 aim = lw_fetch(lw_frame_table_, at + 2);
    vec4 x = lw_fetch(lw_frame_table_, at + 4), y = lw_fetch(lw_frame_table_, at + 5);
    int shape = abs(int(x.w));

    const ivec2 corners[6] = ivec2[6](ivec2(0, 0), ivec2(1, 0), ivec2(1, 1), ivec2(0, 0), ivec2(1, 1), ivec2(0, 1));
    int quad = gl_VertexID / 6;
    ivec2 grid = ivec2(quad % LW_LAMP_STEPS, quad / LW_LAMP_STEPS) + corners[gl_VertexID % 6];
    float turn = 2.0 * LW_PI * float(grid.x % LW_LAMP_STEPS) / float(LW_LAMP_STEPS);
    vec2 ring = vec2(cos(turn), sin(turn));
    float v = float(grid.y) / float(LW_LAMP_STEPS);

    vec3 offset;
    bool is_flat = shape == LW_SHAPE_DISK || shape == LW_SHAPE_RECTANGLE;
    if (is_flat) {
        if (shape == LW_SHAPE_RECTANGLE) ring /= max(abs(ring.x), abs(ring.y));
        offset = v * (ring.x * x.xyz + ring.y * y.xyz);
    } else {
        vec3 right = lw_perpendicular(aim.xyz);
        vec3 around = ring.x * right + ring.y * cross(aim.xyz, right);
        offset = y.w * (sin(LW_PI * v) * around + cos(LW_PI * v) * aim.xyz);
        if (shape == LW_SHAPE_TUBE) offset += v <= 0.5 ? x.xyz : -x.xyz;
    }
    lw_glow_ = lw_fetch(lw_frame_table_, at + 1).rgb * (LW_PI * lw_exposure);
    lw_front_ = is_flat ? aim.xyz : vec3(0.0);
    lw_position_ = lw_fetch(lw_frame_table_, at).xyz + offset;
    // The shape's number is negative if it is to be seen.
    gl_Position = x.w < 0.0 ? lw_view_projection_ * vec4(lw_position_, 1.0) : vec4(2.0, 2.0, 2.0, 1.0);
}
