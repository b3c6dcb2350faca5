/* IES LM-63, from 1986 to 2019. */
#include <float.h>
#include <stdlib.h>
#include <string.h>

#include "base/file.h"
#include "base/text.h"
#include "formats/photometry/private.h"

/* The rest of the line, without the blanks around it, and cut to fit. */
static void copy_line(const char *at, char *out, size_t size) {
    at += strspn(at, " \t");
    size_t length = strcspn(at, "\r\n");
    while (length > 0 && (at[length - 1] == ' ' || at[length - 1] == '\t')) length--;
    if (length >= size) length = size - 1;
    memcpy(out, at, length);
    out[length] = '\0';
}

bool ies_find_tilt(scanner *in) {
    do {
        char key[sizeof "TILT"];
        copy_line(in->at, key, sizeof key);
        if (!text_equal_nocase(key, "TILT")) continue;
        const char *after = in->at + strspn(in->at, " \t") + strlen(key);
        after += strspn(after, " \t");
        if (*after != '=') continue;
        in->at = after + 1;
        return true;
    } while (scan_next_line(in));
    return false;
}

/* The number after the ballast factor was a factor too, until 1995 reserved it and 2019 made it a
 * code. Versions from 1995 on name the standard in their first line. */
static bool has_lamp_factor(const scanner *start) {
    char first[64];
    copy_line(start->at + strspn(start->at, " \t\r\n"), first, sizeof first);
    const char *version = strstr(first, "LM-63");
    return !version || strstr(version, "1986") || strstr(version, "1991");
}

static lw_result read_tilt_table(scanner *in, photometry *out, lw_error *err) {
    uint32_t geometry = 0;
    uint32_t count = 0;
    TRY(scan_count(in, 1, 3, "the lamp's geometry", &geometry, err));
    TRY(scan_count(in, 0, MOST_FILE_ANGLES, "the number of tilt angles", &count, err));
    TRY(scan_angles(in, count, 0.0f, 180.0f, "a tilt angle", &out->tilt_angles, err));
    return scan_numbers(in, count, 0.0f, 100.0f, "a tilt factor", &out->tilt_factors, err);
}

static lw_result read_tilt_file(const scanner *in, const char *path, photometry *out,
                                lw_error *err) {
    blob content = {0};
    lw_error cause = {0};
    lw_result result = file_read_within(in->context, path, MOST_TEXT_MIB, &content, &cause);
    if (result == LW_ERR_MEMORY) return FAIL_MEMORY(err);
    if (result != LW_OK) {
        log_warning(in->context, "%s: line %u: %s; going on without tilt factors", in->path,
                    in->line, cause.message);
        return LW_OK;
    }
    result = file_decode_text(&content, err);
    scanner tilt = {in->context, path, (const char *)content.bytes, 1};
    if (result == LW_OK) result = read_tilt_table(&tilt, out, err);
    if (result != LW_OK) error_prefix(err, "line %u: %s", in->line, path);
    free(content.bytes);
    return result;
}

static lw_result read_tilt(scanner *in, photometry *out, lw_error *err) {
    char value[256];
    copy_line(in->at, value, sizeof value);
    in->at += strcspn(in->at, "\r\n");
    if (!*value) return SCAN_FAIL(in, err, "expected NONE, INCLUDE or a file's name after TILT=");
    if (text_equal_nocase(value, "NONE")) return LW_OK;
    if (text_equal_nocase(value, "INCLUDE")) return read_tilt_table(in, out, err);
    char *path = path_resolve(in->context, in->path, value);
    const lw_result result = path ? read_tilt_file(in, path, out, err) : FAIL_MEMORY(err);
    free(path);
    return result;
}

static lw_result skip_number(scanner *in, const char *what, lw_error *err) {
    return scan_number(in, -FLT_MAX, FLT_MAX, what, &(float){0.0f}, err);
}

/* Files put 0 for a factor that was not measured. */
static lw_result read_factor(scanner *in, const char *what, float *scale, lw_error *err) {
    float factor = 0.0f;
    TRY(scan_number(in, 0.0f, 1e3f, what, &factor, err));
    if (factor > 0.0f) *scale *= factor;
    return LW_OK;
}

typedef struct ies_header {
    uint32_t vertical_count, horizontal_count, type;
    float scale;
} ies_header;

/* The table is in candela whatever the lumens, which are -1 in absolute photometry. */
static lw_result read_header(scanner *in, bool lamp_factor, ies_header *out, lw_error *err) {
    TRY(skip_number(in, "the number of lamps", err));
    TRY(skip_number(in, "the lumens of a lamp", err));
    TRY(scan_number(in, 0.0f, 1e9f, "the candela multiplier", &out->scale, err));
    if (out->scale == 0.0f) return SCAN_FAIL(in, err, "the candela multiplier is 0");
    TRY(scan_count(in, 2, MOST_FILE_ANGLES, "the number of vertical angles", &out->vertical_count,
                   err));
    TRY(scan_count(in, 1, MOST_FILE_ANGLES, "the number of horizontal angles",
                   &out->horizontal_count, err));
    TRY(scan_count(in, TYPE_C, TYPE_A, "the photometric type", &out->type, err));
    if (out->type != TYPE_C && out->horizontal_count < 2) {
        return SCAN_FAIL(in, err, "types A and B need at least 2 horizontal angles");
    }
    TRY(skip_number(in, "the unit of length", err));
    for (int i = 0; i < 3; i++) TRY(skip_number(in, "the luminaire's size", err));
    TRY(read_factor(in, "the ballast factor", &out->scale, err));
    TRY(lamp_factor ? read_factor(in, "the ballast-lamp factor", &out->scale, err)
                    : skip_number(in, "the file generation type", err));
    return skip_number(in, "the input watts", err);
}

/* Whether the angles run from 270 through 0 to 90, which alone may fall. */
static bool runs_through_zero(scanner in, uint32_t count) {
    float first = 0.0f;
    float last = 0.0f;
    for (uint32_t i = 0; i < count; i++) {
        if (scan_number(&in, 0.0f, 360.0f, "", i ? &last : &first, NULL) != LW_OK) return false;
    }
    return first == 270.0f && last == 90.0f;
}

static lw_result read_c_planes(scanner *in, uint32_t count, photometry *out, lw_error *err) {
    const char *what = "a horizontal angle";
    if (runs_through_zero(*in, count)) {
        out->symmetric_c90 = true;
        return scan_numbers(in, count, 0.0f, 360.0f, what, &out->horizontal, err);
    }
    TRY(scan_angles(in, count, -180.0f, 360.0f, what, &out->horizontal, err));
    const float first = out->horizontal.items[0];
    const float last = out->horizontal.items[count - 1];
    const bool quadrant = first == 0.0f && last == 90.0f;
    const bool half = last - first == 180.0f;
    out->symmetric_c0 = quadrant || (half && (first == 0.0f || last == 0.0f || first == 180.0f));
    out->symmetric_c90 = quadrant || (half && (first == 90.0f || last == 90.0f));
    return LW_OK;
}

lw_result ies_read(scanner *in, photometry *out, lw_error *err) {
    const bool lamp_factor = has_lamp_factor(in);
    if (!ies_find_tilt(in)) return SCAN_FAIL(in, err, "the file ends before its TILT= line");
    TRY(read_tilt(in, out, err));
    ies_header header = {0};
    TRY(read_header(in, lamp_factor, &header, err));
    out->type = (photometry_type)header.type;
    TRY(scan_angles(in, header.vertical_count, out->type == TYPE_C ? 0.0f : -180.0f, 180.0f,
                    "a vertical angle", &out->vertical, err));
    TRY(out->type == TYPE_C ? read_c_planes(in, header.horizontal_count, out, err)
                            : scan_angles(in, header.horizontal_count, -180.0f, 180.0f,
                                          "a horizontal angle", &out->horizontal, err));
    return scan_candela(in, header.scale, out, err);
}
