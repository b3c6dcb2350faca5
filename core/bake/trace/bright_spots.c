#include "bake/trace/bright_spots.h"

#include <stdlib.h>

#include "scene/light/panorama.h"

enum { MOST_COLUMNS = 1024, MOST_ROWS = 512 };
#define THRESHOLD 2.0   /* times the mean luminance */
#define LEAST_SHARE 0.1 /* of the power, above the threshold, that is worth sampling */

static float row_cosine(const bright_spots *spots, size_t edge) {
    return cosf(PI * (float)edge / (float)spots->height);
}

static float cell_solid_angle(const bright_spots *spots, size_t row) {
    return 2.0f * PI / (float)spots->width * (row_cosine(spots, row) - row_cosine(spots, row + 1));
}

/* Bilinear filtering spreads an eighth of a texel to each side. The cell is `first` up to `end`. */
static double texel_share(size_t texel, size_t first, size_t end) {
    if (texel < first || texel >= end) return 0.125;
    return 1.0 - 0.125 * ((texel == first) + (texel + 1 == end));
}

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
            const double share = texel_share(y, top, bottom) * texel_share(x, left + 1, right);
            const float *pixel = (const float *)panorama->pixels + 4 * (y * width + x % width);
            sum += share * luminance(v3_load(pixel));
            count += share;
        }
    }
    return sum / count;
}

/* From a number of columns, and the cosine from +Y. */
static vec3s direction_of(const bright_spots *spots, float across, float y) {
    const float azimuth = (across / (float)spots->width - 0.5f) * 2.0f * PI - spots->turn;
    const float radius = sqrtf(saturate(1.0f - y * y));
    return v3(radius * sinf(azimuth), y, -radius * cosf(azimuth));
}

/* A small panorama has four cells a texel, to follow the slopes of its filtering. */
static double subtexel_luminance(const bright_spots *spots, const lw_image *panorama, size_t cell) {
    const size_t row = cell / spots->width;
    const float y = cosf(PI * ((float)row + 0.5f) / (float)spots->height);
    const vec3s direction = direction_of(spots, (float)(cell % spots->width) + 0.5f, y);
    return luminance(panorama_sample(panorama, spots->turn, direction));
}

bool bright_spots_find(const environment *surroundings, bright_spots *out) {
    const lw_image *panorama = &surroundings->panorama;
    *out = (bright_spots){0};
    if (!panorama->pixels) return true;
    bright_spots spots = {.width = panorama->width < MOST_COLUMNS ? panorama->width : MOST_COLUMNS,
                          .height = panorama->height < MOST_ROWS ? panorama->height : MOST_ROWS,
                          .turn = glm_rad(surroundings->desc.rotation)};
    const bool is_small = 2 * spots.width <= MOST_COLUMNS && 2 * spots.height <= MOST_ROWS;
    if (is_small) {
        spots.width *= 2;
        spots.height *= 2;
    }
    const size_t count = (size_t)spots.width * spots.height;
    double *sums = spots.sums = array_new(count + 1, sizeof *sums);
    if (!sums) return false;
    double power = 0.0;
    for (size_t i = 0; i < count; i++) {
        sums[i + 1] = is_small ? subtexel_luminance(&spots, panorama, i)
                               : cell_luminance(&spots, panorama, i);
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
    const float y = glm_lerp(row_cosine(spots, row), row_cosine(spots, row + 1),
                             saturate((float)((u.x - sums[0]) / row_share)));
    return direction_of(spots, across, y);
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
