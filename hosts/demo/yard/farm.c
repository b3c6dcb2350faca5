/* The red side: warm colours, timber and angles. */
#include <cglm/struct/affine.h>

#include "demo/shapes/solids.h"
#include "demo/yard/signboard.h"
#include "demo/yard/yard.h"

/* The barn's own space has its origin on the ground, in the middle of the front gable. */
static const float barn_position[3] = {7.55f, 0, -10.6f};
static const float barn_rotation[3] = {0, -3, 0};
static const float lamp_in_barn[3] = {-4.05f, 2.1f, -1.35f};

static const float gable[][2] = {{-2.8f, 0.3f}, {2.8f, 0.3f},   {2.8f, 3.5f}, {1.75f, 5.4f},
                                 {0, 6.3f},     {-1.75f, 5.4f}, {-2.8f, 3.5f}};

static const float cupola[][2] = {
    {-0.4f, 6.1f}, {0.4f, 6.1f}, {0.4f, 7.07f}, {0, 7.35f}, {-0.4f, 7.07f}};

static const block barn_blocks[] = {
    {ROCK, {0, 0.15f, -4}, {5.8f, 0.5f, 8.2f}},
    {DARK_PLANKS, {-0.74f, 1.45f, 0.1f}, {1.44f, 2.7f, 0.1f}},
    {DARK_PLANKS, {0.74f, 1.45f, 0.1f}, {1.44f, 2.7f, 0.1f}},
    {IRON, {0, 2.92f, 0.14f}, {4.4f, 0.1f, 0.1f}},
    {GLASS, {0, 4.95f, 0}, {0.9f, 0.9f, 0.08f}},
    {DARK_TIMBER, {0, 5.85f, 0.45f}, {0.18f, 0.2f, 1.3f}},
    /* the cupola's roof */

    {RUSTY_SHEET, {-0.3f, 7.15f, -2.4f}, {0.08f, 0.85f, 1.2f}, {0, 0, -55}},
    {RUSTY_SHEET, {0.3f, 7.15f, -2.4f}, {0.08f, 0.85f, 1.22f}, {0, 0, 55}},
};

/* The barn's right half; the left is its mirror image. */
static const beam barn_half[] = {
    {RUSTY_SHEET, {3.13f, 3.1f, -3.9f}, {1.8f, 5.5f, -3.9f}, 0.1f, 9},
    {RUSTY_SHEET, {1.98f, 5.42f, -3.9f}, {0, 6.43f, -3.9f}, 0.1f, 9.06f},
    {CREAM_TIMBER, {3.08f, 3.04f, 0.6f}, {1.74f, 5.46f, 0.6f}, 0.24f, 0.1f},
    {CREAM_TIMBER, {1.88f, 5.36f, 0.62f}, {0, 6.32f, 0.62f}, 0.24f, 0.12f},
    {CREAM_TIMBER, {2.74f, 0.38f, -0.05f}, {2.74f, 3.5f, -0.05f}, 0.22f, 0.22f},
    {CREAM_TIMBER, {2.74f, 0.38f, -7.95f}, {2.74f, 3.5f, -7.95f}, 0.22f, 0.22f},
    {CREAM_TIMBER, {2.76f, 0.38f, -4}, {2.76f, 3.5f, -4}, 0.18f, 0.22f},
    /* a door's frame and brace */
    {CREAM_TIMBER, {0.11f, 0.1f, 0.17f}, {0.11f, 2.82f, 0.17f}, 0.17f, 0.09f},
    {CREAM_TIMBER, {1.39f, 0.1f, 0.17f}, {1.39f, 2.82f, 0.17f}, 0.17f, 0.09f},
    {CREAM_TIMBER, {0.15f, 2.72f, 0.16f}, {1.35f, 2.72f, 0.16f}, 0.17f, 0.08f},
    {CREAM_TIMBER, {0.15f, 0.2f, 0.16f}, {1.35f, 0.2f, 0.16f}, 0.17f, 0.08f},
    {CREAM_TIMBER, {0.15f, 0.24f, 0.15f}, {1.35f, 2.68f, 0.15f}, 0.15f, 0.07f},
    {CREAM_TIMBER, {1.35f, 0.24f, 0.14f}, {0.15f, 2.68f, 0.14f}, 0.15f, 0.06f},
    /* the loft window */
    {CREAM_TIMBER, {0.48f, 4.45f, 0.04f}, {0.48f, 5.45f, 0.04f}, 0.12f, 0.1f},
    {CREAM_TIMBER, {0, 5.45f, 0.05f}, {0.6f, 5.45f, 0.05f}, 0.12f, 0.14f},
    {CREAM_TIMBER, {0, 4.47f, 0.05f}, {0.6f, 4.47f, 0.05f}, 0.12f, 0.18f},
};

static const float tack_room[][2] = {{-5.5f, 0}, {-2.7f, 0}, {-2.7f, 3.3f}, {-5.5f, 2.55f}};

static const block porch_blocks[] = {
    {BARE_PLANKS, {-4.25f, 0.14f, -1.05f}, {2.9f, 0.32f, 2.7f}},
    {BARE_TIMBER, {-4.2f, 0.06f, 0.5f}, {1.5f, 0.18f, 0.45f}},
    {CREAM_TIMBER, {-3.6f, 1.3f, -2.2f}, {1.1f, 2.1f, 0.1f}},
    {DARK_PLANKS, {-3.6f, 1.26f, -2.16f}, {0.86f, 1.94f, 0.1f}},
    {CREAM_TIMBER, {-4.8f, 1.6f, -2.2f}, {0.86f, 0.96f, 0.1f}},
    {GLASS, {-4.8f, 1.6f, -2.17f}, {0.66f, 0.76f, 0.08f}},
    {CREAM_TIMBER, {-4.8f, 1.6f, -2.14f}, {0.05f, 0.8f, 0.07f}},
    {CREAM_TIMBER, {-4.8f, 1.6f, -2.14f}, {0.7f, 0.05f, 0.05f}},
};

static const beam porch_beams[] = {
    {RUSTY_SHEET, {-6, 2.52f, -2.7f}, {-2.75f, 3.39f, -2.7f}, 0.08f, 6.8f},
    {CREAM_TIMBER, {-6.02f, 2.44f, 0.7f}, {-2.9f, 3.28f, 0.7f}, 0.2f, 0.08f},
    {BARE_TIMBER, {-5.5f, 0.28f, 0.1f}, {-5.5f, 2.6f, 0.1f}, 0.17f, 0.17f},
    {BARE_TIMBER, {-5.5f, 2.48f, 0.55f}, {-5.5f, 2.48f, -2.3f}, 0.13f, 0.2f},
    {BARE_TIMBER, {-5.5f, 1.95f, 0.1f}, {-4.85f, 2.78f, 0.1f}, 0.11f, 0.1f},
    {BARE_TIMBER, {-5.5f, 1.15f, 0.1f}, {-5.5f, 1.15f, -2.3f}, 0.08f, 0.13f},
    {BARE_TIMBER, {-5.5f, 0.72f, 0.1f}, {-5.5f, 0.72f, -2.3f}, 0.08f, 0.13f},
};

static const lathe lamp[] = {
    {CREAM_PAINT, 16, 3, {{0.27f, 0.16f}, {0.1f, 0.27f}, {0, 0.28f}}},
    {IRON, 16, 3, {{0, 0.25f}, {0.1f, 0.24f}, {0.27f, 0.16f}}},
    {IRON, 6, 2, {{0.015f, 0.27f}, {0.015f, 0.95f}}},
    {BULB, 12, 5, {{0, 0.03f}, {0.06f, 0.05f}, {0.09f, 0.12f}, {0.07f, 0.19f}, {0.03f, 0.26f}}},
};

static const lathe tank[] = {
    {DARK_TIMBER,
     20,
     6,
     {{0, 5}, {1.72f, 5}, {1.75f, 5.03f}, {1.75f, 5.17f}, {1.72f, 5.2f}, {0, 5.2f}}},
    {BARE_PLANKS, 20, 2, {{1.5f, 5.18f}, {1.38f, 7.5f}}},
    {RUSTY_SHEET,
     20,
     6,
     {{0, 7.45f}, {1.62f, 7.42f}, {1.65f, 7.48f}, {0.12f, 8.45f}, {0.08f, 8.7f}, {0, 8.75f}}},
    {IRON, 20, 4, {{1.46f, 5.6f}, {1.51f, 5.61f}, {1.505f, 5.72f}, {1.45f, 5.73f}}},
    {IRON, 20, 4, {{1.4f, 6.8f}, {1.45f, 6.81f}, {1.445f, 6.92f}, {1.39f, 6.93f}}},
    {IRON, 8, 2, {{0.11f, 0}, {0.11f, 5.05f}}},
};

/* One of the water tower's four sides. */
static const beam trestle[] = {
    {DARK_TIMBER, {1.55f, -0.1f, 1.55f}, {1.05f, 5.05f, 1.05f}, 0.22f, 0.22f},
    {DARK_TIMBER, {-1.45f, 2.5f, 1.4f}, {1.45f, 2.5f, 1.4f}, 0.18f, 0.08f},
    {BARE_TIMBER, {-1.3f, 2.6f, 1.36f}, {1.05f, 4.9f, 1.14f}, 0.14f, 0.06f},
    {BARE_TIMBER, {1.3f, 2.6f, 1.3f}, {-1.05f, 4.9f, 1.08f}, 0.14f, 0.06f},
    {BARE_TIMBER, {1.5f, 0.3f, 1.58f}, {-1.3f, 2.4f, 1.36f}, 0.14f, 0.06f},
};

/* Out of the picture, it throws the shadow that frames the foreground. */
static const beam hay_shelter[] = {
    {RUSTY_SHEET, {-1.7f, 2.75f, 0}, {1.7f, 2.2f, 0}, 0.08f, 2.8f},
    {BARE_TIMBER, {-1.3f, 2.58f, -1.3f}, {-1.3f, 2.58f, 1.3f}, 0.12f, 0.18f},
    {BARE_TIMBER, {1.3f, 2.16f, -1.3f}, {1.3f, 2.16f, 1.3f}, 0.12f, 0.18f},
    {DARK_TIMBER, {-1.3f, -0.1f, -1.1f}, {-1.3f, 2.6f, -1.1f}, 0.15f, 0.15f},
    {DARK_TIMBER, {-1.3f, -0.1f, 1.1f}, {-1.3f, 2.6f, 1.1f}, 0.15f, 0.15f},
    {RED_PLANKS, {1.3f, -0.1f, 0}, {1.3f, 2.12f, 0}, 0.16f, 2.4f},
};

vec3s porch_lamp_position(void) {
    builder b = builder_start();
    builder_enter(&b, barn_position, barn_rotation, 1);
    return glms_mat4_mulv3(b.frame, vector(lamp_in_barn), 1);
}

static void add_porch(builder *b) {
    const mat4s barn = builder_enter(b, (const float[]){0, 0, -4}, NULL, 1);
    add_prism(b, RED_PLANKS, tack_room, COUNT(tack_room), 3.6f);
    b->frame = barn;
    add_blocks(b, porch_blocks, COUNT(porch_blocks));
    add_beams(b, porch_beams, COUNT(porch_beams));
    builder_enter(b, lamp_in_barn, NULL, 1);
    add_lathes(b, lamp, COUNT(lamp));
    b->frame = barn;
}

static void add_barn(builder *b) {
    const mat4s world = builder_enter(b, barn_position, barn_rotation, 1);
    const mat4s barn = builder_enter(b, (const float[]){0, 0, -4}, NULL, 1);
    add_prism(b, RED_PLANKS, gable, COUNT(gable), 8);
    builder_enter(b, (const float[]){0, 0, 1.6f}, NULL, 1);
    add_prism(b, CREAM_TIMBER, cupola, COUNT(cupola), 0.8f);
    b->frame = barn;
    add_blocks(b, barn_blocks, COUNT(barn_blocks));
    add_sign(b, SIGN_DAIRY, (const float[]){0, 3.68f, 0.07f}, 1.5f, 3.7f);
    add_porch(b);
    add_beams(b, barn_half, COUNT(barn_half));
    /* Set back a little, so that the halves share no plane where they cross. */
    b->frame = glms_scale(glms_translate_z(barn, -0.008f), (vec3s){{-1, 1, 1}});
    add_beams(b, barn_half, COUNT(barn_half));
    b->frame = world;
}

static void add_water_tower(builder *b) {
    const mat4s world = builder_enter(b, (const float[]){4.9f, 0, -21}, NULL, 1.12f);
    add_lathes(b, tank, COUNT(tank));
    for (int side = 0; side < 4; side++) {
        add_beams(b, trestle, COUNT(trestle));
        builder_enter(b, NULL, (const float[]){0, 90, 0}, 1);
    }
    b->frame = world;
}

void add_farm(builder *b) {
    add_barn(b);
    add_water_tower(b);
    const mat4s world =
        builder_enter(b, (const float[]){5.7f, 0, 5.2f}, (const float[]){0, -20, 0}, 1);
    add_beams(b, hay_shelter, COUNT(hay_shelter));
    b->frame = world;
}
