/* The host's GL state: put aside when a call starts, and put back when it ends. */
#include <lightwarp/plugin.h>

#include "gpu/private.h"

/* Blending, scissoring, masks and viewports exist per draw buffer or viewport. The library sets
 * only number 0, so the others need no saving. */

static const GLenum switches[] = {GL_DEPTH_TEST,
                                  GL_STENCIL_TEST,
                                  GL_CULL_FACE,
                                  GL_DEPTH_CLAMP,
                                  GL_DITHER,
                                  GL_FRAMEBUFFER_SRGB,
                                  GL_COLOR_LOGIC_OP,
                                  GL_RASTERIZER_DISCARD,
                                  GL_PRIMITIVE_RESTART,
                                  GL_POLYGON_SMOOTH,
                                  GL_SAMPLE_COVERAGE,
                                  GL_SAMPLE_MASK,
                                  GL_SAMPLE_SHADING,
                                  GL_SAMPLE_ALPHA_TO_ONE,
                                  GL_SAMPLE_ALPHA_TO_COVERAGE,
                                  GL_POLYGON_OFFSET_FILL,
                                  GL_CLIP_DISTANCE0,
                                  GL_CLIP_DISTANCE1,
                                  GL_CLIP_DISTANCE2,
                                  GL_CLIP_DISTANCE3,
                                  GL_CLIP_DISTANCE4,
                                  GL_CLIP_DISTANCE5,
                                  GL_CLIP_DISTANCE6,
                                  GL_CLIP_DISTANCE7,
                                  GL_MULTISAMPLE,
                                  GL_TEXTURE_CUBE_MAP_SEAMLESS};

static const GLenum pixel_stores[] = {
    GL_UNPACK_ALIGNMENT,   GL_UNPACK_ROW_LENGTH,   GL_UNPACK_SKIP_ROWS,  GL_UNPACK_SKIP_PIXELS,
    GL_UNPACK_SKIP_IMAGES, GL_UNPACK_IMAGE_HEIGHT, GL_UNPACK_SWAP_BYTES, GL_PACK_ALIGNMENT,
    GL_PACK_ROW_LENGTH,    GL_PACK_SKIP_ROWS,      GL_PACK_SKIP_PIXELS,  GL_PACK_SWAP_BYTES};

static const GLenum texture_bindings[GPU_TEXTURE_KINDS] = {
    [GPU_2D] = GL_TEXTURE_BINDING_2D,
    [GPU_2D_ARRAY] = GL_TEXTURE_BINDING_2D_ARRAY,
    [GPU_2D_MULTISAMPLE] = GL_TEXTURE_BINDING_2D_MULTISAMPLE,
    [GPU_CUBE] = GL_TEXTURE_BINDING_CUBE_MAP,
    [GPU_CUBE_ARRAY] = GL_TEXTURE_BINDING_CUBE_MAP_ARRAY,
    [GPU_BUFFER_TEXTURE] = GL_TEXTURE_BINDING_BUFFER};

static const GLenum blend_factors[4] = {GL_BLEND_SRC_RGB, GL_BLEND_DST_RGB, GL_BLEND_SRC_ALPHA,
                                        GL_BLEND_DST_ALPHA};

_Static_assert(LW_COUNT(switches) <= SAVED_SWITCHES, "room for every switch");
_Static_assert(LW_COUNT(pixel_stores) <= SAVED_PIXEL_STORES, "room for every pixel store");

static void save_bindings(host_state *state, const GladGLContext *gl) {
    gl->GetIntegerv(GL_CURRENT_PROGRAM, &state->program);
    gl->GetIntegerv(GL_VERTEX_ARRAY_BINDING, &state->vertex_array);
    gl->GetIntegerv(GL_ARRAY_BUFFER_BINDING, &state->array_buffer);
    gl->GetIntegerv(GL_UNIFORM_BUFFER_BINDING, &state->uniform_buffer);
    gl->GetIntegerv(GL_PIXEL_PACK_BUFFER_BINDING, &state->pack_buffer);
    gl->GetIntegerv(GL_PIXEL_UNPACK_BUFFER_BINDING, &state->unpack_buffer);
    gl->GetIntegerv(GL_DRAW_FRAMEBUFFER_BINDING, &state->draw_framebuffer);
    gl->GetIntegerv(GL_READ_FRAMEBUFFER_BINDING, &state->read_framebuffer);
    gl->GetIntegerv(GL_ACTIVE_TEXTURE, &state->active_texture);
}

static void save_pipeline(host_state *state, const GladGLContext *gl) {
    for (uint32_t i = 0; i < LW_COUNT(switches); i++)
        state->switches[i] = gl->IsEnabled(switches[i]);
    for (uint32_t i = 0; i < LW_COUNT(pixel_stores); i++) {
        gl->GetIntegerv(pixel_stores[i], &state->pixel_stores[i]);
    }
    for (uint32_t i = 0; i < 4; i++) gl->GetIntegerv(blend_factors[i], &state->blend_factors[i]);
    gl->GetIntegerv(GL_BLEND_EQUATION_RGB, &state->blend_equations[0]);
    gl->GetIntegerv(GL_BLEND_EQUATION_ALPHA, &state->blend_equations[1]);
    state->blend = gl->IsEnabledi(GL_BLEND, 0);
    state->scissor = gl->IsEnabledi(GL_SCISSOR_TEST, 0);
    gl->GetBooleanv(GL_DEPTH_WRITEMASK, &state->depth_mask);
    gl->GetBooleanv(GL_COLOR_WRITEMASK, state->color_mask);
    gl->GetIntegerv(GL_SCISSOR_BOX, state->scissor_box);
    gl->GetIntegerv(GL_DEPTH_FUNC, &state->depth_func);
    gl->GetIntegerv(GL_CULL_FACE_MODE, &state->cull_face);
    gl->GetIntegerv(GL_PROVOKING_VERTEX, &state->provoking_vertex);
    gl->GetIntegerv(GL_FRONT_FACE, &state->front_face);
    gl->GetIntegerv(GL_POLYGON_MODE, state->polygon_mode);
    gl->GetIntegerv(GL_CLAMP_READ_COLOR, &state->clamp_read);
    gl->GetFloatv(GL_VIEWPORT, state->viewport);
    gl->GetFloatv(GL_POLYGON_OFFSET_FACTOR, &state->polygon_offset[0]);
    gl->GetFloatv(GL_POLYGON_OFFSET_UNITS, &state->polygon_offset[1]);
    gl->GetDoublev(GL_DEPTH_RANGE, state->depth_range);
    if (gl->ARB_clip_control) {
        gl->GetIntegerv(GL_CLIP_ORIGIN, &state->clip_origin);
        gl->GetIntegerv(GL_CLIP_DEPTH_MODE, &state->clip_depth);
    }
}

static void apply_pipeline(const host_state *state, const GladGLContext *gl) {
    for (uint32_t i = 0; i < LW_COUNT(switches); i++) {
        (state->switches[i] ? gl->Enable : gl->Disable)(switches[i]);
    }
    for (uint32_t i = 0; i < LW_COUNT(pixel_stores); i++) {
        gl->PixelStorei(pixel_stores[i], state->pixel_stores[i]);
    }
    const GLint *factors = state->blend_factors;
    gl->BlendFuncSeparatei(0, (GLenum)factors[0], (GLenum)factors[1], (GLenum)factors[2],
                           (GLenum)factors[3]);
    gl->BlendEquationSeparatei(0, (GLenum)state->blend_equations[0],
                               (GLenum)state->blend_equations[1]);
    (state->blend ? gl->Enablei : gl->Disablei)(GL_BLEND, 0);
    (state->scissor ? gl->Enablei : gl->Disablei)(GL_SCISSOR_TEST, 0);
    gl->DepthMask(state->depth_mask);
    const GLboolean *mask = state->color_mask;
    gl->ColorMaski(0, mask[0], mask[1], mask[2], mask[3]);
    gl->ScissorIndexedv(0, state->scissor_box);
    gl->DepthFunc((GLenum)state->depth_func);
    gl->CullFace((GLenum)state->cull_face);
    gl->ProvokingVertex((GLenum)state->provoking_vertex);
    gl->FrontFace((GLenum)state->front_face);
    gl->PolygonMode(GL_FRONT_AND_BACK, (GLenum)state->polygon_mode[0]);
    gl->ClampColor(GL_CLAMP_READ_COLOR, (GLenum)state->clamp_read);
    gl->ViewportIndexedfv(0, state->viewport);
    gl->PolygonOffset(state->polygon_offset[0], state->polygon_offset[1]);
    gl->DepthRangeIndexed(0, state->depth_range[0], state->depth_range[1]);
    if (gl->ARB_clip_control)
        gl->ClipControl((GLenum)state->clip_origin, (GLenum)state->clip_depth);
    gl->BindBuffer(GL_PIXEL_PACK_BUFFER, (GLuint)state->pack_buffer);
    gl->BindBuffer(GL_PIXEL_UNPACK_BUFFER, (GLuint)state->unpack_buffer);
}

/* GL's initial state, but with seamless cube maps and no dither. */
static void set_clean(host_state *state) {
    *state = (host_state){
        .depth_mask = GL_TRUE,
        .color_mask = {GL_TRUE, GL_TRUE, GL_TRUE, GL_TRUE},
        .active_texture = GL_TEXTURE0,
        .blend_factors = {GL_ONE, GL_ZERO, GL_ONE, GL_ZERO},
        .blend_equations = {GL_FUNC_ADD, GL_FUNC_ADD},
        .depth_func = GL_LESS,
        .cull_face = GL_BACK,
        .provoking_vertex = GL_LAST_VERTEX_CONVENTION,
        .front_face = GL_CCW,
        .polygon_mode = {GL_FILL},
        .clamp_read = GL_FIXED_ONLY,
        .clip_origin = GL_LOWER_LEFT,
        .clip_depth = GL_NEGATIVE_ONE_TO_ONE,
        .depth_range = {0.0, 1.0},
    };
    for (uint32_t i = 0; i < LW_COUNT(switches); i++) {
        state->switches[i] =
            switches[i] == GL_MULTISAMPLE || switches[i] == GL_TEXTURE_CUBE_MAP_SEAMLESS;
    }
    for (uint32_t i = 0; i < LW_COUNT(pixel_stores); i++) {
        const GLenum name = pixel_stores[i];
        state->pixel_stores[i] = name == GL_UNPACK_ALIGNMENT || name == GL_PACK_ALIGNMENT ? 4 : 0;
    }
}

/* A host that has opted out is asked nothing, and so gets the clean state back. */
void host_state_save(gpu_device *gpu) {
    host_state clean;
    set_clean(&clean);
    gpu->host = clean;
    if (gpu->restores_state) {
        save_bindings(&gpu->host, &gpu->gl);
        save_pipeline(&gpu->host, &gpu->gl);
    }
    apply_pipeline(&clean, &gpu->gl);
}

void host_state_save_unit(gpu_device *gpu, uint32_t unit, gpu_texture_kind kind) {
    saved_unit *saved = &gpu->host.units[unit];
    if (gpu->restores_state && !saved->has_sampler)
        gpu->gl.GetIntegerv(GL_SAMPLER_BINDING, &saved->sampler);
    if (gpu->restores_state && !(saved->has_texture & 1U << kind))
        gpu->gl.GetIntegerv(texture_bindings[kind], &saved->textures[kind]);
    saved->has_sampler = true;
    saved->has_texture |= (uint8_t)(1U << kind);
}

void host_state_save_block(gpu_device *gpu, uint32_t binding) {
    block_range *saved = &gpu->host.blocks[binding];
    if (gpu->restores_state && !(gpu->host.has_block & 1U << binding)) {
        gpu->gl.GetIntegeri_v(GL_UNIFORM_BUFFER_BINDING, binding, &saved->buffer);
        gpu->gl.GetInteger64i_v(GL_UNIFORM_BUFFER_START, binding, &saved->start);
        gpu->gl.GetInteger64i_v(GL_UNIFORM_BUFFER_SIZE, binding, &saved->size);
    }
    gpu->host.has_block |= 1U << binding;
}

static void restore_units(const host_state *state, const GladGLContext *gl) {
    for (uint32_t unit = 0; unit < LW_COUNT(state->units); unit++) {
        const saved_unit *saved = &state->units[unit];
        if (!saved->has_sampler) continue;
        gl->ActiveTexture(GL_TEXTURE0 + unit);
        gl->BindSampler(unit, (GLuint)saved->sampler);
        for (gpu_texture_kind kind = 0; kind < GPU_TEXTURE_KINDS; kind++) {
            if (saved->has_texture & 1U << kind)
                gl->BindTexture(texture_target(kind), (GLuint)saved->textures[kind]);
        }
    }
    gl->ActiveTexture((GLenum)state->active_texture);
}

static void restore_blocks(const host_state *state, const GladGLContext *gl) {
    for (GLuint i = 0; i < GPU_BLOCK_BINDINGS; i++) {
        const block_range *saved = &state->blocks[i];
        const GLuint buffer = (GLuint)saved->buffer;
        if (!(state->has_block & 1U << i)) continue;
        if (buffer && saved->size)
            gl->BindBufferRange(GL_UNIFORM_BUFFER, i, buffer, saved->start, saved->size);
        else
            gl->BindBufferBase(GL_UNIFORM_BUFFER, i, buffer);
    }
}

void host_state_restore(const gpu_device *gpu) {
    const GladGLContext *gl = &gpu->gl;
    const host_state *state = &gpu->host;
    restore_units(state, gl);
    apply_pipeline(state, gl);
    restore_blocks(state, gl);
    /* A program that the host deleted while it was current went away when ours replaced it. */
    const GLuint program = (GLuint)state->program;
    gl->UseProgram(program && gl->IsProgram(program) ? program : 0);
    gl->BindVertexArray((GLuint)state->vertex_array);
    gl->BindBuffer(GL_ARRAY_BUFFER, (GLuint)state->array_buffer);
    gl->BindBuffer(GL_UNIFORM_BUFFER, (GLuint)state->uniform_buffer);
    gl->BindFramebuffer(GL_DRAW_FRAMEBUFFER, (GLuint)state->draw_framebuffer);
    gl->BindFramebuffer(GL_READ_FRAMEBUFFER, (GLuint)state->read_framebuffer);
}
