/* The URIs of buffers and images: base64 data, or local files. Nothing is ever fetched. */
#include "formats/gltf/file_private.h"

#include <stdlib.h>
#include <string.h>

#include "base/text.h"

static int hex_digit(char c) {
    if (c >= '0' && c <= '9') return c - '0';
    if (c >= 'a' && c <= 'f') return c - 'a' + 10;
    return c >= 'A' && c <= 'F' ? c - 'A' + 10 : -1;
}

/* Takes one byte, which may be written %XX. A stray % stands for itself. */
static uint8_t next_byte(const char **at) {
    const char *c = *at;
    const bool escaped = c[0] == '%' && hex_digit(c[1]) >= 0 && hex_digit(c[2]) >= 0;
    *at += escaped ? 3 : 1;
    return (uint8_t)(escaped ? hex_digit(c[1]) * 16 + hex_digit(c[2]) : c[0]);
}

static lw_result percent_decode(const char *encoded, blob *out, lw_error *err) {
    *out = (blob){array_new(strlen(encoded) + 1, 1), 0};
    if (!out->bytes) return FAIL_MEMORY(err);
    while (*encoded) out->bytes[out->size++] = next_byte(&encoded);
    return LW_OK;
}

/* In place. Takes the URL-safe alphabet too. */
static lw_result base64_decode(blob *data, lw_error *err) {
    static const char alphabet[] =
        "ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    uint8_t digit_plus_one[256] = {['-'] = 63, ['_'] = 64};
    for (uint8_t i = 0; i < 64; i++) digit_plus_one[(uint8_t)alphabet[i]] = (uint8_t)(i + 1);

    uint32_t bits = 0;
    uint32_t bit_count = 0;
    size_t size = 0;
    for (size_t i = 0; i < data->size && data->bytes[i] != '='; i++) {
        const uint8_t c = data->bytes[i];
        if (c == ' ' || c == '\n' || c == '\r') continue;
        if (!digit_plus_one[c]) {
            return FAIL(err, LW_ERR_FORMAT, "character %zu of the data is not base64", i + 1);
        }
        bits = bits << 6 | (digit_plus_one[c] - 1u);
        bit_count += 6;
        if (bit_count < 8) continue;
        bit_count -= 8;
        data->bytes[size++] = (uint8_t)(bits >> bit_count);
    }
    data->size = size;
    data->bytes[size] = 0;
    return LW_OK;
}

static bool matches_nocase(const char *chars, size_t length, const char *word) {
    char copy[16] = "";
    if (length >= sizeof copy) return false;
    memcpy(copy, chars, length);
    return text_equal_nocase(copy, word);
}

static lw_result read_data(const char *uri, blob *out, lw_error *err) {
    static const char base64_mark[] = ";base64";
    const size_t mark_length = sizeof base64_mark - 1;
    const char *comma = strchr(uri, ',');
    if (!comma) return FAIL(err, LW_ERR_FORMAT, "the data: URI has no comma");
    TRY(percent_decode(comma + 1, out, err));
    const bool is_base64 = (size_t)(comma - uri) >= mark_length &&
                           matches_nocase(comma - mark_length, mark_length, base64_mark);
    return is_base64 ? base64_decode(out, err) : LW_OK;
}

static lw_result read_beside(const gltf_file *file, const char *name, blob *out, lw_error *err) {
    char *path = path_resolve(file->context, file->path, name);
    if (!path) return FAIL_MEMORY(err);
    const lw_result result = file_read(file->context, path, out, err);
    free(path);
    return result;
}

static lw_result read_local(const gltf_file *file, const char *uri, blob *out, lw_error *err) {
    blob decoded;
    TRY(percent_decode(uri, &decoded, err));
    const char *name = (const char *)decoded.bytes;
    lw_result result = LW_OK;
    if (strlen(name) != decoded.size || strspn(name, "/\\") >= 2) {
        result = FAIL(err, LW_ERR_FORMAT, "\"%.200s\" is not the name of a local file", uri);
    } else {
        result = read_beside(file, name, out, err);
    }
    /* Some exporters write a name with a % in it as it stands. */
    if (result == LW_ERR_FILE && !text_equal(name, uri) &&
        read_beside(file, uri, out, NULL) == LW_OK) {
        result = LW_OK;
    }
    free(decoded.bytes);
    return result;
}

/* 0 if there is no scheme. One letter before a colon is a Windows drive. */
static size_t scheme_length(const char *uri) {
    const size_t length =
        strspn(uri, "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789+-.");
    return length > 1 && uri[length] == ':' ? length : 0;
}

lw_result gltf_read_uri(const gltf_file *file, const char *uri, blob *out, lw_error *err) {
    *out = (blob){0};
    const size_t scheme = scheme_length(uri);
    if (scheme > 0 && !matches_nocase(uri, scheme, "data")) {
        return FAIL(err, LW_ERR_FORMAT,
                    "\"%.200s\" is not fetched; only file paths and data: URIs are read", uri);
    }
    const lw_result result =
        scheme > 0 ? read_data(uri, out, err) : read_local(file, uri, out, err);
    if (result != LW_OK) {
        free(out->bytes);
        *out = (blob){0};
    }
    return result;
}
