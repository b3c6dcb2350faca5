/* A lantern jaw, a handlebar moustache, and a hard hat pushed back. The origin is under the chin.
 */
#include <cglm/struct/affine.h>

#include "demo/foreman/foreman.h"
#include "demo/shapes/loft.h"
#include "demo/shapes/solids.h"

static const dab features[] = {
    /* stubble, chin and cleft */
    {{-0.1f, 0.03f, 0.12f}, {0.1f, 0.03f, 0.12f}, 0.115f, 0, 0x786860, 0.85f},
    {{-0.035f, 0.015f, 0.185f}, {0.035f, 0.015f, 0.185f}, 0.06f, 0.02f, 0xa88070, 0.3f},
    {{0, -0.01f, 0.2f}, {0, 0.025f, 0.205f}, 0.02f, -0.008f, 0x785850, 0.4f},
    /* cheeks */
    {{0.08f, 0.17f, 0.115f}, {0.09f, 0.175f, 0.1f}, 0.055f, 0.014f, 0xd87460, 0.6f},
    {{-0.08f, 0.17f, 0.115f}, {-0.09f, 0.175f, 0.1f}, 0.055f, 0.014f, 0xd87460, 0.6f},
    /* eye sockets and brow */
    {{0.04f, 0.222f, 0.125f}, {0.06f, 0.222f, 0.12f}, 0.034f, -0.01f, 0x986050, 0.6f},
    {{-0.04f, 0.222f, 0.125f}, {-0.06f, 0.222f, 0.12f}, 0.034f, -0.01f, 0x986050, 0.6f},
    {{-0.06f, 0.262f, 0.115f}, {0.06f, 0.262f, 0.115f}, 0.035f, 0.01f},
    {{0}}};

static const dab ruddy_tip[] = {{{0, 0.17f, 0.21f}, {0, 0.17f, 0.22f}, 0.06f, 0, 0xd87060, 0.7f},
                                {{0}}};

static const loft face[] = {
    {SKIN,
     44,
     4,
     {{{0, -0.005f, 0.07f}, 0.105f, 0.1f},
      {{0, 0.04f, 0.045f}, 0.142f, 0.142f},
      {{0, 0.11f, 0.025f}, 0.138f, 0.143f},
      {{0, 0.18f, 0.008f}, 0.12f, 0.132f},
      {{0, 0.26f, 0}, 0.11f, 0.125f},
      {{0, 0.33f, 0}, 0.098f, 0.11f}},
     {0.22f, 0.4f},
     .squareness = 0.5f,
     .level = true,
     .dabs = features},
    /* the nose */
    {SKIN,
     14,
     3,
     {{{0, 0.245f, 0.118f}, 0.014f},
      {{0, 0.205f, 0.15f}, 0.02f, 0.024f},
      {{0, 0.175f, 0.175f}, 0.034f}},
     {1, 0.95f},
     .dabs = ruddy_tip},
    {SKIN,
     10,
     2,
     {{{-0.028f, 0.163f, 0.155f}, 0.02f}, {{0.028f, 0.163f, 0.155f}, 0.02f}},
     {1, 1},
     {0, 1, 0},
     .dabs = ruddy_tip},
    /* the grin and the lower lip */
    {EYE,
     8,
     3,
     {{{-0.06f, 0.112f, 0.152f}, 0.008f},
      {{0, 0.097f, 0.164f}, 0.017f, 0.012f},
      {{0.06f, 0.112f, 0.152f}, 0.008f}},
     {1, 1},
     {0, 1, 0}},
    {SKIN,
     8,
     3,
     {{{-0.068f, 0.104f, 0.15f}, 0.007f},
      {{-0.035f, 0.081f, 0.168f}, 0.011f},
      {{0.035f, 0.081f, 0.168f}, 0.011f},
      {{0.068f, 0.104f, 0.15f}, 0.007f}},
     {1, 1},
     {0, 1, 0}},
    /* the hair at the back */
    {HAIR,
     10,
     3,
     {{{-0.095f, 0.26f, -0.03f}, 0.05f, 0.022f},
      {{-0.07f, 0.24f, -0.095f}, 0.07f, 0.026f},
      {{0, 0.235f, -0.118f}, 0.075f, 0.026f},
      {{0.07f, 0.24f, -0.095f}, 0.07f, 0.026f},
      {{0.095f, 0.26f, -0.03f}, 0.05f, 0.022f}},
     {1, 1},
     {0, 1, 0}},
};

/* What he has two of, on his left. */
static const loft face_half[] = {
    {HAIR,
     12,
     3,
     {{{0.008f, 0.142f, 0.172f}, 0.02f, 0, WHISKERS},
      {{0.05f, 0.13f, 0.178f}, 0.031f, 0.026f, WHISKERS},
      {{0.105f, 0.116f, 0.16f}, 0.027f, 0.022f, WHISKERS},
      {{0.155f, 0.13f, 0.138f}, 0.016f, 0, WHISKERS},
      {{0.178f, 0.168f, 0.125f}, 0.006f, 0, WHISKERS}},
     {1, 2},
     {0, 0.3f, 1}},
    {HAIR,
     8,
     3,
     {{{0.026f, 0.254f, 0.136f}, 0.013f},
      {{0.06f, 0.262f, 0.13f}, 0.015f},
      {{0.098f, 0.246f, 0.104f}, 0.008f}},
     {1, 2},
     {0, 1, 0}},
    {HAIR,
     8,
     2,
     {{{0.122f, 0.15f, 0.045f}, 0.015f, 0.04f},
      {{0.11f, 0.21f, 0.03f}, 0.014f, 0.028f},
      {{0.098f, 0.3f, 0.005f}, 0.016f, 0.05f}},
     {0.6f, 1}},
    {SKIN,
     8,
     2,
     {{{0.028f, 0.229f, 0.122f}, 0.006f},
      {{0.049f, 0.237f, 0.12f}, 0.009f, 0.014f},
      {{0.074f, 0.228f, 0.11f}, 0.006f}},
     {1, 1},
     {0, 1, 0}},
    {SKIN,
     10,
     2,
     {{{0.125f, 0.18f, -0.01f}, 0.014f, 0.018f}, {{0.135f, 0.225f, -0.02f}, 0.016f, 0.03f}},
     {1, 1.5f}},
    {EYE,
     10,
     1,
     {{{0.042f, 0.223f, 0.115f}, 0.016f}, {{0.056f, 0.223f, 0.111f}, 0.016f}},
     {1, 1},
     {0, 1, 0}},
    {PUPIL,
     8,
     1,
     {{{0.047f, 0.221f, 0.126f}, 0.01f, 0.006f}, {{0.047f, 0.226f, 0.126f}, 0.01f, 0.006f}},
     {1.2f, 1.2f}},
};

static const lathe shell = {HAT,
                            32,
                            12,
                            {{0, 0.01f},
                             {0.125f, 0.002f},
                             {0.185f, -0.022f},
                             {0.192f, -0.016f},
                             {0.186f, -0.008f},
                             {0.142f, 0.014f},
                             {0.135f, 0.03f},
                             {0.13f, 0.07f},
                             {0.114f, 0.108f},
                             {0.085f, 0.138f},
                             {0.045f, 0.155f},
                             {0, 0.16f}}};
static const lathe goggle_strap = {
    SOLE, 32, 4, {{0.133f, 0.03f}, {0.14f, 0.032f}, {0.136f, 0.064f}, {0.128f, 0.066f}}};
static const loft crest = {HAT,
                           8,
                           3,
                           {{{0, 0.07f, 0.118f}, 0.02f, 0.014f},
                            {{0, 0.132f, 0.085f}, 0.024f, 0.018f},
                            {{0, 0.16f, 0}, 0.026f, 0.02f},
                            {{0, 0.132f, -0.085f}, 0.024f, 0.018f},
                            {{0, 0.05f, -0.125f}, 0.02f, 0.014f}},
                           {1, 1},
                           .squareness = 1};

static const lathe goggle[] = {
    {BUCKLE,
     16,
     5,
     {{0.046f, -0.02f}, {0.046f, 0.026f}, {0.043f, 0.032f}, {0.036f, 0.032f}, {0.034f, 0.024f}}},
    {LENS, 16, 4, {{0.035f, 0.024f}, {0.026f, 0.031f}, {0.013f, 0.035f}, {0, 0.036f}}},
};

/* In the body's space. */
static const loft neck[] = {
    {SKIN,
     16,
     2,
     {{{0, 1.6f, 0.02f}, 0.15f, 0, CHEST},
      {{0, 1.72f, 0.04f}, 0.13f, 0, CHEST},
      {{0, 1.85f, 0.07f}, 0.115f, 0, HEAD}},
     {0.2f, 0.5f}},
    {KERCHIEF,
     10,
     3,
     {{{0, 1.585f, 0.235f}, 0.03f},
      {{0.13f, 1.64f, 0.15f}, 0.04f},
      {{0.155f, 1.7f, 0}, 0.036f},
      {{0, 1.725f, -0.11f}, 0.036f},
      {{-0.155f, 1.7f, 0}, 0.036f},
      {{-0.13f, 1.64f, 0.15f}, 0.04f},
      {{0, 1.585f, 0.235f}, 0.03f}},
     {1, 1},
     {0, 1, 0}},
    {KERCHIEF, 10, 1, {{{0, 1.585f, 0.255f}, 0.036f}, {{0, 1.57f, 0.265f}, 0.036f}}, {0.9f, 0.9f}},
    {KERCHIEF,
     8,
     3,
     {{{0, 1.57f, 0.265f}, 0.016f},
      {{0.045f, 1.515f, 0.292f}, 0.038f, 0.014f},
      {{0.075f, 1.45f, 0.33f}, 0.006f}},
     {1, 1}},
    {KERCHIEF,
     8,
     3,
     {{{0, 1.57f, 0.265f}, 0.016f},
      {{-0.04f, 1.525f, 0.288f}, 0.034f, 0.014f},
      {{-0.05f, 1.47f, 0.32f}, 0.006f}},
     {1, 1}},
};

static void add_hat(builder *b) {
    builder_enter(b, (const float[]){0, 0.305f, 0}, (const float[]){-10, 0, -6}, 1);
    add_lathes(b, &shell, 1);
    add_lathes(b, &goggle_strap, 1);
    add_lofts(b, &crest, 1);
    for (int side = -1; side <= 1; side += 2) {
        const float x = (float)side;
        const mat4s hat = builder_aim(b, (vec3s){{0.05f * x, 0.062f, 0.122f}},
                                      (vec3s){{0.3f * x, 0.15f, 1}}, (vec3s){{1, 0, 0}});
        add_lathes(b, goggle, COUNT(goggle));
        b->frame = hat;
    }
}

void add_foreman_head(builder *b) {
    b->joint = CHEST;
    add_lofts(b, neck, COUNT(neck));

    b->joint = HEAD;
    const mat4s body =
        builder_enter(b, (const float[]){0, 1.63f, 0.09f}, (const float[]){4, 6, 3}, 1.14f);
    const mat4s head = b->frame;
    add_lofts(b, face, COUNT(face));
    add_lofts(b, face_half, COUNT(face_half));
    b->frame = glms_scale(head, (vec3s){{-1, 1, 1}});
    add_lofts(b, face_half, COUNT(face_half));
    b->frame = head;
    add_hat(b);
    b->frame = body;
}
