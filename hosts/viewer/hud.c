#include "viewer/hud.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

#include "common/canvas.h"
#include "common/failure.h"
#include "common/looks.h"

static const char *const key_list[][2] = {
    {"Tab, 1-9", "shading model"},
    {"0", "the scene's own mix"},
    {"T", "one term alone"},
    {"Space, N", "pause, next animation"},
    {"B, L", "bake; show luxels, ambient cubes"},
    {"V", "path-traced reference, on the right"},
    {"- +", "exposure"},
    {"Drag", "orbit; Shift pans, wheel zooms"},
    {"WASD, Q E", "fly; right drag looks around"},
    {"F, R", "frame all, reset the view"},
    {"P, F12", "post effects, screenshot"},
    {"Drop a file", "open it"},
    {"H, Esc", "hide this list, quit"},
};

static const color backdrop = {12, 13, 16, 190};
static const color bar_color = {255, 184, 82, 255};

lw_result hud_create(const GladGLContext *gl, hud *out, lw_error *err) {
    out->face = font_open();
    return out->face ? overlay_create(gl, &out->layer, err) : OUT_OF_MEMORY(err);
}

void hud_destroy(hud *labels) {
    canvas_free(&labels->status.picture);
    canvas_free(&labels->keys.picture);
    overlay_destroy(&labels->layer);
    font_close(labels->face);
}

static text_style style_of(const font *face, const hud_text *text, hud_tone tone) {
    static const color inks[] = {[HUD_TITLE] = {255, 255, 255, 255},
                                 [HUD_PLAIN] = {240, 236, 228, 255},
                                 [HUD_DIM] = {188, 191, 198, 255},
                                 [HUD_ERROR] = {255, 158, 135, 255}};
    const float size = (float)text->line_height * (tone == HUD_TITLE ? 1.15f : 0.8f);
    return (text_style){face, roundf(size), inks[tone]};
}

static int row_height(const hud_text *text, hud_tone tone) {
    return tone == HUD_TITLE ? text->line_height * 7 / 5 : text->line_height;
}

static void add_row(hud_text *text, hud_tone tone, const char *key, const char *words,
                    size_t length) {
    if (text->count == HUD_MAX_ROWS) return;
    struct hud_row *row = &text->rows[text->count++];
    row->tone = tone;
    snprintf(row->key, sizeof row->key, "%s", key);
    snprintf(row->text, sizeof row->text, "%.*s", (int)length, words);
}

static void add_wrapped(hud_text *text, const font *face, hud_tone tone, const char *words,
                        float width) {
    while (*words) {
        const size_t length = font_fit(face, style_of(face, text, tone).size, words, width);
        add_row(text, tone, "", words, length);
        words += length + strspn(words + length, " \n");
    }
}

static void describe_status(hud_text *text, const font *face, const stage *shown) {
    const float line = (float)text->line_height;
    const float width = fminf((float)shown->frame.width - 3 * line, 36 * line);
    const lw_look *model = stage_model(shown);
    add_wrapped(text, face, HUD_TITLE, model ? look_title(model) : "No shading plugin", width);
    if (!shown->frame.shading) add_wrapped(text, face, HUD_DIM, "the scene's own mix", width);
    char words[256];
    if (stage_animation_label(shown, words, sizeof words))
        add_wrapped(text, face, HUD_PLAIN, words, width);
    if (shown->frame.term) {
        snprintf(words, sizeof words, "term: %s", shown->frame.term);
        add_wrapped(text, face, HUD_PLAIN, words, width);
    }
    if (shown->frame.no_effects) add_wrapped(text, face, HUD_PLAIN, "post effects: off", width);
    if (shown->split) add_wrapped(text, face, HUD_PLAIN, shown->split_line, width);
    if (fabsf(stage_brightness(shown)) > 0.01f) {
        snprintf(words, sizeof words, "exposure: %+.1f stops", (double)stage_brightness(shown));
        add_wrapped(text, face, HUD_PLAIN, words, width);
    }
    add_wrapped(text, face, shown->message_is_error ? HUD_ERROR : HUD_PLAIN, shown->message, width);
    add_wrapped(text, face, HUD_PLAIN, shown->baking.line, width);
    if (shown->baking.line[0]) text->percent = (int)(100 * shown->baking.done);
}

static void paint_bar(lw_image *picture, int percent, uint32_t height) {
    const uint32_t width = picture->width * (uint32_t)percent / 100;
    lw_image bar = {0};
    if (width == 0 || width > picture->width) return;
    if (canvas_create(width, height, bar_color, &bar, NULL) != LW_OK) return;
    canvas_paste(picture, &bar, 0, picture->height - height);
    canvas_free(&bar);
}

static lw_image paint(const font *face, const hud_text *text) {
    const int padding = text->line_height / 2;
    const text_style key_style = style_of(face, text, HUD_PLAIN);
    float key_width = 0;
    float text_width = 0;
    int height = 2 * padding - text->line_height / 5;
    for (const struct hud_row *row = text->rows; row < text->rows + text->count; row++) {
        const float size = style_of(face, text, row->tone).size;
        if (row->key[0])
            key_width = fmaxf(key_width, font_measure(face, key_style.size, row->key) + size);
        text_width = fmaxf(text_width, font_measure(face, size, row->text));
        height += row_height(text, row->tone);
    }
    const int width = (int)ceilf(key_width + text_width) + 2 * padding;
    lw_image picture = {0};
    if (canvas_create((uint32_t)width, (uint32_t)height, backdrop, &picture, NULL) != LW_OK)
        return picture;
    int y = padding;
    for (const struct hud_row *row = text->rows; row < text->rows + text->count; row++) {
        canvas_write(&picture, key_style, (float)padding, y, width, row->key);
        canvas_write(&picture, style_of(face, text, row->tone), (float)padding + key_width, y,
                     width, row->text);
        y += row_height(text, row->tone);
    }
    paint_bar(&picture, text->percent, (uint32_t)text->line_height / 6);
    return picture;
}

static void update_card(hud_card *card, const font *face, const hud_text *text) {
    if (card->picture.pixels && memcmp(&card->text, text, sizeof *text) == 0) return;
    canvas_free(&card->picture);
    card->text = *text;
    card->picture = paint(face, text);
}

void hud_draw(hud *labels, const stage *shown, bool hide_keys, float scale) {
    const int line_height = (int)lroundf(18 * fminf(fmaxf(scale, 1), 4));
    const int margin = line_height * 2 / 3;

    hud_text text = {.line_height = line_height};
    describe_status(&text, labels->face, shown);
    update_card(&labels->status, labels->face, &text);
    const int status_y = (int)shown->frame.height - margin - (int)labels->status.picture.height;
    overlay_draw(&labels->layer, &labels->status.picture, margin, status_y);
    if (hide_keys) return;

    text = (hud_text){.line_height = line_height};
    for (uint32_t i = 0; i < LW_COUNT(key_list); i++)
        add_row(&text, HUD_DIM, key_list[i][0], key_list[i][1], strlen(key_list[i][1]));
    update_card(&labels->keys, labels->face, &text);
    if (margin + (int)labels->keys.picture.height < status_y)
        overlay_draw(&labels->layer, &labels->keys.picture, margin, margin);
}
