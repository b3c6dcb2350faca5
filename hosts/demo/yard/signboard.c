#include "demo/yard/signboard.h"

#include "demo/shapes/solids.h"

void add_sign(builder *b, sign_id sign, const float centre[3], float tilt, float width) {
    const float height = width / SIGN_COUNT;
    const mat4s outer = builder_enter(b, centre, (const float[]){0, 0, tilt}, 1);
    const batch *boards = &b->batches[MATERIAL_SIGNS];
    const uint32_t first = boards->vertex_count;
    add_blocks(b, &(block){SIGN, {0}, {width, height, 0.06f}}, 1);
    const mat4s to_board = glms_mat4_inv(b->frame);
    for (uint32_t i = first; i < boards->vertex_count; i++) {
        vertex *v = &boards->vertices[i];
        const vec3s p = glms_mat4_mulv3(to_board, v->position, 1);
        /* The back shows the bare margin, and the edges stay clear of the next board. */
        const float spread = p.z > 0 ? 0.98f : 0.95f;
        v->uv[0] = p.z > 0 ? 0.5f + spread * p.x / width : 0.02f + 0.01f * p.x / width;
        v->uv[1] = ((float)sign + 0.5f - 0.94f * spread * p.y / height) / SIGN_COUNT;
    }
    b->frame = outer;
}
