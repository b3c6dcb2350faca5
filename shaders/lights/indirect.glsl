// Diffuse light that comes from no live lamp. All results are pre-exposed.

// The directions of the three lightmaps, in tangent space.
const mat3 LW_LIGHTMAP_BASIS = mat3(0.81649658, 0.0, 0.57735027,
                                    -0.40824829, 0.70710678, 0.57735027,
                                    -0.40824829, -0.70710678, 0.57735027);

// A page has four layers: flat, then the three bases.
vec3 lw_lightmap_layer(float layer) {
#if LW_WORLD
    vec3 at = vec3(lw_lightmap_uv_.xy, 4.0 * lw_lightmap_uv_.z + layer);
    return textureLod(lw_lightmaps_, at, 0.0).rgb * lw_sky_.w;
#else
    return vec3(0.0);
#endif
}

// Irradiance / pi on the world: for its vertex normal, and for basis 0, 1 or 2.
vec3 lw_flat_lightmap() { return lw_lightmap_layer(0.0); }
vec3 lw_basis_lightmap(int basis) { return lw_lightmap_layer(float(basis + 1)); }

// The ambient cube: irradiance / pi on a surface that faces along the unit vector n. The world has
// no cube, and gives its flat lightmap.
vec3 lw_ambient(vec3 n) {
#if LW_WORLD
    return lw_flat_lightmap();
#elif LW_HAS_INDIRECT
    vec3 weights = n * n;
    return weights.x * (n.x < 0.0 ? lw_object_ambient_[1] : lw_object_ambient_[0]).rgb +
           weights.y * (n.y < 0.0 ? lw_object_ambient_[3] : lw_object_ambient_[2]).rgb +
           weights.z * (n.z < 0.0 ? lw_object_ambient_[5] : lw_object_ambient_[4]).rgb;
#else
    return vec3(0.0);
#endif
}

// Radiosity normal mapping: the three lightmaps, weighted by their squared cosines to n.
vec3 lw_bumped_lightmap(LwSurface s, vec3 n) {
    vec3 weights = lw_saturate(n * mat3(s.tangent, s.bitangent, s.vertex_normal) * LW_LIGHTMAP_BASIS);
    weights = weights * weights + 1e-8;
    return mat3(lw_basis_lightmap(0), lw_basis_lightmap(1), lw_basis_lightmap(2)) * weights /
           (weights.x + weights.y + weights.z);
}

// Irradiance / pi at the surface for the normal n, from the best source that it has.
vec3 lw_irradiance(LwSurface s, vec3 n) {
#if LW_DECALS && LW_WORLD
    // A bare wall ignores n. Its own normal gives the flat lightmap, so the decal leaves no seam.
    if (lw_decal_relief_ && !lw_has_map(2)) return lw_bumped_lightmap(s, s.normal);
#endif
    return LW_WORLD == 1 && lw_has_map(2) ? lw_bumped_lightmap(s, n) : lw_ambient(n);
}
