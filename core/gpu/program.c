#include <stdlib.h>
#include <string.h>

#include "base/cache.h"
#include "base/hash.h"
#include "gpu/private.h"

/* An entry is the binary's format, then the binary. */
static const char CACHE_KIND[] = "program";

static bool is_linked(const GladGLContext *gl, GLuint program) {
    GLint linked = 0;
    gl->GetProgramiv(program, GL_LINK_STATUS, &linked);
    return linked;
}

static bool load_binary(const gpu_device *gpu, GLuint program, uint64_t hash) {
    blob entry;
    GLenum format = 0;
    bool linked = false;
    if (cache_load(gpu->context, CACHE_KIND, hash, &entry) && entry.size > sizeof format) {
        memcpy(&format, entry.bytes, sizeof format);
        gpu->gl.ProgramBinary(program, format, entry.bytes + sizeof format,
                              (GLsizei)(entry.size - sizeof format));
        linked = is_linked(&gpu->gl, program);
        if (!linked) gpu->gl.GetError(); /* a format that the driver no longer knows is one */
    }
    free(entry.bytes);
    return linked;
}

static void save_binary(const gpu_device *gpu, GLuint program, uint64_t hash) {
    GLint formats = 0;
    GLint size = 0;
    if (gpu->context->cache_dir) gpu->gl.GetIntegerv(GL_NUM_PROGRAM_BINARY_FORMATS, &formats);
    if (formats) gpu->gl.GetProgramiv(program, GL_PROGRAM_BINARY_LENGTH, &size);
    GLenum format = 0;
    uint8_t *entry = size > 0 ? malloc(sizeof format + (size_t)size) : NULL;
    if (!entry) return;
    gpu->gl.GetProgramBinary(program, size, &size, &format, entry + sizeof format);
    memcpy(entry, &format, sizeof format);
    cache_store(gpu->context, CACHE_KIND, hash, entry, sizeof format + (size_t)size);
    free(entry);
}

static bool attach(const GladGLContext *gl, GLuint program, gpu_build_step step, const char *source,
                   gpu_build_log *log) {
    const GLuint shader =
        gl->CreateShader(step == GPU_VERTEX_STAGE ? GL_VERTEX_SHADER : GL_FRAGMENT_SHADER);
    gl->ShaderSource(shader, 1, &source, NULL);
    gl->CompileShader(shader);
    GLint compiled = 0;
    gl->GetShaderiv(shader, GL_COMPILE_STATUS, &compiled);
    *log = (gpu_build_log){step};
    if (compiled)
        gl->AttachShader(program, shader);
    else
        gl->GetShaderInfoLog(shader, sizeof log->text, NULL, log->text);
    gl->DeleteShader(shader);
    return compiled;
}

static bool compile(const GladGLContext *gl, GLuint program, const gpu_program_desc *desc,
                    gpu_build_log *log) {
    if (!attach(gl, program, GPU_VERTEX_STAGE, desc->vertex, log) ||
        !attach(gl, program, GPU_FRAGMENT_STAGE, desc->fragment, log))
        return false;
    gl->ProgramParameteri(program, GL_PROGRAM_BINARY_RETRIEVABLE_HINT, GL_TRUE);
    gl->LinkProgram(program);
    const bool linked = is_linked(gl, program);
    log->step = GPU_LINKING;
    if (!linked) gl->GetProgramInfoLog(program, sizeof log->text, NULL, log->text);
    /* Detaching frees the shaders, and the compiler's memory with them. */
    GLuint shaders[2] = {0};
    gl->GetAttachedShaders(program, 2, NULL, shaders);
    for (uint32_t i = 0; i < 2; i++) gl->DetachShader(program, shaders[i]);
    return linked;
}

bool gpu_program_build(gpu_device *gpu, const gpu_program_desc *desc, gpu_program *out,
                       gpu_build_log *log) {
    const uint64_t hash = hash_text(hash_text(gpu->driver_hash, desc->vertex), desc->fragment);
    out->name = gpu->gl.CreateProgram();
    label_object(gpu, GL_PROGRAM, out->name, desc->label);
    if (load_binary(gpu, out->name, hash)) return true;
    if (!compile(&gpu->gl, out->name, desc, log)) {
        gpu_program_free(gpu, out);
        return false;
    }
    if (!desc->skips_cache) save_binary(gpu, out->name, hash);
    return true;
}

bool gpu_program_set_unit(gpu_device *gpu, gpu_program program, const char *sampler,
                          uint32_t unit) {
    const GLint location = gpu->gl.GetUniformLocation(program.name, sampler);
    if (location >= 0) gpu->gl.ProgramUniform1i(program.name, location, (GLint)unit);
    return location >= 0;
}

void gpu_program_set_binding(gpu_device *gpu, gpu_program program, const char *block,
                             uint32_t binding) {
    const GLuint index = gpu->gl.GetUniformBlockIndex(program.name, block);
    if (index != GL_INVALID_INDEX) gpu->gl.UniformBlockBinding(program.name, index, binding);
}

void gpu_program_free(gpu_device *gpu, gpu_program *program) {
    if (program->name) gpu->gl.DeleteProgram(program->name);
    *program = (gpu_program){0};
}
