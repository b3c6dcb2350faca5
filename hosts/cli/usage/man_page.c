#include "cli/usage/man_page.h"

#include <stdio.h>

#include "man_head.roff.h"
#include "man_tail.roff.h"

/* A plain - would be typeset as a hyphen, which cannot be pasted into a shell. */
static void print_text(const char *text) {
    for (const char *at = text; *at; at++) {
        if ((at == text || at[-1] == '\n') && (*at == '.' || *at == '\'')) fputs("\\&", stdout);
        if (*at == '-' || *at == '\\') putchar('\\');
        putchar(*at == '\\' ? 'e' : *at);
    }
}

/* `font` is roff's letter: B for what is typed as it stands, I for a placeholder. */
static void print_styled(const char *before, char font, const char *text) {
    if (!text) return;
    printf("%s\\f%c", before, font);
    print_text(text);
    fputs("\\fR", stdout);
}

static void print_command(const cli_command *command) {
    print_styled(".TP\n", 'B', command->name);
    const bool optional = command->syntax.operand && !command->syntax.needs_operand;
    print_styled(optional ? " [" : " ", 'I', command->syntax.operand);
    if (optional) putchar(']');
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        const option_spec *spec = option_at(id);
        if (!(command->syntax.required >> id & 1U)) continue;
        print_styled(" ", 'B', spec->alias ? spec->alias : spec->name);
        print_styled(" ", 'I', spec->placeholder);
    }
    putchar('\n');
    print_text(command->details);
    const char *before = "\n.IP\nOptions: ";
    for (option_id id = 0; id < OPTION_COUNT; id++) {
        if (!(command->syntax.accepted >> id & 1U)) continue;
        print_styled(before, 'B', option_at(id)->name);
        before = ", ";
    }
    putchar('\n');
}

static void print_option(const option_spec *spec) {
    print_styled(".TP\n", 'B', spec->alias);
    print_styled(spec->alias ? ", " : ".TP\n", 'B', spec->name);
    print_styled(" ", 'I', spec->placeholder);
    putchar('\n');
    print_text(spec->help);
    putchar('\n');
}

void man_page_print(const cli_command *const *commands, uint32_t count) {
    printf(".TH LIGHTWARP 1 \"\" \"Lightwarp %s\" \"User Commands\"\n", lw_version());
    fputs(man_head_roff, stdout);
    puts(".SH COMMANDS");
    for (uint32_t i = 0; i < count; i++) print_command(commands[i]);
    puts(".SH OPTIONS");
    for (option_id id = 0; id < OPTION_COUNT; id++) print_option(option_at(id));
    fputs(man_tail_roff, stdout);
}
