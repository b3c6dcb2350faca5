/* From a file's symmetries and coordinates to a table over the whole sphere. */
#include <stdlib.h>

#include "base/portable_math.h"
#include "formats/photometry/private.h"
#include "scene/profile.h"

typedef struct plane {
    float azimuth;
    uint32_t row; /* of the stored table */
} plane;

static int by_azimuth(const void *left, const void *right) {
    const plane *a = left;
    const plane *b = right;
    if (a->azimuth != b->azimuth) return a->azimuth < b->azimuth ? -1 : 1;
    return (a->row > b->row) - (a->row < b->row);
}

static bool append(number_list *list, const float *numbers, uint32_t count) {
    if (!ARRAY_RESERVE(list, (size_t)list->count + count)) return false;
    memcpy(list->items + list->count, numbers, count * sizeof *numbers);
    list->count += count;
    return true;
}

static bool unfold_planes(const photometry *table, photometry *out) {
    plane *planes = array_new(table->horizontal.count, 4 * sizeof *planes);
    if (!planes) return false;
    const bool present[4] = {true, table->symmetric_c0, table->symmetric_c90,
                             table->symmetric_c0 && table->symmetric_c90};
    uint32_t count = 0;
    for (uint32_t row = 0; row < table->horizontal.count; row++) {
        const float angle = table->horizontal.items[row];
        const float images[4] = {angle, -angle, 180.0f - angle, 180.0f + angle};
        for (uint32_t i = 0; i < 4; i++) {
            if (present[i]) planes[count++] = (plane){fmodf(images[i] + 360.0f, 360.0f), row};
        }
    }
    qsort(planes, count, sizeof *planes, by_azimuth);
    const uint32_t run = table->vertical.count;
    bool ok = append(&out->vertical, table->vertical.items, run);
    for (uint32_t i = 0; ok && i < count; i++) {
        if (i > 0 && planes[i].azimuth == planes[i - 1].azimuth) continue;
        ok = append(&out->horizontal, &planes[i].azimuth, 1) &&
             append(&out->candela, table->candela.items + (size_t)planes[i].row * run, run);
    }
    free(planes);
    return ok;
}

/* Angles of type A or B that start at 0 are mirrored. False beyond the list. */
static bool locate(const number_list *angles, float angle, uint32_t *index, float *along) {
    const float slack = 1e-3f;
    const float *items = angles->items;
    if (items[0] == 0.0f) angle = fabsf(angle);
    if (angle < items[0] - slack || angle > items[angles->count - 1] + slack) return false;
    *index = interval_of(items, angles->count - 1, angle);
    *along = saturate((angle - items[*index]) / (items[*index + 1] - items[*index]));
    return true;
}

/* The beam is +Z. Vertical angles rise towards +Y, and horizontal ones towards +X: clockwise from
 * above. Type A's planes share the Y axis, and type B's the X axis. */
static float candela_along(const photometry *table, vec3s d) {
    const bool is_a = table->type == TYPE_A;
    const float horizontal = portable_atan2(d.x, is_a ? d.z : sqrtf(d.y * d.y + d.z * d.z));
    const float vertical = portable_atan2(d.y, is_a ? sqrtf(d.x * d.x + d.z * d.z) : d.z);
    uint32_t row = 0;
    uint32_t column = 0;
    float across = 0.0f;
    float along = 0.0f;
    if (!locate(&table->horizontal, glm_deg(horizontal), &row, &across) ||
        !locate(&table->vertical, glm_deg(vertical), &column, &along)) {
        return 0.0f;
    }
    const float *here = &table->candela.items[(size_t)row * table->vertical.count + column];
    const float *there = here + table->vertical.count;
    return glm_lerp(glm_lerp(here[0], here[1], along), glm_lerp(there[0], there[1], along), across);
}

static float widest_angle(const number_list *angles) {
    return fmaxf(fabsf(angles->items[0]), fabsf(angles->items[angles->count - 1]));
}

static float least_step(const number_list *angles) {
    float least = 360.0f;
    for (uint32_t i = 1; i < angles->count; i++)
        least = fminf(least, angles->items[i] - angles->items[i - 1]);
    return least;
}

/* The largest polar angle that a table of type A or B covers. */
static float reach_of(const photometry *table) {
    const float horizontal = widest_angle(&table->horizontal);
    const float vertical = widest_angle(&table->vertical);
    if (horizontal > 90.0f || vertical > 90.0f) return 180.0f;
    return fminf(horizontal + vertical, 90.0f);
}

static bool resample(const photometry *table, photometry *out) {
    const uint32_t rows = 720;
    const float most_columns = 1440.0f;
    const float reach = reach_of(table);
    const float wanted = fminf(least_step(&table->horizontal), least_step(&table->vertical)) / 4.0f;
    float step = 0.25f;
    while (step > wanted && step > 1e-3f && 2.0f * reach / step <= most_columns) step /= 2.0f;
    const uint32_t columns = (uint32_t)ceilf(reach / step) + 1;
    if (!ARRAY_RESERVE(&out->vertical, columns) || !ARRAY_RESERVE(&out->horizontal, rows) ||
        !ARRAY_RESERVE(&out->candela, (size_t)rows * columns)) {
        return false;
    }
    for (uint32_t column = 0; column < columns; column++)
        out->vertical.items[out->vertical.count++] = step * (float)column;
    for (uint32_t row = 0; row < rows; row++) {
        const float azimuth = 360.0f * (float)row / (float)rows;
        out->horizontal.items[out->horizontal.count++] = azimuth;
        const float x = portable_cos(glm_rad(azimuth));
        const float y = portable_sin(glm_rad(azimuth));
        for (uint32_t column = 0; column < columns; column++) {
            const float polar = glm_rad(out->vertical.items[column]);
            out->candela.items[out->candela.count++] = candela_along(
                table, v3(x * portable_sin(polar), y * portable_sin(polar), portable_cos(polar)));
        }
    }
    return true;
}

bool photometry_unfold(const photometry *table, photometry *out) {
    out->type = TYPE_C;
    return table->type == TYPE_C ? unfold_planes(table, out) : resample(table, out);
}
