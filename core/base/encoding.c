/* Text files in the encodings that editors save. */
#include <stdlib.h>
#include <string.h>

#include "base/array.h"
#include "base/file.h"

enum { REPLACEMENT = 0xFFFD, HIGH_SURROGATE = 0xD800, LOW_SURROGATE = 0xDC00 };

typedef enum encoding { UTF8, UTF16_LITTLE, UTF16_BIG, WINDOWS_1252 } encoding;

static bool is_surrogate(uint32_t code) {
    return code >= HIGH_SURROGATE && code < 0xE000;
}

/* The length of the valid UTF-8 sequence at `bytes`, or 0. */
static size_t sequence_length(const uint8_t *bytes, size_t available) {
    static const uint32_t least[] = {0, 0, 0x80, 0x800, 0x10000};
    if (bytes[0] < 0x80) return 1;
    const size_t length = 2U + (bytes[0] >= 0xE0) + (bytes[0] >= 0xF0);
    if (bytes[0] < 0xC0 || bytes[0] >= 0xF8 || length > available) return 0;
    uint32_t code = bytes[0] & (0x7FU >> length);
    for (size_t i = 1; i < length; i++) {
        if ((bytes[i] & 0xC0U) != 0x80) return 0;
        code = code << 6U | (bytes[i] & 0x3FU);
    }
    return code >= least[length] && code <= 0x10FFFF && !is_surrogate(code) ? length : 0;
}

static bool is_utf8(const blob *content) {
    for (size_t at = 0; at < content->size;) {
        const size_t length = sequence_length(content->bytes + at, content->size - at);
        if (length == 0) return false;
        at += length;
    }
    return true;
}

static encoding detect(const blob *content) {
    const uint8_t *bytes = content->bytes;
    if (content->size >= 2) {
        /* With no byte-order mark, the zero half of a first ASCII character tells. */
        const bool even = content->size % 2 == 0;
        if ((bytes[0] == 0xFF && bytes[1] == 0xFE) || (even && bytes[0] && !bytes[1])) {
            return UTF16_LITTLE;
        }
        if ((bytes[0] == 0xFE && bytes[1] == 0xFF) || (even && !bytes[0] && bytes[1])) {
            return UTF16_BIG;
        }
    }
    return is_utf8(content) ? UTF8 : WINDOWS_1252;
}

static uint32_t next_1252(const blob *content, size_t *at) {
    /* The only range in which it differs from Latin-1. */
    static const uint16_t from_0x80[32] = {
        0x20AC, 0x0081, 0x201A, 0x0192, 0x201E, 0x2026, 0x2020, 0x2021, 0x02C6, 0x2030, 0x0160,
        0x2039, 0x0152, 0x008D, 0x017D, 0x008F, 0x0090, 0x2018, 0x2019, 0x201C, 0x201D, 0x2022,
        0x2013, 0x2014, 0x02DC, 0x2122, 0x0161, 0x203A, 0x0153, 0x009D, 0x017E, 0x0178};
    const uint8_t byte = content->bytes[(*at)++];
    return byte >= 0x80 && byte < 0xA0 ? from_0x80[byte - 0x80] : byte;
}

static uint32_t unit_at(const blob *content, size_t at, bool big_endian) {
    if (at + 2 > content->size) return REPLACEMENT;
    const uint32_t first = content->bytes[at];
    const uint32_t second = content->bytes[at + 1];
    return big_endian ? first << 8U | second : second << 8U | first;
}

static uint32_t next_utf16(const blob *content, size_t *at, bool big_endian) {
    const uint32_t high = unit_at(content, *at, big_endian);
    *at += 2;
    if (!is_surrogate(high)) return high;
    const uint32_t low = unit_at(content, *at, big_endian);
    if (high >= LOW_SURROGATE || !is_surrogate(low) || low < LOW_SURROGATE) return REPLACEMENT;
    *at += 2;
    return 0x10000 + ((high - HIGH_SURROGATE) << 10U) + (low - LOW_SURROGATE);
}

static void append_utf8(blob *out, uint32_t code) {
    static const uint8_t lead[] = {0, 0xC0, 0xE0, 0xF0};
    uint32_t more = 0U + (code >= 0x80) + (code >= 0x800) + (code >= 0x10000);
    out->bytes[out->size++] = (uint8_t)(lead[more] | code >> (6 * more));
    while (more-- > 0) out->bytes[out->size++] = (uint8_t)(0x80U | (code >> (6 * more) & 0x3FU));
}

static void drop_byte_order_mark(blob *content) {
    if (content->size < 3 || memcmp(content->bytes, "\xEF\xBB\xBF", 3) != 0) return;
    content->size -= 3;
    memmove(content->bytes, content->bytes + 3, content->size);
    content->bytes[content->size] = 0;
}

bool file_is_legacy_text(const blob *content) {
    return detect(content) == WINDOWS_1252;
}

void file_warn_of_legacy_text(const lw_context *context, const char *path) {
    log_warning(context, "%s: not UTF-8, so read as Windows-1252; save it as UTF-8", path);
}

lw_result file_decode_text(blob *content, lw_error *err) {
    const encoding found = detect(content);
    if (found == UTF8 || found == WINDOWS_1252) drop_byte_order_mark(content);
    if (found == UTF8) return LW_OK;

    blob decoded = {.bytes = array_new(content->size + 1, 3)};
    if (!decoded.bytes) return FAIL_MEMORY(err);
    for (size_t at = 0; at < content->size;) {
        /* One stray byte, in a comment say, must not garble the UTF-8 names around it. */
        size_t kept =
            found == WINDOWS_1252 ? sequence_length(content->bytes + at, content->size - at) : 0;
        if (kept) {
            while (kept-- > 0) decoded.bytes[decoded.size++] = content->bytes[at++];
            continue;
        }
        append_utf8(&decoded, found == WINDOWS_1252 ? next_1252(content, &at)
                                                    : next_utf16(content, &at, found == UTF16_BIG));
    }
    drop_byte_order_mark(&decoded);
    free(content->bytes);
    *content = decoded;
    return LW_OK;
}
