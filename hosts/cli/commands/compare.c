#include <stdlib.h>
#include <string.h>

#include "cli/commands/commands.h"
#include "cli/runtime/output.h"
#include "cli/runtime/session.h"
#include "cli/shots/sheet.h"
#include "common/failure.h"
#include "common/looks.h"

typedef struct comparison {
    const session *open;
    lw_frame_desc frame;
    sheet_tile *tiles;
    uint32_t count;
} comparison;

static lw_result add_tile(comparison *sheet, const char *title, const char *note, lw_error *err) {
    sheet_tile *tiles = realloc(sheet->tiles, (sheet->count + 1) * sizeof *tiles);
    if (!tiles) return OUT_OF_MEMORY(err);
    sheet->tiles = tiles;
    sheet_tile *tile = &tiles[sheet->count];
    *tile = (sheet_tile){.title = title, .note = note};
    const lw_result result =
        lw_renderer_capture(sheet->open->renderer, sheet->open->scene, &sheet->frame,
                            LW_PIXEL_RGBA8, &tile->picture, err);
    if (result == LW_OK) sheet->count++;
    return result;
}

/* A model whose GLSL is broken, or that lacks the term asked for, does not hold up the others. */
static lw_result add_models(comparison *sheet, lw_error *err) {
    const lw_look *model = NULL;
    for (uint32_t i = 0; (model = lw_look_at(sheet->open->context, LW_LOOK_SHADING, i)); i++) {
        sheet->frame.shading = model->id;
        const lw_result result = add_tile(sheet, look_title(model), model->id, err);
        if (result == LW_ERR_SHADER || result == LW_ERR_NOT_FOUND)
            warn("%s is left out: %s", model->id, err->message);
        else if (result != LW_OK)
            return result;
    }
    return LW_OK;
}

static lw_result add_term(comparison *sheet, const char *term, lw_error *err) {
    sheet->frame.term = term;
    return add_tile(sheet, term, NULL, err);
}

/* As in Figure 7 of the TF2 paper, the terms build up to the whole picture. The silhouette follows
 * it, or all of the core's terms if the model names none. */
static lw_result add_terms(comparison *sheet, lw_error *err) {
    const lw_look *model = lw_scene_look(sheet->open->scene, LW_LOOK_SHADING);
    if (!model) return LW_OK;
    sheet->frame.shading = model->id;
    lw_result result = LW_OK;
    for (uint32_t i = 0; result == LW_OK && i < model->term_count; i++)
        result = add_term(sheet, model->terms[i], err);
    sheet->frame.term = NULL;
    if (result == LW_OK) result = add_tile(sheet, look_title(model), "all terms", err);
    for (uint32_t i = model->term_count; result == LW_OK && term_at(model, i); i++) {
        if (!model->term_count || strcmp(term_at(model, i), "silhouette") == 0)
            result = add_term(sheet, term_at(model, i), err);
    }
    return result;
}

static lw_result compare(const session *open, const options *given, lw_error *err) {
    comparison sheet = {.open = open, .frame = options_frame(given, 4)};
    const bool terms = given->given & OPTION(TERMS);
    if (!terms && given->overrides.shading) warn("--shading matters here only with --terms");
    lw_result result = terms ? add_terms(&sheet, err) : add_models(&sheet, err);
    if (result == LW_OK && sheet.count == 0)
        result = FAILURE(err, LW_ERR_NOT_FOUND,
                         "no shading model can draw this; 'lightwarp plugins' lists them");
    if (result == LW_OK) result = sheet_save(sheet.tiles, sheet.count, given->output, err);
    for (uint32_t i = 0; i < sheet.count; i++) lw_image_free(&sheet.tiles[i].picture);
    free(sheet.tiles);
    return result;
}

static lw_result check(const options *given, lw_error *err) {
    if (given->term && given->given & OPTION(TERMS))
        return FAILURE(err, LW_ERR_ARGUMENT, "give --term or --terms, not both");
    lw_pixel_format format = LW_PIXEL_RGBA8;
    if (lw_image_format_for(given->output, &format, NULL) != LW_OK || format != LW_PIXEL_RGBA8)
        return FAILURE(err, LW_ERR_ARGUMENT, "%s: a sheet is written as .png or .jpg",
                       given->output);
    return LW_OK;
}

static lw_result run(const options *given, lw_error *err) {
    const lw_result result = output_check(given->output, err);
    return result == LW_OK ? session_run(given, compare, err) : result;
}

const command compare_command = {
    .name = "compare",
    .summary = "draw a labelled sheet of every shading model, or of one model's terms",
    .details = "Draws the whole scene under each shading model, at one exposure, into a .png or\n"
               ".jpg sheet. With --terms, draws the terms of the scene's model, or of the one\n"
               "that --shading names. --size is the size of each tile; --msaa defaults to 4.",
    .rules = {"SCENE", HEADLESS_OPTIONS | OPTION(OUTPUT) | OPTION(TERM) | OPTION(TERMS),
              OPTION(OUTPUT)},
    .check = check,
    .run = run,
};
