#include "base/json/private.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

#include "base/text.h"

/* A value takes about 130 bytes once parsed. Files that people write are checked for repeated keys,
 * which takes time by the square. */
enum { MAX_DEPTH = 128, MAX_VALUES = 1 << 25, MAX_RELAXED_KEYS = 1 << 16 };

typedef struct scanner {
    char *start, *at, *end; /* *end is NUL */
    lw_json_dialect dialect;
    json_survey *survey;
    lw_error *err;
    const char *remark_end; /* of the comments that end the first line of the last run of spaces */
    uint32_t breaks;        /* line feeds and comments so far */
} scanner;

static uint32_t offset_of(const scanner *s, const char *place) {
    return (uint32_t)(place - s->start);
}

static lw_result fail(const scanner *s, const char *cause) {
    size_t line = 1;
    size_t column = 1;
    for (const char *c = s->start; c < s->at; c++) {
        if (*c == '\n' || (*c == '\r' && c[1] != '\n')) {
            line++;
            column = 1;
        } else if ((*c & 0xC0) != 0x80) {
            column++;
        }
    }
    const bool is_unseen = s->at[0] == '\xC2' && s->at[1] == '\xA0';
    return FAIL(s->err, LW_ERR_FORMAT, "line %zu, column %zu: %s%s%s", line, column,
                s->at == s->end ? "the text ends too soon: " : "", cause,
                is_unseen ? ", not a no-break space; type a plain one" : "");
}

static lw_result fail_limit(const scanner *s, const char *cause, int limit) {
    char message[96];
    text_format(message, sizeof message, "%s; the limit is %d", cause, limit);
    return fail(s, message);
}

static bool starts_with(const char *chars, const char *prefix) {
    return strncmp(chars, prefix, strlen(prefix)) == 0;
}

static bool is_digit(char c) {
    return c >= '0' && c <= '9';
}

static lw_result blank_comment(scanner *s) {
    if (s->dialect == LW_JSON_STRICT) return fail(s, "comments are not allowed");
    const char *stop = s->at + strcspn(s->at, "\r\n");
    if (s->at[1] == '*') {
        stop = strstr(s->at + 2, "*/");
        if (!stop) return fail(s, "this comment is never closed");
        stop += 2;
    }
    for (; s->at < stop; s->at++) {
        if (*s->at != '\n' && *s->at != '\r') *s->at = ' ';
    }
    s->breaks++;
    return LW_OK;
}

static bool is_space(const scanner *s, char c) {
    if (s->dialect == LW_JSON_LAX) return c > 0 && c <= ' ';
    return c == ' ' || c == '\n' || c == '\r' || c == '\t';
}

static lw_result skip_space(scanner *s) {
    const char *comment_end = s->remark_end = s->at;
    for (bool first_line = true;; comment_end = s->at) {
        for (; is_space(s, *s->at); s->at++) {
            if (*s->at != '\n' && *s->at != '\r') continue;
            if (first_line) s->remark_end = comment_end;
            first_line = false;
            s->breaks += *s->at == '\n';
        }
        if (s->at[0] != '/' || (s->at[1] != '/' && s->at[1] != '*')) return LW_OK;
        TRY(blank_comment(s));
    }
}

/* The UTF-16 unit of a \uXXXX escape; 0 if there is none. */
static unsigned long escaped_unit(const char *escape) {
    if (!starts_with(escape, "\\u")) return 0;
    char digits[5] = {0};
    for (int i = 0; i < 4; i++) {
        digits[i] = escape[2 + i];
        if (!digits[i] || !strchr("0123456789abcdefABCDEF", digits[i])) return 0;
    }
    return strtoul(digits, NULL, 16);
}

static lw_result scan_escape(scanner *s) {
    if (s->at[1] != 'u') {
        if (!s->at[1] || !strchr("\"\\/bfnrt", s->at[1])) {
            return fail(s, "unknown escape; a backslash is written \\\\");
        }
        s->at += 2;
        return LW_OK;
    }
    const unsigned long unit = escaped_unit(s->at);
    if (unit == 0 && s->dialect == LW_JSON_LAX && strcspn(s->at + 2, "\"") >= 4) {
        /* cJSON cuts the string here. A backslash among the four must not hide a quote from it. */
        memset(s->at + 2, '0', 4);
        s->at += 6;
        return LW_OK;
    }
    if (unit == 0) return fail(s, "\\u needs four hexadecimal digits, not all zero");
    const bool is_pair = (unit & 0xFC00) == 0xD800 && (escaped_unit(s->at + 6) & 0xFC00) == 0xDC00;
    if ((unit & 0xF800) == 0xD800 && !is_pair) return fail(s, "half of a surrogate pair");
    s->at += is_pair ? 12 : 6;
    return LW_OK;
}

static lw_result scan_string(scanner *s) {
    s->at++;
    while (*s->at != '"') {
        if (*s->at == '\\') {
            TRY(scan_escape(s));
        } else if (s->dialect == LW_JSON_LAX ? !*s->at
                                             : (unsigned char)*s->at < ' ' && *s->at != '\t') {
            return fail(s, "expected the string's closing quote");
        } else {
            s->at++;
        }
    }
    s->at++;
    return LW_OK;
}

static lw_result scan_digits(scanner *s) {
    if (!is_digit(*s->at)) return fail(s, "expected a digit");
    while (is_digit(*s->at)) s->at++;
    return LW_OK;
}

static lw_result scan_standard_number(scanner *s) {
    if (*s->at == '-') s->at++;
    if (s->at[0] == '0' && is_digit(s->at[1])) return fail(s, "a number has a leading zero");
    TRY(scan_digits(s));
    if (*s->at == '.') {
        s->at++;
        TRY(scan_digits(s));
    }
    if (*s->at == 'e' || *s->at == 'E') {
        s->at += s->at[1] == '+' || s->at[1] == '-' ? 2 : 1;
        TRY(scan_digits(s));
    }
    return LW_OK;
}

static lw_result scan_number(scanner *s) {
    char *const first = s->at;
    const char *stop = NULL;
    const double number = os_parse_double(first, &stop);
    const size_t length = (size_t)(stop - first);
    if (s->dialect == LW_JSON_LAX && length > 0 && length <= strspn(first, "0123456789+-.eE")) {
        s->at += length;
    } else {
        TRY(scan_standard_number(s));
    }
    if (!isfinite(number)) {
        s->at = first;
        return fail(s, "the number is too large");
    }
    if (!ARRAY_PUSH(&s->survey->numbers, number)) return FAIL_MEMORY(s->err);
    memset(first, ' ', (size_t)(s->at - first));
    *first = '0';
    return LW_OK;
}

static const char *quote_hint(const scanner *s, const char *otherwise) {
    const bool is_quote =
        *s->at == '\'' || starts_with(s->at, "\u201C") || starts_with(s->at, "\u201D");
    return is_quote ? "strings need straight double quotes (\")" : otherwise;
}

static lw_result scan_word(scanner *s) {
    static const char *const words[] = {"true", "false", "null"};
    for (size_t i = 0; i < sizeof words / sizeof *words; i++) {
        if (!starts_with(s->at, words[i])) continue;
        s->at += strlen(words[i]);
        return LW_OK;
    }
    if (*s->at == '.' || *s->at == '+') return fail(s, "a number starts with a digit or a minus");
    if (starts_with(s->at, "NaN") || starts_with(s->at, "Infinity")) {
        return fail(s, "numbers must be finite");
    }
    return fail(s, quote_hint(s, "expected a value"));
}

static lw_result scan_key(scanner *s) {
    if (*s->at != '"') return fail(s, quote_hint(s, "expected a key in double quotes"));
    TRY(scan_string(s));
    TRY(skip_space(s));
    if (*s->at != ':') return fail(s, "expected ':' after the key");
    s->at++;
    return skip_space(s);
}

/* Stops at the next item or at the closing bracket. */
static lw_result scan_separator(scanner *s, char closer, json_span *span) {
    TRY(skip_space(s));
    char *const comma = *s->at == ',' ? s->at++ : NULL;
    if (!comma && *s->at != closer)
        return fail(s, closer == '}' ? "expected ',' or '}'" : "expected ',' or ']'");
    span->comma_end = comma ? offset_of(s, s->at) : span->end;
    if (comma) TRY(skip_space(s));
    span->remark_end = offset_of(s, s->remark_end);
    if (!comma || *s->at != closer) return LW_OK;
    if (s->dialect == LW_JSON_STRICT) {
        s->at = comma;
        return fail(s, "a trailing comma is not allowed");
    }
    *comma = ' ';
    return LW_OK;
}

static lw_result scan_item(scanner *s, char closer, int depth);

static lw_result scan_value(scanner *s, int depth) {
    if (++s->survey->value_count > MAX_VALUES) return fail_limit(s, "too many values", MAX_VALUES);
    if (*s->at == '"') return scan_string(s);
    if (*s->at == '-' || is_digit(*s->at)) return scan_number(s);
    if (*s->at != '{' && *s->at != '[') return scan_word(s);
    if (depth == MAX_DEPTH)
        return fail_limit(s, "arrays and objects are nested too deeply", MAX_DEPTH);
    const char closer = *s->at++ == '{' ? '}' : ']';
    TRY(skip_space(s));
    if (s->dialect == LW_JSON_LAX && *s->at == ',') { /* a trailing comma that trails nothing */
        TRY(scan_separator(s, closer, &(json_span){0}));
        if (*s->at != closer) return fail(s, "a comma stands before the first item");
    }
    for (int count = 0; *s->at != closer; count++) {
        if (closer == '}' && s->dialect != LW_JSON_STRICT && count == MAX_RELAXED_KEYS)
            return fail_limit(s, "the object has too many keys", MAX_RELAXED_KEYS);
        TRY(scan_item(s, closer, depth + 1));
    }
    s->at++;
    return LW_OK;
}

/* A value with its key and its comma. `closer` is its parent's bracket, or 0 for the root. */
static lw_result scan_item(scanner *s, char closer, int depth) {
    const size_t index = s->survey->value_count;
    json_span span = {.key = offset_of(s, s->at)};
    if (closer == '}') TRY(scan_key(s));
    span.start = offset_of(s, s->at);
    const uint32_t breaks = s->breaks;
    TRY(scan_value(s, depth));
    span.end = span.comma_end = span.remark_end = offset_of(s, s->at);
    span.plain = s->breaks == breaks;
    if (closer) TRY(scan_separator(s, closer, &span));
    if (!s->survey->wants_spans) return LW_OK;
    if (!ARRAY_RESERVE(&s->survey->spans, index + 1)) return FAIL_MEMORY(s->err);
    s->survey->spans.items[index] = span;
    return LW_OK;
}

lw_result json_check_syntax(blob *source, lw_json_dialect dialect, json_survey *survey,
                            lw_error *err) {
    char *const chars = (char *)source->bytes;
    scanner s = {chars, chars, chars + source->size, dialect, survey, err};
    TRY(skip_space(&s));
    TRY(scan_item(&s, 0, 0));
    TRY(skip_space(&s));
    return s.at == s.end ? LW_OK : fail(&s, "more text follows the end of the document");
}
