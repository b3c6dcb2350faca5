/* Colour tables, packed into float textures as shaders/programs/color_table.glsl reads them. */
#include <lightwarp/post.h>
#include <stdlib.h>

#include "scene/adopt.h"
#include "scene/edit.h"

enum { MOST_SHAPER = 65536, MOST_CUBE = 256 };

static lw_result check_part(uint32_t size, uint32_t most, const float *values, size_t count,
                            const char *field, lw_error *err) {
    if (size == 0) return LW_OK;
    if (size < 2 || size > most) {
        return FAIL(err, LW_ERR_ARGUMENT, "%s_size is %u; it must be 0, or from 2 to %u", field,
                    size, most);
    }
    if (!values) return FAIL(err, LW_ERR_ARGUMENT, "%s is NULL", field);
    return check_finite(values, 3 * count, field, err);
}

/* Writes the domain as a start and a scale. */
static lw_result pack_domain(const float min[3], const float max[3], const char *field,
                             vec4s out[2], bool *is_unit, lw_error *err) {
    const bool unstated = all_zero(min, 3) && all_zero(max, 3);
    for (uint32_t i = 0; i < 3; i++) {
        out[0].raw[i] = min[i];
        out[1].raw[i] = unstated ? 1.0f : 1.0f / (max[i] - min[i]);
        if (!(out[1].raw[i] > 0.0f && isfinite(out[1].raw[i]))) {
            return FAIL(err, LW_ERR_ARGUMENT, "%s_max must be finite and above %s_min", field,
                        field);
        }
        *is_unit = *is_unit && min[i] == 0.0f && out[1].raw[i] == 1.0f;
    }
    return LW_OK;
}

static lw_result pack(const lw_table_desc *desc, lw_image *image, table_shape *shape,
                      lw_error *err) {
    const size_t cells = (size_t)desc->cube_size * desc->cube_size * desc->cube_size;
    TRY(check_part(desc->shaper_size, MOST_SHAPER, desc->shaper, desc->shaper_size, "shaper", err));
    TRY(check_part(desc->cube_size, MOST_CUBE, desc->cube, cells, "cube", err));
    if (!desc->shaper_size && !cells)
        return FAIL(err, LW_ERR_ARGUMENT, "it has no shaper and no cube");
    vec4s header[TABLE_HEADER] = {0};
    *shape = (table_shape){desc->shaper_size, desc->cube_size, true};
    TRY(pack_domain(desc->shaper_min, desc->shaper_max, "shaper", &header[0], &shape->unit_domains,
                    err));
    TRY(pack_domain(desc->cube_min, desc->cube_max, "cube", &header[2], &shape->unit_domains, err));

    const size_t rows = (TABLE_HEADER + desc->shaper_size + cells + TABLE_WIDTH - 1) / TABLE_WIDTH;
    vec4s *texels = array_new(rows * TABLE_WIDTH, sizeof *texels);
    if (!texels) return FAIL_MEMORY(err);
    memcpy(texels, header, sizeof header);
    vec4s *next = texels + TABLE_HEADER;
    for (size_t i = 0; i < desc->shaper_size; i++)
        *next++ = glms_vec4(v3_load(&desc->shaper[3 * i]), 1.0f);
    for (size_t i = 0; i < cells; i++) *next++ = glms_vec4(v3_load(&desc->cube[3 * i]), 1.0f);
    *image = (lw_image){TABLE_WIDTH, (uint32_t)rows, LW_PIXEL_RGBA32F, texels};
    return LW_OK;
}

lw_result lw_table_create(lw_scene *scene, const lw_table_desc *desc, lw_texture *out,
                          lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_texture){0};
    REQUIRE(scene, err);
    lw_table_desc own = {0};
    TRY(DESC_READ(lw_table_desc, &own, desc, err));
    lw_image image = {0};
    table_shape shape = {0};
    TRY(with_item_name(pack(&own, &image, &shape, err), "table", own.name, err));
    const lw_result result = texture_adopt(scene, own.name, &image, out, err);
    free(image.pixels);
    texture *made = pool_find(&scene->textures, out->id);
    if (made) made->table = shape;
    return result;
}
