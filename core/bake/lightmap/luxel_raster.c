/* Making the luxels, by clipping each triangle to each texel that it touches. */
#include <stdlib.h>

#include "bake/lightmap/luxels.h"

enum { MOST_CORNERS = 12, COLOR_SAMPLES = 4 };

typedef struct polygon {
    uint32_t count;
    vec2s corners[MOST_CORNERS];
} polygon;

/* A triangle's piece of one texel. */
typedef struct texel_fragment {
    polygon shape;
    vec2s centroid, texel_center;
    float area;
} texel_fragment;

/* What a luxel has been given so far. */
typedef struct tally {
    vec4s color; /* premultiplied by the weight, which is last */
    float distance;
} tally;

typedef struct rasterizer {
    luxel_map *map;
    ARRAY(bake_luxel) luxels;
    ARRAY(tally) tallies;
    /* The triangle in hand. */
    const atlas_triangle *triangle;
    world_hit at;
    vec2s to_u, to_v; /* the gradients of its weights, per texel */
} rasterizer;

static float cross2(vec2s a, vec2s b) {
    return (float)((double)a.x * b.y - (double)a.y * b.x);
}

/* Keeps where side * (coordinate - limit) is positive. */
static polygon clip(const polygon *shape, uint32_t axis, float limit, float side) {
    polygon out;
    out.count = 0;
    for (uint32_t i = 0; i < shape->count && out.count + 2 <= MOST_CORNERS; i++) {
        const vec2s a = shape->corners[i];
        const vec2s b = shape->corners[i + 1 < shape->count ? i + 1 : 0];
        const float from = side * (a.raw[axis] - limit);
        const float to = side * (b.raw[axis] - limit);
        if (from > 0.0f) out.corners[out.count++] = a;
        if ((from > 0.0f) != (to > 0.0f))
            out.corners[out.count++] = glms_vec2_lerp(a, b, from / (from - to));
    }
    return out;
}

static polygon clip_to_strip(const polygon *shape, uint32_t axis, uint32_t strip) {
    const polygon above = clip(shape, axis, (float)strip, 1.0f);
    return clip(&above, axis, (float)strip + 1.0f, -1.0f);
}

static void strips_of(const polygon *shape, uint32_t axis, uint32_t size, uint32_t range[2]) {
    float low = (float)size;
    float high = 0.0f;
    for (uint32_t i = 0; i < shape->count; i++) {
        low = glm_min(low, shape->corners[i].raw[axis]);
        high = glm_max(high, shape->corners[i].raw[axis]);
    }
    range[0] = (uint32_t)glm_max(low, 0.0f);
    range[1] = (uint32_t)ceilf(glm_min(high, (float)size));
}

static void measure(texel_fragment *piece) {
    const vec2s *corners = piece->shape.corners;
    vec2s moment = {{0.0f, 0.0f}};
    for (uint32_t i = 2; i < piece->shape.count; i++) {
        const vec2s a = glms_vec2_sub(corners[i - 1], corners[0]);
        const vec2s b = glms_vec2_sub(corners[i], corners[0]);
        const float area = 0.5f * fabsf(cross2(a, b));
        piece->area += area;
        moment = glms_vec2_muladds(glms_vec2_add(a, b), area / 3.0f, moment);
    }
    if (piece->area > 0.0f)
        piece->centroid = glms_vec2_muladds(moment, 1.0f / piece->area, corners[0]);
}

static uint8_t quadrants_of(const texel_fragment *piece) {
    if (piece->area > 0.76f) return 0xF;
    uint32_t touched = 0;
    for (uint32_t i = 0; i < 4; i++) {
        const polygon half = clip(&piece->shape, 0, piece->texel_center.x, i & 1U ? 1.0f : -1.0f);
        if (clip(&half, 1, piece->texel_center.y, i & 2U ? 1.0f : -1.0f).count) touched |= 1U << i;
    }
    return (uint8_t)touched;
}

static world_hit unclamped_hit(const rasterizer *raster, vec2s point) {
    const vec2s offset = glms_vec2_sub(point, raster->triangle->corners[0]);
    world_hit at = raster->at;
    at.u = glms_vec2_dot(offset, raster->to_u);
    at.v = glms_vec2_dot(offset, raster->to_v);
    return at;
}

static world_hit hit_at(const rasterizer *raster, vec2s point) {
    world_hit at = unclamped_hit(raster, point);
    at.u = glm_clamp(at.u, 1e-5f, 1.0f - 2e-5f);
    at.v = glm_clamp(at.v, 1e-5f, 1.0f - 1e-5f - at.u);
    return at;
}

/* As near the texel's centre as can be, but off the triangle's edges, where walls meet. The aim is
 * a little off, as walls often stand on the grid too. */
static vec2s place_in(const rasterizer *raster, const texel_fragment *piece, float *distance) {
    const vec2s aim = glms_vec2_add(piece->texel_center, (vec2s){{0.007f, 0.004f}});
    const world_hit at = unclamped_hit(raster, aim);
    if (at.u >= 0.0f && at.v >= 0.0f && at.u + at.v <= 1.0f) {
        *distance = 0.0f;
        return glms_vec2_lerp(aim, piece->centroid, 0.02f);
    }
    /* Slivers have poor normals. */
    *distance = glms_vec2_distance(piece->centroid, aim) + 1.0f - piece->area;
    return piece->centroid;
}

static void settle(const rasterizer *raster, vec2s point, bake_luxel *luxel) {
    const bake_world *world = raster->map->world;
    const world_part *piece = &world->parts[raster->at.part];
    luxel->at = hit_at(raster, point);
    luxel->chart = raster->triangle->chart;
    const world_surface surface = world_surface_at(world, &luxel->at);
    luxel->position = world_lift(surface.position, surface.face_normal);
    luxel->normal = surface.normal;
    luxel->face_normal = surface.face_normal;

    const uint32_t *corners = piece->indices + 3 * (size_t)raster->at.triangle;
    const vec3s along_u = v3_sub(piece->positions[corners[1]], piece->positions[corners[0]]);
    const vec3s along_v = v3_sub(piece->positions[corners[2]], piece->positions[corners[0]]);
    for (uint32_t i = 0; i < 2; i++) {
        luxel->steps[i] =
            v3_madd(v3_scale(along_u, raster->to_u.raw[i]), along_v, raster->to_v.raw[i]);
    }
    luxel->size = world->settings.file_uvs
                      ? glm_max(sqrtf(v3_length(v3_cross(luxel->steps[0], luxel->steps[1]))), 1e-6f)
                      : piece->luxel_size;
    for (uint32_t i = 0; i < 2; i++) {
        const vec3s step = luxel->steps[i];
        const vec3s level = v3_madd(step, luxel->face_normal, -v3_dot(step, luxel->face_normal));
        luxel->steps[i] = v3_scale(level, glm_min(2.0f * luxel->size / v3_length(level), 1.0f));
    }
}

static void add_color(const rasterizer *raster, const texel_fragment *piece, tally *sum) {
    for (uint32_t i = 0; i < COLOR_SAMPLES; i++) {
        const vec2s corner = piece->shape.corners[i * piece->shape.count / COLOR_SAMPLES];
        const world_hit at = hit_at(raster, glms_vec2_lerp(piece->centroid, corner, 0.55f));
        const vec4s color = world_albedo_at(raster->map->world, &at);
        const float weight = piece->area * (color.w + 1e-3f);
        sum->color = glms_vec4_muladds(glms_vec4(glms_vec3(color), 1.0f), weight, sum->color);
    }
}

static bool add_fragment(rasterizer *raster, const texel_fragment *piece, uint32_t texel) {
    uint32_t *index = &raster->map->by_texel[texel];
    if (*index == NO_LUXEL) {
        *index = raster->luxels.count;
        if (!ARRAY_PUSH(&raster->luxels, (bake_luxel){.texel = texel}) ||
            !ARRAY_PUSH(&raster->tallies, (tally){.distance = FLT_MAX}))
            return false;
    }
    bake_luxel *luxel = &raster->luxels.items[*index];
    tally *sum = &raster->tallies.items[*index];
    luxel->coverage = saturate(luxel->coverage + piece->area);
    if (luxel->quadrants != 0xF) luxel->quadrants |= quadrants_of(piece);
    add_color(raster, piece, sum);
    float distance = 0.0f;
    const vec2s point = place_in(raster, piece, &distance);
    if (distance < sum->distance) {
        sum->distance = distance;
        settle(raster, point, luxel);
    }
    return true;
}

static bool add_triangle(rasterizer *raster) {
    const luxel_map *map = raster->map;
    const vec2s *corners = raster->triangle->corners;
    const vec2s a = glms_vec2_sub(corners[1], corners[0]);
    const vec2s b = glms_vec2_sub(corners[2], corners[0]);
    const float area = cross2(a, b);
    if (raster->triangle->chart == NO_CHART || !(fabsf(area) > 1e-12f)) return true;
    raster->to_u = (vec2s){{b.y / area, -b.x / area}};
    raster->to_v = (vec2s){{-a.y / area, a.x / area}};

    const polygon whole = {3, {corners[0], corners[1], corners[2]}};
    uint32_t rows[2];
    strips_of(&whole, 1, map->height, rows);
    for (uint32_t y = rows[0]; y < rows[1]; y++) {
        const polygon row = clip_to_strip(&whole, 1, y);
        uint32_t columns[2];
        strips_of(&row, 0, map->width, columns);
        for (uint32_t x = columns[0]; x < columns[1]; x++) {
            texel_fragment piece = {.shape = clip_to_strip(&row, 0, x),
                                    .texel_center = {{(float)x + 0.5f, (float)y + 0.5f}}};
            measure(&piece);
            /* Less is the rounding of an edge that runs along the grid. */
            if (piece.area <= glm_min(1e-3f, 1e-2f * fabsf(area))) continue;
            const uint32_t texel = (raster->triangle->page * map->height + y) * map->width + x;
            if (!add_fragment(raster, &piece, texel)) return false;
        }
    }
    return true;
}

static void map_triangles(luxel_map *map, const luxel_atlas *atlas, uint32_t index) {
    const world_part *piece = &map->world->parts[index];
    const baked_part *baked = &atlas->parts[index];
    for (size_t i = 0; i < baked->index_count / 3; i++) {
        atlas_triangle *out = &map->triangles[map->first_triangles[index] + i];
        const size_t front = i % piece->triangle_count;
        out->chart = atlas->charts[index][i];
        for (size_t corner = 0; corner < 9; corner++) {
            const uint32_t vertex = baked->indices[3 * i + corner / 3];
            if (baked->sources[vertex] != piece->indices[3 * front + corner % 3]) continue;
            const vec3s uv = baked->uvs[vertex];
            out->corners[corner % 3] =
                (vec2s){{uv.x * (float)map->width, uv.y * (float)map->height}};
            out->page = (uint32_t)uv.z;
        }
    }
}

static lw_result add_parts(rasterizer *raster, const luxel_atlas *atlas, bake_progress *progress,
                           lw_error *err) {
    luxel_map *map = raster->map;
    for (uint32_t index = 0; index < atlas->part_count; index++) {
        map_triangles(map, atlas, index);
        const uint32_t fronts = map->world->parts[index].triangle_count;
        for (uint32_t i = 0; i < atlas->parts[index].index_count / 3; i++) {
            raster->triangle = &map->triangles[map->first_triangles[index] + i];
            raster->at =
                (world_hit){.part = index, .triangle = i % fronts, .backface = i >= fronts};
            if (!add_triangle(raster)) return FAIL_MEMORY(err);
            TRY(progress_poll(progress, err));
        }
    }
    map->albedos = array_new(raster->luxels.count, sizeof *map->albedos);
    map->walls = array_new(raster->luxels.count, sizeof *map->walls);
    if (!map->albedos || !map->walls) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < raster->luxels.count; i++) {
        const vec4s sum = raster->tallies.items[i].color;
        map->albedos[i] = v3_scale(glms_vec3(sum), 1.0f / sum.w);
    }
    return LW_OK;
}

lw_result luxel_map_create(const bake_world *world, const luxel_atlas *atlas,
                           bake_progress *progress, luxel_map *out, lw_error *err) {
    *out = (luxel_map){.world = world,
                       .width = atlas->width,
                       .height = atlas->height,
                       .page_count = atlas->page_count};
    const size_t texels = luxel_map_texels(out);
    if (texels >= NO_LUXEL) return FAIL_MEMORY(err);
    size_t *firsts = out->first_triangles =
        array_new((size_t)world->part_count + 1, sizeof *firsts);
    if (!firsts) return FAIL_MEMORY(err);
    for (uint32_t i = 0; i < world->part_count; i++) {
        firsts[i + 1] = firsts[i] + atlas->parts[i].index_count / 3;
    }
    out->triangles = array_new(firsts[world->part_count], sizeof *out->triangles);
    out->by_texel = array_new(texels, sizeof *out->by_texel);
    if (!out->triangles || !out->by_texel) return FAIL_MEMORY(err);
    memset(out->by_texel, 0xFF, texels * sizeof *out->by_texel);

    rasterizer raster = {.map = out};
    const lw_result result = add_parts(&raster, atlas, progress, err);
    out->luxels = raster.luxels.items;
    out->count = raster.luxels.count;
    free(raster.tallies.items);
    return result;
}

void luxel_map_free(luxel_map *map) {
    free(map->luxels);
    free(map->albedos);
    free(map->walls);
    free(map->by_texel);
    free(map->triangles);
    free(map->first_triangles);
    *map = (luxel_map){0};
}
