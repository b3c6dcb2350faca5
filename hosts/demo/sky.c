#include "demo/sky.h"

#include <stdlib.h>

#include "demo/materials/canvas.h"

/* Only the band above the horizon, up to 45 degrees, is painted on; other rows are plain. */
enum { WIDTH = 1536, HEIGHT = WIDTH / 2, BAND = HEIGHT / 4, BAND_TOP = HEIGHT / 2 - BAND };

#define TEXELS_PER_DEGREE (WIDTH / 360.0f)
#define WHITE_LUMINANCE 15500.0f

static const struct {
    float elevation;
    uint32_t color;
} gradient[] = {{-90, 0xa08468}, {-8, 0xb09478}, {-1, 0xc8b098}, {0, 0xeedcc2}, {4, 0xdcdcd0},
                {11, 0xaac6d4},  {22, 0x7ca8cc}, {45, 0x8ca4e4}, {90, 0x9ca8f0}};

/* In degrees: right of -Z, and up to the flat base. */
typedef struct cloud {
    float azimuth, elevation, width, height;
} cloud;

static const cloud clouds[] = {
    {-8, 15, 21, 5},  {-1, 14.3f, 12, 2.6f}, {19, 19, 17, 3},  {-32, 20, 15, 3},
    {7, 8.5f, 13, 2}, {-19, 7, 11, 2},       {36, 11, 20, 6},  {-52, 10, 24, 7},
    {66, 17, 22, 6},  {92, 7, 20, 4},        {122, 13, 28, 8}, {158, 21, 20, 5},
    {178, 8, 24, 5},  {-146, 15, 26, 7},     {-116, 7, 18, 3}, {-86, 20, 22, 5.5f}};

static vec3s row_color(int row) {
    const float elevation = 90 - ((float)row + 0.5f) / TEXELS_PER_DEGREE;
    size_t i = 1;
    while (i + 1 < COUNT(gradient) && gradient[i].elevation < elevation) i++;
    return glms_vec3_lerp(color_unpack(gradient[i - 1].color), color_unpack(gradient[i].color),
                          glm_percent(gradient[i - 1].elevation, gradient[i].elevation, elevation));
}

/* A soft ball, lit from the upper right, that fades out at the cloud's base. */
static void paint_puff(canvas *c, float x, float y, float radius, float base, float height) {
    const vec3s shade = color_unpack(0xb8b8cc);
    const vec3s light = color_unpack(0xfff2dc);
    const float half_width = 1.45f * radius;
    for (int row = (int)(y - radius); row <= (int)fminf(y + radius, base); row++) {
        const float up = (y - (float)row) / radius;
        const float rise = base - (float)row;
        for (int column = (int)(x - half_width); column <= (int)(x + half_width); column++) {
            const float right = ((float)column - x) / half_width;
            const float cover = glm_clamp_zo((1 - right * right - up * up) * radius * 0.4f);
            const float lit = 0.15f + 0.25f * right + 0.35f * up + 0.9f * rise / height;
            texel_tint(canvas_at(c, column, row),
                       glms_vec3_lerp(shade, light, glm_smoothstep(0, 1, lit)),
                       0.85f * cover * glm_clamp_zo(rise / 3));
        }
    }
}

/* Heaps puffs from the top down, so that the lower ones stand in front. */
static void paint_cloud(canvas *c, const cloud *shape) {
    enum { PUFFS = 56 };
    const float centre = (180 + shape->azimuth) * TEXELS_PER_DEGREE;
    const float base = BAND - shape->elevation * TEXELS_PER_DEGREE;
    const float width = shape->width * TEXELS_PER_DEGREE;
    const float height = shape->height * TEXELS_PER_DEGREE;
    for (int i = 0; i < PUFFS; i++) {
        const float low = sqrtf(((float)i + 1) / PUFFS);
        const float across = random_between(&c->seed, -1, 1) * low;
        const float radius =
            height * random_between(&c->seed, 0.16f, 0.36f) * (1 - 0.55f * fabsf(across));
        paint_puff(c, centre + across * width / 2,
                   base - (0.9f * (1 - low) + 0.08f) * height * (1 - 0.5f * fabsf(across - 0.2f)),
                   radius, base, height);
    }
}

static void paint_wisps(canvas *c) {
    for (int i = 0; i < 70; i++) {
        stroke wisp = {.angle = -0.03f, .color = color_unpack(0xf4ead8), .opacity = 0.16f};
        wisp.x = random_between(&c->seed, 0, WIDTH);
        wisp.y = BAND - random_between(&c->seed, 3, 27) * TEXELS_PER_DEGREE;
        wisp.length = random_between(&c->seed, 60, 180);
        wisp.width = random_between(&c->seed, 3, 9);
        canvas_stroke(c, &wisp);
    }
}

static void paint_panorama(canvas *band, uint8_t *pixels) {
    const size_t stride = (size_t)4 * WIDTH;
    for (int row = 0; row < HEIGHT; row++) {
        uint8_t *line = pixels + (size_t)row * stride;
        canvas_colors(&(canvas){1, 1, &(texel){row_color(row), 0}, 0}, line);
        for (size_t done = 4; done < stride; done *= 2) {
            memcpy(line + done, line, done < stride - done ? done : stride - done);
        }
    }
    for (int row = 0; row < BAND; row++) canvas_fill(band, row, row + 1, row_color(BAND_TOP + row));
    paint_wisps(band);
    for (size_t i = 0; i < COUNT(clouds); i++) paint_cloud(band, &clouds[i]);
    canvas_colors(band, pixels + BAND_TOP * stride);
}

lw_result sky_create(lw_scene *scene, lw_error *err) {
    canvas band = {WIDTH, BAND, malloc(sizeof(texel) * WIDTH * BAND), 7};
    uint8_t *pixels = malloc((size_t)4 * WIDTH * HEIGHT);
    lw_environment_desc sky = {
        .struct_size = sizeof sky, .type = LW_ENVIRONMENT_IMAGE, .scale = WHITE_LUMINANCE};
    lw_result result = band.texels && pixels ? LW_OK : out_of_memory(err);
    if (result == LW_OK) {
        paint_panorama(&band, pixels);
        const lw_texture_desc desc = {sizeof desc, "Sky", {WIDTH, HEIGHT, LW_PIXEL_RGBA8, pixels}};
        result = lw_texture_create(scene, &desc, &sky.image, err);
    }
    free(band.texels);
    free(pixels);
    return result == LW_OK ? lw_scene_set_environment(scene, &sky, err) : result;
}
