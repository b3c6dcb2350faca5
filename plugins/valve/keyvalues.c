#include "keyvalues.h"

#include <string.h>

#include "valve.h"

enum { LONGEST_TOKEN = 1024, DEEPEST_BLOCK = 16, MOST_PAIRS = 4096 };

typedef struct parser {
    const lw_import *job;
    const char *place, *at;
    uint32_t line, pairs;
} parser;

void lower_ascii(char *text) {
    for (; *text; text++) {
        if (*text >= 'A' && *text <= 'Z') *text = (char)(*text - 'A' + 'a');
    }
}

static bool fail(const parser *p, const char *cause) {
    return refuse(p->job, "%sline %u: %s", p->place, p->line, cause);
}

static bool fail_limit(const parser *p, const char *cause, int limit) {
    return refuse(p->job, "%sline %u: %s; the limit is %d", p->place, p->line, cause, limit);
}

static bool is_comment(const char *at) {
    return at[0] == '/' && at[1] == '/';
}

/* Materials are often pasted from web pages. */
static bool is_no_break_space(const char *at) {
    return at[0] == '\xC2' && at[1] == '\xA0';
}

/* Skips space and comments, and gives the character after them. */
static char peek(parser *p) {
    for (;; p->at++) {
        if (is_comment(p->at)) p->at += strcspn(p->at, "\r\n");
        if (is_no_break_space(p->at)) {
            p->at++;
        } else if (!*p->at || (unsigned char)*p->at > ' ') {
            return *p->at;
        }
        if (*p->at == '\n' || (*p->at == '\r' && p->at[1] != '\n')) p->line++;
    }
}

static bool read_token(parser *p, char out[LONGEST_TOKEN]) {
    const bool quoted = peek(p) == '"';
    if (*p->at == '[') return fail(p, "a vector needs quotes, as in \"[1 0.5 0]\"");
    if (quoted) p->at++;
    size_t length = strcspn(p->at, quoted ? "\"\r\n" : "\"{} \t\r\n");
    for (size_t i = 0; i < length && !quoted; i++) {
        if (is_comment(p->at + i) || is_no_break_space(p->at + i)) length = i;
    }
    if (quoted && p->at[length] != '"') return fail(p, "the quote is not closed");
    if (!quoted && length == 0) return fail(p, "expected a key and its value");
    if (length >= LONGEST_TOKEN)
        return fail_limit(p, "the key or value is too long", LONGEST_TOKEN - 1);
    memcpy(out, p->at, length);
    out[length] = '\0';
    p->at += length + (quoted ? 1 : 0);
    return true;
}

/* Terms such as $win32 and !$x360, joined by && and ||. */
static bool tag_holds(const char *tag) {
    bool any = false, all = true, negated = false;
    for (; *tag; tag++) {
        if (*tag == '!') negated = !negated;
        if (*tag == '$') {
            const bool is_pc = strncmp(tag, "$win32", 6) == 0;
            all = all && is_pc != negated;
            negated = false;
        } else if (tag[0] == '|' && tag[1] == '|') {
            any = any || all;
            all = true;
        }
    }
    return any || all;
}

/* Clears *wanted if a tag follows and is false. */
static bool read_tag(parser *p, bool *wanted) {
    if (peek(p) != '[' || (p->at[1] != '$' && p->at[1] != '!')) return true;
    char tag[128] = "";
    const size_t length = strcspn(p->at, "]\r\n");
    if (p->at[length] != ']' || length >= sizeof tag) return fail(p, "the tag is not closed");
    memcpy(tag, p->at, length);
    p->at += length + 1;
    lower_ascii(tag);
    *wanted = *wanted && tag_holds(tag);
    return true;
}

static bool read_pair(parser *p, cJSON *parent, uint32_t depth);

static bool read_block(parser *p, cJSON *block, uint32_t depth) {
    if (depth > DEEPEST_BLOCK)
        return fail_limit(p, "the blocks are nested too deeply", DEEPEST_BLOCK);
    for (p->at++; peek(p) != '}';) {
        if (!*p->at) return fail(p, "the file ends before its closing brace");
        if (!read_pair(p, block, depth)) return false;
    }
    p->at++;
    return true;
}

static bool read_pair(parser *p, cJSON *parent, uint32_t depth) {
    char key[LONGEST_TOKEN] = "", value[LONGEST_TOKEN] = "";
    bool wanted = true;
    if (++p->pairs > MOST_PAIRS) return fail_limit(p, "too many keys", MOST_PAIRS);
    if (!read_token(p, key) || !read_tag(p, &wanted)) return false;
    lower_ascii(key);
    const bool is_block = peek(p) == '{';
    if (!is_block && !(read_token(p, value) && read_tag(p, &wanted))) return false;
    cJSON *item = is_block ? cJSON_AddObjectToObject(parent, key)
                           : cJSON_AddStringToObject(parent, key, value);
    if (!item) return fail(p, "out of memory");
    if (is_block && !read_block(p, item, depth + 1)) return false;
    if (!wanted) cJSON_Delete(cJSON_DetachItemViaPointer(parent, item));
    return true;
}

cJSON *keyvalues_parse(const lw_import *job, const char *place, const char *text) {
    parser p = {job, place, text, 1};
    cJSON *root = cJSON_CreateObject();
    if (!root) fail(&p, "out of memory");
    bool ok = root != NULL;
    /* Like the engine, this reads one block and overlooks what follows it. */
    while (ok && !root->child) ok = read_pair(&p, root, 0);
    if (ok) return root;
    cJSON_Delete(root);
    return NULL;
}
