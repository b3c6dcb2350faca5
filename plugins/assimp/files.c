#include "files.h"

#include <stdlib.h>
#include <string.h>

typedef struct memory_file {
    struct aiFile table;
    const char *bytes;
    size_t size, at;
    struct memory_file *earlier;
} memory_file;

static size_t read_items(struct aiFile *handle, char *out, size_t size, size_t count) {
    memory_file *file = (memory_file *)handle;
    const size_t left = size ? (file->size - file->at) / size : 0;
    if (count > left) count = left;
    if (count) memcpy(out, file->bytes + file->at, count * size);
    file->at += count * size;
    return count;
}

static size_t tell(struct aiFile *handle) {
    return ((memory_file *)handle)->at;
}

static size_t measure(struct aiFile *handle) {
    return ((memory_file *)handle)->size;
}

/* A step back comes as an offset that wraps around. */
static enum aiReturn seek(struct aiFile *handle, size_t offset, enum aiOrigin origin) {
    memory_file *file = (memory_file *)handle;
    if (origin == aiOrigin_CUR) offset += file->at;
    if (origin == aiOrigin_END) offset += file->size;
    if (offset > file->size) return aiReturn_FAILURE;
    file->at = offset;
    return aiReturn_SUCCESS;
}

const char *model_name(const lw_import *job) {
    const char *slash = strrchr(job->path, '/');
    return slash ? slash + 1 : job->path;
}

/* Text with no byte-order mark stays as it is: an OBJ's names must match those of its .mtl. */
static void read_content(const lw_import *job, const char *path, memory_file *out) {
    out->size = job->size;
    out->bytes =
        path == job->path ? (const char *)job->bytes : job->read_file(job, path, false, &out->size);
    if (!out->bytes) return;
    if (strncmp(out->bytes, "\xEF\xBB\xBF", 3) == 0) {
        out->bytes += 3;
        out->size -= 3;
    } else if (strncmp(out->bytes, "\xFF\xFE", 2) == 0 || strncmp(out->bytes, "\xFE\xFF", 2) == 0) {
        out->bytes = job->read_file(job, path, true, &out->size);
    }
}

static struct aiFile *open_file(struct aiFileIO *table, const char *name, const char *mode) {
    core_files *files = (core_files *)table;
    const lw_import *job = files->job;
    const char *path = strcmp(name, model_name(job)) == 0 ? job->path : job->find_file(job, name);
    memory_file found = {
        {.ReadProc = read_items, .TellProc = tell, .FileSizeProc = measure, .SeekProc = seek}};
    if (path && mode[0] == 'r') read_content(job, path, &found);
    memory_file *file = found.bytes ? malloc(sizeof *file) : NULL;
    if (!file) return NULL;
    *file = found;
    file->earlier = files->opened;
    files->opened = file;
    return &file->table;
}

/* Left to core_files_free, since Assimp closes nothing that an exception makes it drop. */
static void close_file(struct aiFileIO *table, struct aiFile *handle) {
    (void)table;
    (void)handle;
}

core_files core_files_for(const lw_import *job) {
    return (core_files){{.OpenProc = open_file, .CloseProc = close_file}, job};
}

void core_files_free(core_files *files) {
    while (files->opened) {
        memory_file *file = files->opened;
        files->opened = file->earlier;
        free(file);
    }
}
