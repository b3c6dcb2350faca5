/* A barrel on short legs, with one fist on his hip and a spanner over the other shoulder. */
#include <cglm/struct/affine.h>

#include "demo/foreman/foreman.h"
#include "demo/shapes/loft.h"
#include "demo/shapes/solids.h"

static const loft torso = {SHIRT,
                           36,
                           3,
                           {{{0, 0.98f, 0.03f}, 0.265f, 0.225f, HIPS},
                            {{0, 1.10f, 0.055f}, 0.315f, 0.275f, HIPS},
                            {{0, 1.24f, 0.065f}, 0.365f, 0.305f, CHEST},
                            {{0, 1.38f, 0.05f}, 0.405f, 0.30f, CHEST},
                            {{0, 1.52f, 0.01f}, 0.41f, 0.255f, CHEST},
                            {{0, 1.63f, -0.02f}, 0.30f, 0.185f, CHEST},
                            {{0, 1.70f, -0.01f}, 0.14f, 0.12f, CHEST}},
                           {0.1f, 0.2f},
                           .squareness = 0.25f,
                           .level = true};

static const patch bib[] = {
    {DUNGAREES,
     0.012f,
     16,
     4,
     {{0, -85, 0, 85}, {1, -52, 1, 52}, {2, -35, 2, 35}, {3, -30, 3, 30}}},
    {DUNGAREES, 0.012f, 12, 3, {{0, 100, 0, 260}, {1, 140, 1, 220}, {2.3f, 158, 2.3f, 202}}},
    {HEM, 0.019f, 10, 2, {{2.82f, -31, 2.82f, 31}, {3.04f, -30.5f, 3.04f, 30.5f}}},
    {DUNGAREES,
     0.024f,
     6,
     3,
     {{1.45f, -13, 1.45f, 13}, {1.75f, -17, 1.75f, 17}, {2.35f, -16, 2.35f, 16}}},
    {HEM, 0.03f, 6, 2, {{2.22f, -16.5f, 2.22f, 16.5f}, {2.4f, -16.5f, 2.4f, 16.5f}}},
};

static const patch strap = {DUNGAREES,
                            0.024f,
                            2,
                            10,
                            {{2.9f, 18, 2.9f, 29},
                             {4, 22, 4, 34},
                             {5, 36, 4.8f, 50},
                             {5.55f, 60, 5.15f, 68},
                             {5.72f, 90, 5.25f, 90},
                             {5.55f, 120, 5.15f, 112},
                             {5, 147, 4.8f, 132},
                             {4, 163, 4, 151},
                             {3, 173, 3, 162},
                             {2.1f, 179, 2.1f, 165}}};

/* Folds pull from the crotch and the knees, and echo the taper of the legs. */
static const dab trouser_folds[] = {
    {{0.08f, 0.72f, 0.17f}, {0.26f, 0.86f, 0.15f}, 0.05f, -0.012f, 0x582428, 0.4f},
    {{0.10f, 0.58f, 0.11f}, {0.29f, 0.70f, 0.12f}, 0.04f, -0.012f, 0x582428, 0.4f},
    {{0.22f, 0.50f, 0.16f}, {0.22f, 0.54f, 0.16f}, 0.09f, 0.014f, 0xd08068, 0.5f},
    {{0.15f, 0.42f, 0.09f}, {0.32f, 0.36f, 0.08f}, 0.035f, -0.014f, 0x582428, 0.5f},
    {{0.14f, 0.50f, -0.06f}, {0.30f, 0.48f, -0.06f}, 0.05f, -0.018f, 0x582428, 0.5f},
    {{0}}};

static const dab sleeve_folds[] = {{{-0.38f, 1.34f, 0.15f}, {-0.56f, 1.46f, 0.14f}, 0.07f, -0.012f},
                                   {{0.46f, 1.33f, 0.08f}, {0.58f, 1.5f, 0.1f}, 0.07f, -0.012f},
                                   {{0}}};

static const loft trunk[] = {
    {DUNGAREES,
     28,
     1,
     {{{0, 0.88f, 0.025f}, 0.22f, 0.17f}, {{0, 1, 0.033f}, 0.283f, 0.243f}},
     {0.5f, 0.05f},
     .squareness = 0.25f,
     .level = true},
    {BOOT,
     32,
     1,
     {{{0, 0.955f, 0.028f}, 0.296f, 0.255f}, {{0, 1.035f, 0.042f}, 0.312f, 0.273f}},
     {0.04f, 0.04f},
     .squareness = 0.25f,
     .level = true},
    /* a pouch */
    {GLOVE,
     12,
     2,
     {{{-0.3f, 0.8f, 0.07f}, 0.05f, 0.085f},
      {{-0.315f, 0.88f, 0.07f}, 0.06f, 0.095f},
      {{-0.305f, 0.99f, 0.07f}, 0.05f, 0.095f}},
     {0.5f, 0.3f},
     .squareness = 2},
    /* the right arm */
    {SHIRT,
     20,
     5,
     {{{-0.33f, 1.5f, -0.01f}, 0.14f, 0, CHEST},
      {{-0.46f, 1.46f, 0.01f}, 0.165f, 0, CHEST},
      {{-0.56f, 1.33f, 0.06f}, 0.145f, 0, CHEST},
      {{-0.6f, 1.25f, 0.1f}, 0.125f, 0, CHEST}},
     {0.8f, 0.2f},
     {0, 0, 1},
     .dabs = sleeve_folds},
    {SHIRT,
     20,
     1,
     {{{-0.578f, 1.29f, 0.078f}, 0.15f, 0, CHEST}, {{-0.605f, 1.245f, 0.103f}, 0.146f, 0, CHEST}},
     {0.2f, 0.2f},
     {0, 0, 1}},
    {SKIN,
     16,
     3,
     {{{-0.59f, 1.27f, 0.09f}, 0.115f, 0, CHEST}, {{-0.635f, 1.17f, 0.15f}, 0.108f, 0, CHEST}},
     {0.5f, 0.9f},
     {0, 0, 1}},
    {SKIN,
     16,
     3,
     {{{-0.635f, 1.16f, 0.16f}, 0.1f, 0, CHEST},
      {{-0.57f, 1.19f, 0.26f}, 0.12f, 0, CHEST},
      {{-0.46f, 1.26f, 0.38f}, 0.09f, 0, WRENCH}},
     {0.9f, 0.5f},
     {0, 1, 0}},
    {GLOVE,
     18,
     3,
     {{{-0.515f, 1.222f, 0.32f}, 0.135f, 0, WRENCH},
      {{-0.455f, 1.262f, 0.385f}, 0.108f, 0, WRENCH},
      {{-0.39f, 1.31f, 0.44f}, 0.082f, 0, WRENCH}},
     {0.08f, 0.6f},
     {0, 1, 0}},
    /* the left arm */
    {SHIRT,
     20,
     5,
     {{{0.33f, 1.5f, -0.01f}, 0.14f, 0, CHEST},
      {{0.47f, 1.48f, -0.02f}, 0.165f, 0, CHEST},
      {{0.61f, 1.39f, -0.05f}, 0.143f, 0, CHEST},
      {{0.68f, 1.33f, -0.07f}, 0.125f, 0, CHEST}},
     {0.8f, 0.2f},
     {0, 0, 1},
     .dabs = sleeve_folds},
    {SHIRT,
     20,
     1,
     {{{0.648f, 1.36f, -0.06f}, 0.148f, 0, CHEST}, {{0.69f, 1.322f, -0.073f}, 0.144f, 0, CHEST}},
     {0.2f, 0.2f},
     {0, 0, 1}},
    {SKIN,
     16,
     3,
     {{{0.66f, 1.35f, -0.065f}, 0.115f, 0, CHEST}, {{0.77f, 1.24f, -0.09f}, 0.102f, 0, CHEST}},
     {0.5f, 0.9f},
     {0, 0, 1}},
    {SKIN,
     16,
     3,
     {{{0.775f, 1.23f, -0.09f}, 0.097f, 0, CHEST},
      {{0.71f, 1.15f, -0.04f}, 0.118f, 0, CHEST},
      {{0.58f, 1.06f, 0.02f}, 0.09f, 0, HIPS}},
     {0.9f, 0.5f},
     {0, 0, 1}},
    {GLOVE,
     18,
     3,
     {{{0.655f, 1.11f, -0.013f}, 0.135f},
      {{0.585f, 1.062f, 0.018f}, 0.108f},
      {{0.51f, 1.015f, 0.045f}, 0.082f}},
     {0.08f, 0.6f},
     {0, 0, 1}},
};

static const block buckle[] = {
    {BUCKLE, {0, 0.993f, 0.305f}, {0.15f, 0.11f, 0.03f}, {14, 0, 0}},
    {SOLE, {0, 0.991f, 0.312f}, {0.095f, 0.06f, 0.028f}, {14, 0, 0}},
};

/* The left leg and boot; the right are their mirror images. */
static const loft leg[] = {
    {DUNGAREES,
     24,
     5,
     {{{0.245f, 0.28f, 0}, 0.098f, 0, FEET},
      {{0.238f, 0.38f, 0.005f}, 0.092f, 0, FEET},
      {{0.215f, 0.53f, 0.03f}, 0.113f, 0.12f, FEET},
      {{0.14f, 0.74f, 0.025f}, 0.165f, 0.18f, HIPS},
      {{0.04f, 0.98f, 0.033f}, 0.245f, 0.24f, HIPS}},
     {0.1f, 0.1f},
     .level = true,
     .dabs = trouser_folds},
    {HEM, 18, 1, {{{0.248f, 0.245f, 0}, 0.114f}, {{0.243f, 0.305f, 0}, 0.118f}}, {0.12f, 0.12f}},
};

static const loft boot[] = {
    {BOOT,
     14,
     2,
     {{{0, 0.08f, -0.01f}, 0.09f, 0.105f},
      {{0, 0.17f, 0}, 0.082f, 0.092f},
      {{0, 0.27f, 0}, 0.085f}},
     {0.1f, 0.1f}},
    {BOOT,
     16,
     3,
     {{{0, 0.09f, -0.06f}, 0.085f, 0.08f},
      {{0, 0.1f, 0.04f}, 0.092f, 0.095f},
      {{0, 0.078f, 0.14f}, 0.102f, 0.07f},
      {{0, 0.092f, 0.23f}, 0.106f, 0.08f}},
     {0.8f, 1.2f},
     .squareness = 0.6f},
    {SOLE,
     16,
     2,
     {{{0, 0.024f, -0.09f}, 0.086f, 0.026f},
      {{0, 0.024f, 0.04f}, 0.09f, 0.026f},
      {{0, 0.024f, 0.16f}, 0.104f, 0.026f},
      {{0, 0.032f, 0.26f}, 0.102f, 0.026f}},
     {1.6f, 2.8f},
     .squareness = 4},
};

/* A right fist round a bar on the X axis, with the wrist at -Y and the thumb at +X. */
static const loft hand[] = {
    {GLOVE,
     14,
     3,
     {{{0, -0.15f, -0.04f}, 0.07f, 0.062f},
      {{0, -0.07f, -0.055f}, 0.1f, 0.062f},
      {{0, 0.02f, -0.065f}, 0.108f, 0.046f}},
     {0.5f, 0.9f},
     .squareness = 0.8f},
    {GLOVE,
     10,
     3,
     {{{0.05f, -0.11f, -0.025f}, 0.05f},
      {{0.105f, -0.065f, 0.025f}, 0.04f},
      {{0.1f, -0.01f, 0.075f}, 0.034f},
      {{0.055f, 0.02f, 0.1f}, 0.03f}},
     {1, 1},
     {1, -1, 0}},
};
static const loft finger = {GLOVE,
                            8,
                            3,
                            {{{0, 0.02f, -0.07f}, 0.033f},
                             {{0, 0.072f, -0.02f}, 0.033f},
                             {{0, 0.052f, 0.05f}, 0.031f},
                             {{0, -0.02f, 0.062f}, 0.027f}},
                            {1, 1}};

/* The spanner runs up Y from the fist, and lies flat in XY. */
static const loft spanner[] = {
    {STEEL,
     16,
     2,
     {{{0, -0.2f, 0}, 0.04f, 0.024f},
      {{0, 0.3f, 0}, 0.04f, 0.024f},
      {{0, 0.7f, 0}, 0.052f, 0.028f},
      {{0, 0.86f, 0}, 0.075f, 0.032f},
      {{0, 0.94f, 0}, 0.13f, 0.034f}},
     {0.5f, 0.5f},
     .squareness = 3},
    {GRIP,
     16,
     2,
     {{{0, -0.19f, 0}, 0.05f, 0.036f},
      {{0, 0.05f, 0}, 0.046f, 0.034f},
      {{0, 0.42f, 0}, 0.053f, 0.036f}},
     {0.3f, 0.3f},
     .squareness = 1},
    {STEEL,
     20,
     3,
     {{{-0.115f, 1.27f, 0}, 0.036f, 0.02f},
      {{-0.14f, 1.18f, 0}, 0.042f, 0.052f},
      {{-0.14f, 1.07f, 0}, 0.044f, 0.066f},
      {{-0.085f, 0.98f, 0}, 0.044f, 0.072f},
      {{0, 0.955f, 0}, 0.044f, 0.075f},
      {{0.09f, 0.99f, 0}, 0.044f, 0.072f},
      {{0.135f, 1.08f, 0}, 0.044f, 0.062f},
      {{0.135f, 1.16f, 0}, 0.042f, 0.048f},
      {{0.115f, 1.23f, 0}, 0.036f, 0.02f}},
     {0.5f, 0.5f},
     {0, 0, 1},
     5},
    {STEEL,
     8,
     3,
     {{{-0.02f, -0.19f, 0}, 0.026f, 0.02f},
      {{-0.06f, -0.25f, 0}, 0.026f, 0.02f},
      {{-0.04f, -0.31f, 0}, 0.026f, 0.02f},
      {{0.04f, -0.31f, 0}, 0.026f, 0.02f},
      {{0.06f, -0.25f, 0}, 0.026f, 0.02f},
      {{0.02f, -0.19f, 0}, 0.026f, 0.02f}},
     {0.5f, 0.5f},
     {0, 0, 1},
     1},
};

static void add_fist(builder *b, vec3s grip, vec3s knuckles, vec3s thumb, bool left) {
    const mat4s body = builder_aim(b, grip, knuckles, thumb);
    if (left) b->frame = glms_scale(b->frame, (vec3s){{1, 1, -1}});
    add_lofts(b, hand, COUNT(hand));
    for (int i = 0; i < 4; i++) {
        const float place[3] = {0.078f - 0.053f * (float)i, 0, 0};
        const mat4s fist = builder_enter(b, place, NULL, i == 3 ? 0.9f : 1);
        add_lofts(b, &finger, 1);
        b->frame = fist;
    }
    b->frame = body;
}

static void add_left_side(builder *b) {
    b->joint = CHEST;
    add_patches(b, &torso, &strap, 1);
    add_rod(b, BUCKLE, (vec3s){{0.168f, 1.385f, 0.335f}}, (vec3s){{0.178f, 1.39f, 0.372f}}, 0.034f);
    b->joint = FEET;
    add_lofts(b, leg, COUNT(leg));
    const mat4s body =
        builder_enter(b, (const float[]){0.25f, 0, 0}, (const float[]){0, 26, 0}, 1.05f);
    add_lofts(b, boot, COUNT(boot));
    b->frame = body;
}

void add_foreman_body(builder *b) {
    const mat4s body = b->frame;
    add_left_side(b);
    b->frame = glms_scale(body, (vec3s){{-1, 1, 1}});
    add_left_side(b);
    b->frame = body;

    b->joint = HIPS;
    add_lofts(b, &torso, 1);
    add_patches(b, &torso, bib, COUNT(bib));
    add_lofts(b, trunk, COUNT(trunk));
    add_blocks(b, buckle, COUNT(buckle));
    add_fist(b, (vec3s){{0.375f, 0.96f, 0.04f}}, (vec3s){{-0.85f, -0.45f, 0.2f}},
             (vec3s){{-0.45f, 0.85f, -0.1f}}, true);

    b->joint = WRENCH;
    const vec3s grip = {{-0.28f, 1.385f, 0.44f}};
    const vec3s shaft = {{-0.40f, 0.62f, -0.68f}};
    add_fist(b, grip, (vec3s){{0.56f, 0.76f, 0.26f}}, shaft, false);
    builder_aim(b, grip, shaft, (vec3s){{1, 0.7f, 0.1f}});
    builder_enter(b, (const float[]){0, 0.05f, 0}, NULL, 1.08f);
    add_lofts(b, spanner, COUNT(spanner));
    b->frame = body;
}
