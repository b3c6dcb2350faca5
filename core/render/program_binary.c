#include "render/program_binary.h"

#include <stdlib.h>
#include <string.h>

#include "base/cache.h"

/* An entry is the binary's format, then the binary. */
static const char KIND[] = "program";

bool program_binary_load(const device *dev, GLuint program, uint64_t hash) {
    blob entry;
    GLenum format = 0;
    GLint linked = 0;
    if (cache_load(dev->context, KIND, hash, &entry) && entry.size > sizeof format) {
        memcpy(&format, entry.bytes, sizeof format);
        dev->gl.ProgramBinary(program, format, entry.bytes + sizeof format,
                              (GLsizei)(entry.size - sizeof format));
        dev->gl.GetProgramiv(program, GL_LINK_STATUS, &linked);
    }
    free(entry.bytes);
    return linked;
}

void program_binary_save(const device *dev, GLuint program, uint64_t hash) {
    GLint formats = 0;
    GLint size = 0;
    if (dev->context->cache_dir) dev->gl.GetIntegerv(GL_NUM_PROGRAM_BINARY_FORMATS, &formats);
    if (formats) dev->gl.GetProgramiv(program, GL_PROGRAM_BINARY_LENGTH, &size);
    GLenum format = 0;
    uint8_t *entry = size > 0 ? malloc(sizeof format + (size_t)size) : NULL;
    if (!entry) return;
    dev->gl.GetProgramBinary(program, size, &size, &format, entry + sizeof format);
    memcpy(entry, &format, sizeof format);
    cache_store(dev->context, KIND, hash, entry, sizeof format + (size_t)size);
    free(entry);
}
