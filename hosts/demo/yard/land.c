/* The ground, what grows on it, and the horizon. */
#include <stb_perlin.h>
#include <stdlib.h>

#include "demo/shapes/loft.h"
#include "demo/yard/yard.h"

enum { CELLS = 30, PLAIN_RINGS = 6, MESA_SIDES = 20 };

#define YARD_HALF 15.0f
#define YARD_MIDDLE_Z (-8.0f)
#define PLAIN_RADIUS 220.0f

/* A pale track winds from the camera to the gate, through redder earth. */
static vertex ground_vertex(float x, float z) {
    const float track = 0.3f + 1.1f * sinf(0.2f * z + 0.6f);
    const float patches = stb_perlin_noise3(0.3f * x, 0.5f, 0.3f * z, 0, 0, 0);
    const float verge = glm_smoothstep(1.2f, 4.2f, fabsf(x - track) + 2.5f * patches);
    const vec3s earth =
        glms_vec3_lerp(color_linear(0xac8468), color_linear(0xb49670), 0.5f + patches);
    const vec3s near = glms_vec3_lerp(finish_color(DIRT), earth, verge);
    const float haze = glm_smoothstep(20, 130, hypotf(x, z));
    const float tile = finish_tile(DIRT);
    return (vertex){.position = {{x, 0, z}},
                    .color = glms_vec3_lerp(near, color_linear(0xccb498), haze),
                    .uv = {x / tile, z / tile}};
}

static float cell_edge(uint32_t index) {
    return YARD_HALF * (2 * (float)index / CELLS - 1);
}

static void add_yard_floor(builder *b) {
    const uint32_t side = CELLS + 1;
    vertex *grid = builder_scratch(b, side * side);
    if (!grid) return;
    for (uint32_t i = 0; i < side * side; i++) {
        grid[i] = ground_vertex(cell_edge(i % side), YARD_MIDDLE_Z - cell_edge(i / side));
    }
    builder_grid(b, MATERIAL_DIRT, grid, side, side);
    free(grid);
}

/* Rings that start on the yard's square edge, vertex for vertex, and end on a circle. */
static void add_plain(builder *b) {
    const uint32_t columns = 4 * CELLS + 1;
    vertex *grid = builder_scratch(b, PLAIN_RINGS * columns);
    if (!grid) return;
    for (uint32_t column = 0; column < columns; column++) {
        const float t = cell_edge(column % CELLS);
        const float edges[4][2] = {
            {t, -YARD_HALF}, {YARD_HALF, t}, {-t, YARD_HALF}, {-YARD_HALF, -t}};
        const float *edge = edges[column / CELLS % 4];
        for (uint32_t row = 0; row < PLAIN_RINGS; row++) {
            const float scale =
                powf(PLAIN_RADIUS / hypotf(edge[0], edge[1]), (float)row / (PLAIN_RINGS - 1));
            grid[row * columns + column] =
                ground_vertex(edge[0] * scale, YARD_MIDDLE_Z + edge[1] * scale);
        }
    }
    builder_grid(b, MATERIAL_DIRT, grid, PLAIN_RINGS, columns);
    free(grid);
}

/* A crag's layers from the foot up: radius, height and tone. */
typedef struct stratum {
    float radius, height, tone;
} stratum;

static const stratum mesa_strata[] = {
    {2.1f, -0.02f, 1.15f}, {1.45f, 0.2f, 1.05f}, {1.06f, 0.46f, 0.9f}, {1, 0.5f, 0.7f},
    {0.98f, 0.68f, 0.95f}, {0.93f, 0.7f, 0.7f},  {0.92f, 0.84f, 1.1f}, {0.9f, 0.96f, 0.9f},
    {0.82f, 1, 1.1f},      {0, 1.02f, 1.1f}};
static const stratum stone_strata[] = {
    {0.85f, -0.1f, 0.7f}, {1, 0.35f, 0.9f}, {0.62f, 0.9f, 1.1f}, {0, 1, 1.1f}};

typedef struct crag {
    float x, z, width, depth, height;
} crag;

static const crag mesas[] = {
    {-44, -170, 17, 14, 22}, {17, -170, 3.5f, 4, 25}, {8, -185, 9, 6, 16},
    {48, -175, 24, 14, 17},  {-85, -135, 22, 18, 26}, {115, -105, 24, 22, 24},
    {160, -10, 16, 28, 18},  {-155, -30, 18, 30, 22}, {-115, 100, 22, 20, 19},
    {-20, 160, 30, 16, 24},  {30, 140, 5, 5, 22},     {110, 110, 20, 20, 16}};

static const crag stones[] = {
    {-2.3f, 0.75f, 0.13f, 0.1f, 0.09f}, {-2.05f, 0.85f, 0.06f, 0.05f, 0.04f},
    {1.2f, 0.5f, 0.07f, 0.06f, 0.045f}, {0.7f, -2.4f, 0.11f, 0.09f, 0.07f},
    {-2.9f, -5, 0.3f, 0.25f, 0.2f},     {-3.3f, -4.7f, 0.15f, 0.12f, 0.1f},
    {1.6f, -8, 0.28f, 0.2f, 0.17f},     {-0.4f, -20, 0.9f, 0.7f, 0.6f},
    {8, 0, 0.8f, 0.6f, 0.5f},           {-9, 4, 1, 0.8f, 0.7f},
    {-7.8f, 4.6f, 0.4f, 0.3f, 0.25f},   {12, 4, 1.2f, 0.9f, 0.8f}};

static void add_crag(builder *b, finish_id finish, const crag *shape, const stratum *strata,
                     uint32_t rows, uint32_t sides) {
    const uint32_t columns = sides + 1;
    vertex *grid = builder_scratch(b, rows * columns);
    if (!grid) return;
    for (uint32_t column = 0; column < sides; column++) {
        const float angle = TURN * ((float)column / (float)sides + 0.5f);
        const float buttress = random_between(&b->seed, 0.8f, 1.15f);
        for (uint32_t row = 0; row < rows; row++) {
            const float reach = strata[row].radius * buttress * random_between(&b->seed, 0.97f, 1);
            vertex *line = grid + (size_t)row * columns;
            line[column] =
                (vertex){.position = {{shape->x + shape->width * reach * sinf(angle),
                                       shape->height * strata[row].height,
                                       shape->z + shape->depth * reach * cosf(angle)}},
                         .color = glms_vec3_scale(finish_color(finish), strata[row].tone),
                         .uv = {(float)column / (float)sides, -0.3f * (float)row / (float)rows}};
            line[sides] = line[0];
            line[sides].uv[0] = 1;
        }
    }
    builder_grid(b, finish_material(finish), grid, rows, columns);
    free(grid);
}

static const loft cactus[] = {
    {CACTUS,
     10,
     2,
     {{{0, 0, 0}, 0.17f}, {{0.02f, 1.3f, 0}, 0.22f}, {{0, 2.6f, 0}, 0.19f}},
     {0.1f, 1}},
    {CACTUS,
     8,
     2,
     {{{0, 1.1f, 0}, 0.11f},
      {{0.45f, 1.15f, 0}, 0.13f},
      {{0.62f, 1.45f, 0}, 0.14f},
      {{0.63f, 2, 0}, 0.13f}},
     {0.1f, 1},
     {0, 0, 1}},
    {CACTUS,
     8,
     2,
     {{{0, 1.5f, 0}, 0.1f},
      {{-0.4f, 1.55f, 0}, 0.12f},
      {{-0.55f, 1.8f, 0}, 0.13f},
      {{-0.55f, 2.2f, 0}, 0.12f}},
     {0.1f, 1},
     {0, 0, 1}},
};

/* x, z and size. */
static const float cacti[][3] = {{-12.5f, 5.5f, 0.8f}, {11.5f, -3, 1.2f}, {-11, 2, 1.1f}};
static const float tufts[][3] = {
    {-2.45f, 0.6f, 0.3f},  {1.62f, 0.1f, 0.24f},  {2.35f, 0.85f, 0.28f}, {-3.2f, -7, 0.45f},
    {-3.1f, -1.6f, 0.3f},  {1.4f, -2.5f, 0.32f},  {3.6f, -5, 0.4f},      {1.3f, -16.7f, 0.6f},
    {1.5f, -10.8f, 0.5f},  {-6.1f, -12.6f, 0.6f}, {-5.6f, -6.5f, 0.4f},  {-1, -15.6f, 0.6f},
    {4.6f, -10.3f, 0.45f}, {4.6f, 3.3f, 0.45f},   {-7.5f, -1, 0.5f},     {-3, 7.3f, 0.5f}};

/* Dry grass: a fan of three-sided blades. */
static void add_tuft(builder *b) {
    const vec3s tip_color = finish_color(STRAW);
    const vec3s root_color = glms_vec3_scale(tip_color, 0.45f);
    for (int blade = 0; blade < 10; blade++) {
        const float angle = random_between(&b->seed, 0, TURN);
        const float lean = random_between(&b->seed, 0.1f, 0.7f);
        const float height = random_between(&b->seed, 0.5f, 1);
        const vec3s out = {{lean * sinf(angle), 0, lean * cosf(angle)}};
        vertex grid[2 * 4];
        for (int i = 0; i < 4; i++) {
            const float around = TURN * (float)(i % 3) / 3;
            const vec3s root = {{0.04f * sinf(around), -0.02f, 0.04f * cosf(around)}};
            const float u = 0.02f * (float)i;
            grid[i] = (vertex){along(root, out, 0.3f), .color = root_color, .uv = {u, 0.2f}};
            grid[4 + i] = (vertex){{{out.x, height, out.z}}, .color = tip_color, .uv = {u, 0}};
        }
        builder_grid(b, finish_material(STRAW), grid, 2, 4);
    }
}

static mat4s plant(builder *b, const float place[3]) {
    const float turn[3] = {0, random_between(&b->seed, -30, 30), 0};
    return builder_enter(b, (const float[]){place[0], 0, place[1]}, turn, place[2]);
}

void add_ground(builder *b) {
    add_yard_floor(b);
    for (size_t i = 0; i < COUNT(stones); i++) {
        add_crag(b, ROCK, &stones[i], stone_strata, COUNT(stone_strata), 7);
    }
    for (size_t i = 0; i < COUNT(cacti); i++) {
        const mat4s world = plant(b, cacti[i]);
        add_lofts(b, cactus, COUNT(cactus));
        b->frame = world;
    }
    for (size_t i = 0; i < COUNT(tufts); i++) {
        const mat4s world = plant(b, tufts[i]);
        add_tuft(b);
        b->frame = world;
    }
}

void add_horizon(builder *b) {
    add_plain(b);
    for (size_t i = 0; i < COUNT(mesas); i++) {
        add_crag(b, MESA, &mesas[i], mesa_strata, COUNT(mesa_strata), MESA_SIDES);
    }
}
