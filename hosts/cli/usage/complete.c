#include "cli/usage/complete.h"

#include <ctype.h>
#include <stdio.h>
#include <string.h>

#include "common/headless.h"

/* The word being typed. Its first `settled` characters, such as "--post=bloom,", stay as they are.
 */
typedef struct partial {
    const char *word;
    size_t settled;
} partial;

static void offer(partial typed, const char *choice, size_t length, const char *help) {
    const char *rest = typed.word + typed.settled;
    if (strlen(rest) > length || strncmp(choice, rest, strlen(rest)) != 0) return;
    printf("%.*s%.*s", (int)typed.settled, typed.word, (int)length, choice);
    if (help && *help) printf("\t%.*s", (int)strcspn(help, "\n"), help);
    putchar('\n');
}

static void offer_word(partial typed, const char *choice, const char *help) {
    offer(typed, choice, strlen(choice), help);
}

/* In a placeholder such as "FILE|none", lower case is to be typed as it stands. */
static void offer_placeholder(partial typed, const char *placeholder) {
    for (const char *at = placeholder; *at; at += *at == '|') {
        const size_t length = strcspn(at, "|");
        if (islower((unsigned char)*at)) offer(typed, at, length, NULL);
        if (strncmp(at, "FILE", 4) == 0) puts(":files");
        if (strncmp(at, "DIR", 3) == 0) puts(":folders");
        at += length;
    }
}

static void offer_params(partial typed, const lw_look *look) {
    for (uint32_t i = 0; i < look->param_count; i++) {
        const lw_param *param = look->params[i];
        char choice[256];
        const int length = snprintf(choice, sizeof choice, "%s.%s=", look->id, param->name);
        if (length < 0 || (size_t)length >= sizeof choice) continue;
        if (strncmp(typed.word + typed.settled, choice, (size_t)length) != 0) {
            offer_word(typed, choice, param->help);
            continue;
        }
        const partial value = {typed.word, typed.settled + (size_t)length};
        if (param->type == LW_PARAM_BOOL) offer_placeholder(value, "true|false");
        if (param->type == LW_PARAM_TEXTURE || param->type == LW_PARAM_TABLE) puts(":files");
        for (size_t k = 0; param->type == LW_PARAM_ENUM && param->choices[k]; k++)
            offer_word(value, param->choices[k], NULL);
    }
}

static void offer_look(partial typed, option_id id, const lw_look *look) {
    if (id == OPTION_SET) offer_params(typed, look);
    for (uint32_t i = 0; id == OPTION_TERM && i < look->term_count; i++)
        offer_word(typed, look->terms[i], NULL);
    if ((id == OPTION_SHADING && look->kind == LW_LOOK_SHADING) ||
        (id == OPTION_TONE_MAP && look->kind == LW_LOOK_TONE_MAP) ||
        (id == OPTION_POST && look->kind == LW_LOOK_EFFECT))
        offer_word(typed, look->id, look->title);
}

/* A --plugin-path on the line is not followed: Tab should run no code that is not yet installed. */
static void offer_looks(partial typed, option_id id) {
    lw_context *context = NULL;
    if (lw_context_create(NULL, &context, NULL) != LW_OK) return;
    for (lw_look_kind kind = LW_LOOK_SHADING; kind <= LW_LOOK_EFFECT; kind++) {
        const lw_look *look = NULL;
        for (uint32_t i = 0; (look = lw_look_at(context, kind, i)); i++)
            offer_look(typed, id, look);
    }
    lw_context_destroy(context);
}

/* By index, since names have spaces and need not differ. */
static void offer_devices(partial typed) {
    headless_devices devices;
    headless_list_devices(&devices, NULL);
    for (uint32_t i = 0; i < devices.count; i++) {
        char index[16];
        snprintf(index, sizeof index, "%u", i);
        if (!devices.items[i].problem) offer_word(typed, index, devices.items[i].name);
    }
}

static void offer_values(partial typed, option_id id) {
    const option_set of_looks =
        OPTION(SHADING) | OPTION(TONE_MAP) | OPTION(POST) | OPTION(TERM) | OPTION(SET);
    const char *comma = id == OPTION_POST ? strrchr(typed.word + typed.settled, ',') : NULL;
    if (comma)
        typed.settled = (size_t)(comma + 1 - typed.word);
    else
        offer_placeholder(typed, option_at(id)->placeholder);
    if (of_looks >> id & 1U) offer_looks(typed, id);
    if (id == OPTION_DEVICE) offer_devices(typed);
    for (uint32_t i = 0; id == OPTION_TERM && lw_core_term_at(i); i++)
        offer_word(typed, lw_core_term_at(i), NULL);
}

/* OPTION_COUNT unless the command has an option of that name that takes a value. */
static option_id option_with_value(const command_syntax *syntax, const char *word, size_t length) {
    const option_id id = option_find(syntax->accepted, word, length);
    return id != OPTION_COUNT && option_at(id)->placeholder ? id : OPTION_COUNT;
}

static void offer_arguments(const command_syntax *syntax, const char *previous, const char *word) {
    const partial typed = {word, 0};
    const size_t name_length = strcspn(word, "=");
    const option_id before = option_with_value(syntax, previous, strlen(previous));
    const option_id within = option_with_value(syntax, word, name_length);
    if (before != OPTION_COUNT) {
        offer_values(typed, before);
    } else if (within != OPTION_COUNT && word[name_length]) {
        offer_values((partial){word, name_length + 1}, within);
    } else if (word[0] != '-' && syntax->operand) {
        puts(":files");
    } else {
        for (option_id id = 0; id < OPTION_COUNT; id++)
            if (syntax->accepted >> id & 1U)
                offer_word(typed, option_at(id)->name, option_at(id)->help);
        offer_word(typed, "--help", "show the options");
    }
}

/* What is left of a command's name, which may have two words, after the words that are complete.
 * NULL if they name another. */
static const char *rest_of_name(const char *name, char *const *words, int count) {
    for (int i = 0; i < count && *name; i++) {
        const size_t length = strcspn(name, " ");
        if (strlen(words[i]) != length || strncmp(words[i], name, length) != 0) return NULL;
        name += length + (name[length] == ' ');
    }
    return name;
}

void complete_print(const cli_command *const *commands, uint32_t command_count, char *const *words,
                    int word_count) {
    if (word_count < 1) return;
    const partial typed = {words[word_count - 1], 0};
    for (uint32_t i = 0; i < command_count; i++) {
        const char *rest = rest_of_name(commands[i]->name, words, word_count - 1);
        if (!rest) continue;
        if (!*rest) {
            offer_arguments(&commands[i]->syntax, words[word_count - 2], typed.word);
            continue;
        }
        const size_t length = strcspn(rest, " ");
        offer(typed, rest, length, rest[length] ? NULL : commands[i]->summary);
    }
    if (word_count == 1 && typed.word[0] == '-') {
        offer_word(typed, "--help", "show the commands");
        offer_word(typed, "--version", "print the version");
    }
}
