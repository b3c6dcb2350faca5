#include "formats/image/image.h"

#include <lightwarp/load.h>
#include <stdlib.h>
#include <string.h>

#include "registry/import.h"
#include "scene/adopt.h"
#include "scene/scene.h"

#define MAX_IMAGE_BYTES ((uint64_t)1 << 31)

lw_result image_check_size(int64_t width, int64_t height, lw_pixel_format format, lw_error *err) {
    if (width < 1 || height < 1 || width > IMAGE_MAX_SIDE || height > IMAGE_MAX_SIDE ||
        (uint64_t)(width * height) * bytes_per_pixel(format) > MAX_IMAGE_BYTES) {
        return FAIL(err, LW_ERR_FORMAT,
                    "the image is %lld x %lld; the limits are 1 to %d pixels a side and 2 GiB",
                    (long long)width, (long long)height, IMAGE_MAX_SIDE);
    }
    return LW_OK;
}

lw_result image_allocate(int64_t width, int64_t height, lw_pixel_format format, lw_image *out,
                         lw_error *err) {
    TRY(image_check_size(width, height, format, err));
    *out = (lw_image){(uint32_t)width, (uint32_t)height, format,
                      array_new((size_t)(width * height), bytes_per_pixel(format))};
    return out->pixels ? LW_OK : FAIL_MEMORY(err);
}

static bool has_magic(const uint8_t *bytes, size_t size, const char *magic) {
    return size >= strlen(magic) && memcmp(bytes, magic, strlen(magic)) == 0;
}

static lw_result decode_by_content(const uint8_t *bytes, size_t size, lw_image *out,
                                   lw_error *err) {
    if (size == 0) return FAIL(err, LW_ERR_FORMAT, "the file is empty");
    if (has_magic(bytes, size, "v/1\x01")) return image_decode_exr(bytes, size, out, err);
    if (has_magic(bytes, size, "#?")) return image_decode_radiance(bytes, size, out, err);
    if (has_magic(bytes, size, "PF") || has_magic(bytes, size, "Pf")) {
        return image_decode_pfm(bytes, size, out, err);
    }
    TRY(image_check_8bit(bytes, size, &(uint64_t){0}, err));
    return image_decode_8bit(bytes, size, out, err);
}

lw_result image_decode(const uint8_t *bytes, size_t size, lw_image *out, lw_error *err) {
    *out = (lw_image){0};
    const lw_result result = decode_by_content(bytes, size, out, err);
    if (result != LW_OK) lw_image_free(out);
    return result;
}

lw_result image_decode_file(const lw_context *context, const char *path, const blob *content,
                            lw_image *out, lw_error *err) {
    const lw_importer_desc *importer = importer_for(context, LW_IMPORT_IMAGE, path);
    if (importer) {
        imported made;
        const lw_result result = importer_run(context, importer, path, content, &made, err);
        *out = made.image;
        return result;
    }
    const lw_result result = image_decode(content->bytes, content->size, out, err);
    if (result != LW_OK) error_prefix(err, "%s", path);
    return result;
}

lw_result lw_image_load(lw_context *context, const char *path, lw_image *out, lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_image){0};
    REQUIRE(context, err);
    REQUIRE(path, err);
    blob content;
    TRY(file_read(context, path, &content, err));
    const lw_result result = image_decode_file(context, path, &content, out, err);
    free(content.bytes);
    return result;
}

lw_result lw_texture_load(lw_scene *scene, const char *path, lw_texture *out, lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_texture){0};
    REQUIRE(scene, err);
    REQUIRE(path, err);
    lw_image image;
    TRY(lw_image_load(scene->context, path, &image, err));
    const lw_result result = texture_adopt(scene, path, &image, out, err);
    mark_loaded(&scene->textures, out->id);
    lw_image_free(&image);
    if (result != LW_OK) error_prefix(err, "%s", path);
    return result;
}

typedef struct encoder {
    const char *extension;
    lw_pixel_format format;
    lw_result (*encode)(const lw_image *image, blob *out, lw_error *err);
} encoder;

static lw_result find_encoder(const char *path, const encoder **out, lw_error *err) {
    static const encoder encoders[] = {
        {".png", LW_PIXEL_RGBA8, image_encode_png},   {".jpg", LW_PIXEL_RGBA8, image_encode_jpeg},
        {".jpeg", LW_PIXEL_RGBA8, image_encode_jpeg}, {".exr", LW_PIXEL_RGBA32F, image_encode_exr},
        {".pfm", LW_PIXEL_RGBA32F, image_encode_pfm},
    };
    for (size_t i = 0; i < sizeof encoders / sizeof *encoders; i++) {
        *out = &encoders[i];
        if (path_has_extension(path, encoders[i].extension)) return LW_OK;
    }
    return FAIL(err, LW_ERR_ARGUMENT, "%s: the name must end in .png, .jpg, .exr or .pfm", path);
}

lw_result lw_image_format_for(const char *path, lw_pixel_format *out, lw_error *err) {
    REQUIRE(path, err);
    REQUIRE(out, err);
    const encoder *found;
    TRY(find_encoder(path, &found, err));
    *out = found->format;
    return LW_OK;
}

lw_result lw_image_save(const lw_image *image, const char *path, lw_error *err) {
    REQUIRE(image, err);
    REQUIRE(image->pixels, err);
    REQUIRE(path, err);
    const encoder *found;
    TRY(find_encoder(path, &found, err));
    if (image->format != found->format) {
        return FAIL(err, LW_ERR_ARGUMENT, "%s: %s needs %s pixels", path, found->extension,
                    found->format == LW_PIXEL_RGBA8 ? "LW_PIXEL_RGBA8" : "LW_PIXEL_RGBA32F");
    }
    lw_error cause;
    if (image_check_size(image->width, image->height, image->format, &cause) != LW_OK) {
        return FAIL(err, LW_ERR_ARGUMENT, "%s: %s", path, cause.message);
    }
    blob encoded = {0};
    lw_result result = found->encode(image, &encoded, err);
    if (result != LW_OK) error_prefix(err, "%s", path);
    if (result == LW_OK) result = file_write(path, encoded.bytes, encoded.size, err);
    free(encoded.bytes);
    return result;
}

void lw_image_free(lw_image *image) {
    if (!image) return;
    free(image->pixels);
    *image = (lw_image){0};
}
