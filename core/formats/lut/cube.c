/* .cube files, in Adobe's form and in Resolve's. */
#include <stdlib.h>

#include "base/os.h"
#include "base/text.h"
#include "formats/lut/lut.h"

#define BLANKS " \t\v\f"

typedef struct domain {
    float min[3], max[3];
    uint32_t line; /* Of its last keyword; 0 if it had none. */
} domain;

typedef struct cube_parser {
    uint32_t line, last_row_line;
    uint32_t shaper_size, cube_size;
    domain input, shaper, cube; /* DOMAIN_*, and each LUT_*_INPUT_RANGE */
    ARRAY(float) values;
} cube_parser;

static size_t rows_wanted(const cube_parser *parser) {
    return parser->shaper_size + lut_cells(parser->cube_size);
}

/* The rest of a line, which must be `count` numbers. */
static lw_result scan_numbers(const char *at, uint32_t count, float *out, lw_error *err) {
    uint32_t found = 0;
    for (at += strspn(at, BLANKS); *at; at += strspn(at, BLANKS), found++) {
        const size_t length = strcspn(at, BLANKS);
        const char *end = at;
        const double number = os_parse_double(at, &end);
        if (end != at + length || !(fabs(number) <= (double)FLT_MAX)) {
            return FAIL(err, LW_ERR_FORMAT, "expected a finite number, not \"%.*s\"%s",
                        length < 40 ? (int)length : 40, at,
                        *end == ',' ? "; use a decimal point, and spaces between numbers" : "");
        }
        if (found < count) out[found] = (float)number;
        at = end;
    }
    if (found == count) return LW_OK;
    return FAIL(err, LW_ERR_FORMAT, "expected %u number%s, not %u", count, count > 1 ? "s" : "",
                found);
}

static lw_result read_size(const char *rest, uint32_t most, uint32_t *out, lw_error *err) {
    float size = 0;
    TRY(scan_numbers(rest, 1, &size, err));
    if (*out) return FAIL(err, LW_ERR_FORMAT, "the size is given twice");
    if (size < 2 || size > (float)most || size != floorf(size)) {
        return FAIL(err, LW_ERR_FORMAT, "the size is %g; it must be a whole number from 2 to %u",
                    (double)size, most);
    }
    *out = (uint32_t)size;
    return LW_OK;
}

static lw_result read_range(const char *rest, uint32_t line, domain *out, lw_error *err) {
    float ends[2] = {0};
    TRY(scan_numbers(rest, 2, ends, err));
    *out = (domain){{ends[0], ends[0], ends[0]}, {ends[1], ends[1], ends[1]}, line};
    return LW_OK;
}

static lw_result read_row(cube_parser *parser, const char *line, lw_error *err) {
    float row[3] = {0};
    TRY(scan_numbers(line, 3, row, err));
    if (!rows_wanted(parser)) {
        return FAIL(err, LW_ERR_FORMAT, "LUT_3D_SIZE or LUT_1D_SIZE must come before the rows");
    }
    if (parser->values.count / 3 == rows_wanted(parser)) {
        return FAIL(err, LW_ERR_FORMAT, "more rows than the %zu that the size calls for",
                    rows_wanted(parser));
    }
    for (uint32_t c = 0; c < 3; c++) {
        if (!ARRAY_PUSH(&parser->values, row[c])) return FAIL_MEMORY(err);
    }
    parser->last_row_line = parser->line;
    return LW_OK;
}

static lw_result read_keyword(cube_parser *parser, const char *word, const char *rest,
                              lw_error *err) {
    if (text_equal_nocase(word, "TITLE")) return LW_OK;
    if (text_equal_nocase(word, "LUT_1D_SIZE")) {
        return read_size(rest, LUT_MOST_SHAPER, &parser->shaper_size, err);
    }
    if (text_equal_nocase(word, "LUT_3D_SIZE")) {
        return read_size(rest, LUT_MOST_SIZE, &parser->cube_size, err);
    }
    if (text_equal_nocase(word, "LUT_1D_INPUT_RANGE")) {
        return read_range(rest, parser->line, &parser->shaper, err);
    }
    if (text_equal_nocase(word, "LUT_3D_INPUT_RANGE")) {
        return read_range(rest, parser->line, &parser->cube, err);
    }
    const bool is_min = text_equal_nocase(word, "DOMAIN_MIN");
    if (is_min || text_equal_nocase(word, "DOMAIN_MAX")) {
        parser->input.line = parser->line;
        return scan_numbers(rest, 3, is_min ? parser->input.min : parser->input.max, err);
    }
    return FAIL(err, LW_ERR_FORMAT, "expected a row of numbers or a known keyword, not \"%.40s\"",
                word);
}

static lw_result read_line(cube_parser *parser, char *line, lw_error *err) {
    line[strcspn(line, "#\x1a")] = '\0';
    line += strspn(line, BLANKS);
    if (!*line) return LW_OK;
    if (strchr("+-.0123456789", *line)) return read_row(parser, line, err);
    char *rest = line + strcspn(line, BLANKS);
    if (*rest) *rest++ = '\0';
    return read_keyword(parser, line, rest, err);
}

static lw_result read_lines(cube_parser *parser, const blob *content, lw_error *err) {
    char *at = (char *)content->bytes;
    const char *const end = at + content->size;
    for (parser->line = 1; at < end; parser->line++) {
        char *stop = at + strcspn(at, "\r\n");
        if (!*stop && stop < end) return FAIL(err, LW_ERR_FORMAT, "a NUL byte: this is not text");
        char *next = *stop ? stop + (stop[0] == '\r' && stop[1] == '\n' ? 2 : 1) : stop;
        *stop = '\0';
        TRY(read_line(parser, at, err));
        at = next;
    }
    return LW_OK;
}

static lw_result store_domain(const domain *given, float min[3], float max[3], lw_error *err) {
    for (uint32_t c = 0; c < 3; c++) {
        min[c] = given->min[c];
        max[c] = given->max[c];
        if (max[c] > min[c] && isnormal(max[c] - min[c])) continue;
        return FAIL(err, LW_ERR_FORMAT, "line %u: the domain runs from %g to %g; it must rise",
                    given->line, (double)min[c], (double)max[c]);
    }
    return LW_OK;
}

static lw_result finish(cube_parser *parser, lw_lut **out, lw_error *err) {
    if (!rows_wanted(parser)) return FAIL(err, LW_ERR_FORMAT, "no LUT_3D_SIZE or LUT_1D_SIZE");
    if (!parser->values.items || parser->values.count / 3 != rows_wanted(parser)) {
        return FAIL(err, LW_ERR_FORMAT, "line %u: the table ends after %u of its %zu rows",
                    parser->last_row_line ? parser->last_row_line : parser->line - 1,
                    parser->values.count / 3, rows_wanted(parser));
    }
    TRY(lut_allocate(parser->shaper_size, parser->cube_size, out, err));
    memcpy((*out)->values, parser->values.items, parser->values.count * sizeof(float));
    /* DOMAIN_MIN and DOMAIN_MAX are those of whichever part the colour meets first. */
    domain *first = parser->shaper_size ? &parser->shaper : &parser->cube;
    if (parser->input.line) *first = parser->input;
    lw_table_desc *desc = &(*out)->desc;
    TRY(store_domain(&parser->shaper, desc->shaper_min, desc->shaper_max, err));
    return store_domain(&parser->cube, desc->cube_min, desc->cube_max, err);
}

lw_result lut_decode_cube(blob *content, lw_lut **out, lw_error *err) {
    TRY(file_decode_text(content, err));
    const domain unit = {.max = {1, 1, 1}};
    cube_parser parser = {.input = unit, .shaper = unit, .cube = unit};
    lw_result result = read_lines(&parser, content, err);
    if (result != LW_OK) error_prefix(err, "line %u", parser.line);
    if (result == LW_OK) result = finish(&parser, out, err);
    free(parser.values.items);
    return result;
}

static void put_triple(text *out, const char *prefix, const float v[3]) {
    text_printf(out, "%s%.7g %.7g %.7g\n", prefix, (double)v[0], (double)v[1], (double)v[2]);
}

static bool is_uniform(const float v[3]) {
    return v[0] == v[1] && v[1] == v[2];
}

/* Adobe's keywords for a table of one part; Resolve's for two, wherever they can say it. */
static void put_part(text *out, const char *kind, uint32_t size, const float min[3],
                     const float max[3], bool alone) {
    if (!size) return;
    text_printf(out, "LUT_%s_SIZE %u\n", kind, size);
    const bool uniform = is_uniform(min) && is_uniform(max);
    if (uniform && min[0] == 0.0f && max[0] == 1.0f) return;
    if (uniform && !alone) {
        text_printf(out, "LUT_%s_INPUT_RANGE %.7g %.7g\n", kind, (double)min[0], (double)max[0]);
    } else {
        put_triple(out, "DOMAIN_MIN ", min);
        put_triple(out, "DOMAIN_MAX ", max);
    }
}

lw_result lut_save_cube(const lw_lut *lut, const char *path, lw_error *err) {
    const lw_table_desc *desc = &lut->desc;
    text out = {0};
    put_part(&out, "1D", desc->shaper_size, desc->shaper_min, desc->shaper_max, !desc->cube_size);
    put_part(&out, "3D", desc->cube_size, desc->cube_min, desc->cube_max, !desc->shaper_size);
    for (size_t row = 0; row < desc->shaper_size + lut_cells(desc->cube_size); row++) {
        put_triple(&out, "", &lut->values[3 * row]);
    }
    const lw_result result =
        out.failed ? FAIL_MEMORY(err) : file_write(path, out.chars, out.length, err);
    text_free(&out);
    return result;
}
