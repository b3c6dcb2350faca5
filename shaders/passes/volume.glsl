// The `volume` term: a white ball lit by one ambient cube.

in vec2 lw_corner_;
flat in mat3 lw_facing_;
flat in int lw_sample_;

void main() {
    float height2 = 1.0 - dot(lw_corner_, lw_corner_);
    if (height2 < 0.0) discard;
    vec3 n = lw_facing_ * vec3(lw_corner_, sqrt(height2));
    vec3 color = vec3(0.0);
    for (int axis = 0; axis < 3; axis++) {
        int face = 2 * axis + (n[axis] < 0.0 ? 1 : 0);
        color += lw_square(n[axis]) * lw_fetch(lw_volume_, lw_sample_ + 1 + face).rgb;
    }
    lw_store(color * lw_exposure, 1.0);
}
