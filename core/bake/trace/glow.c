#include "bake/trace/glow.h"

#include <stdlib.h>

/* Parts with an emissive texture share the patches, to tell where they glow. */
enum { SHARED_PATCHES = 1 << 17, MOST_PATCHES = 1 << 14, PATCH_SAMPLES = 16 };

/* A sky of this size stays in the cache, and takes in every texel of a panorama up to that width.
 */
enum { SKY_SIZE = 64, WIDEST_SKY = 2048 };

#define FAINT 0.02f

static bool glows(const world_part *piece) {
    return luminance(piece->material.emissive) > 0.0f && piece->triangle_count;
}

/* A patch is a cell of a grid on the square that sample_triangle maps to a triangle. This is the
 * grid's side. */
static uint32_t patch_side(const glow_sources *glow, const world_part *piece) {

    if (!piece->material.emissive_map.image) return 1;
    return (uint32_t)ceilf(sqrtf(glow->part_patches / (float)piece->triangle_count));
}

static world_hit patch_point(const glow_sources *glow, uint32_t index, uint32_t patch, vec2s u) {
    const uint32_t side = patch_side(glow, &glow->world->parts[index]);
    const uint32_t row = patch / side;
    const vec2s weights = sample_triangle((vec2s){
        {((float)(patch % side) + u.x) / (float)side, ((float)(row % side) + u.y) / (float)side}});
    return (world_hit){.part = index, .triangle = row / side, .u = weights.x, .v = weights.y};
}

static uint32_t patch_of(const glow_sources *glow, const world_part *piece, const world_hit *hit) {
    const uint32_t side = patch_side(glow, piece);
    const float root = hit->u + hit->v;
    const float last = (float)side - 0.5f;
    const uint32_t column = (uint32_t)(saturate(root * root) * (float)side);
    const uint32_t row = (uint32_t)glm_min(saturate(hit->v / root) * (float)side, last);
    return (hit->triangle * side + row) * side + (column < side ? column : side - 1);
}

static float patch_area(const glow_sources *glow, const world_part *piece, vec3s face) {
    const uint32_t side = patch_side(glow, piece);
    return 0.5f * v3_length(face) / (float)(side * side);
}

static vec3s visible_emission(const bake_world *world, const world_hit *at) {
    return v3_scale(world_emission_at(world, at), world_color_at(world, at).w);
}

static light_bounds measure_patch(const glow_sources *glow, uint32_t index, uint32_t patch) {
    const bake_world *world = glow->world;
    light_bounds out = {.bounds = box_empty(), .range = INFINITY};
    world_hit at;
    for (uint32_t corner = 0; corner < 4; corner++) {
        at =
            patch_point(glow, index, patch, (vec2s){{(float)(corner & 1U), (float)(corner >> 1U)}});
        out.bounds = box_grow(out.bounds, world_position_at(world, &at));
    }
    const world_part *piece = &world->parts[index];
    const uint32_t count = piece->material.emissive_map.image ? PATCH_SAMPLES : 4;
    for (uint32_t i = 0; i < count; i++) {
        at = patch_point(glow, index, patch, sample_square(i, sample_hash(patch)));
        out.power += luminance(visible_emission(world, &at)) / (float)count;
    }
    out.power *= patch_area(glow, piece, world_face_vector(piece, at.triangle));
    return out;
}

/* Rays that aim at bright spots read the panorama itself, and then so must the others. */
static lw_result tabulate_sky(glow_sources *glow, lw_error *err) {
    const environment *surroundings = &glow->world->environment;
    if (!surroundings->panorama.pixels || surroundings->panorama.width > WIDEST_SKY ||
        glow_has(glow, GLOW_ENVIRONMENT))
        return LW_OK;
    TRY(cube_map_create(SKY_SIZE, &glow->sky, err));
    cube_map_from_environment(&glow->sky, surroundings, 1);
    return LW_OK;
}

lw_result glow_create(const bake_world *world, glow_sources *out, lw_error *err) {
    float textured = 0.0f;
    for (uint32_t i = 0; i < world->part_count; i++) {
        if (glows(&world->parts[i]) && world->parts[i].material.emissive_map.image) textured++;
    }
    *out =
        (glow_sources){.world = world,
                       .part_patches = fminf(SHARED_PATCHES / fmaxf(textured, 1.0f), MOST_PATCHES)};
    uint32_t *firsts = out->first_items = array_new((size_t)world->part_count + 1, sizeof *firsts);
    if (!firsts || !bright_spots_find(&world->environment, &out->spots)) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < world->part_count; i++) {
        const uint64_t side = glows(&world->parts[i]) ? patch_side(out, &world->parts[i]) : 0;
        const uint64_t end = firsts[i] + side * side * world->parts[i].triangle_count;
        if (end > INT32_MAX) return FAIL_MEMORY(err);
        firsts[i + 1] = (uint32_t)end;
    }
    light_bounds *items = array_new(firsts[world->part_count], sizeof *items);
    if (!items) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < world->part_count; i++) {
        for (uint32_t each = firsts[i]; each < firsts[i + 1]; each++) {
            items[each] = measure_patch(out, i, each - firsts[i]);
        }
    }
    const bool built = light_tree_build(items, firsts[world->part_count], &out->tree);
    free(items);
    return built ? tabulate_sky(out, err) : FAIL_MEMORY(err);
}

void glow_free(glow_sources *glow) {
    light_tree_free(&glow->tree);
    free(glow->first_items);
    free(glow->spots.sums);
    cube_map_free(&glow->sky);
    *glow = (glow_sources){0};
}

bool glow_has(const glow_sources *glow, glow_kind kind) {
    return (kind == GLOW_SURFACES ? glow->tree.count : glow->spots.width) > 0;
}

vec3s glow_sky(const glow_sources *glow, vec3s direction) {
    const environment *surroundings = &glow->world->environment;
    if (!glow->sky.size) return environment_radiance(surroundings, direction);
    return v3_scale(cube_map_nearest(&glow->sky, direction), surroundings->desc.scale);
}

static uint32_t part_of_item(const glow_sources *glow, uint32_t wanted) {
    uint32_t low = 0;
    for (uint32_t count = glow->world->part_count; count > 1; count -= count / 2) {
        if (glow->first_items[low + count / 2] <= wanted) low += count / 2;
    }
    return low;
}

/* From a patch's probability to a density per steradian. */
static float surface_density(const glow_sources *glow, const world_part *piece, vec3s face,
                             vec3s direction, float distance, float probability) {
    const float facing = patch_area(glow, piece, face) * fabsf(v3_dot(v3_unit(face), direction));
    return facing > 1e-20f ? probability * distance * distance / facing : 0.0f;
}

static bool pick_surface(const glow_sources *glow, vec3s point, vec3s normal, vec2s u,
                         glow_sample *out) {
    const bake_world *world = glow->world;
    uint32_t picked = 0;
    const float probability = light_tree_pick(&glow->tree, point, normal, &u.x, &picked);
    if (probability <= 0.0f) return false;
    const uint32_t index = part_of_item(glow, picked);
    const world_part *piece = &world->parts[index];
    world_hit at = patch_point(glow, index, picked - glow->first_items[index], u);
    const vec3s face = world_face_vector(piece, at.triangle);
    const vec3s position = world_position_at(world, &at);
    at.backface = v3_dot(face, v3_sub(position, point)) > 0.0f;
    const vec3s toward = v3_scale(v3_unit(face), at.backface ? -1.0f : 1.0f);
    out->ray = world_segment(point, world_lift(position, toward));
    out->density =
        surface_density(glow, piece, face, out->ray.direction, out->ray.length, probability);
    out->ray.length *= 0.9999f;
    out->radiance = visible_emission(world, &at);
    out->unseen = piece->material.alpha_mode == LW_ALPHA_BLEND;
    return true;
}

bool glow_pick(const glow_sources *glow, glow_kind kind, vec3s point, vec3s normal, vec2s u,
               glow_sample *out) {
    *out = (glow_sample){0};
    if (!glow_has(glow, kind)) return false;
    if (kind == GLOW_ENVIRONMENT) {
        out->ray = (world_ray){point, bright_spots_pick(&glow->spots, u, &out->density), INFINITY};
        out->radiance = environment_radiance(&glow->world->environment, out->ray.direction);
    } else if (!pick_surface(glow, point, normal, u, out)) {
        return false;
    }
    return out->density > 0.0f && luminance(out->radiance) > 0.0f &&
           v3_dot(out->ray.direction, normal) >= 0.0f;
}

vec3s glow_arriving(const glow_sources *glow, world_ray ray, vec3s amount, float other,
                    uint32_t random) {
    const float brightest = glms_vec3_max(amount);
    const float chance = brightest < FAINT * other ? brightest / (FAINT * other) : 1.0f;
    if (sample_fraction(random) >= chance || world_occluded(glow->world, ray, NULL))
        return v3_all(0.0f);
    return glms_vec3_divs(amount, chance);
}

float glow_density(const glow_sources *glow, world_ray ray, vec3s normal, const world_hit *hit) {
    if (hit->part == NO_PART) return bright_spots_density(&glow->spots, ray.direction);
    const uint32_t first = glow->first_items[hit->part];
    if (first == glow->first_items[hit->part + 1]) return 0.0f;
    const world_part *piece = &glow->world->parts[hit->part];
    const float probability =
        light_tree_probability(&glow->tree, ray.origin, normal, first + patch_of(glow, piece, hit));
    return surface_density(glow, piece, world_face_vector(piece, hit->triangle), ray.direction,
                           hit->distance, probability);
}
