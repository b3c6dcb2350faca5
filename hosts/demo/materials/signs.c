#include "demo/materials/signs.h"

#include <string.h>

/* A letter is a run of points on a grid 4 wide and 8 tall, as digit pairs; a space lifts the pen.
 */
static const char *const letters['Z' - 'A' + 1] = {
    ['A' - 'A'] = "002840 1232",
    ['B' - 'A'] = "00083847453404 3443413000",
    ['C' - 'A'] = "464738180701103041 4142",
    ['D' - 'A'] = "00083847413000",
    ['E' - 'A'] = "48080040 0434",
    ['F' - 'A'] = "480800 0434",
    ['G' - 'A'] = "4647381807011030414424",
    ['H' - 'A'] = "0008 4048 0444",
    ['I' - 'A'] = "2028 1030 1838",
    ['L' - 'A'] = "080040",
    ['M' - 'A'] = "0008234840",
    ['N' - 'A'] = "00084048",
    ['O' - 'A'] = "100107183847413010",
    ['P' - 'A'] = "00083847443303",
    ['R' - 'A'] = "00083847453404 2440",
    ['S' - 'A'] = "473818070514344341301001",
    ['T' - 'A'] = "2028 0848",
    ['U' - 'A'] = "080110304148",
    ['V' - 'A'] = "082048",
    ['W' - 'A'] = "0810253048",
    ['Y' - 'A'] = "082448 2420",
};

/* Sizes are in texels, and `middle` is down from the board's top. */
typedef struct lettering {
    const char *text;
    float middle, height, advance, weight;
} lettering;

static const struct {
    uint32_t board, wear, ink;
    lettering lines[2];
} signs[SIGN_COUNT] = {
    [SIGN_DAIRY] = {0xe0d0b0,
                    0xc4ac88,
                    0x8c3028,
                    {{"LIGHTWARP", 48, 42, 50, 5.5f}, {"DAIRY AND FEED", 98, 16, 24, 2.3f}}},
    [SIGN_WORKS] = {0x34506a,
                    0x4c6880,
                    0xdce0dc,
                    {{"HALF LAMBERT", 48, 42, 38, 4.5f}, {"GRAVEL CO", 98, 16, 28, 2.5f}}},
    [SIGN_WARNING] = {0xdca838, 0xc08c30, 0x302c30, {{"NO PHOTONS", 64, 56, 45, 5.5f}}},
    [SIGN_ARROW] = {0xb03c30, 0x943428, 0xe8dcc0, {{"THE RIM", 64, 56, 60, 7}}},
};

static void paint_line(canvas *c, vec3s from, vec3s to, float radius, vec3s ink) {
    const vec3s run = glms_vec3_sub(to, from);
    const vec3s low = glms_vec3_subs(glms_vec3_minv(from, to), radius + 1);
    const vec3s high = glms_vec3_adds(glms_vec3_maxv(from, to), radius + 1);
    for (int y = (int)low.y; y <= (int)high.y; y++) {
        for (int x = (int)low.x; x <= (int)high.x; x++) {
            const vec3s offset = {{(float)x - from.x, (float)y - from.y, 0}};
            const float t = glm_clamp_zo(glms_vec3_dot(offset, run) / glms_vec3_norm2(run));
            const float distance = glms_vec3_norm(along(offset, run, -t));
            texel_tint(canvas_at(c, x, y), ink, glm_clamp_zo(radius + 0.5f - distance));
        }
    }
}

static vec3s letter_point(const char *digits, const lettering *line, float x) {
    return (vec3s){{x + (float)(digits[0] - '2') * line->advance * 0.15f,
                    line->middle - (float)(digits[1] - '4') * line->height / 8, 0}};
}

static void paint_text(canvas *c, const lettering *line, vec3s ink) {
    const size_t length = line->text ? strlen(line->text) : 0;
    for (size_t i = 0; i < length; i++) {
        if (line->text[i] == ' ') continue;
        const float x = (float)c->width / 2 + ((float)i - (float)(length - 1) / 2) * line->advance;
        for (const char *pen = letters[line->text[i] - 'A']; pen[2]; pen += 2) {
            if (pen[2] == ' ') pen += 3;
            paint_line(c, letter_point(pen, line, x), letter_point(pen + 2, line, x), line->weight,
                       ink);
        }
    }
}

void signs_paint(canvas *c) {
    const int rows = c->height / SIGN_COUNT;
    for (int i = 0; i < SIGN_COUNT; i++) {
        canvas board = {c->width, rows, canvas_at(c, 0, i * rows), (uint32_t)i};
        canvas_fill(&board, 0, rows, color_unpack(signs[i].board));
        for (size_t j = 0; j < COUNT(signs[i].lines); j++) {
            paint_text(&board, &signs[i].lines[j], color_unpack(signs[i].ink));
        }
        canvas_wash(&board,
                    &(wash){22, 0, 4, 0.3f, 0.03f, {signs[i].board, signs[i].wear}, 0.3f, 0.4f});
    }
}
