#include "gpu/table.h"

#include <stdlib.h>
#include <string.h>

#include "gpu/private.h"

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

lw_result gpu_table_append(gpu_table *table, const void *bytes, size_t size, lw_error *err) {
    const size_t start = table->texels.count;
    const size_t end = start + (size + sizeof(gpu_texel) - 1) / sizeof(gpu_texel);
    if (!ARRAY_RESERVE(&table->texels, (size_t)width_for(end) * rows_for(end)))
        return FAIL_MEMORY(err);
    table->texels.count = (uint32_t)end;
    gpu_table_write(table, start, bytes, size);
    return LW_OK;
}

/* The texture never shrinks, and one that has grown once gets room to grow again. */
static lw_result upload_rows(gpu_device *gpu, gpu_table *table, const char *label, lw_error *err) {
    const uint32_t count = table->texels.count;
    if (count > (size_t)table->image.desc.width * table->image.desc.height) {
        const uint32_t least = rows_for(count);
        const bool spare = table->image.name && least + least / 2 <= gpu->limits.size;
        const gpu_texture_desc desc = {GPU_2D, GPU_RGBA32UI, width_for(count),
                                       spare ? least + least / 2 : least};
        mark_changed(table, 0, count * sizeof(gpu_texel));
        TRY(gpu_texture_fit(gpu, &table->image, label, desc, err));
    }
    const uint32_t first = table->first_changed / GPU_TABLE_WIDTH;
    const gpu_rows rows = {.first = first, .count = rows_for(table->end_changed) - first};
    return gpu_texture_write(gpu, &table->image, rows,
                             table->texels.items + (size_t)first * GPU_TABLE_WIDTH, err);
}

/* Sending it whole waits for no draw, so only a small change to a large table is sent alone. */
static lw_result upload_buffer(gpu_device *gpu, gpu_table *table, const char *label,
                               lw_error *err) {
    const size_t count = table->texels.count;
    const size_t changed = table->end_changed - table->first_changed;
    if (count * sizeof(gpu_texel) <= table->buffer.size && count > 2 * changed + GPU_TABLE_WIDTH) {
        gpu_buffer_write(gpu, &table->buffer, table->first_changed * sizeof(gpu_texel),
                         table->texels.items + table->first_changed, changed * sizeof(gpu_texel));
        return LW_OK;
    }
    if (count > gpu->limits.buffer_table_texels) {
        return FAIL(err, LW_ERR_GL, "%s: it has %zu entries, and this GPU allows %u", label, count,
                    gpu->limits.buffer_table_texels);
    }
    TRY(gpu_buffer_set(gpu, &table->buffer, label, GPU_EVERY_FRAME, table->texels.items,
                       count * sizeof(gpu_texel), err));
    const bool is_new = !table->image.name;
    if (is_new) gpu->gl.GenTextures(1, &table->image.name);
    table->image.desc.kind = GPU_BUFFER_TEXTURE;
    begin_edit(gpu, &table->image);
    if (is_new) label_object(gpu, GL_TEXTURE, table->image.name, label);
    gpu->gl.TexBuffer(GL_TEXTURE_BUFFER, GL_RGBA32UI, table->buffer.name);
    return LW_OK;
}

lw_result gpu_table_upload(gpu_device *gpu, gpu_table *table, const char *label, gpu_sampled *out,
                           lw_error *err) {
    if (table->end_changed > table->texels.count) table->end_changed = table->texels.count;
    if (table->first_changed < table->end_changed)
        TRY((gpu->limits.buffer_table_texels ? upload_buffer : upload_rows)(gpu, table, label,
                                                                            err));
    table->first_changed = table->end_changed = 0;
    *out = gpu_sample_clamped(gpu, &table->image, GPU_NEAREST);
    return LW_OK;
}

void gpu_table_freeze(gpu_table *table) {
    free(table->texels.items);
    *table = (gpu_table){.image = table->image, .buffer = table->buffer};
}

void gpu_table_free(gpu_device *gpu, gpu_table *table) {
    gpu_table_freeze(table);
    gpu_texture_free(gpu, &table->image);
    gpu_buffer_free(gpu, &table->buffer);
}
