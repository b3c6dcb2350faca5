/* The built-in sky: painted to look well behind a model and to light it kindly, not simulated. */
#include "base/array.h"
#include "scene/light/panorama.h"

enum { SKY_WIDTH = 256, SKY_HEIGHT = 128 };

static vec3s sky_color(vec3s direction, vec3s to_sun) {
    const vec3s zenith = v3(0.14f, 0.46f, 1.15f);
    const vec3s low_sky = v3(0.64f, 1.16f, 1.68f);
    const vec3s horizon = v3(1.72f, 1.62f, 1.46f);
    const vec3s glow = v3(1.0f, 0.94f, 0.62f);
    const vec3s far_ground = v3(0.80f, 0.70f, 0.58f);
    const vec3s near_ground = v3(0.46f, 0.38f, 0.29f);

    const float height = fmaxf(direction.y, 0.0f);
    vec3s sky = v3_mix(zenith, low_sky, expf(-3.0f * height));
    sky = v3_mix(sky, horizon, expf(-12.0f * height));
    if (v3_dot(to_sun, to_sun) > 0.0f) {
        const float away = 1.0f - v3_dot(direction, to_sun);
        sky = v3_madd(sky, glow, 0.4f * expf(-7.0f * away) + 1.4f * expf(-70.0f * away));
    }
    /* The ground fades into haze, so the horizon is soft. */
    const float depth = fmaxf(-direction.y, 0.0f);
    const vec3s ground = v3_mix(near_ground, far_ground, expf(-5.0f * depth));
    const float haze = 1.0f + 40.0f * depth;
    return v3_mix(ground, sky, haze * expf(1.0f - haze));
}

lw_image sky_panorama(vec3s to_sun) {
    const size_t count = (size_t)SKY_WIDTH * SKY_HEIGHT;
    float *pixels = array_new(count, sizeof(float[4]));
    if (!pixels) return (lw_image){0};
    double upper_luminance = 0.0;
    double upper_weight = 0.0;
    for (size_t y = 0; y < SKY_HEIGHT; y++) {
        const float polar = PI * ((float)y + 0.5f) / SKY_HEIGHT;
        const float ring = sinf(polar);
        for (size_t x = 0; x < SKY_WIDTH; x++) {
            const float azimuth = 2.0f * PI * (((float)x + 0.5f) / SKY_WIDTH - 0.5f);
            const vec3s direction = v3(ring * sinf(azimuth), cosf(polar), -ring * cosf(azimuth));
            const vec3s color = sky_color(direction, to_sun);
            v3_store(pixels + 4 * (y * SKY_WIDTH + x), color);
            if (direction.y < 0.0f) continue;
            upper_luminance += ring * luminance(color);
            upper_weight += ring;
        }
    }
    const float scale = (float)(upper_weight / upper_luminance);
    for (size_t i = 0; i < 4 * count; i++) pixels[i] = i % 4 == 3 ? 1.0f : pixels[i] * scale;
    return (lw_image){SKY_WIDTH, SKY_HEIGHT, LW_PIXEL_RGBA32F, pixels};
}
