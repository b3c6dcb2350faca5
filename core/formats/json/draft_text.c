/* Reads a draft with all its spaces and comments, and prints it again. */
#include <string.h>

#include "formats/json/draft.h"

enum { LINE_WIDTH = 100 };

/* NOLINTBEGIN(misc-no-recursion): json_parse bounds the depth */

/* The text has been through json_parse, so it is known to be well formed. */
typedef struct cursor {
    json_draft *draft;
    const char *at;
    uint32_t breaks; /* line ends and comments so far */
} cursor;

static const char *since(const cursor *in, const char *start) {
    return in->at == start ? "" : draft_format(in->draft, "%.*s", (int)(in->at - start), start);
}

static bool skip_comment(cursor *in) {
    if (*in->at != '/') return false;
    in->at = in->at[1] == '*' ? strstr(in->at + 2, "*/") + 2 : in->at + strcspn(in->at, "\r\n");
    in->breaks++;
    return true;
}

static const char *take_filler(cursor *in) {
    const char *start = in->at;
    do {
        for (; *in->at && strchr(" \t\r\n", *in->at); in->at++) in->breaks += *in->at == '\n';
    } while (skip_comment(in));
    return since(in, start);
}

/* Comments that end a line belong to what stands before them. NULL if there are none. */
static const char *take_remark(cursor *in) {
    cursor ahead = *in;
    const char *end = in->at;
    for (ahead.at += strspn(ahead.at, " \t"); skip_comment(&ahead);
         ahead.at += strspn(ahead.at, " \t"))
        end = ahead.at;
    if (end == in->at || !strchr("\r\n", *ahead.at)) return NULL;
    const char *start = in->at;
    in->at = end;
    in->breaks++;
    return since(in, start);
}

static void skip_token(cursor *in) {
    if (*in->at != '"') {
        in->at += strcspn(in->at, " \t\r\n,]}/");
        return;
    }
    for (in->at++; *in->at != '"'; in->at++) in->at += *in->at == '\\';
    in->at++;
}

static const char *take_label(cursor *in) {
    const char *start = in->at;
    skip_token(in);
    take_filler(in);
    in->at++;
    take_filler(in);
    return since(in, start);
}

/* Gives whether a comma follows. */
static bool take_separator(cursor *in, json_node *value) {
    cursor ahead = *in;
    const char *gap = take_filler(&ahead);
    const bool comma = *ahead.at == ',';
    if (comma) {
        value->gap = gap;
        *in = ahead;
        in->at++;
    }
    value->remark = take_remark(in);
    return comma;
}

static void take_value(cursor *in, const json *parsed, json_node *out) {
    out->draft = in->draft;
    out->type = parsed->type;
    out->key = parsed->key;
    out->string = parsed->string;
    out->number = parsed->number;
    const cursor start = *in;
    if (parsed->type != JSON_ARRAY && parsed->type != JSON_OBJECT) {
        skip_token(in);
        out->token = since(in, start.at);
        return;
    }
    json_node *nodes = draft_allocate(in->draft, parsed->count, sizeof *nodes);
    out->items = (json_node **)draft_allocate(in->draft, parsed->count, sizeof(json_node *));
    if (!nodes || !out->items) return;
    out->count = out->capacity = parsed->count;
    in->at++;
    for (uint32_t i = 0; i < parsed->count; i++) {
        json_node *each = out->items[i] = &nodes[i];
        each->parent = out;
        each->before = take_filler(in);
        if (parsed->type == JSON_OBJECT) each->label = take_label(in);
        take_value(in, &parsed->items[i], each);
        if (in->draft->failed) return;
        out->trailing_comma = take_separator(in, each);
    }
    out->closing = take_filler(in);
    in->at++;
    out->plain = in->breaks == start.breaks;
}

lw_result draft_parse(const char *source, json_draft *out, lw_error *err) {
    *out = (json_draft){0};
    TRY(json_parse(source, strlen(source), JSON_RELAXED, &out->parsed, err));
    cursor in = {out, source};
    out->root = draft_allocate(out, 1, sizeof *out->root);
    out->preamble = take_filler(&in);
    if (out->root) take_value(&in, out->parsed.root, out->root);
    out->ending = draft_format(out, "%s", in.at);
    return out->failed ? FAIL_MEMORY(err) : LW_OK;
}

typedef struct printer {
    text *out;
    const char *newline, *step; /* the file's own line end and indentation */
    json_draft *draft;
} printer;

static void print_string(text *out, const char *string) {
    text_append(out, "\"");
    for (; *string; string++) {
        if ((unsigned char)*string < ' ') {
            text_printf(out, "\\u%04x", (unsigned)*string);
        } else {
            text_printf(out, "%s%c", strchr("\"\\", *string) ? "\\" : "", *string);
        }
    }
    text_append(out, "\"");
}

static void print_key(text *out, const json_node *value) {
    if (!value->key) return;
    print_string(out, value->key);
    text_append(out, ": ");
}

static bool is_container(const json_node *value) {
    return value->type == JSON_ARRAY || value->type == JSON_OBJECT;
}

static const char *bracket(const json_node *value, bool closing) {
    static const char *const brackets[2][2] = {{"[", "]"}, {"{", "}"}};
    return brackets[value->type == JSON_OBJECT][closing];
}

static void print_flat(text *out, const json_node *value) {
    if (value->token) {
        text_append(out, value->token);
    } else if (!is_container(value)) {
        print_string(out, value->string);
    } else {
        text_append(out, bracket(value, false));
        for (uint32_t i = 0; i < value->count; i++) {
            if (i > 0) text_append(out, ", ");
            print_key(out, value->items[i]);
            print_flat(out, value->items[i]);
        }
        text_append(out, bracket(value, true));
    }
}

static const char *last_line(const text *out) {
    if (!out->chars) return "";
    const char *start = out->chars + out->length;
    while (start > out->chars && start[-1] != '\n') start--;
    return start;
}

static bool is_wholly_plain(const json_node *value) {
    for (uint32_t i = 0; i < value->count; i++) {
        if (!is_wholly_plain(value->items[i])) return false;
    }
    return value->plain || !is_container(value);
}

/* The top level, and a section that lists several things, have a line for each. */
static bool suits_one_line(const printer *p, const json_node *value) {
    uint32_t objects = 0;
    uint32_t numbers = 0;
    for (uint32_t i = 0; i < value->count; i++) {
        objects += value->items[i]->type == JSON_OBJECT;
        numbers += value->items[i]->type == JSON_NUMBER;
    }
    if (!value->parent || (!value->parent->parent && objects > 1) || !is_wholly_plain(value))
        return false;
    if (numbers == value->count && (value->type == JSON_ARRAY || numbers == 0)) return true;
    text flat = {0};
    print_flat(&flat, value);
    const bool fits = strlen(last_line(p->out)) + flat.length < LINE_WIDTH;
    p->out->failed |= flat.failed;
    text_free(&flat);
    return fits;
}

/* What goes before a new item: what the author put before the last one that starts a line. */
static const char *item_break(const printer *p, const json_node *value, const char *own_break,
                              bool afresh) {
    for (uint32_t i = afresh ? 0 : value->count; i-- > 0;) {
        const char *line = value->items[i]->before ? strrchr(value->items[i]->before, '\n') : NULL;
        if (line)
            return draft_format(p->draft, "%s%.*s", p->newline, (int)strspn(line + 1, " \t"),
                                line + 1);
    }
    return draft_format(p->draft, "%s%s", own_break, p->step);
}

/* A remark may run to the end of its line, so what follows must start another. */
static void print_filler(text *out, const json_node *previous, const char *filler,
                         const char *line_break) {
    if (previous && previous->remark && !strspn(filler + strspn(filler, " \t"), "\r\n")) {
        text_append(out, line_break);
        filler += strspn(filler, " \t");
    }
    text_append(out, filler);
}

static void print_value(const printer *p, const json_node *value, bool afresh) {
    afresh = value->plain && (afresh || value->changed);
    if (!is_container(value) || (afresh && suits_one_line(p, value))) {
        print_flat(p->out, value);
        return;
    }
    const char *line = last_line(p->out);
    const char *own_break =
        draft_format(p->draft, "%s%.*s", p->newline, (int)strspn(line, " \t"), line);
    const char *inner_break = item_break(p, value, own_break, afresh);
    text_append(p->out, bracket(value, false));
    const json_node *previous = NULL;
    for (uint32_t i = 0; i < value->count; i++) {
        const json_node *each = value->items[i];
        print_filler(p->out, previous, each->before && !afresh ? each->before : inner_break,
                     inner_break);
        if (each->label && !afresh) {
            text_append(p->out, each->label);
        } else {
            print_key(p->out, each);
        }
        print_value(p, each, afresh);
        if (each->gap && !afresh) text_append(p->out, each->gap);
        if (i + 1 < value->count || value->trailing_comma) text_append(p->out, ",");
        if (each->remark) text_append(p->out, each->remark);
        previous = each;
    }
    print_filler(p->out, previous, value->closing && !afresh ? value->closing : own_break,
                 own_break);
    text_append(p->out, bracket(value, true));
}

static void prune(json_node *value) {
    uint32_t kept = 0;
    for (uint32_t i = 0; i < value->count; i++) {
        json_node *each = value->items[i];
        prune(each);
        if (!each->provisional || each->count > 0) value->items[kept++] = each;
    }
    value->count = kept;
}

/* NOLINTEND(misc-no-recursion) */

void draft_print(json_draft *draft, text *out) {
    prune(draft->root);
    const char *first = draft->root->count ? draft->root->items[0]->before : NULL;
    const char *line = first ? strrchr(first, '\n') : NULL;
    const size_t step = line ? strspn(line + 1, " \t") : 0;
    const printer p = {out, first && strchr(first, '\r') ? "\r\n" : "\n",
                       step ? draft_format(draft, "%.*s", (int)step, line + 1) : "  ", draft};
    text_append(out, draft->preamble);
    print_value(&p, draft->root, false);
    text_append(out, *draft->ending || !draft->root->changed ? draft->ending : p.newline);
    out->failed |= draft->failed;
}
