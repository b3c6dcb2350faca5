#include <stdio.h>
#include <string.h>

#include "cli/plugin/commands.h"
#include "cli/plugin/schema.h"
#include "cli/runtime/context.h"
#include "common/looks.h"

static void print_wrapped(int indent, const char *text) {
    const size_t room = (size_t)(96 - indent);
    while (text && *text) {
        size_t length = strcspn(text, "\n");
        if (length > room) {
            for (length = room; length > 0 && text[length] != ' ';) length--;
            if (length == 0) length = strcspn(text, " \n");
        }
        printf("%*s%.*s\n", indent, "", (int)length, text);
        text += length + strspn(text + length, " \n");
    }
}

static void print_default(const lw_param *param) {
    if (schema_neutral(param))
        printf("the material's %s", schema_neutral(param));
    else if (param->flags & LW_PARAM_DERIVED)
        fputs("follows the material", stdout);
    else if (param->type == LW_PARAM_BOOL)
        fputs(param->value[0] != 0 ? "true" : "false", stdout);
    else if (param->type == LW_PARAM_ENUM)
        fputs(param->choices[(size_t)param->value[0]], stdout);
    else if (param->type == LW_PARAM_TEXTURE || param->type == LW_PARAM_TABLE)
        fputs(param->texture ? "built in" : "none", stdout);
    else
        for (uint32_t i = 0; i < schema_numbers(param); i++)
            printf("%s%g", i ? "," : "", (double)param->value[i]);
}

static void print_param(const lw_look *look, const lw_param *param) {
    printf("    %s.%s  (", look->id, param->name);
    if (param->type == LW_PARAM_ENUM)
        for (size_t i = 0; param->choices[i]; i++) printf("%s%s", i ? "|" : "", param->choices[i]);
    else
        fputs(schema_type(param), stdout);
    if (schema_has_range(param)) printf(", %g to %g", (double)param->min, (double)param->max);
    if (param->unit && param->unit[0]) printf(", %s", param->unit);
    fputs("; default: ", stdout);
    print_default(param);
    puts(")");
    print_wrapped(8, param->help);
}

static void print_look(const lw_look *look, bool is_default) {
    printf("  %s: %s%s\n", look->id, look_title(look), is_default ? " (default)" : "");
    print_wrapped(4, look->help);
    printf("    File: %s\n", look->plugin_path);
    for (uint32_t i = 0; i < look->term_count; i++)
        printf("%s%s", i ? ", " : "    Terms: ", look->terms[i]);
    if (look->term_count) putchar('\n');
    for (uint32_t i = 0; i < look->param_count; i++) print_param(look, look->params[i]);
    putchar('\n');
}

static void print_list(const lw_context *context) {
    for (lw_look_kind kind = 0; schema_kind(kind); kind++) {
        printf("%s:%s\n\n", schema_kind(kind)->heading,
               lw_look_at(context, kind, 0) ? "" : " none");
        const lw_look *look = NULL;
        for (uint32_t i = 0; (look = lw_look_at(context, kind, i)); i++) print_look(look, i == 0);
    }
    fputs("Terms of every shading model:", stdout);
    for (uint32_t i = 0; lw_core_term_at(i); i++) printf("%s %s", i ? "," : "", lw_core_term_at(i));
    fputs("\nPresets of every table:", stdout);
    for (uint32_t i = 0; lw_lut_preset_at(i); i++)
        printf("%s %s", i ? "," : "", lw_lut_preset_at(i));
    putchar('\n');
}

static lw_result run(const cli_options *options, lw_error *err) {
    lw_context *context = NULL;
    lw_result result = open_context(options, &context, err);
    if (result != LW_OK) return result;
    if (options->given & OPTION(JSON))
        result = schema_print_json(context, err);
    else
        print_list(context);
    lw_context_destroy(context);
    return result;
}

const cli_command plugins_command = {
    .name = "plugins",
    .summary = "list the shading models, tone maps and effects, with their parameters",
    .details = "Lists what the plugins offer. A plugin that cannot be loaded is reported on\n"
               "standard error, with the reason.",
    .syntax = {NULL, OPTION(JSON) | OPTION(PLUGIN_PATH)},
    .run = run,
};
