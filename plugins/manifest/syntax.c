#include "syntax.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* From its opening quote. */
static size_t string_length(const char *at) {
    size_t length = 1;
    while (at[length] && at[length] != '"') length += at[length] == '\\' && at[length + 1] ? 2 : 1;
    return length + (at[length] ? 1 : 0);
}

/* 0 if no whole comment starts here. */
static size_t comment_length(const char *at) {
    if (at[0] != '/') return 0;
    if (at[1] == '/') return strcspn(at, "\r\n");
    const char *end = at[1] == '*' ? strstr(at + 2, "*/") : NULL;
    return end ? (size_t)(end + 2 - at) : 0;
}

/* Spaces take their place, so that the rest keeps its own. */
static void blank_comments_and_commas(char *at) {
    char *comma = NULL;
    while (*at) {
        const size_t comment = comment_length(at);
        if (*at == '/' && !comment) return;
        memset(at, ' ', comment);
        if (comma && (*at == ']' || *at == '}')) *comma = ' ';
        if ((unsigned char)*at > ' ') comma = *at == ',' ? at : NULL;
        at += *at == '"' ? string_length(at) : 1;
    }
}

static const char *hint_for(const char *fault) {
    if (!*fault) return "the text ends too soon";
    if (*fault == '\\') return "unknown escape; part folders with /";
    return "this is not JSON; look for a missing comma, quote or bracket at or before it";
}

static void refuse_syntax(reader *in, const char *source, size_t offset) {
    uint32_t line = 1, column = 1;
    for (const char *at = source; at < source + offset; at++) {
        const bool ends_line = *at == '\n' || (*at == '\r' && at[1] != '\n');
        line += ends_line;
        column = ends_line ? 1 : column + (((unsigned char)*at & 0xC0U) != 0x80);
    }
    char place[48];
    (void)snprintf(place, sizeof place, "line %u, column %u", line, column);
    refuse(in, place, hint_for(source + offset));
}

cJSON *parse_manifest(reader *in, const char *source) {
    const size_t size = strlen(source) + 1;
    char *plain = malloc(size);
    if (!plain) return NULL;
    blank_comments_and_commas(memcpy(plain, source, size));
    const char *fault = plain;
    cJSON *root = cJSON_ParseWithOpts(plain, &fault, true);
    if (!root) refuse_syntax(in, source, (size_t)(fault - plain));
    free(plain);
    return root;
}
