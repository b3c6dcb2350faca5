/* A colour table in memory, read on the CPU as shaders/programs/color_table.glsl reads it. */
#include "formats/lut/lut.h"

#include <stdlib.h>

lw_result lut_allocate(uint32_t shaper_size, uint32_t cube_size, lw_lut **out, lw_error *err) {
    lw_lut *lut = calloc(1, sizeof *lut + 3 * sizeof(float) * (shaper_size + lut_cells(cube_size)));
    *out = lut;
    if (!lut) return FAIL_MEMORY(err);
    lut->desc = (lw_table_desc){.struct_size = sizeof lut->desc,
                                .shaper_size = shaper_size,
                                .cube_size = cube_size,
                                .shaper = shaper_size ? lut->values : NULL,
                                .cube = cube_size ? lut->values + 3 * (size_t)shaper_size : NULL,
                                .shaper_max = {1, 1, 1},
                                .cube_max = {1, 1, 1}};
    return LW_OK;
}

lw_result lut_check_size(uint32_t size, lw_error *err) {
    if (size != 1 && size <= LUT_MOST_SIZE) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "size is %u; it must be 0, or from 2 to %d", size,
                LUT_MOST_SIZE);
}

vec3s lut_cell_color(uint32_t size, size_t cell) {
    vec3s color;
    for (uint32_t c = 0; c < 3; c++, cell /= size) {
        color.raw[c] = (float)(cell % size) / (float)(size - 1);
    }
    return color;
}

/* The entry at or before `value`, and the fraction of the way to the next. */
static size_t locate(float value, float min, float max, uint32_t size, float *fraction) {
    const float place = fminf(fmaxf((value - min) / (max - min), 0.0f), 1.0f) * (float)(size - 1);
    const float low = fminf(floorf(place), (float)(size - 2));
    *fraction = place - low;
    return (size_t)low;
}

static vec3s apply_shaper(const lw_table_desc *table, vec3s color) {
    for (uint32_t c = 0; c < 3; c++) {
        float f;
        const size_t low = locate(color.raw[c], table->shaper_min[c], table->shaper_max[c],
                                  table->shaper_size, &f);
        color.raw[c] = table->shaper[3 * low + c] * (1.0f - f) + table->shaper[3 * low + 3 + c] * f;
    }
    return color;
}

/* Tetrahedral: from the cell's first corner to its last, along the axes in falling order of f. */
static vec3s apply_cube(const lw_table_desc *table, vec3s color) {
    const size_t size = table->cube_size;
    const size_t stride[3] = {3, 3 * size, 3 * size * size};
    const float *corner = table->cube;
    float f[3];
    for (uint32_t c = 0; c < 3; c++) {
        corner += stride[c] * locate(color.raw[c], table->cube_min[c], table->cube_max[c],
                                     table->cube_size, &f[c]);
    }
    vec3s sum = {0};
    float before = 1.0f;
    for (uint32_t step = 0; step < 3; step++) {
        uint32_t axis = f[1] > f[0] ? 1 : 0;
        if (f[2] > f[axis]) axis = 2;
        sum = glms_vec3_muladds(v3_load(corner), before - f[axis], sum);
        corner += stride[axis];
        before = f[axis];
        f[axis] = -1.0f;
    }
    return glms_vec3_muladds(v3_load(corner), before, sum);
}

vec3s lut_apply(const lw_lut *lut, vec3s color) {
    if (lut->desc.shaper_size) color = apply_shaper(&lut->desc, color);
    return lut->desc.cube_size ? apply_cube(&lut->desc, color) : color;
}

bool lut_is_plain(const lw_lut *lut) {
    for (uint32_t c = 0; c < 3; c++) {
        if (lut->desc.cube_min[c] != 0.0f || lut->desc.cube_max[c] != 1.0f) return false;
    }
    return lut->desc.shaper_size == 0;
}

lw_result lut_resample(const lw_lut *lut, uint32_t size, lw_lut **out, lw_error *err) {
    TRY(lut_allocate(0, size, out, err));
    for (size_t cell = 0; cell < lut_cells(size); cell++) {
        const vec3s color = lut_apply(lut, lut_cell_color(size, cell));
        memcpy(&(*out)->values[3 * cell], color.raw, sizeof color.raw);
    }
    return LW_OK;
}

const lw_table_desc *lw_lut_table(const lw_lut *lut) {
    return lut ? &lut->desc : NULL;
}

void lw_lut_destroy(lw_lut *lut) {
    free(lut);
}
