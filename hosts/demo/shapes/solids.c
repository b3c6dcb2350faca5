#include "demo/shapes/solids.h"

#include <stdlib.h>

typedef struct facet_style {
    material_id material;
    vec3s color;
    float tile, shift[2];
} facet_style;

/* Projects the texture along the axis that the polygon faces most. */
static void add_facet(builder *b, const facet_style *style, vertex *corners, uint32_t count) {
    vec3s facing = {0};
    for (uint32_t i = 0; i < count; i++) facing = glms_vec3_add(facing, corners[i].normal);
    const bool level = fabsf(facing.y) > 1.01f * fmaxf(fabsf(facing.x), fabsf(facing.z));
    const bool sideways = !level && fabsf(facing.x) > fabsf(facing.z);
    for (uint32_t i = 0; i < count; i++) {
        const vec3s p = corners[i].position;
        corners[i].uv[0] = (sideways ? -p.z : p.x) / style->tile + style->shift[0];
        corners[i].uv[1] = (level ? p.z : -p.y) / style->tile + style->shift[1];
        corners[i].color = style->color;
    }
    builder_polygon(b, style->material, corners, count);
}

/* The three vertices that a bevel makes of a prism's corner, each on its own face. */
typedef struct corner {
    vertex cap, before, after;
} corner;

static corner cut_corner(const float outline[][2], uint32_t count, uint32_t index, float z,
                         float bevel) {
    const float *previous = outline[(index + count - 1) % count];
    const float *next = outline[(index + 1) % count];
    const vec3s at = {{outline[index][0], outline[index][1], z}};
    const vec3s in = glms_vec3_normalize((vec3s){{at.x - previous[0], at.y - previous[1], 0}});
    const vec3s out = glms_vec3_normalize((vec3s){{next[0] - at.x, next[1] - at.y, 0}});
    const vec3s in_normal = {{in.y, -in.x, 0}};
    const vec3s out_normal = {{out.y, -out.x, 0}};
    const vec3s cap_normal = {{0, 0, copysignf(1, z)}};
    const vec3s sunk = along(at, cap_normal, -bevel);
    const float mitre = bevel / (1 + glms_vec3_dot(in, out));
    return (corner){{along(at, glms_vec3_add(in_normal, out_normal), -mitre), cap_normal},
                    {along(sunk, in, -bevel), in_normal},
                    {along(sunk, out, bevel), out_normal}};
}

void add_prism(builder *b, finish_id finish, const float outline[][2], uint32_t count,
               float depth) {
    float thinnest = depth;
    for (uint32_t i = 0; i < count; i++) {
        const float *next = outline[(i + 1) % count];
        thinnest = fminf(thinnest, hypotf(next[0] - outline[i][0], next[1] - outline[i][1]));
    }
    const float bevel = fminf(0.16f * thinnest, 0.04f);
    facet_style style = {finish_material(finish), finish_color(finish), finish_tile(finish)};
    style.color = glms_vec3_scale(style.color, random_between(&b->seed, 0.88f, 1));
    for (int i = 0; i < 2; i++) style.shift[i] = random_between(&b->seed, 0, 1);

    vertex front_cap[OUTLINE_LIMIT];
    vertex back_cap[OUTLINE_LIMIT];
    for (uint32_t i = 0; i < count; i++) {
        const corner front = cut_corner(outline, count, i, depth / 2, bevel);
        const corner back = cut_corner(outline, count, i, -depth / 2, bevel);
        const corner next_front = cut_corner(outline, count, (i + 1) % count, depth / 2, bevel);
        const corner next_back = cut_corner(outline, count, (i + 1) % count, -depth / 2, bevel);
        vertex quads[][4] = {{front.after, back.after, next_back.before, next_front.before},
                             {front.before, back.before, back.after, front.after},
                             {front.cap, front.after, next_front.before, next_front.cap},
                             {back.after, back.cap, next_back.cap, next_back.before}};
        for (size_t q = 0; q < COUNT(quads); q++) add_facet(b, &style, quads[q], 4);
        add_facet(b, &style, (vertex[]){front.cap, front.before, front.after}, 3);
        add_facet(b, &style, (vertex[]){back.cap, back.after, back.before}, 3);
        front_cap[i] = front.cap;
        back_cap[count - 1 - i] = back.cap;
    }
    add_facet(b, &style, front_cap, count);
    add_facet(b, &style, back_cap, count);
}

static void add_box(builder *b, finish_id finish, float width, float height, float depth) {
    const float x = width / 2;
    const float y = height / 2;
    add_prism(b, finish, (const float[][2]){{-x, -y}, {x, -y}, {x, y}, {-x, y}}, 4, depth);
}

void add_blocks(builder *b, const block *blocks, size_t count) {
    for (const block *it = blocks; it < blocks + count; it++) {
        const mat4s outer = builder_enter(b, it->centre, it->rotation, 1);
        add_box(b, it->finish, it->size[0], it->size[1], it->size[2]);
        b->frame = outer;
    }
}

static vec3s side_of(vec3s run) {
    const bool along_z = fabsf(run.z) > fabsf(run.x) && fabsf(run.z) > 0.3f * fabsf(run.y);
    return along_z ? (vec3s){{1, 0, 0}} : (vec3s){{run.y, -run.x, 0}};
}

void add_beams(builder *b, const beam *beams, size_t count) {
    for (const beam *it = beams; it < beams + count; it++) {
        const vec3s run = glms_vec3_sub(vector(it->to), vector(it->from));
        const mat4s outer = builder_aim(b, along(vector(it->from), run, 0.5f), run, side_of(run));
        add_box(b, it->finish, it->width, glms_vec3_norm(run), it->depth);
        b->frame = outer;
    }
}

static void add_lathe(builder *b, const lathe *shape) {
    const uint32_t columns = shape->sides + 1;
    vertex *grid = builder_scratch(b, shape->count * columns);
    if (!grid) return;
    const float tile = finish_tile(shape->finish);
    const vec3s color = finish_color(shape->finish);
    const float repeats = ceilf(TURN * shape->profile[shape->count / 2][0] / tile);
    float travelled = 0;
    for (uint32_t row = 0; row < shape->count; row++) {
        const float *point = shape->profile[row];
        const float *previous = shape->profile[row > 0 ? row - 1 : 0];
        travelled += hypotf(point[0] - previous[0], point[1] - previous[1]);
        for (uint32_t column = 0; column < columns; column++) {
            const float around = (float)column / (float)shape->sides;
            const float angle = TURN * (float)(column % shape->sides) / (float)shape->sides;
            grid[row * columns + column] =
                (vertex){.position = {{-point[0] * sinf(angle), point[1], -point[0] * cosf(angle)}},
                         .color = color,
                         .uv = {around * repeats, -travelled / tile}};
        }
    }
    builder_grid(b, finish_material(shape->finish), grid, shape->count, columns);
    free(grid);
}

void add_lathes(builder *b, const lathe *lathes, size_t count) {
    for (size_t i = 0; i < count; i++) add_lathe(b, &lathes[i]);
}

void add_rod(builder *b, finish_id finish, vec3s from, vec3s to, float radius) {
    const vec3s run = glms_vec3_sub(to, from);
    const float length = glms_vec3_norm(run);
    const float bevel = fminf(0.2f * fminf(radius, length), 0.03f);
    const lathe shape = {finish,
                         radius > 0.2f ? 20 : 10,
                         6,
                         {{0, 0},
                          {radius - bevel, 0},
                          {radius, bevel},
                          {radius, length - bevel},
                          {radius - bevel, length},
                          {0, length}}};
    const mat4s outer = builder_aim(b, from, run, side_of(run));
    add_lathe(b, &shape);
    b->frame = outer;
}
