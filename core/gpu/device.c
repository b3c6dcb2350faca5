#include <stdlib.h>
#include <string.h>

#include "base/guard.h"
#include "base/hash.h"
#include "gpu/private.h"

enum { DEFAULT_ANISOTROPY = 8, MOST_ERROR_FLAGS = 16, ROOMY_BUFFER_TEXELS = 1 << 26 };

static uint32_t limit(const GladGLContext *gl, GLenum name) {
    GLint value = 0;
    gl->GetIntegerv(name, &value);
    return value > 1 ? (uint32_t)value : 1;
}

static uint32_t lesser(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

static lw_result load(GladGLContext *gl, const lw_renderer_desc *desc, lw_error *err) {
    const int version = gladLoadGLContext(gl, desc->load_gl);
    if (!version) return FAIL(err, LW_ERR_GL, "no OpenGL context is current on this thread");
    if (gl->VERSION_4_1) return LW_OK;
    return FAIL(err, LW_ERR_GL,
                "OpenGL 4.1 is needed, and this context is %d.%d: update the graphics driver, "
                "or install Mesa's software one (libgl1-mesa-dri)",
                GLAD_VERSION_MAJOR(version), GLAD_VERSION_MINOR(version));
}

static float choose_anisotropy(const GladGLContext *gl, const char *driver, uint32_t wanted) {
    if (!gl->EXT_texture_filter_anisotropic && !gl->ARB_texture_filter_anisotropic) return 1.0f;
    /* Nearly free on a GPU; a software rasteriser pays for every tap. */
    if (!wanted) wanted = driver && strstr(driver, "llvmpipe") ? 1 : DEFAULT_ANISOTROPY;
    return (float)lesser(limit(gl, GL_MAX_TEXTURE_MAX_ANISOTROPY), wanted);
}

lw_result gpu_open(const lw_context *context, const lw_renderer_desc *desc, gpu_device **out,
                   lw_error *err) {
    GladGLContext loaded = {0};
    TRY(load(&loaded, desc, err));
    gpu_device *gpu = *out = calloc(1, sizeof *gpu);
    if (!gpu) return FAIL_MEMORY(err);
    gpu->gl = loaded;
    gpu->context = context;
    gpu->restores_state = !desc->no_state_restore;
    const GladGLContext *gl = &gpu->gl;
    gpu->limits = (gpu_limits){
        .size = lesser(limit(gl, GL_MAX_TEXTURE_SIZE), limit(gl, GL_MAX_RENDERBUFFER_SIZE)),
        .layers = limit(gl, GL_MAX_ARRAY_TEXTURE_LAYERS),
        .samples = lesser(limit(gl, GL_MAX_DEPTH_TEXTURE_SAMPLES),
                          limit(gl, GL_MAX_COLOR_TEXTURE_SAMPLES)),
        .fragment_textures = limit(gl, GL_MAX_TEXTURE_IMAGE_UNITS),
        .block_alignment = limit(gl, GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT)};
    const uint32_t texels = limit(gl, GL_MAX_TEXTURE_BUFFER_SIZE);
    if (texels >= ROOMY_BUFFER_TEXELS) gpu->limits.buffer_table_texels = texels;
    const char *driver = (const char *)gl->GetString(GL_RENDERER);
    gpu->driver_hash = hash_text(hash_text(0, driver), (const char *)gl->GetString(GL_VERSION));
    gpu->anisotropy = choose_anisotropy(gl, driver, desc->anisotropy);
    gl->GenVertexArrays(1, &gpu->empty_vertex_array);
    return LW_OK;
}

void gpu_close(gpu_device *gpu) {
    for (uint32_t filter = 0; filter < GPU_FILTERS; filter++) {
        for (uint32_t wrap = 0; wrap < 3; wrap++)
            gpu->gl.DeleteSamplers(3, gpu->samplers[filter][wrap]);
    }
    gpu->gl.DeleteVertexArrays(1, &gpu->empty_vertex_array);
    free(gpu);
}

const gpu_limits *gpu_get_limits(const gpu_device *gpu) {
    return &gpu->limits;
}

/* Clears every error flag, and gives the one that matters most. A lost context never runs out. */
static GLenum take_error(const GladGLContext *gl) {
    GLenum worst = GL_NO_ERROR;
    for (uint32_t i = 0; i < MOST_ERROR_FLAGS; i++) {
        const GLenum error = gl->GetError();
        if (error == GL_NO_ERROR) break;
        if (worst != GL_OUT_OF_MEMORY) worst = error;
    }
    return worst;
}

static void warn_of_error(gpu_device *gpu, GLenum error, const char *whose) {
    if (error == GL_NO_ERROR || gpu->warned_of_error) return;
    gpu->warned_of_error = true;
    log_warning(gpu->context, "cleared OpenGL error 0x%04X, raised %s", error, whose);
}

void begin_allocation(gpu_device *gpu) {
    if (!gpu->owns_errors) warn_of_error(gpu, take_error(&gpu->gl), "before the renderer's call");
    gpu->owns_errors = true;
}

bool end_allocation(gpu_device *gpu) {
    return take_error(&gpu->gl) == GL_NO_ERROR;
}

static void end_group(gpu_device *gpu) {
    if (gpu->bound.in_group) gpu->gl.PopDebugGroup();
    gpu->bound.in_group = false;
}

lw_result gpu_run(gpu_device *gpu, lw_result (*work)(void *user, lw_error *err), void *user,
                  lw_error *err) {
    gpu->owns_errors = false;
    gpu->bound = (bound_state){0};
    if (gpu->restores_state) begin_allocation(gpu);
    host_state_save(gpu);
    /* Some drivers refuse a query or two that the specification allows. */
    if (gpu->restores_state) take_error(&gpu->gl);

    const lw_result result = call_guarded(work, user, LW_ERR_GL, err);
    end_group(gpu);
    const GLenum error = gpu->owns_errors ? take_error(&gpu->gl) : GL_NO_ERROR;
    host_state_restore(gpu);
    if (result != LW_OK) return result;
    if (error == GL_OUT_OF_MEMORY)
        return FAIL(err, LW_ERR_GL, "the GPU ran out of memory while it drew the frame");
    warn_of_error(gpu, error, "while the renderer drew");
    return LW_OK;
}

void gpu_begin_group(gpu_device *gpu, const char *label) {
    end_group(gpu);
    gpu->bound.in_group = gpu->gl.KHR_debug;
    if (gpu->gl.KHR_debug) gpu->gl.PushDebugGroup(GL_DEBUG_SOURCE_THIRD_PARTY, 0, -1, label);
}

void label_object(const gpu_device *gpu, GLenum type, GLuint name, const char *label) {
    if (gpu->gl.KHR_debug) gpu->gl.ObjectLabel(type, name, -1, label);
}
