/* Lines and numbers of photometric files. */
#include <math.h>
#include <string.h>

#include "base/os.h"
#include "formats/photometry/private.h"

/* 1A is the end-of-file mark of DOS. */
#define BLANKS " \t\f\v\x1A"

bool scan_next_line(scanner *in) {
    in->at += strcspn(in->at, "\r\n");
    if (!*in->at) return false;
    /* A line end that was converted twice is CR CR LF. */
    const size_t returns = in->at[0] != '\r' ? 0 : 1U + (in->at[1] == '\r');
    in->at += in->at[returns] == '\n' ? returns + 1 : 1;
    if (!*in->at) return false;
    in->line++;
    return true;
}

lw_result scan_skip_lines(scanner *in, uint32_t count, const char *what, lw_error *err) {
    for (uint32_t i = 0; i < count; i++) {
        if (!scan_next_line(in)) return SCAN_FAIL(in, err, "the file ends before %s", what);
    }
    return LW_OK;
}

/* Moves to the next word and gives its length: 0 at the end. */
static size_t find_word(scanner *in) {
    do {
        in->at += strspn(in->at, in->decimal_commas ? BLANKS : BLANKS ",");
    } while ((*in->at == '\r' || *in->at == '\n') && scan_next_line(in));
    return strcspn(in->at, in->decimal_commas ? BLANKS "\r\n" : BLANKS "\r\n,");
}

static bool parse_word(const char *word, size_t length, double *out) {
    char digits[64] = {0};
    if (length == 0 || length >= sizeof digits) return false;
    memcpy(digits, word, length);
    char *comma = strchr(digits, ',');
    if (comma) *comma = '.';
    if (strspn(digits, "0123456789+-.eE") != length) return false;
    const char *end = NULL;
    *out = os_parse_double(digits, &end);
    return end == digits + length;
}

lw_result scan_number(scanner *in, float min, float max, const char *what, float *out,
                      lw_error *err) {
    const size_t length = find_word(in);
    if (length == 0) return SCAN_FAIL(in, err, "the file ends before %s", what);
    double number = 0.0;
    if (!parse_word(in->at, length, &number)) {
        return SCAN_FAIL(in, err, "expected %s, not \"%.*s\"", what, length < 24 ? (int)length : 24,
                         in->at);
    }
    if (number < min || number > max) {
        return SCAN_FAIL(in, err, "%s is %g; it must be %g to %g", what, number, min, max);
    }
    in->at += length;
    *out = (float)number;
    return LW_OK;
}

lw_result scan_count(scanner *in, uint32_t min, uint32_t max, const char *what, uint32_t *out,
                     lw_error *err) {
    float number = 0.0f;
    TRY(scan_number(in, (float)min, (float)max, what, &number, err));
    if (number != floorf(number)) {
        return SCAN_FAIL(in, err, "%s is %g; it must be a whole number", what, number);
    }
    *out = (uint32_t)number;
    return LW_OK;
}

lw_result scan_numbers(scanner *in, uint32_t count, float min, float max, const char *what,
                       number_list *out, lw_error *err) {
    for (uint32_t i = 0; i < count; i++) {
        float number = 0.0f;
        TRY(scan_number(in, min, max, what, &number, err));
        if (!ARRAY_PUSH(out, number)) return FAIL_MEMORY(err);
    }
    return LW_OK;
}

lw_result scan_angles(scanner *in, uint32_t count, float min, float max, const char *what,
                      number_list *out, lw_error *err) {
    float last = -INFINITY;
    for (uint32_t i = 0; i < count; i++) {
        float angle = 0.0f;
        TRY(scan_number(in, min, max, what, &angle, err));
        if (angle <= last) {
            return SCAN_FAIL(in, err, "%s of %g follows %g; they must rise", what, angle, last);
        }
        if (!ARRAY_PUSH(out, angle)) return FAIL_MEMORY(err);
        last = angle;
    }
    return LW_OK;
}

lw_result scan_candela(scanner *in, float scale, photometry *table, lw_error *err) {
    const uint32_t count = table->vertical.count * table->horizontal.count;
    if (count > MOST_FILE_VALUES) {
        return SCAN_FAIL(in, err, "the angles call for %u intensities; the limit is %d", count,
                         MOST_FILE_VALUES);
    }
    const float largest = 1e12f / fmaxf(scale, 1.0f);
    TRY(scan_numbers(in, count, -largest, largest, "an intensity", &table->candela, err));
    bool shines = false;
    uint32_t negatives = 0;
    for (uint32_t i = 0; i < count; i++) {
        float *value = &table->candela.items[i];
        negatives += *value < 0.0f;
        *value = fmaxf(*value, 0.0f) * scale;
        shines = shines || *value > 0.0f;
    }
    if (!shines) return SCAN_FAIL(in, err, "the intensity is 0 in every direction");
    if (negatives > 0) {
        log_warning(in->context, "%s: %u intensities are negative, and count as 0", in->path,
                    negatives);
    }
    const size_t length = find_word(in);
    if (parse_word(in->at, length, &(double){0.0})) {
        log_warning(in->context,
                    "%s: line %u: numbers follow the %u intensities that the angles call for, so "
                    "the table may be misread",
                    in->path, in->line, count);
    }
    return LW_OK;
}
