#include "render/shadow_map.h"

/* The filter reaches two texels, so a sloping caster is pushed back by as much as it falls in two.
 */
static const float SLOPE_BIAS = 2.0f;

static GLenum target_of(const shadow_map *map) {
    return map->layers ? GL_TEXTURE_2D_ARRAY : GL_TEXTURE_2D;
}

void shadow_map_resize(shadow_map *map, device *dev, uint32_t width, uint32_t height,
                       uint32_t layers) {
    const GladGLContext *gl = &dev->gl;
    map->width = width;
    map->height = height;
    map->layers = layers;
    device_edit_texture(dev, target_of(map), &map->texture);
    gl->TexParameteri(target_of(map), GL_TEXTURE_MAX_LEVEL, 0);
    if (layers) {
        gl->TexImage3D(GL_TEXTURE_2D_ARRAY, 0, GL_DEPTH_COMPONENT32F, (GLsizei)width,
                       (GLsizei)height, (GLsizei)layers, 0, GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    } else {
        gl->TexImage2D(GL_TEXTURE_2D, 0, GL_DEPTH_COMPONENT32F, (GLsizei)width, (GLsizei)height, 0,
                       GL_DEPTH_COMPONENT, GL_FLOAT, NULL);
    }
}

static lw_result bind_layer(shadow_map *map, const GladGLContext *gl, uint32_t layer,
                            lw_error *err) {
    if (!map->framebuffer) gl->GenFramebuffers(1, &map->framebuffer);
    gl->BindFramebuffer(GL_FRAMEBUFFER, map->framebuffer);
    gl->DrawBuffer(GL_NONE);
    gl->ReadBuffer(GL_NONE);
    if (map->layers)
        gl->FramebufferTextureLayer(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, map->texture, 0,
                                    (GLint)layer);
    else
        gl->FramebufferTexture(GL_FRAMEBUFFER, GL_DEPTH_ATTACHMENT, map->texture, 0);
    if (gl->CheckFramebufferStatus(GL_FRAMEBUFFER) == GL_FRAMEBUFFER_COMPLETE) return LW_OK;
    return FAIL(err, LW_ERR_GL, "the GPU has no room for a %ux%u shadow map", map->width,
                map->height);
}

lw_result shadow_map_draw(shadow_map *map, painter *brush, const shadow_region *region,
                          lw_error *err) {
    const GladGLContext *gl = &brush->dev.gl;
    TRY(draw_queue_fill(&map->queue, &brush->dev, &brush->list, &region->casters, err));
    TRY(bind_layer(map, gl, region->layer, err));
    device_viewport(&brush->dev, region->x, region->y, region->size, region->size);
    gl->ScissorIndexedv(0, region->scissor);
    gl->Enablei(GL_SCISSOR_TEST, 0);
    const float far_plane = 1.0f;
    gl->ClearBufferfv(GL_DEPTH, 0, &far_plane);
    gl->Enable(GL_POLYGON_OFFSET_FILL);
    gl->PolygonOffset(SLOPE_BIAS, 4.0f);
    const pass how = {.key.kind = PROGRAM_DEPTH, .block.view_projection = region->view_projection};
    const lw_result result = painter_draw(brush, &how, &map->queue, 0, map->queue.draws.count, err);
    gl->Disable(GL_POLYGON_OFFSET_FILL);
    gl->Disablei(GL_SCISSOR_TEST, 0);
    map->regions_drawn++;
    return result;
}

sampled shadow_map_sampled(const shadow_map *map, device *dev) {
    return (sampled){target_of(map), map->texture,
                     device_sampler(dev, FILTER_NEAREST, LW_WRAP_CLAMP, LW_WRAP_CLAMP)};
}

void shadow_map_free(shadow_map *map, device *dev) {
    device_delete_texture(dev, &map->texture);
    dev->gl.DeleteFramebuffers(1, &map->framebuffer);
    draw_queue_free(&map->queue, dev);
}
