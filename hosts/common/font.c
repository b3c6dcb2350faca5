#include "common/font.h"

#include <math.h>
#include <stdbool.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include <stb_easy_font.h>
#include <stb_truetype.h>

/* The built-in font is drawn on a grid with this many units to a line. */
static const float builtin_line = 12.0f;

struct font {
    unsigned char *file; /* NULL: the built-in font. */
    const char *path;
    stbtt_fontinfo info;
};

static const char *const system_fonts[] = {
    "/usr/share/fonts/truetype/dejavu/DejaVuSans.ttf",
    "/usr/share/fonts/dejavu-sans-fonts/DejaVuSans.ttf",
    "/usr/share/fonts/TTF/DejaVuSans.ttf",
    "/usr/share/fonts/truetype/noto/NotoSans-Regular.ttf",
    "/usr/share/fonts/truetype/liberation/LiberationSans-Regular.ttf",
};

static unsigned char *read_font(const char *path) {
    enum { SMALLEST_FONT = 1024 };
    FILE *file = fopen(path, "rb");
    if (!file) return NULL;
    const long size = fseek(file, 0, SEEK_END) == 0 ? ftell(file) : 0;
    unsigned char *bytes = size >= SMALLEST_FONT ? malloc((size_t)size) : NULL;
    if (bytes && (fseek(file, 0, SEEK_SET) != 0 || fread(bytes, (size_t)size, 1, file) != 1)) {
        free(bytes);
        bytes = NULL;
    }
    fclose(file);
    return bytes;
}

font *font_open_builtin(void) {
    return calloc(1, sizeof(font));
}

font *font_open(void) {
    font *face = font_open_builtin();
    for (size_t i = 0; face && i < sizeof system_fonts / sizeof system_fonts[0]; i++) {
        unsigned char *file = read_font(system_fonts[i]);
        if (file && stbtt_InitFont(&face->info, file, 0)) {
            face->file = file;
            face->path = system_fonts[i];
            break;
        }
        free(file);
    }
    return face;
}

void font_close(font *face) {
    if (face) free(face->file);
    free(face);
}

const char *font_system_path(void) {
    font *face = font_open();
    const char *path = face ? face->path : NULL;
    font_close(face);
    return path;
}

uint32_t font_next_character(const char **text) {
    const uint32_t lead = (unsigned char)*(*text)++;
    if (lead < 0x80) return lead < ' ' ? ' ' : lead;
    if (lead < 0xc0) return '?';
    uint32_t missing = lead < 0xe0 ? 1 : lead < 0xf0 ? 2 : 3;
    uint32_t character = lead & (0x3fU >> missing);
    for (; missing > 0 && ((unsigned char)**text & 0xc0U) == 0x80; missing--)
        character = character << 6U | ((unsigned char)*(*text)++ & 0x3fU);
    return missing ? '?' : character;
}

static char builtin_character(uint32_t character) {
    return (char)(character >= ' ' && character <= '~' ? character : '?');
}

float font_advance(const font *face, float size, uint32_t character) {
    size = fminf(size, FONT_MAX_SIZE);
    if (!face->file) {
        char text[] = {builtin_character(character), 0};
        return (float)stb_easy_font_width(text) * size / builtin_line;
    }
    int advance = 0;
    stbtt_GetCodepointHMetrics(&face->info, (int)character, &advance, NULL);
    return (float)advance * stbtt_ScaleForPixelHeight(&face->info, size);
}

float font_measure(const font *face, float size, const char *text) {
    float width = 0;
    while (*text) width += font_advance(face, size, font_next_character(&text));
    return width;
}

static float overlap(int pixel, float from, float to) {
    return fminf((float)pixel + 1, to) - fmaxf((float)pixel, from);
}

static void cover_box(glyph *out, float x0, float y0, float x1, float y1) {
    for (int y = (int)y0; y < out->height && (float)y < y1; y++)
        for (int x = (int)x0; x < out->width && (float)x < x1; x++) {
            const float area = overlap(x, x0, x1) * overlap(y, y0, y1);
            out->coverage[y][x] = (uint8_t)fminf(255, (float)out->coverage[y][x] + 255 * area);
        }
}

static void rasterize_builtin(float size, uint32_t character, float shift, glyph *out) {
    struct {
        float x, y, z;
        uint8_t color[4];
    } quads[32][4] = {0};
    char text[] = {builtin_character(character), 0};
    const int count = stb_easy_font_print(0, 2, text, NULL, quads, sizeof quads);
    const float scale = size / builtin_line;
    out->left = out->top = 0;
    out->width = out->height = (int)size + 2;
    memset(out->coverage, 0, (size_t)out->height * GLYPH_EDGE);
    for (int i = 0; i < count; i++)
        cover_box(out, quads[i][0].x * scale + shift, quads[i][0].y * scale,
                  quads[i][2].x * scale + shift, quads[i][2].y * scale);
}

static int clamp_edge(int length) {
    return length < GLYPH_EDGE ? length : GLYPH_EDGE;
}

void font_rasterize(const font *face, float size, uint32_t character, float shift, glyph *out) {
    size = fminf(size, FONT_MAX_SIZE);
    if (!face->file) {
        rasterize_builtin(size, character, shift, out);
        return;
    }
    const float scale = stbtt_ScaleForPixelHeight(&face->info, size);
    int ascent = 0;
    int right = 0;
    int bottom = 0;
    stbtt_GetFontVMetrics(&face->info, &ascent, NULL, NULL);
    stbtt_GetCodepointBitmapBoxSubpixel(&face->info, (int)character, scale, scale, shift, 0,
                                        &out->left, &out->top, &right, &bottom);
    out->width = clamp_edge(right - out->left);
    out->height = clamp_edge(bottom - out->top);
    out->top += (int)lroundf((float)ascent * scale);
    stbtt_MakeCodepointBitmapSubpixel(&face->info, &out->coverage[0][0], out->width, out->height,
                                      GLYPH_EDGE, scale, scale, shift, 0, (int)character);
}
