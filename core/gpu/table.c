#include "gpu/table.h"

#include <stdlib.h>
#include <string.h>

static uint32_t rows_for(size_t texels) {
    return (uint32_t)((texels + GPU_TABLE_WIDTH - 1) / GPU_TABLE_WIDTH);
}

/* A table of less than a row is only as wide as it needs to be, in powers of two. */
static uint32_t width_for(size_t texels) {
    uint32_t width = 1;
    while (width < GPU_TABLE_WIDTH && width < texels) width *= 2;
    return width;
}

static void mark_changed(gpu_table *table, size_t first, size_t size) {
    const size_t end = first + (size + sizeof(gpu_texel) - 1) / sizeof(gpu_texel);
    if (!table->end_changed || first < table->first_changed) table->first_changed = (uint32_t)first;
    if (end > table->end_changed) table->end_changed = (uint32_t)end;
}

void gpu_table_write(gpu_table *table, size_t first, const void *bytes, size_t size) {
    if (!size) return;
    if (bytes) memcpy(table->texels.items + first, bytes, size);
    mark_changed(table, first, size);
}

lw_result gpu_table_append(gpu_table *table, const void *bytes, size_t size, int32_t *first,
                           lw_error *err) {
    const size_t start = table->texels.count;
    const size_t end = start + (size + sizeof(gpu_texel) - 1) / sizeof(gpu_texel);
    if (!ARRAY_RESERVE(&table->texels, (size_t)width_for(end) * rows_for(end)))
        return FAIL_MEMORY(err);
    table->texels.count = (uint32_t)end;
    gpu_table_write(table, start, bytes, size);
    if (first) *first = (int32_t)start;
    return LW_OK;
}

/* It never shrinks, and a table that has grown once gets room to grow again. */
static lw_result make_room(gpu_device *gpu, gpu_table *table, const char *label, lw_error *err) {
    const uint32_t count = table->texels.count;
    const gpu_texture_desc *had = &table->image.desc;
    if (count <= (size_t)had->width * had->height) return LW_OK;
    const uint32_t rows = rows_for(count);
    const bool spare = table->image.name && rows + rows / 2 <= gpu_get_limits(gpu)->size;
    mark_changed(table, 0, count * sizeof(gpu_texel));
    return gpu_texture_fit(
        gpu, &table->image, label,
        (gpu_texture_desc){GPU_2D, GPU_RGBA32UI, width_for(count), spare ? rows + rows / 2 : rows},
        err);
}

lw_result gpu_table_upload(gpu_device *gpu, gpu_table *table, const char *label, gpu_sampled *out,
                           lw_error *err) {
    TRY(make_room(gpu, table, label, err));
    if (table->end_changed > table->texels.count) table->end_changed = table->texels.count;
    if (table->first_changed < table->end_changed) {
        const uint32_t first = table->first_changed / GPU_TABLE_WIDTH;
        const gpu_rows rows = {.first = first, .count = rows_for(table->end_changed) - first};
        TRY(gpu_texture_write(gpu, &table->image, rows,
                              table->texels.items + (size_t)first * GPU_TABLE_WIDTH, err));
    }
    table->first_changed = table->end_changed = 0;
    *out = gpu_sample_clamped(gpu, &table->image, GPU_NEAREST);
    return LW_OK;
}

void gpu_table_freeze(gpu_table *table) {
    free(table->texels.items);
    *table = (gpu_table){.image = table->image};
}

void gpu_table_free(gpu_device *gpu, gpu_table *table) {
    gpu_table_freeze(table);
    gpu_texture_free(gpu, &table->image);
}
