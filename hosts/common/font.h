/* Anti-aliased glyphs for labels. Text is UTF-8, and a size is a line's height in pixels. */
#pragma once

#include <stddef.h>
#include <stdint.h>

enum { FONT_MAX_SIZE = 96, GLYPH_EDGE = 2 * FONT_MAX_SIZE };

typedef struct font font;

typedef struct glyph {
    int left, top; /* From the pen, which is at the top of the line. */
    int width, height;
    uint8_t coverage[GLYPH_EDGE][GLYPH_EDGE];
} glyph;

/* A sans-serif font of the system if there is one, else the built-in. NULL if out of memory. */
font *font_open(void);
font *font_open_builtin(void);
void font_close(font *face);

/* The file that font_open reads; NULL if there is none. */
const char *font_system_path(void);

/* Reads one character and steps past it. */
uint32_t font_next_character(const char **text);

float font_advance(const font *face, float size, uint32_t character);
float font_measure(const font *face, float size, const char *text);

/* `shift` is the fraction of a pixel by which the pen is to the right. */
void font_rasterize(const font *face, float size, uint32_t character, float shift, glyph *out);
