/* The pieces of a Mitsuba scene file. Nine digits give back the same float. */
#include <stdlib.h>

#include "formats/export/mitsuba/private.h"
#include "formats/image/image.h"

enum { INDENT = 2 };

void mitsuba_lose(mitsuba_writer *out, mitsuba_loss kind, bool happens, const char *name) {
    if (happens && out->losses[kind].count++ == 0) out->losses[kind].first = name;
}

/* To Mitsuba, a dot in an id parts a path and a dollar starts a parameter, even when escaped. */
static void append_name(text *xml, const char *name) {
    for (const char *at = name; *at; at++) {
        if (strchr("<>&\"'", *at)) {
            text_printf(xml, "&#%d;", *at);
        } else if (strncmp(at, "\xEF\xBF\xBE", 3) == 0 || strncmp(at, "\xEF\xBF\xBF", 3) == 0) {
            text_append(xml, "_"); /* XML has no U+FFFE or U+FFFF */
            at += 2;
        } else {
            text_printf(xml, "%c", (uint8_t)*at < ' ' || strchr(".$", *at) ? '_' : *at);
        }
    }
}

void mitsuba_open(mitsuba_writer *out, const char *tag, const char *type, const char *name) {
    text_printf(&out->xml, "  <%s type=\"%s\" id=\"%04u%s", tag, type, ++out->id_count,
                *name ? " " : "");
    append_name(&out->xml, name);
    text_append(&out->xml, "\">\n");
}

void mitsuba_close_shape(mitsuba_writer *out, vec3s radiance) {
    if (luminance(radiance) > 0.0f) {
        text_append(&out->xml, "    <emitter type=\"area\">\n");
        mitsuba_rgb(out, 2, "radiance", radiance);
        text_append(&out->xml, "    </emitter>\n");
    }
    text_append(&out->xml, "  </shape>\n");
}

void mitsuba_float(mitsuba_writer *out, int depth, const char *name, float value) {
    text_printf(&out->xml, "%*s<float name=\"%s\" value=\"%.9g\"/>\n", INDENT * (depth + 1), "",
                name, value);
}

void mitsuba_rgb(mitsuba_writer *out, int depth, const char *name, vec3s value) {
    text_printf(&out->xml, "%*s<rgb name=\"%s\" value=\"%.9g, %.9g, %.9g\"/>\n",
                INDENT * (depth + 1), "", name, value.x, value.y, value.z);
}

void mitsuba_string(mitsuba_writer *out, int depth, const char *name, const char *value) {
    text_printf(&out->xml, "%*s<string name=\"%s\" value=\"%s\"/>\n", INDENT * (depth + 1), "",
                name, value);
}

void mitsuba_place(mitsuba_writer *out, vec3s x, vec3s y, vec3s z, vec3s origin) {
    text_append(&out->xml, "    <transform name=\"to_world\">\n      <matrix value=\"");
    for (uint32_t row = 0; row < 3; row++) {
        text_printf(&out->xml, "%.9g %.9g %.9g %.9g ", x.raw[row], y.raw[row], z.raw[row],
                    origin.raw[row]);
    }
    text_append(&out->xml, "0 0 0 1\"/>\n    </transform>\n");
}

lw_result mitsuba_file(mitsuba_writer *out, int depth, const char *extension, const void *bytes,
                       size_t size, lw_error *err) {
    char name[32];
    text_format(name, sizeof name, "%04u.%s", out->id_count, extension);
    mitsuba_string(out, depth, "filename", name);
    return file_batch_add(&out->files, name, bytes, size, err);
}

lw_result mitsuba_image(mitsuba_writer *out, int depth, lw_image shape, mitsuba_texel *color,
                        const void *user, lw_error *err) {
    float *texels = array_new((size_t)shape.width * shape.height, 4 * sizeof *texels);
    if (!texels) return FAIL_MEMORY(err);
    for (uint32_t y = 0; y < shape.height; y++) {
        for (uint32_t x = 0; x < shape.width; x++)
            v3_store(texels + 4 * ((size_t)y * shape.width + x), color(user, &shape, x, y));
    }
    const lw_image image = {shape.width, shape.height, LW_PIXEL_RGBA32F, texels};
    blob file = {0};
    lw_result result = image_encode_pfm(&image, &file, err);
    if (result == LW_OK) result = mitsuba_file(out, depth, "pfm", file.bytes, file.size, err);
    free(file.bytes);
    free(texels);
    return result;
}
