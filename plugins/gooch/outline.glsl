// The back faces, pushed out sideways by a number of pixels, show around the front ones.
void hull(inout LwVertex v) {
    vec3 view = lw_view_vector(v.position);
    vec3 sideways = v.normal - view * dot(v.normal, view);
    v.position += sideways * (p_outline_width * lw_pixel_size(v.position) / max(length(sideways), 0.2));
}
