#include <string.h>
#include <strings.h>

#include "cli/commands/commands.h"
#include "cli/runtime/context.h"
#include "cli/runtime/output.h"
#include "common/failure.h"

enum { RAW_POINTS = 32, STRIP_POINTS = 32, MOST_STRIP_POINTS = 128, HALD_POINTS = 64 };

static bool writes(const cli_options *options, const char *extension) {
    const char *dot = strrchr(options->output, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static bool is_strip(const cli_options *options) {
    return (options->given & OPTION(STRIP)) != 0;
}

static bool is_square(uint32_t number) {
    uint32_t root = 0;
    while (root * root < number) root++;
    return root * root == number;
}

static lw_result check(const cli_options *options, lw_error *err) {
    const bool png = writes(options, ".png");
    if (!png && !writes(options, ".cube") && !writes(options, ".raw"))
        return FAILURE(err, LW_ERR_ARGUMENT, "%s: the name must end in .cube, .png or .raw",
                       options->output);
    if (is_strip(options) && !png) return FAILURE(err, LW_ERR_ARGUMENT, "--strip needs a .png");
    if (writes(options, ".raw") && options->points && options->points != RAW_POINTS)
        return FAILURE(err, LW_ERR_ARGUMENT, "a .raw table has %d points", RAW_POINTS);
    if (is_strip(options) && options->points > MOST_STRIP_POINTS)
        return FAILURE(err, LW_ERR_ARGUMENT, "a strip has at most %d points", MOST_STRIP_POINTS);
    if (png && !is_strip(options) && !is_square(options->points))
        return FAILURE(err, LW_ERR_ARGUMENT,
                       "a Hald image has a square number of points, such as 16, 36 or 64; "
                       "--strip takes %u",
                       options->points);
    return LW_OK;
}

/* 0 keeps the source's own form, which only .cube can hold. */
static uint32_t points_for(const cli_options *options) {
    if (options->points || writes(options, ".cube")) return options->points;
    if (writes(options, ".raw")) return RAW_POINTS;
    return is_strip(options) ? STRIP_POINTS : HALD_POINTS;
}

static lw_result make_table(const cli_options *options, lw_lut **out, lw_error *err) {
    if (!options->operand) return lw_lut_bake(NULL, 0, points_for(options), out, err);
    lw_context *context = NULL;
    lw_result result = open_context(options, &context, err);
    if (result == LW_OK)
        result = lw_lut_load(context, options->operand, points_for(options), out, err);
    lw_context_destroy(context);
    return result;
}

static lw_result run(const cli_options *options, lw_error *err) {
    lw_lut *lut = NULL;
    lw_result result = output_check_spares(options->output, options->operand, err);
    if (result == LW_OK) result = output_check(options->output, err);
    if (result == LW_OK) result = make_table(options, &lut, err);
    if (result == LW_OK)
        result =
            lw_lut_save(lut, options->output, is_strip(options) ? LW_LUT_STRIP : LW_LUT_HALD, err);
    lw_lut_destroy(lut);
    return result;
}

const cli_command lut_command = {
    .name = "lut",
    .summary = "write a neutral colour table, bake a grade, or convert a table",
    .details = "Writes TABLE as .cube, as Source's .raw, or as a Hald or strip .png. TABLE is one\n"
               "of those, a .json grade, or a preset ('lightwarp plugins' lists them). Without\n"
               "it the table is neutral: grade the .png in any image editor, as you would a\n"
               "screenshot, and give the result to color_correction.lut.",
    .syntax = {"TABLE", OPTION(OUTPUT) | OPTION(POINTS) | OPTION(STRIP) | OPTION(PLUGIN_PATH),
               OPTION(OUTPUT)},
    .check = check,
    .run = run,
};
