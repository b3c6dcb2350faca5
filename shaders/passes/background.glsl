// The environment, behind everything.

void main() {
    vec3 ray = normalize((lw_screen_to_ray_ * vec4(lw_screen_, 0.0, 1.0)).xyz);
#if LW_SKY_MAP
    vec2 uv = vec2(0.5 + atan(ray.x, -ray.z) / (2.0 * LW_PI) + lw_sky_.z,
                   atan(length(ray.xz), ray.y) / LW_PI);
    vec3 color = textureLod(lw_panorama_, uv, 0.0).rgb * lw_sky_.x;
#else
    vec3 color = lw_sky_cube(ray);
#endif
    lw_store(color, 1.0);
}
