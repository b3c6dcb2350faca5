/* What is at a point of a triangle. */
#include "bake/trace/world.h"

static void interpolate(const world_part *piece, const world_hit *hit, const float *values,
                        size_t width, float *out) {
    const uint32_t *corners = piece->indices + 3 * (size_t)hit->triangle;
    for (size_t i = 0; i < width; i++) {
        const float first = values[width * corners[0] + i];
        out[i] = first + hit->u * (values[width * corners[1] + i] - first) +
                 hit->v * (values[width * corners[2] + i] - first);
    }
}

static vec4s read_map(const bake_world *world, const world_hit *hit, const world_map *map) {
    if (!map->image) return glms_vec4_one();
    const world_part *piece = &world->parts[hit->part];
    const float *uvs = map->slot.uv_set == 1 && piece->uv1 ? piece->uv1 : piece->uv0;
    vec2s uv = {{0.0f, 0.0f}};
    if (uvs) interpolate(piece, hit, uvs, 2, uv.raw);
    return world_map_read(&world->textures, map, uv);
}

vec3s world_face_vector(const world_part *piece, uint32_t triangle) {
    const uint32_t *corners = piece->indices + 3 * (size_t)triangle;
    const vec3s first = piece->positions[corners[0]];
    const vec3s across = v3_cross(v3_sub(piece->positions[corners[1]], first),
                                  v3_sub(piece->positions[corners[2]], first));
    return piece->mirrored ? v3_scale(across, -1.0f) : across;
}

vec3s world_position_at(const bake_world *world, const world_hit *hit) {
    const world_part *piece = &world->parts[hit->part];
    vec3s position;
    interpolate(piece, hit, (const float *)piece->positions, 3, position.raw);
    return position;
}

vec4s world_color_at(const bake_world *world, const world_hit *hit) {
    const world_part *piece = &world->parts[hit->part];
    const world_material *base = &piece->material;
    vec4s color = glms_vec4_mul(base->base_color, read_map(world, hit, &base->base_color_map));
    vec4s tint = glms_vec4_one();
    if (piece->colors) interpolate(piece, hit, piece->colors, 4, tint.raw);
    for (uint32_t i = 0; i < 4; i++) color.raw[i] = saturate(color.raw[i] * tint.raw[i]);
    if (base->alpha_mode == LW_ALPHA_OPAQUE) color.w = 1.0f;
    if (base->alpha_mode == LW_ALPHA_MASK) color.w = color.w < base->alpha_cutoff ? 0.0f : 1.0f;
    return color;
}

vec3s world_emission_at(const bake_world *world, const world_hit *hit) {
    const world_material *base = &world->parts[hit->part].material;
    if (luminance(base->emissive) <= 0.0f || (hit->backface && !base->double_sided))
        return v3_all(0.0f);
    return v3_mul(base->emissive, glms_vec3(read_map(world, hit, &base->emissive_map)));
}

world_surface world_surface_at(const bake_world *world, const world_hit *hit) {
    const world_part *piece = &world->parts[hit->part];
    const vec3s face = v3_unit(world_face_vector(piece, hit->triangle));
    vec3s normal;
    interpolate(piece, hit, (const float *)piece->normals, 3, normal.raw);
    normal = v3_unit_or(normal, face);
    if (v3_dot(normal, face) <= 0.0f) normal = face;
    const float side = hit->backface ? -1.0f : 1.0f;
    const vec4s color = world_color_at(world, hit);
    return (world_surface){.position = world_position_at(world, hit),
                           .normal = v3_scale(normal, side),
                           .face_normal = v3_scale(face, side),
                           .albedo = glms_vec3(color),
                           .emission = world_emission_at(world, hit),
                           .alpha = color.w};
}

axes world_tangent_frame(const bake_world *world, const world_hit *hit, vec3s normal) {
    const world_part *piece = &world->parts[hit->part];
    const float side = hit->backface ? -1.0f : 1.0f;
    axes frame = axes_around(v3_scale(normal, side));
    if (piece->tangents) {
        vec4s tangent;
        interpolate(piece, hit, (const float *)piece->tangents, 4, tangent.raw);
        const vec3s along = glms_vec3(tangent);
        frame.x = v3_unit_or(v3_madd(along, normal, -v3_dot(along, normal)), frame.x);
        frame.y = v3_scale(v3_cross(frame.z, frame.x), tangent.w < 0.0f ? -1.0f : 1.0f);
    }
    return (axes){v3_scale(frame.x, side), v3_scale(frame.y, side), normal};
}

world_shading world_shading_at(const bake_world *world, const world_hit *hit, vec3s normal) {
    const world_material *base = &world->parts[hit->part].material;
    const vec4s metal_rough = read_map(world, hit, &base->metal_rough_map);
    world_shading out = {normal, saturate(base->metallic * metal_rough.z),
                         saturate(base->roughness * metal_rough.y), base->reflectance};
    if (!base->normal_map.image) return out;
    const vec3s texel = glms_vec3(read_map(world, hit, &base->normal_map));
    const vec3s bump = v3_mul(v3_madd(v3_all(-1.0f), texel, 2.0f),
                              v3(base->normal_scale, base->normal_scale, 1.0f));
    const axes frame = world_tangent_frame(world, hit, normal);
    out.normal = v3_unit_or(axes_to_world(&frame, bump), normal);
    return out;
}
