#include "bake/bright_spots.h"

#include <stdlib.h>

enum { MOST_COLUMNS = 1024, MOST_ROWS = 512 };
#define THRESHOLD 2.0   /* times the mean luminance */
#define LEAST_SHARE 0.1 /* of the power, above the threshold, that is worth sampling */

static float row_cosine(const bright_spots *spots, size_t edge) {
    return cosf(PI * (float)edge / (float)spots->height);
}

static float cell_solid_angle(const bright_spots *spots, size_t row) {
    return 2.0f * PI / (float)spots->width * (row_cosine(spots, row) - row_cosine(spots, row + 1));
}

/* With a margin of a texel, which bilinear filtering spreads into the cell. */
static double cell_luminance(const bright_spots *spots, const lw_image *panorama, size_t cell) {
    const size_t width = panorama->width;
    const size_t height = panorama->height;
    const size_t column = cell % spots->width;
    const size_t row = cell / spots->width;
    const size_t top = row * height / spots->height;
    const size_t bottom = (row + 1) * height / spots->height;
    const size_t left = column * width / spots->width + width - 1;
    const size_t right = (column + 1) * width / spots->width + width;
    double sum = 0.0;
    double count = 0.0;
    for (size_t y = top ? top - 1 : 0; y <= bottom && y < height; y++) {
        for (size_t x = left; x <= right; x++) {
            sum +=
                luminance(v3_load((const float *)panorama->pixels + 4 * (y * width + x % width)));
            count++;
        }
    }
    return sum / count;
}

bool bright_spots_find(const environment *surroundings, bright_spots *out) {
    const lw_image *panorama = &surroundings->panorama;
    *out = (bright_spots){0};
    if (!panorama->pixels) return true;
    bright_spots spots = {.width = panorama->width < MOST_COLUMNS ? panorama->width : MOST_COLUMNS,
                          .height = panorama->height < MOST_ROWS ? panorama->height : MOST_ROWS,
                          .turn = glm_rad(surroundings->desc.rotation)};
    const size_t count = (size_t)spots.width * spots.height;
    double *sums = spots.sums = array_new(count + 1, sizeof *sums);
    if (!sums) return false;
    double power = 0.0;
    for (size_t i = 0; i < count; i++) {
        sums[i + 1] = cell_luminance(&spots, panorama, i);
        power += sums[i + 1] * cell_solid_angle(&spots, i / spots.width);
    }
    for (size_t i = 0; i < count; i++) {
        const double excess = fmax(sums[i + 1] - THRESHOLD * power / (4.0 * GLM_PI), 0.0);
        sums[i + 1] = sums[i] + excess * cell_solid_angle(&spots, i / spots.width);
    }
    if (sums[count] > LEAST_SHARE * power) {
        for (size_t i = 0; i <= count; i++) sums[i] /= sums[count];
        *out = spots;
    } else {
        free(sums);
    }
    return true;
}

/* The last of `count` entries, `stride` apart, that is not above the value. */
static size_t search(const double *sums, size_t count, size_t stride, double value) {
    size_t low = 0;
    while (count > 1) {
        const size_t half = count / 2;
        if (sums[(low + half) * stride] <= value) low += half;
        count -= half;
    }
    return low;
}

vec3s bright_spots_pick(const bright_spots *spots, vec2s u, float *density) {
    const size_t row = search(spots->sums, spots->height, spots->width, u.x);
    const double *sums = spots->sums + row * spots->width;
    const double row_share = sums[spots->width] - sums[0];
    const double along = sums[0] + u.y * row_share;
    const size_t column = search(sums, spots->width, 1, along);
    const double share = sums[column + 1] - sums[column];
    *density = (float)share / cell_solid_angle(spots, row);

    const float across = (float)column + saturate((float)((along - sums[column]) / share));
    const float azimuth = (across / (float)spots->width - 0.5f) * 2.0f * PI - spots->turn;
    const float y = glm_lerp(row_cosine(spots, row), row_cosine(spots, row + 1),
                             saturate((float)((u.x - sums[0]) / row_share)));
    const float radius = sqrtf(saturate(1.0f - y * y));
    return v3(radius * sinf(azimuth), y, -radius * cosf(azimuth));
}

static size_t cell_along(float fraction, uint32_t count) {
    const uint32_t cell = (uint32_t)(saturate(fraction) * (float)count);
    return cell < count ? cell : count - 1;
}

float bright_spots_density(const bright_spots *spots, vec3s direction) {
    if (!spots->width) return 0.0f;
    const float u = 0.5f + (atan2f(direction.x, -direction.z) + spots->turn) / (2.0f * PI);
    const size_t row = cell_along(acosf(glm_clamp(direction.y, -1.0f, 1.0f)) / PI, spots->height);
    const double *sums = spots->sums + row * spots->width + cell_along(u - floorf(u), spots->width);
    return sums[1] > sums[0] ? (float)(sums[1] - sums[0]) / cell_solid_angle(spots, row) : 0.0f;
}
