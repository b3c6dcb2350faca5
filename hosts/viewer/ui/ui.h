/* Dear ImGui for C, in the viewer's style. There is one interface to a process. It calls no GL, so
 * a frame of it is cheap and can be built for every event.
 *
 * Places and sizes are the framebuffer's pixels, from the top left. A control returns true when the
 * user has changed its value. */
#pragma once

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef __cplusplus
extern "C" {
#endif

typedef struct ui_box {
    float left, top, right, bottom;
} ui_box;

typedef enum ui_tone { UI_PLAIN, UI_DIM, UI_ACCENT, UI_ERROR, UI_TITLE } ui_tone;

/* Life and frames */

void ui_open(void);
void ui_close(void);

typedef struct ui_atlas {
    const uint8_t *rgba; /* Lasts until the next call. */
    int width, height;
} ui_atlas;

/* Sizes everything for a display, and gives the pixels that `texture` must then hold. A NULL font
 * is the built-in one. Call it before the first frame, and never within one. */
ui_atlas ui_set_scale(float scale, const char *font_path, uint32_t texture);

void ui_begin_frame(float width, float height, double now);
void ui_end_frame(void);

typedef struct ui_vertex {
    float position[2], uv[2];
    uint8_t color[4];
} ui_vertex;

typedef struct ui_painter {
    void *user;
    void (*load)(void *user, const ui_vertex *vertices, size_t vertex_count,
                 const uint16_t *indices, size_t index_count);
    void (*draw)(void *user, uint32_t texture, ui_box clip, uint32_t first_vertex,
                 uint32_t first_index, uint32_t index_count);
} ui_painter;

void ui_paint(const ui_painter *painter);

/* Differs, but for rare chance, between two frames that look different. */
uint64_t ui_fingerprint(void);

/* Input, in GLFW's codes. Build a frame after each press and release, so that none is lost. */

void ui_feed_cursor(float x, float y);
void ui_feed_button(int button, bool down);
void ui_feed_wheel(float notches);
void ui_feed_modifiers(int mods);
void ui_feed_key(int key, bool down);
void ui_feed_character(uint32_t character);

bool ui_has_mouse(void);
bool ui_is_typing(void);
bool ui_is_busy(void); /* A control is being dragged or typed in. */

/* Closes any open list or picker in the next frame. False if there is none. */
bool ui_dismiss(void);

/* Containers. ui_end closes a sidebar or a card. */

void ui_begin_sidebar(ui_box place);

/* Floats over the picture, fits its content and takes no input. `anchor` is the part of its width
 * that lies left of x. Its text wraps at `width`. */
void ui_begin_card(const char *id, float x, float y, float anchor, float width);
void ui_end(void);

/* The rest of the sidebar, which scrolls. */
void ui_begin_page(const char *id);
void ui_end_page(void);

/* Takes all input. Call it in every frame, and ui_end_dialog if it returns true. */
bool ui_begin_dialog(bool shown);
void ui_end_dialog(void);

/* Tells apart controls that have the same label. */
void ui_push(const char *name);
void ui_push_number(uint64_t number);
void ui_pop(void);

/* Text */

__attribute__((format(printf, 2, 3))) void ui_text(ui_tone tone, const char *format, ...);
void ui_heading(const char *text);
void ui_gap(void);

/* Explains the button or option before it while the pointer is there. */
void ui_help(const char *title, const char *text);

/* Rows: a label, one control, and perhaps ui_reset */

void ui_row(const char *label, const char *help);

typedef struct ui_range {
    float min, max;   /* FLT_MAX, of either sign, is no bound. */
    const char *unit; /* May be NULL. */
    float knee;       /* Above zero: a drag changes larger values than this in proportion. */
    bool whole;
} ui_range;

bool ui_numbers(float *values, uint32_t count, ui_range range);
bool ui_color(float linear[3], float max);
bool ui_check(bool *value);

/* True once the text is entered. */
bool ui_field(char *text, size_t capacity, const char *hint);
__attribute__((format(printf, 1, 2))) void ui_value(const char *format, ...);

/* If it returns true, give the options and call ui_end_list. */
bool ui_begin_list(const char *current);
bool ui_option(const char *label, bool chosen);
void ui_end_list(void);

bool ui_reset(const char *help);

/* Buttons. The last three states are for tabs. */

typedef enum ui_state {
    UI_NORMAL,
    UI_DISABLED,
    UI_CHOSEN,
    UI_QUIET,
    UI_ALARMED,
    UI_CURRENT
} ui_state;

/* Number `index` of `count` that share a line. */
bool ui_button(const char *label, ui_state state, uint32_t index, uint32_t count);

typedef enum ui_icon { UI_ICON_REMOVE, UI_ICON_DOWN, UI_ICON_UP, UI_ICON_RESET } ui_icon;

/* At the end of the line before, `place` icons from the right. */
bool ui_icon_button(ui_icon icon, uint32_t place, bool enabled);

/* A heading that folds, with room for icons. True while it is open. */
bool ui_fold(const char *label, bool starts_open);

/* Figures */

void ui_progress(float done);

/* Bars from 0 to `top`. Those from first_lit up to end_lit stand out. `mark` is a line, as a part
 * of the width; negative for none. */
void ui_chart(const float *values, uint32_t count, float top, uint32_t first_lit, uint32_t end_lit,
              float mark);

/* Labels spread evenly from a chart's left edge to its right. */
void ui_axis(const char *left, const char *middle, const char *right);

/* Behind everything else: the part of a texture, stretched over `place`, that is right of `from`.
 */
void ui_backdrop(uint32_t texture, ui_box place, float from);

/* An upright line with a handle, at a part of the width of `place`. */
void ui_divider(ui_box place, float *at);

#ifdef __cplusplus
}
#endif
