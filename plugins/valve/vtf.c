/* The VTF container: finds the largest mip of the first frame and face. */
#include <string.h>

#include "texels.h"
#include "valve.h"

enum { SHORT_HEADER = 64, LONG_HEADER = 80, RESOURCE_SIZE = 8, IMAGE_TAG = 0x30 };
enum { CUBE_FLAG = 0x4000, MOST_MIPS = 16, LARGEST_EDGE = 16384 };

typedef struct vtf {
    uint32_t minor, width, height, depth, frames, mips;
    const texel_format *format;
} vtf;

static uint32_t field(const lw_import *job, size_t offset, uint32_t size) {
    return (uint32_t)little_endian(job->bytes + offset, size);
}

static uint32_t at_least_one(uint32_t value) {
    return value ? value : 1;
}

static bool read_header(const lw_import *job, vtf *out) {
    if (job->size < 4 || memcmp(job->bytes, "VTF", 4) != 0)
        return refuse(job, "byte 0: not a VTF file");
    if (job->size < SHORT_HEADER || (field(job, 8, 4) >= 2 && job->size < LONG_HEADER))
        return refuse(job, "byte %zu: the file is cut short inside its header", job->size);
    out->minor = field(job, 8, 4);
    if (field(job, 4, 4) != 7 || out->minor > 5)
        return refuse(job, "byte 4: VTF %u.%u; only 7.0 to 7.5 are supported", field(job, 4, 4),
                      out->minor);
    out->width = field(job, 16, 2);
    out->height = field(job, 18, 2);
    out->depth = at_least_one(out->minor >= 2 ? field(job, 63, 2) : 1);
    out->frames = at_least_one(field(job, 24, 2));
    out->mips = at_least_one(field(job, 56, 1));
    out->format = texel_format_of(field(job, 52, 4));
    if (out->width - 1 >= LARGEST_EDGE || out->height - 1 >= LARGEST_EDGE || out->depth > 1024)
        return refuse(job, "byte 16: %u x %u x %u is not a supported size", out->width, out->height,
                      out->depth);
    if (out->mips > MOST_MIPS) return refuse(job, "byte 56: %u mips are too many", out->mips);
    return out->format ||
           refuse(job, "byte 52: pixel format %u is not supported", field(job, 52, 4));
}

static bool find_resource(const lw_import *job, uint64_t *start) {
    const uint32_t count = field(job, 68, 4);
    if (count > (job->size - LONG_HEADER) / RESOURCE_SIZE)
        return refuse(job, "byte 68: the file is cut short inside its %u resources", count);
    for (size_t i = 0; i < count; i++) {
        const size_t entry = LONG_HEADER + i * RESOURCE_SIZE;
        *start = field(job, entry + 4, 4);
        if (field(job, entry, 3) == IMAGE_TAG) return true;
    }
    return refuse(job, "byte 80: no resource is an image");
}

static bool skip_thumbnail(const lw_import *job, uint64_t *start) {
    *start = field(job, 12, 4);
    const uint32_t number = field(job, 57, 4);
    if (number == UINT32_MAX) return true;
    const texel_format *format = texel_format_of(number);
    if (!format) return refuse(job, "byte 57: thumbnail format %u is not supported", number);
    *start += texels_size(format, field(job, 61, 1), field(job, 62, 1));
    return true;
}

/* The bytes of one face, over all frames, in this mip and the smaller ones. */
static uint64_t size_from(const vtf *file, uint32_t first_mip) {
    uint64_t size = 0;
    for (uint32_t mip = first_mip; mip < file->mips; mip++) {
        size += at_least_one(file->depth >> mip) * texels_size(file->format,
                                                               at_least_one(file->width >> mip),
                                                               at_least_one(file->height >> mip));
    }
    return size * file->frames;
}

bool import_vtf(void *user, const lw_import *job) {
    (void)user;
    vtf file = {0};
    uint64_t start = 0;
    if (!read_header(job, &file)) return false;
    if (!(file.minor >= 3 ? find_resource(job, &start) : skip_thumbnail(job, &start))) return false;
    const uint64_t face_size = size_from(&file, 0);
    uint32_t faces = field(job, 20, 4) & CUBE_FLAG ? 6 : 1;
    /* Most older cubes end in a sphere map, and only the length tells. */
    if (faces == 6 && file.minor < 5 && start + 7 * face_size <= job->size) faces = 7;
    const unsigned long long end = start + faces * face_size;
    if (end > job->size)
        return refuse(job, "byte %zu: the file is cut short; its header promises %llu bytes",
                      job->size, end);
    return texels_give(job, file.format, job->bytes + start + faces * size_from(&file, 1),
                       file.width, file.height);
}
