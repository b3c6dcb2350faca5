#include "dfg.h"

#include <math.h>
#include <stddef.h>

enum { SAMPLES = 256 };

/* Points that cover the unit square evenly: a height, and a turn of at most half a circle, as the
 * integrands are symmetric about the plane of n and v. */
typedef struct sample {
    float u, cos_turn, sin_turn;
} sample;

static float pow5(float x) {
    return x * x * x * x * x;
}

/* Samples the visible normals, as a spherical cap (Dupuy and Benyoub 2023), where each weighs
 * G2 / G1: far less noise than sampling the whole distribution. */
static void integrate_specular(const sample *samples, float cos_v, float alpha, float out[2]) {
    const float sin_v = sqrtf(1.0f - cos_v * cos_v);
    const float a2 = alpha * alpha;
    const float stretch = sqrtf(a2 * sin_v * sin_v + cos_v * cos_v);
    const float view_x = alpha * sin_v / stretch;
    const float view_z = cos_v / stretch;
    for (uint32_t i = 0; i < SAMPLES; i++) {
        const float z = 1.0f - samples[i].u * (1.0f + view_z);
        const float ring = sqrtf(fmaxf(1.0f - z * z, 0.0f));
        const float hx = alpha * (ring * samples[i].cos_turn + view_x);
        const float hy = alpha * ring * samples[i].sin_turn;
        const float hz = z + view_z;
        const float length = sqrtf(hx * hx + hy * hy + hz * hz);
        const float v_dot_h = (sin_v * hx + cos_v * hz) / length;
        const float cos_l = 2.0f * v_dot_h * hz / length - cos_v;
        if (cos_l <= 0.0f) continue;
        const float light_stretch = sqrtf(a2 + (1.0f - a2) * cos_l * cos_l);
        const float weight =
            cos_l * (cos_v + stretch) / (cos_l * stretch + cos_v * light_stretch) / SAMPLES;
        const float fresnel = pow5(1.0f - v_dot_h);
        out[0] += weight * (1.0f - fresnel);
        out[1] += weight * fresnel;
    }
}

/* Section 3.1.3's factor, averaged with cosine weights, in closed form: it is a polynomial in n.l
 * and in the cosine of the azimuth between l and v. */
static float integrate_diffuse(float cos_v, float roughness) {
    /* F90 - 1 = base + r (cos_v n.l + sin_v sin_l cos(azimuth)). */
    const float base = 1.5f * roughness - 1.0f;
    const float slope = roughness * cos_v;
    const float across2 = 0.5f * roughness * roughness * (1.0f - cos_v * cos_v);
    /* The means of (1 - n.l)^5 times 1, n.l and n.l^2. */
    const float m0 = 1.0f / 21.0f;
    const float m1 = 1.0f / 84.0f;
    const float m2 = 1.0f / 252.0f;
    const float rise = base + slope * 2.0f / 3.0f;
    const float light_rise = base * m0 + slope * m1;
    const float both =
        base * base * m0 + 2.0f * base * slope * m1 + slope * slope * m2 + across2 * (m0 - m2);
    return (1.0f + light_rise + pow5(1.0f - cos_v) * (rise + both)) *
           (1.0f + roughness * (1.0f / 1.51f - 1.0f));
}

void dfg_fill(void *user, void *pixels, uint32_t width, uint32_t height) {
    (void)user;
    sample samples[SAMPLES];
    for (uint32_t i = 0; i < SAMPLES; i++) {
        const float turn = 3.14159265f * fmodf(((float)i + 0.5f) * 0.618034f, 1.0f);
        samples[i] = (sample){((float)i + 0.5f) / SAMPLES, cosf(turn), sinf(turn)};
    }
    for (size_t y = 0; y < height; y++) {
        for (size_t x = 0; x < width; x++) {
            const float root = fmaxf((float)x / (float)(width - 1), 0.01f);
            const float roughness = (float)y / (float)(height - 1);
            float *texel = (float *)pixels + 4 * (y * width + x);
            texel[0] = texel[1] = 0.0f;
            integrate_specular(samples, root * root, roughness * roughness, texel);
            texel[2] = integrate_diffuse(root * root, roughness);
            texel[3] = 1.0f;
        }
    }
}
