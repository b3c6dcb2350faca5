#include <string.h>
#include <strings.h>

#include "cli/commands/commands.h"
#include "cli/runtime/context.h"
#include "cli/runtime/output.h"
#include "common/failure.h"

enum { RAW_POINTS = 32, STRIP_POINTS = 32, MOST_STRIP_POINTS = 128, HALD_POINTS = 64 };

static bool writes(const options *given, const char *extension) {
    const char *dot = strrchr(given->output, '.');
    return dot && strcasecmp(dot, extension) == 0;
}

static bool is_strip(const options *given) {
    return (given->given & OPTION(STRIP)) != 0;
}

static bool is_square(uint32_t number) {
    uint32_t root = 0;
    while (root * root < number) root++;
    return root * root == number;
}

static lw_result check(const options *given, lw_error *err) {
    const bool png = writes(given, ".png");
    if (!png && !writes(given, ".cube") && !writes(given, ".raw"))
        return FAILURE(err, LW_ERR_ARGUMENT, "%s: the name must end in .cube, .png or .raw",
                       given->output);
    if (is_strip(given) && !png) return FAILURE(err, LW_ERR_ARGUMENT, "--strip needs a .png");
    if (writes(given, ".raw") && given->points && given->points != RAW_POINTS)
        return FAILURE(err, LW_ERR_ARGUMENT, "a .raw table has %d points", RAW_POINTS);
    if (is_strip(given) && given->points > MOST_STRIP_POINTS)
        return FAILURE(err, LW_ERR_ARGUMENT, "a strip has at most %d points", MOST_STRIP_POINTS);
    if (png && !is_strip(given) && !is_square(given->points))
        return FAILURE(err, LW_ERR_ARGUMENT,
                       "a Hald image has a square number of points, such as 16, 36 or 64; "
                       "--strip takes %u",
                       given->points);
    return LW_OK;
}

/* 0 keeps the source's own form, which only .cube can hold. */
static uint32_t points_for(const options *given) {
    if (given->points || writes(given, ".cube")) return given->points;
    if (writes(given, ".raw")) return RAW_POINTS;
    return is_strip(given) ? STRIP_POINTS : HALD_POINTS;
}

static lw_result make_table(const options *given, lw_lut **out, lw_error *err) {
    if (!given->operand) return lw_lut_bake(NULL, 0, points_for(given), out, err);
    lw_context *context = NULL;
    lw_result result = open_context(given, &context, err);
    if (result == LW_OK) result = lw_lut_load(context, given->operand, points_for(given), out, err);
    lw_context_destroy(context);
    return result;
}

static lw_result run(const options *given, lw_error *err) {
    lw_lut *lut = NULL;
    lw_result result = output_check_spares(given->output, given->operand, err);
    if (result == LW_OK) result = output_check(given->output, err);
    if (result == LW_OK) result = make_table(given, &lut, err);
    if (result == LW_OK)
        result = lw_lut_save(lut, given->output, is_strip(given) ? LW_LUT_STRIP : LW_LUT_HALD, err);
    lw_lut_destroy(lut);
    return result;
}

const command lut_command = {
    .name = "lut",
    .summary = "write a neutral colour table, bake a grade, or convert a table",
    .details = "Writes TABLE as .cube, as Source's .raw, or as a Hald or strip .png. TABLE is one\n"
               "of those, a .json grade, or a preset ('lightwarp plugins' lists them). Without\n"
               "it the table is neutral: grade the .png in any image editor, as you would a\n"
               "screenshot, and give the result to color_correction.lut.",
    .rules = {"TABLE", OPTION(OUTPUT) | OPTION(POINTS) | OPTION(STRIP) | OPTION(PLUGIN_PATH),
              OPTION(OUTPUT)},
    .check = check,
    .run = run,
};
