#include "render/program_binary.h"

#include <inttypes.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/hash.h"
#include "base/text.h"

typedef struct header {
    uint64_t checksum; /* of the binary; drivers are not built to survive a damaged one */
    uint64_t format;
} header;

static text path_of(const device *dev, uint64_t hash) {
    text path = {0};
    text_printf(&path, "%s/program-%016" PRIx64 ".bin", dev->context->cache_dir, hash);
    return path;
}

bool program_binary_load(const device *dev, GLuint program, uint64_t hash) {
    if (!dev->context->cache_dir) return false;
    text path = path_of(dev, hash);
    blob file = {0};
    GLint linked = 0;
    if (!path.failed && file_read(NULL, path.chars, &file, NULL) == LW_OK &&
        file.size > sizeof(header)) {
        header head;
        memcpy(&head, file.bytes, sizeof head);
        const uint8_t *binary = file.bytes + sizeof head;
        const size_t size = file.size - sizeof head;
        if (head.checksum == hash_bytes(hash ^ head.format, binary, size)) {
            dev->gl.ProgramBinary(program, (GLenum)head.format, binary, (GLsizei)size);
            dev->gl.GetProgramiv(program, GL_LINK_STATUS, &linked);
        } else {
            log_note(dev->context, "%s: damaged; compiling the program again", path.chars);
        }
    }
    free(file.bytes);
    text_free(&path);
    return linked;
}

void program_binary_save(const device *dev, GLuint program, uint64_t hash) {
    const char *folder = dev->context->cache_dir;
    GLint formats = 0;
    GLint size = 0;
    if (folder) dev->gl.GetIntegerv(GL_NUM_PROGRAM_BINARY_FORMATS, &formats);
    if (formats) dev->gl.GetProgramiv(program, GL_PROGRAM_BINARY_LENGTH, &size);
    uint8_t *bytes = size > 0 ? malloc(sizeof(header) + (size_t)size) : NULL;
    if (!bytes) return;

    GLenum format = 0;
    dev->gl.GetProgramBinary(program, size, &size, &format, bytes + sizeof(header));
    const header head = {hash_bytes(hash ^ format, bytes + sizeof head, (size_t)size), format};
    memcpy(bytes, &head, sizeof head);
    text path = path_of(dev, hash);
    lw_error err;
    if (!path.failed &&
        (file_make_folder(folder, &err) != LW_OK ||
         file_write(path.chars, bytes, sizeof head + (size_t)size, &err) != LW_OK)) {
        log_note(dev->context, "a compiled program was not cached: %s", err.message);
    }
    text_free(&path);
    free(bytes);
}
