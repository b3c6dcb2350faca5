// Light that comes from no lamp. All results are pre-exposed.

uniform samplerCube lw_reflections_;

// The ambient cube: irradiance / pi on a surface that faces along the unit vector n.
vec3 lw_ambient(vec3 n) {
#if LW_HAS_INDIRECT
    vec3 weights = n * n;
    return weights.x * (n.x < 0.0 ? lw_object_ambient_[1] : lw_object_ambient_[0]).rgb +
           weights.y * (n.y < 0.0 ? lw_object_ambient_[3] : lw_object_ambient_[2]).rgb +
           weights.z * (n.z < 0.0 ? lw_object_ambient_[5] : lw_object_ambient_[4]).rgb;
#else
    return vec3(0.0);
#endif
}

// Irradiance / pi at the surface for the normal n, from the best source that it has.
vec3 lw_irradiance(LwSurface s, vec3 n) { return lw_ambient(n); }

// The luminance along a direction, blurred by a GGX lobe of this perceptual roughness.
vec3 lw_reflection(LwSurface s, vec3 direction, float roughness) {
#if LW_SKY_MAP
    return textureLod(lw_reflections_, direction, sqrt(roughness) * lw_sky_.y).rgb * lw_sky_.x;
#else
    return lw_ambient(normalize(direction));
#endif
}
