#include "demo/materials/textures.h"

#include <stdio.h>
#include <stdlib.h>

#include "demo/materials/canvas.h"
#include "demo/materials/signs.h"

enum { LARGEST = 512, PLANKS = 8, RIDGES = 16, SHEETS = 4 };

/* Darkens and sinks a line across the whole canvas, or the part of one from `first` to `last`. */
static void cut_seam(canvas *c, bool upright, int at, int first, int last, float darkness) {
    static const float profile[] = {0.15f, 0.7f, 1, 0.7f, 0.15f};
    const vec3s shadow = color_unpack(0x40343c);
    for (int i = first; i < last; i++) {
        for (int j = 0; j < (int)COUNT(profile); j++) {
            texel *t = upright ? canvas_at(c, at + j - 2, i) : canvas_at(c, i, at + j - 2);
            texel_tint(t, shadow, profile[j] * darkness);
            t->height -= 2 * profile[j] * darkness;
        }
    }
}

/* Gives each of `count` upright strips its own tone, a seam at its side and a joint across it. */
static void cut_strips(canvas *c, int count, float variety, float darkness) {
    const int width = c->width / count;
    for (int left = 0; left < c->width; left += width) {
        const float tone = random_between(&c->seed, 1 - variety, 1);
        for (int y = 0; y < c->height; y++) {
            texel *row = canvas_at(c, left, y);
            for (int x = 0; x < width; x++) row[x].color = glms_vec3_scale(row[x].color, tone);
        }
        const int joint = (int)random_between(&c->seed, 0, (float)c->height);
        cut_seam(c, false, joint, left, left + width, 0.7f * darkness);
        cut_seam(c, true, left, 0, c->height, darkness);
    }
}

static void cut_planks(canvas *c) {
    cut_strips(c, PLANKS, 0.16f, 0.65f);
}

static void cut_panels(canvas *c) {
    cut_seam(c, true, 0, 0, c->height, 0.25f);
    for (int y = 0; y < c->height; y += c->height / 2) cut_seam(c, false, y, 0, c->width, 0.25f);
}

static void corrugate(canvas *c) {
    cut_strips(c, SHEETS, 0.13f, 0.3f);
    const float pitch = (float)c->width / RIDGES;
    float waves[LARGEST];
    for (int x = 0; x < c->width; x++) waves[x] = sinf(TURN * (float)x / pitch);
    for (int y = 0; y < c->height; y++) {
        texel *row = canvas_at(c, 0, y);
        for (int x = 0; x < c->width; x++) {
            row[x].height += 0.085f * pitch * waves[x];
            row[x].color = glms_vec3_scale(row[x].color, 0.96f + 0.04f * waves[x]);
        }
    }
}

static const struct {
    const char *name;
    int size;
    uint32_t ground;
    wash washes[4];
    void (*detail)(canvas *c);
} recipes[TEXTURE_COUNT] = {
    [TEXTURE_PLANKS] = {"Planks",
                        512,
                        0xeee8e4,
                        {{60, 90, 5, 0.45f, 0.08f, {0xb8acbc, 0xfffce0}, 0.7f, 0.3f},
                         {80, 90, 2, 0.3f, 0.02f, {0xbcacac, 0xffffff}, 0.55f, 0.6f},
                         {40, 90, 2, 0.22f, 0.006f, {0x907c7c, 0xb8a4a0}, 0.5f, -0.8f}},
                        cut_planks},
    [TEXTURE_BRUSHED] = {"Brushed",
                         256,
                         0xf0eeec,
                         {{40, 90, 14, 0.5f, 0.14f, {0xd0ccd4, 0xfffcf0}, 0.6f, 0.12f},
                          {36, 90, 4, 0.45f, 0.025f, {0xc4b8b4, 0xffffff}, 0.45f, 0.15f}}},
    [TEXTURE_CONCRETE] = {"Concrete",
                          256,
                          0xeaeae8,
                          {{60, -25, 30, 0.3f, 0.13f, {0xb8bccc, 0xfffce8}, 0.65f, 0.35f},
                           {50, 0, 60, 0.12f, 0.05f, {0xd0ccc8, 0xffffff}, 0.5f, 0.35f},
                           {14, 90, 2, 0.3f, 0.03f, {0xb8aca0, 0xc8c4c4}, 0.4f, 0}},
                          cut_panels},
    [TEXTURE_CORRUGATED] = {"Corrugated",
                            256,
                            0xf0f0f0,
                            {{50, 90, 20, 0.35f, 0.12f, {0xbcc0d4, 0xfffff4}, 0.65f, 0.1f},
                             {16, 90, 2, 0.28f, 0.04f, {0xe0a880, 0xd8c0a8}, 0.55f, 0}},
                            corrugate},
    [TEXTURE_DIRT] = {"Dirt",
                      512,
                      0xece8e4,
                      {{70, 10, 35, 0.26f, 0.11f, {0xccc0c0, 0xfffcec}, 0.62f, 0.6f},
                       {170, 10, 40, 0.1f, 0.035f, {0xc4b4ac, 0xfffff4}, 0.55f, 0.7f},
                       {90, 0, 90, 0.016f, 0.012f, {0xb0a09c, 0xffffff}, 0.7f, 1.4f}}},
    [TEXTURE_SIGNS] = {"Signs", 512, 0xffffff, {{0}}, signs_paint},
};

static lw_result upload(lw_scene *scene, const char *name, const char *suffix, lw_image image,
                        lw_texture *out, lw_error *err) {
    char full_name[32];
    (void)snprintf(full_name, sizeof full_name, "%s%s", name, suffix);
    const lw_texture_desc desc = {sizeof desc, full_name, image};
    return lw_texture_create(scene, &desc, out, err);
}

lw_result textures_create(lw_scene *scene, texture_pair out[TEXTURE_COUNT], lw_error *err) {
    texel *texels = malloc(sizeof *texels * LARGEST * LARGEST);
    uint8_t *bytes = malloc((size_t)4 * LARGEST * LARGEST);
    lw_result result = texels && bytes ? LW_OK : out_of_memory(err);
    for (uint32_t i = TEXTURE_NONE + 1; i < TEXTURE_COUNT && result == LW_OK; i++) {
        canvas c = {recipes[i].size, recipes[i].size, texels, i};
        canvas_fill(&c, 0, c.height, color_unpack(recipes[i].ground));
        for (size_t j = 0; j < COUNT(recipes[i].washes); j++)
            canvas_wash(&c, &recipes[i].washes[j]);
        if (recipes[i].detail) recipes[i].detail(&c);

        const lw_image image = {(uint32_t)c.width, (uint32_t)c.height, LW_PIXEL_RGBA8, bytes};
        canvas_colors(&c, bytes);
        result = upload(scene, recipes[i].name, "Color", image, &out[i].color, err);
        if (result != LW_OK) break;
        canvas_normals(&c, bytes);
        result = upload(scene, recipes[i].name, "Normal", image, &out[i].normal, err);
    }
    free(texels);
    free(bytes);
    return result;
}
