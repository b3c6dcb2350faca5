/* Hard-edged closed shapes. Edges are bevelled, to catch the light. Grain runs along local Y. */
#pragma once

#include "demo/shapes/builder.h"

enum { OUTLINE_LIMIT = 16 };

typedef struct block {
    finish_id finish;
    float centre[3], size[3], rotation[3];
} block;

/* A length of timber or steel. Its width lies in the XY plane, or along X if it runs along Z. */
typedef struct beam {
    finish_id finish;
    float from[3], to[3], width, depth;
} beam;

/* A profile of radius and height, from the bottom up, turned about Y. */
typedef struct lathe {
    finish_id finish;
    uint32_t sides, count;
    float profile[OUTLINE_LIMIT][2];
} lathe;

/* A convex counter-clockwise outline in XY, thickened evenly about z = 0. */
void add_prism(builder *b, finish_id finish, const float outline[][2], uint32_t count, float depth);

void add_blocks(builder *b, const block *blocks, size_t count);
void add_beams(builder *b, const beam *beams, size_t count);
void add_lathes(builder *b, const lathe *lathes, size_t count);

/* A round bar, or a disc if it is short. */
void add_rod(builder *b, finish_id finish, vec3s from, vec3s to, float radius);
