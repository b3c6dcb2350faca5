#include "demo/canvas.h"

enum { BRISTLES = 8 };

void canvas_fill(canvas *c, int top, int bottom, vec3s color) {
    texel *first = canvas_at(c, 0, top);
    for (int i = 0; i < (bottom - top) * c->width; i++) first[i] = (texel){color, 0};
}

/* Narrows [range[0], range[1]] to where |start + x * rate| < 1. */
static void clip_span(float start, float rate, float range[2]) {
    const float safe_rate = fabsf(rate) < 1e-6f ? 1e-6f : rate;
    const float middle = -start / safe_rate;
    const float half = fabsf(1 / safe_rate);
    range[0] = glm_max(range[0], middle - half);
    range[1] = glm_min(range[1], middle + half);
}

void canvas_stroke(canvas *c, const stroke *s) {
    /* Each bristle carries its own load of paint, and so runs dry at its own place. */
    float loads[BRISTLES + 2];
    for (size_t i = 0; i < COUNT(loads); i++) loads[i] = random_between(&c->seed, 0.55f, 1);
    const float cosine = cosf(s->angle);
    const float sine = sinf(s->angle);
    const float per_length = 2 / s->length;
    const float per_width = 2 / s->width;
    const int reach = (int)(fabsf(sine) / per_length + fabsf(cosine) / per_width) + 1;
    for (int y = -reach; y <= reach; y++) {
        const float row_u = (float)y * sine * per_length;
        const float row_v = (float)y * cosine * per_width;
        float span[2] = {-s->length - s->width, s->length + s->width};
        clip_span(row_u, cosine * per_length, span);
        clip_span(row_v, -sine * per_width, span);
        if (span[0] > span[1]) continue;
        for (int x = (int)span[0]; x <= (int)span[1]; x++) {
            const float u = row_u + (float)x * cosine * per_length;
            const float v = glm_clamp(row_v - (float)x * sine * per_width, -1, 1);
            const float place = (v + 1) * 0.5f * BRISTLES;
            const int bristle = (int)place;
            const float load = glm_lerp(loads[bristle], loads[bristle + 1], place - (float)bristle);
            const float cover = glm_clamp_zo(5 * (1 - v * v - u * u * u * u)) *
                                glm_clamp_zo(2.5f * (load - u)) * load;
            texel *t = canvas_at(c, (int)s->x + x, (int)s->y + y);
            texel_tint(t, s->color, cover * s->opacity);
            t->height += cover * s->relief;
        }
    }
}

void canvas_wash(canvas *c, const wash *w) {
    const float size = (float)c->width;
    for (int i = 0; i < w->count; i++) {
        stroke s = {.opacity = w->opacity, .relief = w->relief};
        s.x = random_between(&c->seed, 0, size);
        s.y = random_between(&c->seed, 0, (float)c->height);
        s.angle = glm_rad(w->degrees + random_between(&c->seed, -w->scatter, w->scatter));
        s.length = size * w->length * random_between(&c->seed, 0.5f, 1.4f);
        s.width = size * w->width * random_between(&c->seed, 0.5f, 1.4f);
        s.color = glms_vec3_lerp(color_unpack(w->colors[0]), color_unpack(w->colors[1]),
                                 random_between(&c->seed, 0, 1));
        canvas_stroke(c, &s);
    }
}

static void put_bytes(uint8_t *rgba, vec3s value) {
    for (int i = 0; i < 3; i++) rgba[i] = (uint8_t)(value.raw[i] * 255 + 0.5f);
    rgba[3] = 255;
}

void canvas_colors(const canvas *c, uint8_t *rgba) {
    for (int i = 0; i < c->width * c->height; i++, rgba += 4) put_bytes(rgba, c->texels[i].color);
}

void canvas_normals(const canvas *c, uint8_t *rgba) {
    for (int y = 0; y < c->height; y++) {
        for (int x = 0; x < c->width; x++, rgba += 4) {
            const float right = canvas_at(c, x - 1, y)->height - canvas_at(c, x + 1, y)->height;
            const float up = canvas_at(c, x, y + 1)->height - canvas_at(c, x, y - 1)->height;
            const float half = 0.5f / sqrtf(right * right + up * up + 4);
            put_bytes(rgba, (vec3s){{0.5f + right * half, 0.5f + up * half, 0.5f + 2 * half}});
        }
    }
}
