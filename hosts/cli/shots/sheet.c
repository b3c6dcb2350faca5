#include "cli/shots/sheet.h"

#include <math.h>

#include "common/canvas.h"
#include "common/failure.h"

static const color paper = {24, 25, 28, 255};
static const color title_ink = {238, 234, 226, 255};
static const color note_ink = {146, 149, 156, 255};
static const float SHEET_ASPECT = 2.0f;

typedef struct layout {
    uint32_t columns, rows;
    uint32_t gap, caption_height;
    uint32_t step_x, step_y;
    float text_size;
} layout;

/* The grid that is nearest a screen's shape with the fewest empty places. */
static uint32_t count_columns(uint32_t count, float tile_aspect) {
    uint32_t best = 1;
    float least = INFINITY;
    for (uint32_t columns = 1; columns <= count; columns++) {
        const uint32_t rows = (count + columns - 1) / columns;
        const float aspect = tile_aspect * (float)columns / (float)rows;
        const float empty = (float)(columns * rows - count) / (float)count;
        const float cost = fabsf(logf(aspect / SHEET_ASPECT)) + 3 * empty;
        if (cost < least) {
            least = cost;
            best = columns;
        }
    }
    return best;
}

static layout lay_out(uint32_t count, uint32_t width, uint32_t height) {
    layout grid = {.columns = count_columns(count, (float)width / (float)height)};
    grid.rows = (count + grid.columns - 1) / grid.columns;
    /* A sheet is looked at whole, so its captions grow with it. */
    const float natural_size = (float)width * (0.022f + 0.007f * (float)grid.columns);
    grid.text_size = roundf(fminf(fmaxf(natural_size, 12), FONT_MAX_SIZE));
    grid.gap = (uint32_t)(grid.text_size / 3);
    grid.caption_height = (uint32_t)(grid.text_size * 1.5f);
    grid.step_x = width + grid.gap;
    grid.step_y = height + grid.caption_height + grid.gap;
    return grid;
}

static void write_caption(lw_image *sheet, const layout *grid, const font *face,
                          const sheet_tile *tile, uint32_t left, uint32_t top) {
    const float size = grid->text_size;
    const int y = (int)top + (int)((float)(grid->caption_height + grid->gap) - size) / 2;
    const int right = (int)(left + tile->picture.width);
    float x = (float)(left + grid->gap);
    x = canvas_write(sheet, (text_style){face, size, title_ink}, x, y, right, tile->title);
    x += size * 0.6f;
    if (tile->note && x + font_measure(face, size, tile->note) <= (float)right)
        canvas_write(sheet, (text_style){face, size, note_ink}, x, y, right, tile->note);
}

lw_result sheet_check_path(const char *path, lw_error *err) {
    lw_pixel_format format = LW_PIXEL_RGBA8;
    if (lw_image_format_for(path, &format, NULL) == LW_OK && format == LW_PIXEL_RGBA8) return LW_OK;
    return FAILURE(err, LW_ERR_ARGUMENT, "%s: a sheet is written as .png or .jpg", path);
}

lw_result sheet_save(const sheet_tile *tiles, uint32_t count, const char *path, lw_error *err) {
    const layout grid = lay_out(count, tiles->picture.width, tiles->picture.height);
    font *face = font_open();
    if (!face) return OUT_OF_MEMORY(err);
    lw_image sheet = {0};
    lw_result result = canvas_create(grid.gap + grid.columns * grid.step_x,
                                     grid.gap + grid.rows * grid.step_y, paper, &sheet, err);
    for (uint32_t i = 0; result == LW_OK && i < count; i++) {
        /* A short last row is centred. */
        const uint32_t missing =
            i / grid.columns + 1 == grid.rows ? grid.rows * grid.columns - count : 0;
        const uint32_t x = grid.gap + i % grid.columns * grid.step_x + missing * grid.step_x / 2;
        const uint32_t y = grid.gap + i / grid.columns * grid.step_y;
        canvas_paste(&sheet, &tiles[i].picture, x, y);
        write_caption(&sheet, &grid, face, &tiles[i], x, y + tiles[i].picture.height);
    }
    if (result == LW_OK) result = lw_image_save(&sheet, path, err);
    canvas_free(&sheet);
    font_close(face);
    return result;
}
