#include "render/programs/glsl_names.h"

#include <lightwarp/plugin.h>
#include <string.h>

static const char WORD_CHARACTERS[] =
    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789_";

typedef struct token {
    const char *start;
    size_t length; /* 0 at the end */
} token;

static bool is_word(token word) {
    return word.length && strchr(WORD_CHARACTERS, *word.start);
}

static bool is_one_of(token mark, const char *characters) {
    return mark.length && strchr(characters, *mark.start);
}

/* A word, a whole preprocessor line, or one other character. */
static token token_at(const char *at) {
    for (;;) {
        at += strspn(at, " \t\r\n");
        if (strncmp(at, "//", 2) == 0) {
            at += strcspn(at, "\n");
        } else if (strncmp(at, "/*", 2) == 0) {
            const char *end = strstr(at + 2, "*/");
            at = end ? end + 2 : at + strlen(at);
        } else {
            break;
        }
    }
    const size_t length = *at == '#' ? strcspn(at, "\n") : strspn(at, WORD_CHARACTERS);
    return (token){at, length || !*at ? length : 1};
}

static token token_after(token last) {
    return token_at(last.start + last.length);
}

/* After one of these comes a type, and not a name. */
static bool is_qualifier(token word) {
    static const char *const qualifiers[] = {"const", "uniform", "highp", "mediump", "lowp"};
    for (uint32_t i = 0; i < LW_COUNT(qualifiers); i++) {
        if (strlen(qualifiers[i]) == word.length &&
            strncmp(qualifiers[i], word.start, word.length) == 0)
            return true;
    }
    return false;
}

/* A macro of such a name would rewrite swizzles too. */
static bool is_swizzle(token word) {
    return word.length <= 4 &&
           (strspn(word.start, "xyzw") >= word.length ||
            strspn(word.start, "rgba") >= word.length || strspn(word.start, "stpq") >= word.length);
}

static void forget_macro(token line, text *after) {
    const token directive = token_at(line.start + 1);
    if (directive.length != 6 || strncmp(directive.start, "define", 6) != 0) return;
    const token name = token_after(directive);
    if (is_word(name)) text_printf(after, "#undef %.*s\n", (int)name.length, name.start);
}

void glsl_isolate_names(const char *source, uint32_t number, text *before, text *after) {
    int depth = 0;
    bool in_initializer = false;
    token previous = {source, 0};
    for (token here = token_at(source); here.length; previous = here, here = token_after(here)) {
        if (is_one_of(here, "#")) forget_macro(here, after);
        depth += is_one_of(here, "({[") - is_one_of(here, ")}]");
        if (depth != 0) continue;
        if (is_one_of(here, "=;,")) in_initializer = is_one_of(here, "=");
        const bool follows_type =
            (is_word(previous) && !is_qualifier(previous)) || is_one_of(previous, "],");
        if (in_initializer || !is_word(here) || !follows_type || is_swizzle(here) ||
            !is_one_of(token_after(here), "(=;[{,"))
            continue;
        const int length = (int)here.length;
        text_printf(before, "#define %.*s %.*s_x%u\n", length, here.start, length, here.start,
                    number);
        text_printf(after, "#undef %.*s\n", length, here.start);
    }
}
