/* What stands about the yard. Each prop is modelled on the ground at the origin. */
#include "demo/shapes/loft.h"
#include "demo/shapes/solids.h"
#include "demo/yard/signboard.h"
#include "demo/yard/yard.h"

static const lathe drum = {RED_PAINT,
                           20,
                           16,
                           {{0, 0.01f},
                            {0.3f, 0.005f},
                            {0.31f, 0.03f},
                            {0.29f, 0.045f},
                            {0.29f, 0.27f},
                            {0.308f, 0.295f},
                            {0.29f, 0.32f},
                            {0.29f, 0.58f},
                            {0.308f, 0.605f},
                            {0.29f, 0.63f},
                            {0.29f, 0.855f},
                            {0.31f, 0.87f},
                            {0.305f, 0.9f},
                            {0.28f, 0.9f},
                            {0.275f, 0.87f},
                            {0, 0.87f}}};
static const lathe drum_band = {
    CREAM_PAINT, 20, 4, {{0.285f, 0.345f}, {0.295f, 0.35f}, {0.295f, 0.55f}, {0.285f, 0.555f}}};

static const lathe churn = {ZINC,
                            16,
                            16,
                            {{0, 0.005f},
                             {0.185f, 0.005f},
                             {0.19f, 0.05f},
                             {0.175f, 0.06f},
                             {0.175f, 0.4f},
                             {0.187f, 0.415f},
                             {0.175f, 0.44f},
                             {0.15f, 0.49f},
                             {0.1f, 0.55f},
                             {0.095f, 0.61f},
                             {0.13f, 0.65f},
                             {0.132f, 0.675f},
                             {0.09f, 0.7f},
                             {0.025f, 0.71f},
                             {0.03f, 0.74f},
                             {0, 0.75f}}};
static const loft churn_handle = {IRON,
                                  6,
                                  2,
                                  {{{0.16f, 0.45f, 0}, 0.011f},
                                   {{0.21f, 0.52f, 0}, 0.011f},
                                   {{0.18f, 0.59f, 0}, 0.011f},
                                   {{0.09f, 0.58f, 0}, 0.011f}},
                                  {1, 1},
                                  {0, 0, 1}};

static const lathe boiler[] = {
    {IRON, 24, 5, {{0.5f, -0.02f}, {0.5f, 0.06f}, {0.44f, 0.1f}, {0.44f, 0.3f}, {0, 0.3f}}},
    {COPPER,
     28,
     14,
     {{0.38f, 0.28f},
      {0.5f, 0.38f},
      {0.57f, 0.52f},
      {0.6f, 0.68f},
      {0.6f, 0.84f},
      {0.57f, 1},
      {0.5f, 1.14f},
      {0.39f, 1.26f},
      {0.26f, 1.35f},
      {0.18f, 1.44f},
      {0.19f, 1.55f},
      {0.19f, 1.65f},
      {0.12f, 1.75f},
      {0, 1.79f}}},
    {BRASS, 28, 4, {{0.59f, 0.71f}, {0.625f, 0.72f}, {0.625f, 0.8f}, {0.59f, 0.81f}}},
    {BRASS, 20, 4, {{0.17f, 1.42f}, {0.23f, 1.43f}, {0.23f, 1.48f}, {0.17f, 1.49f}}},
};
static const loft boiler_pipe = {COPPER,
                                 10,
                                 3,
                                 {{{0, 1.7f, 0}, 0.07f},
                                  {{0.08f, 1.92f, 0}, 0.06f},
                                  {{0.35f, 1.98f, 0}, 0.05f},
                                  {{0.72f, 1.75f, 0}, 0.045f},
                                  {{0.88f, 1.35f, 0}, 0.04f},
                                  {{0.9f, 0.6f, 0}, 0.04f}},
                                 {0.1f, 0.1f},
                                 {0, 0, 1}};

static const lathe insulator = {
    BLUE_PAINT, 8, 4, {{0.06f, 0}, {0.06f, 0.1f}, {0.035f, 0.17f}, {0, 0.18f}}};

/* One of a crate's four sides. */
static const beam crate_side[] = {
    {BARE_TIMBER, {0.36f, 0, 0.36f}, {0.36f, 0.81f, 0.36f}, 0.11f, 0.11f},
    {BARE_TIMBER, {-0.32f, 0.06f, 0.37f}, {0.32f, 0.06f, 0.37f}, 0.11f, 0.07f},
    {BARE_TIMBER, {-0.32f, 0.745f, 0.37f}, {0.32f, 0.745f, 0.37f}, 0.11f, 0.07f},
    {BARE_TIMBER, {-0.32f, 0.1f, 0.365f}, {0.32f, 0.71f, 0.365f}, 0.1f, 0.06f},
};

static void add_drum(builder *b, finish_id paint) {
    lathe painted = drum;
    painted.finish = paint;
    add_lathes(b, &painted, 1);
    add_lathes(b, &drum_band, 1);
    add_rod(b, ZINC, (vec3s){{0.15f, 0.86f, 0}}, (vec3s){{0.15f, 0.895f, 0}}, 0.04f);
}

static void add_red_drum(builder *b) {
    add_drum(b, RED_PAINT);
}

static void add_blue_drum(builder *b) {
    add_drum(b, BLUE_PAINT);
}

static void add_churn(builder *b) {
    add_lathes(b, &churn, 1);
    add_lofts(b, &churn_handle, 1);
    builder_enter(b, NULL, (const float[]){0, 180, 0}, 1);
    add_lofts(b, &churn_handle, 1);
}

static void add_crate(builder *b) {
    add_blocks(b, &(block){BARE_PLANKS, {0, 0.4f, 0}, {0.72f, 0.76f, 0.72f}}, 1);
    for (int side = 0; side < 4; side++) {
        add_beams(b, crate_side, COUNT(crate_side));
        builder_enter(b, NULL, (const float[]){0, 90, 0}, 1);
    }
}

static void add_bale(builder *b) {
    static const block twine[] = {{DARK_TIMBER, {-0.25f, 0.24f, 0}, {0.025f, 0.485f, 0.565f}},
                                  {DARK_TIMBER, {0.25f, 0.24f, 0}, {0.025f, 0.485f, 0.565f}}};
    add_blocks(b, &(block){STRAW, {0, 0.235f, 0}, {0.48f, 1, 0.55f}, {0, 0, 90}}, 1);
    add_blocks(b, twine, COUNT(twine));
}

static void add_boiler(builder *b) {
    add_lathes(b, boiler, COUNT(boiler));
    add_lofts(b, &boiler_pipe, 1);
    add_rod(b, BRASS, (vec3s){{0, 1.08f, 0.45f}}, (vec3s){{0, 1.1f, 0.62f}}, 0.11f);
    add_rod(b, CREAM_PAINT, (vec3s){{0, 1.09f, 0.55f}}, (vec3s){{0, 1.101f, 0.63f}}, 0.085f);
    add_rod(b, RED_PAINT, (vec3s){{0, 1.09f, 0.635f}}, (vec3s){{0.05f, 1.15f, 0.63f}}, 0.008f);
    add_rod(b, BRASS, (vec3s){{0, 0.5f, 0.5f}}, (vec3s){{0, 0.5f, 0.72f}}, 0.035f);
    add_rod(b, RED_PAINT, (vec3s){{0, 0.5f, 0.7f}}, (vec3s){{0, 0.5f, 0.735f}}, 0.1f);
    builder_enter(b, (const float[]){0.9f, 0, 0}, NULL, 0.95f);
    add_churn(b);
}

static void add_signpost(builder *b) {
    add_beams(b, &(beam){DARK_TIMBER, {0, -0.1f, 0}, {0.05f, 2.1f, 0}, 0.11f, 0.11f}, 1);
    add_sign(b, SIGN_ARROW, (const float[]){0.1f, 1.82f, 0.08f}, 5, 1.1f);
    add_sign(b, SIGN_WARNING, (const float[]){0.02f, 1.44f, 0.08f}, -4, 1.2f);
}

/* Three bays, along +X. */
static void add_fence(builder *b) {
    for (int post = 0; post <= 3; post++) {
        const float x = 1.6f * (float)post;
        const float lean = random_between(&b->seed, -0.06f, 0.06f);
        add_beams(b, &(beam){DARK_TIMBER, {x, -0.1f, 0}, {x + lean, 1.25f, 0}, 0.14f, 0.14f}, 1);
        for (int rail = 1; rail <= 2 && post < 3; rail++) {
            const float y = 0.48f * (float)rail;
            const float z = post % 2 ? 0.085f : 0.1f;
            const float sag = random_between(&b->seed, -0.07f, 0.07f);
            add_beams(
                b, &(beam){BARE_TIMBER, {x - 0.1f, y, z}, {x + 1.7f, y + sag, z}, 0.16f, 0.05f}, 1);
        }
    }
}

static const struct {
    void (*add)(builder *b);
    float position[3], turn, scale;
} props[] = {
    {add_boiler, {-3.75f, 0, -2.5f}, 34, 0.92f},
    {add_red_drum, {2.72f, 0, 0.1f}, 20, 0.95f},
    {add_churn, {2.08f, 0, 0.35f}, 30, 0.9f},
    {add_crate, {3.55f, 0, -0.9f}, 24, 1},
    {add_blue_drum, {-5.4f, 0, -3.8f}, 0, 1},
    {add_blue_drum, {-6.1f, 0, -3.5f}, 70, 1},
    {add_crate, {-2.95f, 0, 0.45f}, -28, 0.7f},
    {add_crate, {-11, 0.55f, -11.9f}, 10, 1.1f},
    {add_blue_drum, {-8.8f, 0.55f, -12}, 0, 1},
    {add_churn, {2.5f, 0.3f, -12.6f}, 0, 1.1f},
    {add_churn, {5, 0, -10.2f}, 60, 1.1f},
    {add_crate, {10.2f, 0, -9.2f}, 5, 1.2f},
    {add_signpost, {-5.2f, 0, 2.2f}, 65, 1},
    {add_bale, {3.3f, 0, -6.6f}, 12, 1},
    {add_bale, {4.45f, 0, -6.9f}, -8, 1},
    {add_bale, {3.9f, 0.47f, -6.8f}, 20, 1},
    {add_bale, {6.1f, 0, 4.8f}, 75, 1.2f},
    {add_bale, {5.8f, 0, 6}, 50, 1.2f},
    {add_fence, {-7.4f, 0, -17}, -4, 1},
    {add_fence, {8.5f, 0, 3.6f}, 68, 1},
    {add_fence, {-9, 0, -3}, -75, 1},
};

/* The line runs out of the yard and across the plain. */
enum { YARD_POLES = 2 };
static const float poles[][3] = {{6.6f, 0, -0.8f}, {1.5f, 0, -17}, {0.9f, 0, -40}, {0.2f, 0, -66}};

#define WIRE_HEIGHT 6.4f
#define WIRE_SPREAD 0.7f

static void add_wire(builder *b, const float from[3], const float to[3], float offset) {
    loft wire = {IRON, 4, 3, .ends = {1, 1}};
    for (int i = 0; i <= 4; i++) {
        const float t = (float)i / 4;
        wire.rings[i] = (ring){{glm_lerp(from[0], to[0], t) + offset,
                                WIRE_HEIGHT - 2.4f * t * (1 - t), glm_lerp(from[2], to[2], t)},
                               0.009f};
    }
    add_lofts(b, &wire, 1);
}

static void add_telegraph(builder *b, size_t first, size_t end) {
    const float arm = WIRE_HEIGHT - 0.18f;
    for (size_t i = first; i < end; i++) {
        const mat4s world = builder_enter(b, poles[i], NULL, 1);
        add_rod(b, DARK_TIMBER, (vec3s){{0, -0.1f, -0.12f}}, (vec3s){{0, 6.8f, -0.12f}}, 0.1f);
        add_beams(b, &(beam){DARK_TIMBER, {-0.9f, arm, 0}, {0.9f, arm, 0}, 0.14f, 0.1f}, 1);
        for (int side = -1; side <= 1; side += 2) {
            const float x = WIRE_SPREAD * (float)side;
            const mat4s pole = builder_enter(b, (const float[]){x, arm + 0.06f, 0}, NULL, 1);
            add_lathes(b, &insulator, 1);
            b->frame = world;
            if (i > 0) add_wire(b, poles[i - 1], poles[i], x);
            b->frame = pole;
        }
        b->frame = world;
    }
}

void add_props(builder *b) {
    for (size_t i = 0; i < COUNT(props); i++) {
        const mat4s world = builder_enter(b, props[i].position,
                                          (const float[]){0, props[i].turn, 0}, props[i].scale);
        props[i].add(b);
        b->frame = world;
    }
    add_telegraph(b, 0, YARD_POLES);
}

void add_distant_props(builder *b) {
    add_telegraph(b, YARD_POLES, COUNT(poles));
}
