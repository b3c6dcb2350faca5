#include <stdlib.h>
#include <string.h>

#include "cli/commands/commands.h"
#include "cli/runtime/output.h"
#include "cli/runtime/session.h"
#include "cli/shots/sheet.h"
#include "common/failure.h"
#include "common/looks.h"

typedef struct comparison_sheet {
    const cli_session *session;
    lw_frame_desc frame;
    sheet_tile *tiles;
    uint32_t count;
} comparison_sheet;

static lw_result add_tile(comparison_sheet *sheet, const char *title, const char *note,
                          lw_error *err) {
    sheet_tile *tiles = realloc(sheet->tiles, (sheet->count + 1) * sizeof *tiles);
    if (!tiles) return OUT_OF_MEMORY(err);
    sheet->tiles = tiles;
    sheet_tile *tile = &tiles[sheet->count];
    *tile = (sheet_tile){.title = title, .note = note};
    const lw_result result =
        lw_renderer_capture(sheet->session->renderer, sheet->session->scene, &sheet->frame,
                            LW_PIXEL_RGBA8, &tile->picture, err);
    if (result == LW_OK) sheet->count++;
    return result;
}

/* A model whose GLSL is broken, or that lacks the term asked for, does not hold up the others. */
static lw_result add_shadings(comparison_sheet *sheet, lw_error *err) {
    const lw_look *shading = NULL;
    for (uint32_t i = 0; (shading = lw_look_at(sheet->session->context, LW_LOOK_SHADING, i)); i++) {
        sheet->frame.shading = shading->id;
        const lw_result result = add_tile(sheet, look_title(shading), shading->id, err);
        if (result == LW_ERR_SHADER || result == LW_ERR_NOT_FOUND)
            warn("%s is left out: %s", shading->id, err->message);
        else if (result != LW_OK)
            return result;
    }
    return LW_OK;
}

static lw_result add_term(comparison_sheet *sheet, const char *term, lw_error *err) {
    sheet->frame.term = term;
    return add_tile(sheet, term, NULL, err);
}

/* As in Figure 7 of the TF2 paper, the terms build up to the whole picture. The silhouette follows
 * it, or all of the core's terms if the model names none. */
static lw_result add_terms(comparison_sheet *sheet, lw_error *err) {
    const lw_look *shading = lw_scene_look(sheet->session->scene, LW_LOOK_SHADING);
    if (!shading) return LW_OK;
    sheet->frame.shading = shading->id;
    lw_result result = LW_OK;
    for (uint32_t i = 0; result == LW_OK && i < shading->term_count; i++)
        result = add_term(sheet, shading->terms[i], err);
    sheet->frame.term = NULL;
    if (result == LW_OK) result = add_tile(sheet, look_title(shading), "all terms", err);
    for (uint32_t i = shading->term_count; result == LW_OK && term_at(shading, i); i++) {
        if (!shading->term_count || strcmp(term_at(shading, i), "silhouette") == 0)
            result = add_term(sheet, term_at(shading, i), err);
    }
    return result;
}

static lw_result compare(const cli_session *session, const cli_options *options, lw_error *err) {
    comparison_sheet sheet = {.session = session, .frame = options_frame(options, 4)};
    const bool terms = options->given & OPTION(TERMS);
    if (!terms && options->overrides.shading) warn("--shading matters here only with --terms");
    lw_result result = terms ? add_terms(&sheet, err) : add_shadings(&sheet, err);
    if (result == LW_OK && sheet.count == 0)
        result = FAILURE(err, LW_ERR_NOT_FOUND,
                         "no shading model can draw this; 'lightwarp plugins' lists them");
    if (result == LW_OK) result = sheet_save(sheet.tiles, sheet.count, options->output, err);
    for (uint32_t i = 0; i < sheet.count; i++) lw_image_free(&sheet.tiles[i].picture);
    free(sheet.tiles);
    return result;
}

static lw_result check(const cli_options *options, lw_error *err) {
    if (options->term && options->given & OPTION(TERMS))
        return FAILURE(err, LW_ERR_ARGUMENT, "give --term or --terms, not both");
    return sheet_check_path(options->output, err);
}

static lw_result run(const cli_options *options, lw_error *err) {
    const lw_result result = output_check(options->output, err);
    return result == LW_OK ? session_run(options, compare, err) : result;
}

const cli_command compare_command = {
    .name = "compare",
    .summary = "draw a labelled sheet of every shading model, or of one model's terms",
    .details = "Draws the whole scene under each shading model, at one exposure, into a .png or\n"
               ".jpg sheet. With --terms, draws the terms of the scene's model, or of the one\n"
               "that --shading names. --size is the size of each tile; --msaa defaults to 4.",
    .syntax = {"SCENE", HEADLESS_OPTIONS | OPTION(OUTPUT) | OPTION(TERM) | OPTION(TERMS),
               OPTION(OUTPUT)},
    .check = check,
    .run = run,
};
