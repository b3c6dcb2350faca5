#include "scene/light/panorama.h"

#include <stdlib.h>

#include "base/array.h"

static vec3s texel(const lw_image *panorama, size_t x, size_t y) {
    return v3_load((const float *)panorama->pixels + 4 * (y * panorama->width + x));
}

vec3s panorama_sample(const lw_image *panorama, float turn, vec3s direction) {
    const float width = (float)panorama->width;
    const float height = (float)panorama->height;
    const float u = 0.5f + (atan2f(direction.x, -direction.z) + turn) / (2.0f * PI);
    const float v = atan2f(hypotf(direction.x, direction.z), direction.y) / PI;
    const float x = (saturate(u - floorf(u)) + 1.0f) * width - 0.5f;
    const float y = fminf(fmaxf(v * height - 0.5f, 0.0f), height - 1.0f);

    const size_t left = (size_t)x % panorama->width;
    const size_t right = (left + 1) % panorama->width;
    const size_t top = (size_t)y;
    const size_t bottom = top + 1 < panorama->height ? top + 1 : top;
    const float across = x - floorf(x);
    return v3_mix(v3_mix(texel(panorama, left, top), texel(panorama, right, top), across),
                  v3_mix(texel(panorama, left, bottom), texel(panorama, right, bottom), across),
                  y - floorf(y));
}

/* An antiderivative of max(cos, 0). */
static double clamped_cosine_integral(double angle) {
    const double laps = floor(angle / (2.0 * GLM_PI) + 0.25);
    return 2.0 * laps + sin(fmin(angle - 2.0 * GLM_PI * laps, GLM_PI_2));
}

/* With t the angle from +Y, the cosine weight separates: facing up or down it is |cos t| sin t dt
 * per unit of azimuth, and facing the horizon it is sin^2 t dt times a clamped cosine of azimuth.
 * This does the first in full, and the polar part of the second into `columns`. */
static void integrate_rows(const lw_image *panorama, double (*columns)[3], double sums[6][3]) {
    const double step = GLM_PI / panorama->height;
    for (size_t y = 0; y < panorama->height; y++) {
        const double from = step * (double)y;
        const double to = from + step;
        const double sideways = 0.5 * step - 0.25 * (sin(2.0 * to) - sin(2.0 * from));
        const double up = 0.5 * (pow(fmax(cos(from), 0.0), 2.0) - pow(fmax(cos(to), 0.0), 2.0));
        const double down = 0.5 * (pow(fmin(cos(to), 0.0), 2.0) - pow(fmin(cos(from), 0.0), 2.0));
        double row[3] = {0.0};
        for (size_t x = 0; x < panorama->width; x++) {
            const vec3s radiance = texel(panorama, x, y);
            for (int c = 0; c < 3; c++) {
                columns[x][c] += sideways * radiance.raw[c];
                row[c] += radiance.raw[c];
            }
        }
        for (int c = 0; c < 3; c++) {
            sums[2][c] += up * row[c] * 2.0 * GLM_PI / panorama->width;
            sums[3][c] += down * row[c] * 2.0 * GLM_PI / panorama->width;
        }
    }
}

bool panorama_ambient_cube(const lw_image *panorama, float turn, vec3s cube[6]) {
    static const struct {
        int face;
        double azimuth;
    } sides[] = {{0, GLM_PI_2}, {1, -GLM_PI_2}, {4, GLM_PI}, {5, 0.0}};
    double(*columns)[3] = array_new(panorama->width, sizeof *columns);
    if (!columns) return false;
    double sums[6][3] = {{0.0}};
    integrate_rows(panorama, columns, sums);

    const double step = 2.0 * GLM_PI / panorama->width;
    for (uint32_t i = 0; i < LW_COUNT(sides); i++) {
        for (size_t x = 0; x < panorama->width; x++) {
            const double from = step * (double)x - GLM_PI - turn - sides[i].azimuth;
            const double weight =
                fmax(clamped_cosine_integral(from + step) - clamped_cosine_integral(from), 0.0);
            for (int c = 0; c < 3; c++) sums[sides[i].face][c] += weight * columns[x][c];
        }
    }
    free(columns);
    for (int face = 0; face < 6; face++) {
        for (int c = 0; c < 3; c++) cube[face].raw[c] = (float)(sums[face][c] / GLM_PI);
    }
    return true;
}
