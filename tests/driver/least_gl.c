/* scripts/gl41 preloads this, to make Mesa the least driver that OpenGL 4.1 allows. It hides every
 * extension, reports the guaranteed limits, and refuses to link a program that is past them. What
 * the specification leaves undefined, and Mesa would forgive, ends the process. */
#define _GNU_SOURCE
#include <GL/glcorearb.h>
#include <dlfcn.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#define EXPORTED __attribute__((visibility("default")))

typedef void (*procedure)(void);
typedef procedure (*loader)(const char *name);

enum {
    STAGE_TEXTURES = 16,
    UNITS = 80,
    BUFFER_TEXELS = 65536,
    BLOCK_BYTES = 16384,
    ALIGNMENT = 256
};

/* Multisampled textures keep their 4 samples. The promise is 1, but then no test would see MSAA. */
static const struct {
    GLenum name;
    GLint value;
} limits[] = {{GL_MAX_TEXTURE_IMAGE_UNITS, STAGE_TEXTURES},
              {GL_MAX_VERTEX_TEXTURE_IMAGE_UNITS, STAGE_TEXTURES},
              {GL_MAX_COMBINED_TEXTURE_IMAGE_UNITS, UNITS},
              {GL_MAX_TEXTURE_BUFFER_SIZE, BUFFER_TEXELS},
              {GL_MAX_UNIFORM_BLOCK_SIZE, BLOCK_BYTES},
              {GL_UNIFORM_BUFFER_OFFSET_ALIGNMENT, ALIGNMENT},
              {GL_MAX_TEXTURE_SIZE, 16384},
              {GL_MAX_RENDERBUFFER_SIZE, 16384},
              {GL_MAX_ARRAY_TEXTURE_LAYERS, 2048},
              {GL_MAX_VERTEX_ATTRIBS, 16},
              {GL_MAX_SAMPLES, 4},
              {GL_MAX_COLOR_TEXTURE_SAMPLES, 4},
              {GL_MAX_DEPTH_TEXTURE_SAMPLES, 4}};

static _Atomic(loader) driver;

#define REAL(type, name) ((type)driver(#name))

static void require(bool holds, const char *complaint) {
    if (holds) return;
    fprintf(stderr, "scripts/gl41: %s\n", complaint);
    abort();
}

static void get_integer(GLenum name, GLint *out) {
    REAL(PFNGLGETINTEGERVPROC, glGetIntegerv)(name, out);
    for (size_t i = 0; i < sizeof limits / sizeof *limits; i++) {
        if (limits[i].name == name) *out = limits[i].value;
    }
}

static const GLubyte *get_extension(GLenum name, GLuint index) {
    return name == GL_EXTENSIONS ? (const GLubyte *)"GL_hidden"
                                 : REAL(PFNGLGETSTRINGIPROC, glGetStringi)(name, index);
}

static GLint count_of(GLuint program, GLenum kind) {
    GLint count = 0;
    REAL(PFNGLGETPROGRAMINTERFACEIVPROC, glGetProgramInterfaceiv)
    (program, kind, GL_ACTIVE_RESOURCES, &count);
    return count;
}

static GLint property_of(GLuint program, GLenum kind, GLint index, GLenum property) {
    GLint value = 0;
    REAL(PFNGLGETPROGRAMRESOURCEIVPROC, glGetProgramResourceiv)
    (program, kind, (GLuint)index, 1, &property, 1, NULL, &value);
    return value;
}

/* The types of samplers lie in these runs of numbers. */
static bool is_sampler(GLint type) {
    return (type >= GL_SAMPLER_1D && type <= GL_SAMPLER_2D_RECT_SHADOW) ||
           (type >= GL_SAMPLER_1D_ARRAY && type <= GL_SAMPLER_CUBE_SHADOW) ||
           (type >= GL_INT_SAMPLER_1D && type <= GL_UNSIGNED_INT_SAMPLER_BUFFER) ||
           (type >= GL_SAMPLER_CUBE_MAP_ARRAY && type <= GL_UNSIGNED_INT_SAMPLER_CUBE_MAP_ARRAY) ||
           (type >= GL_SAMPLER_2D_MULTISAMPLE &&
            type <= GL_UNSIGNED_INT_SAMPLER_2D_MULTISAMPLE_ARRAY);
}

static GLint samplers_in(GLuint program, GLenum stage) {
    GLint count = 0;
    for (GLint i = count_of(program, GL_UNIFORM); i-- > 0;) {
        if (is_sampler(property_of(program, GL_UNIFORM, i, GL_TYPE)) &&
            property_of(program, GL_UNIFORM, i, stage))
            count += property_of(program, GL_UNIFORM, i, GL_ARRAY_SIZE);
    }
    return count;
}

/* NULL unless Mesa has linked a program that the least driver would refuse. */
static const char *link_error(GLuint program) {
    GLint linked = 0;
    REAL(PFNGLGETPROGRAMIVPROC, glGetProgramiv)(program, GL_LINK_STATUS, &linked);
    if (!linked) return NULL;
    if (samplers_in(program, GL_REFERENCED_BY_FRAGMENT_SHADER) > STAGE_TEXTURES)
        return "error: too many fragment samplers";
    if (samplers_in(program, GL_REFERENCED_BY_VERTEX_SHADER) > STAGE_TEXTURES)
        return "error: too many vertex samplers";
    for (GLint i = count_of(program, GL_UNIFORM_BLOCK); i-- > 0;) {
        if (property_of(program, GL_UNIFORM_BLOCK, i, GL_BUFFER_DATA_SIZE) > BLOCK_BYTES)
            return "error: a uniform block is too large";
    }
    return NULL;
}

static void get_program(GLuint program, GLenum name, GLint *out) {
    REAL(PFNGLGETPROGRAMIVPROC, glGetProgramiv)(program, name, out);
    if (name == GL_LINK_STATUS && link_error(program)) *out = GL_FALSE;
}

static void get_program_log(GLuint program, GLsizei size, GLsizei *length, GLchar *log) {
    REAL(PFNGLGETPROGRAMINFOLOGPROC, glGetProgramInfoLog)(program, size, length, log);
    const char *error = link_error(program);
    if (error) snprintf(log, (size_t)size, "%s", error);
    if (error && length) *length = (GLsizei)strlen(log);
}

static GLint64 size_of_buffer(GLuint buffer) {
    GLint64 size = 0;
    REAL(PFNGLGETNAMEDBUFFERPARAMETERI64VPROC, glGetNamedBufferParameteri64v)
    (buffer, GL_BUFFER_SIZE, &size);
    return size;
}

static void check_blocks(void) {
    const PFNGLGETINTEGER64I_VPROC get = REAL(PFNGLGETINTEGER64I_VPROC, glGetInteger64i_v);
    GLint current = 0;
    get_integer(GL_CURRENT_PROGRAM, &current);
    const GLuint program = (GLuint)current;
    for (GLint i = program ? count_of(program, GL_UNIFORM_BLOCK) : 0; i-- > 0;) {
        const GLuint binding = (GLuint)property_of(program, GL_UNIFORM_BLOCK, i, GL_BUFFER_BINDING);
        const GLint needed = property_of(program, GL_UNIFORM_BLOCK, i, GL_BUFFER_DATA_SIZE);
        GLint64 buffer = 0;
        GLint64 start = 0;
        GLint64 size = 0;
        get(GL_UNIFORM_BUFFER_BINDING, binding, &buffer);
        get(GL_UNIFORM_BUFFER_START, binding, &start);
        get(GL_UNIFORM_BUFFER_SIZE, binding, &size);
        require(buffer, "a draw has an active uniform block with no buffer");
        require(start % ALIGNMENT == 0, "a uniform block does not start at a multiple of 256");
        require((!size || size >= needed) && start + needed <= size_of_buffer((GLuint)buffer),
                "a uniform block is larger than what is bound to it");
    }
}

static void draw_arrays(GLenum mode, GLint first, GLsizei count) {
    check_blocks();
    REAL(PFNGLDRAWARRAYSPROC, glDrawArrays)(mode, first, count);
}

static void draw_arrays_instanced(GLenum mode, GLint first, GLsizei count, GLsizei instances) {
    check_blocks();
    REAL(PFNGLDRAWARRAYSINSTANCEDPROC, glDrawArraysInstanced)(mode, first, count, instances);
}

static void draw_elements_instanced(GLenum mode, GLsizei count, GLenum type, const void *indices,
                                    GLsizei instances) {
    check_blocks();
    REAL(PFNGLDRAWELEMENTSINSTANCEDPROC, glDrawElementsInstanced)
    (mode, count, type, indices, instances);
}

static void active_texture(GLenum unit) {
    require(unit - GL_TEXTURE0 < UNITS, "a texture unit is past the 80th");
    REAL(PFNGLACTIVETEXTUREPROC, glActiveTexture)(unit);
}

/* No texel has more than 16 bytes. */
static void texture_buffer(GLenum target, GLenum format, GLuint buffer) {
    require(!buffer || size_of_buffer(buffer) <= (GLint64)16 * BUFFER_TEXELS,
            "a buffer texture has more than 65,536 texels");
    REAL(PFNGLTEXBUFFERPROC, glTexBuffer)(target, format, buffer);
}

static procedure look_up(const char *loader_name, const char *name) {
    static const struct {
        const char *name;
        procedure stand_in;
    } stand_ins[] = {{"glGetIntegerv", (procedure)get_integer},
                     {"glGetStringi", (procedure)get_extension},
                     {"glGetProgramiv", (procedure)get_program},
                     {"glGetProgramInfoLog", (procedure)get_program_log},
                     {"glDrawArrays", (procedure)draw_arrays},
                     {"glDrawArraysInstanced", (procedure)draw_arrays_instanced},
                     {"glDrawElementsInstanced", (procedure)draw_elements_instanced},
                     {"glActiveTexture", (procedure)active_texture},
                     {"glTexBuffer", (procedure)texture_buffer}};
    const void *address = dlsym(RTLD_NEXT, loader_name);
    loader next = NULL;
    memcpy(&next, &address, sizeof next);
    if (!next) return NULL;
    for (size_t i = 0; i < sizeof stand_ins / sizeof *stand_ins; i++) {
        if (strcmp(stand_ins[i].name, name) != 0) continue;
        driver = next;
        return stand_ins[i].stand_in;
    }
    return next(name);
}

/* Every way in which the project's programs load GL. */
#define LOADER(function)                                                                           \
    EXPORTED procedure function(const char *name);                                                 \
    procedure function(const char *name) {                                                         \
        return look_up(#function, name);                                                           \
    }
LOADER(eglGetProcAddress)
LOADER(glfwGetProcAddress)
LOADER(SDL_GL_GetProcAddress)
