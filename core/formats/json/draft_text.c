/* Reads a draft with all its spaces and comments, and prints it again. */
#include <stdlib.h>
#include <string.h>

#include "formats/json/draft.h"

enum { LINE_WIDTH = 100 };

static bool is_container(const json_node *value) {
    return value->type == LW_JSON_ARRAY || value->type == LW_JSON_OBJECT;
}

/* NOLINTBEGIN(misc-no-recursion): json_parse bounds the depth */

/* Walks the text along the parser's spans. */
typedef struct cursor {
    json_draft *draft;
    const char *source;
    uint32_t at;
    const json_span *next_span;
} cursor;

static const char *take_until(cursor *in, uint32_t end) {
    const uint32_t start = in->at;
    in->at = end;
    if (end == start) return "";
    return draft_format(in->draft, "%.*s", (int)(end - start), in->source + start);
}

static void take_value(cursor *in, const json *parsed, json_node *out);

static void take_items(cursor *in, const json *parsed, json_node *out) {
    json_node *nodes = draft_allocate(in->draft, parsed->count, sizeof *nodes);
    out->items = (json_node **)draft_allocate(in->draft, parsed->count, sizeof(json_node *));
    if (!nodes || !out->items) return;
    out->count = out->capacity = parsed->count;
    for (uint32_t i = 0; i < parsed->count && !in->draft->failed; i++) {
        const json_span *span = in->next_span;
        json_node *each = out->items[i] = &nodes[i];
        each->parent = out;
        each->before = take_until(in, span->key);
        if (parsed->type == LW_JSON_OBJECT) each->label = take_until(in, span->start);
        take_value(in, &parsed->items[i], each);
        out->trailing_comma = span->comma_end > span->end;
        if (out->trailing_comma) each->gap = take_until(in, span->comma_end - 1);
        in->at = span->comma_end;
        if (span->remark_end > in->at) each->remark = take_until(in, span->remark_end);
    }
}

static void take_value(cursor *in, const json *parsed, json_node *out) {
    const json_span *span = in->next_span++;
    out->draft = in->draft;
    out->type = parsed->type;
    out->key = parsed->key;
    out->string = parsed->string;
    out->number = parsed->number;
    if (!is_container(out)) {
        out->token = take_until(in, span->end);
        return;
    }
    in->at++;
    take_items(in, parsed, out);
    out->closing = take_until(in, span->end - 1);
    in->at++;
    out->plain = span->plain;
}

lw_result draft_parse(const char *source, json_draft *out, lw_error *err) {
    *out = (json_draft){0};
    while (strncmp(source, "\uFEFF", 3) == 0) source += 3; /* a file may have had two marks */
    json_span *spans = NULL;
    const lw_result result = json_parse_with_spans(source, &out->parsed, &spans, err);
    if (result == LW_OK) out->root = draft_allocate(out, 1, sizeof *out->root);
    if (out->root) {
        cursor in = {out, source, 0, spans};
        out->preamble = take_until(&in, spans->start);
        take_value(&in, out->parsed, out->root);
        out->ending = draft_format(out, "%s", source + in.at);
    }
    free(spans);
    return out->failed ? FAIL_MEMORY(err) : result;
}

typedef struct printer {
    text *out;
    const char *newline, *step; /* the file's own line end and indentation */
    json_draft *draft;
} printer;

static void print_key(text *out, const json_node *value) {
    if (!value->key) return;
    json_print_string(out, value->key);
    text_append(out, ": ");
}

static const char *bracket(const json_node *value, bool closing) {
    static const char *const brackets[2][2] = {{"[", "]"}, {"{", "}"}};
    return brackets[value->type == LW_JSON_OBJECT][closing];
}

static void print_flat(text *out, const json_node *value) {
    if (value->token) {
        text_append(out, value->token);
    } else if (!is_container(value)) {
        json_print_string(out, value->string);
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
        objects += value->items[i]->type == LW_JSON_OBJECT;
        numbers += value->items[i]->type == LW_JSON_NUMBER;
    }
    if (!value->parent || (!value->parent->parent && objects > 1) || !is_wholly_plain(value))
        return false;
    if (numbers == value->count && (value->type == LW_JSON_ARRAY || numbers == 0)) return true;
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
