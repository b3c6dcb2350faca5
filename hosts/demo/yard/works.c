/* The blue side: cool colours, concrete, steel and right angles. */
#include "demo/shapes/loft.h"
#include "demo/shapes/solids.h"
#include "demo/yard/signboard.h"
#include "demo/yard/yard.h"

/* The origin is on the ground, at the front right corner. */
static const block shell[] = {
    {BLUE_CONCRETE, {-4, 0.55f, -3.5f}, {8.14f, 1.3f, 7.14f}},
    {PALE_CONCRETE, {-4, 2.1f, -3.5f}, {8, 2, 7}},
    {SLATE_PAINT, {-4, 3.15f, -3.5f}, {8.5f, 0.22f, 7.5f}},
    {BLUE_SHEET, {-4.6f, 4.5f, -3.5f}, {6.9f, 2.6f, 7.2f}},
    {PALE_CONCRETE, {-4.6f, 5.88f, -3.5f}, {7.3f, 0.26f, 7.6f}},
    {PALE_SHEET, {-5.6f, 6.7f, -3.6f}, {3.2f, 1.6f, 3.6f}},
    {SLATE_PAINT, {-5.6f, 7.55f, -3.6f}, {3.6f, 0.16f, 4}},
    {PALE_CONCRETE, {-0.15f, 1.5f, -0.12f}, {0.55f, 3.16f, 0.55f}},
    {PALE_CONCRETE, {-0.15f, 1.5f, -3.5f}, {0.55f, 3.16f, 0.55f}},
    {PALE_CONCRETE, {-0.15f, 1.5f, -6.88f}, {0.55f, 3.16f, 0.55f}},
    {PALE_CONCRETE, {-7.85f, 1.5f, -0.12f}, {0.55f, 3.16f, 0.55f}},
    /* the loading dock */
    {PALE_CONCRETE, {-3.5f, 0.25f, 0.75f}, {3.8f, 0.6f, 1.5f}},
    {PALE_CONCRETE, {-1.35f, 0.1f, 0.7f}, {0.6f, 0.36f, 1.2f}},
    {SLATE_PAINT, {-3.4f, 1.6f, 0.05f}, {2.7f, 2.3f, 0.16f}},
    {BLUE_SHEET, {-3.4f, 1.52f, 0.1f}, {2.1f, 2.36f, 0.14f}, {0, 0, 90}},
    {YELLOW_PAINT, {-3.5f, 0.5f, 1.5f}, {3.5f, 0.13f, 0.08f}},
    {PALE_SHEET, {-3.4f, 2.9f, 0.75f}, {3.5f, 1.5f, 0.07f}, {-80, 0, 0}},
    {RED_PAINT, {-1.2f, 1.7f, 0.08f}, {0.34f, 0.48f, 0.2f}},
};

static const block window[] = {
    {SLATE_PAINT, {0, 0, 0}, {1.9f, 0.95f, 0.12f}},
    {GLASS, {0, 0, 0.03f}, {1.72f, 0.77f, 0.1f}},
    {PALE_CONCRETE, {0, -0.52f, 0.04f}, {2.05f, 0.1f, 0.24f}},
    {CREAM_PAINT, {-0.29f, 0, 0.08f}, {0.04f, 0.8f, 0.05f}},
    {CREAM_PAINT, {0.29f, 0, 0.08f}, {0.04f, 0.8f, 0.05f}},
};

/* Position, and degrees about Y. */
static const float windows[][4] = {{0, 2.15f, -1.8f, 90},     {0, 2.15f, -5.2f, 90},
                                   {-1.15f, 4.7f, -1.8f, 90}, {-1.15f, 4.7f, -5.2f, 90},
                                   {-6.3f, 2.15f, 0, 0},      {-6.8f, 4.7f, 0.1f, 0},
                                   {-5.6f, 6.85f, -1.8f, 0}};

static const lathe chimney[] = {
    {SLATE_PAINT,
     16,
     8,
     {{0.5f, 0},
      {0.5f, 0.3f},
      {0.36f, 0.4f},
      {0.33f, 3},
      {0.4f, 3.04f},
      {0.4f, 3.25f},
      {0.3f, 3.28f},
      {0, 3.1f}}},
    {CREAM_PAINT, 16, 4, {{0.32f, 2.1f}, {0.36f, 2.11f}, {0.355f, 2.55f}, {0.32f, 2.56f}}},
};

static const loft pipes[] = {
    {YELLOW_PAINT,
     10,
     3,
     {{{-0.6f, 3.2f, -0.7f}, 0.11f},
      {{-0.6f, 3.9f, -0.7f}, 0.11f},
      {{-0.62f, 4.2f, -0.7f}, 0.11f},
      {{-0.85f, 4.38f, -0.7f}, 0.11f},
      {{-1.2f, 4.4f, -0.7f}, 0.11f}},
     {0.1f, 0.1f},
     {0, 0, 1}},
    {ZINC,
     12,
     3,
     {{{-0.8f, 3.2f, -3.5f}, 0.2f},
      {{-0.8f, 4.9f, -3.5f}, 0.2f},
      {{-0.8f, 6.1f, -3.5f}, 0.2f},
      {{-0.95f, 6.6f, -3.5f}, 0.2f},
      {{-1.4f, 6.78f, -3.5f}, 0.2f},
      {{-2.5f, 6.78f, -3.5f}, 0.2f},
      {{-4.1f, 6.78f, -3.5f}, 0.2f}},
     {0.1f, 0.1f},
     {0, 0, 1}},
};

void add_works(builder *b) {
    const mat4s world =
        builder_enter(b, (const float[]){-6.5f, 0, -13}, (const float[]){0, 4, 0}, 1);
    add_blocks(b, shell, COUNT(shell));
    add_lofts(b, pipes, COUNT(pipes));
    add_sign(b, SIGN_WORKS, (const float[]){-3.1f, 4.75f, 0.16f}, 0, 3.5f);
    for (size_t i = 0; i < COUNT(windows); i++) {
        const mat4s works = builder_enter(b, windows[i], (const float[]){0, windows[i][3], 0}, 1);
        add_blocks(b, window, COUNT(window));
        b->frame = works;
    }
    builder_enter(b, (const float[]){-2.6f, 5.95f, -1.4f}, NULL, 1);
    add_lathes(b, chimney, COUNT(chimney));
    b->frame = world;
}
