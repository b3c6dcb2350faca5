// The `volume` term: a square that faces the eye around each sample of the irradiance volume.
// For each, lw_volume_ has its position and radius, then its six colours.

out vec2 lw_corner_;
flat out mat3 lw_facing_;
flat out int lw_sample_;

void main() {
    lw_sample_ = 7 * gl_InstanceID;
    vec4 ball = lw_fetch(lw_volume_, lw_sample_);
    vec3 view = lw_view_vector(ball.xyz);
    vec3 right = lw_perpendicular(view);
    lw_facing_ = mat3(right, cross(view, right), view);
    int corner = gl_VertexID % 3 + gl_VertexID / 3;
    lw_corner_ = vec2(corner & 1, corner >> 1) * 2.0 - 1.0;
    gl_Position = lw_view_projection_ * vec4(ball.xyz + lw_facing_ * vec3(lw_corner_ * ball.w, 0.0), 1.0);
}
