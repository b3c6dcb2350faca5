#include "demo/materials/canvas.h"

enum { BRISTLES = 8, HAIRS = 8 * BRISTLES, RUN = 64 };

/* Clamps to 0..1. */
static float unit(float x) {
    return 0.5f * (fabsf(x) - fabsf(x - 1) + 1);
}

static int least(int a, int b) {
    return a < b ? a : b;
}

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

/* Lays `count` texels of a stroke, from its own coordinates u, v, which run from -1 to 1. Covers
 * are found apart from the mixing, and with no branch, so that the compiler can vectorise them. */
static void lay_run(texel *to, int count, const stroke *s, const float *loads, vec2s at,
                    vec2s step) {
    float covers[RUN];
    for (int i = 0; i < count; i++) {
        const float u = at.x + (float)i * step.x;
        const float v = at.y + (float)i * step.y;
        const float load = loads[(unsigned)(int)((v + 1) * 0.5f * HAIRS) % HAIRS];
        covers[i] = unit(5 * (1 - v * v - u * u * u * u)) * unit(2.5f * (load - u)) * load;
    }
    const stroke brush = *s;
    for (int i = 0; i < count; i++) {
        texel_tint(&to[i], brush.color, covers[i] * brush.opacity);
        to[i].height += covers[i] * brush.relief;
    }
}

void canvas_stroke(canvas *c, const stroke *s) {
    /* Each bristle carries its own load of paint, and so runs dry at its own place. */
    float bristles[BRISTLES + 1];
    for (size_t i = 0; i < COUNT(bristles); i++) bristles[i] = random_between(&c->seed, 0.55f, 1);
    float loads[HAIRS];
    for (int i = 0; i < HAIRS; i++) {
        const float place = (float)i * BRISTLES / HAIRS;
        const float *pair = &bristles[(int)place];
        loads[i] = glm_lerp(pair[0], pair[1], place - floorf(place));
    }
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
        const vec2s step = {{cosine * per_length, -sine * per_width}};
        const texel *row_end = canvas_at(c, 0, (int)s->y + y) + c->width;
        for (int x = (int)span[0]; x <= (int)span[1];) {
            texel *first = canvas_at(c, (int)s->x + x, (int)s->y + y);
            const int count = least(least((int)span[1] + 1 - x, RUN), (int)(row_end - first));
            const vec2s at = {{row_u + (float)x * step.x, row_v + (float)x * step.y}};
            lay_run(first, count, s, loads, at, step);
            x += count;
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

void canvas_colors(const canvas *c, uint8_t *restrict rgba) {
    for (int i = 0; i < c->width * c->height; i++, rgba += 4) put_bytes(rgba, c->texels[i].color);
}

void canvas_normals(const canvas *c, uint8_t *restrict rgba) {
    for (int y = 0; y < c->height; y++) {
        const texel *above = canvas_at(c, 0, y - 1);
        const texel *below = canvas_at(c, 0, y + 1);
        for (int x = 0; x < c->width; x++, rgba += 4) {
            const float right = canvas_at(c, x - 1, y)->height - canvas_at(c, x + 1, y)->height;
            const float up = below[x].height - above[x].height;
            const float half = 0.5f / sqrtf(right * right + up * up + 4);
            put_bytes(rgba, (vec3s){{0.5f + right * half, 0.5f + up * half, 0.5f + 2 * half}});
        }
    }
}
