// An area light's own surface. A flat one cannot be seen from behind.

flat in vec3 lw_glow_;
flat in vec3 lw_front_;
in vec3 lw_position_;

void main() {
    if (dot(lw_front_, lw_view_vector(lw_position_)) < 0.0) discard;
    lw_store(lw_fogged(lw_glow_, lw_position_), 1.0);
}
