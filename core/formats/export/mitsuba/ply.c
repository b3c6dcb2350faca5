#include "formats/export/mitsuba/ply_private.h"

#include "base/text.h"

void ply_begin(bytes_out *file, uint32_t vertex_count, uint32_t triangle_count) {
    char header[320];
    text_format(header, sizeof header,
                "ply\nformat binary_little_endian 1.0\nelement vertex %u\n"
                "property float x\nproperty float y\nproperty float z\n"
                "property float nx\nproperty float ny\nproperty float nz\n"
                "element face %u\nproperty list uchar uint vertex_indices\nend_header\n",
                vertex_count, triangle_count);
    put_bytes(file, header, strlen(header));
}

void ply_put_vertex(bytes_out *file, vec3s position, vec3s normal) {
    put_words(file, position.raw, 3);
    put_words(file, normal.raw, 3);
}

void ply_put_triangle(bytes_out *file, uint32_t first, uint32_t second, uint32_t third) {
    put_bytes(file, &(uint8_t){3}, 1);
    put_words(file, (const uint32_t[]){first, second, third}, 3);
}
