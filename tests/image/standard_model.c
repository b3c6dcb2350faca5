#include "image/standard_model.h"

standard standard_of(const lw_material_desc *desc) {
    const vec base = vec_of(desc->base_color);
    const vec f0 = mix(grey(0.16 * pow(desc->reflectance, 2.0)), base, desc->metallic);
    return (standard){times(base, 1.0 - desc->metallic), f0, sat(16.5 * (f0.x + f0.y + f0.z)),
                      desc->roughness, pow(desc->roughness, 2.0)};
}

static double schlick(double f0, double f90, double cosine) {
    return lerp(f0, f90, pow(1.0 - cosine, 5.0));
}

static double smith_lambda(double cosine, double alpha) {
    return (sqrt(1.0 + alpha * alpha * (1.0 / (cosine * cosine) - 1.0)) - 1.0) / 2.0;
}

static double height_correlated_g(double n_v, double n_l, double alpha) {
    return 1.0 / (1.0 + smith_lambda(n_v, alpha) + smith_lambda(n_l, alpha));
}

static double ggx(double n_h, double alpha) {
    return alpha * alpha / (PI * pow(n_h * n_h * (alpha * alpha - 1.0) + 1.0, 2.0));
}

static double disney(double n_v, double n_l, double l_h, double roughness) {
    const double f90 = roughness / 2.0 + 2.0 * roughness * l_h * l_h;
    return schlick(1, f90, n_l) * schlick(1, f90, n_v) * lerp(1.0, 1.0 / 1.51, roughness);
}

vec standard_brdf(const standard *m, vec n, vec v, vec l) {
    const vec h = unit(add(v, l));
    const double n_v = dot(n, v);
    const double n_l = dot(n, l);
    const vec fresnel = mix(m->f0, grey(m->f90), pow(1.0 - dot(l, h), 5.0));
    const double facets =
        ggx(dot(n, h), m->alpha) * height_correlated_g(n_v, n_l, m->alpha) / (4.0 * n_v * n_l);
    return add(times(fresnel, facets),
               times(m->albedo, disney(n_v, n_l, dot(l, h), m->roughness) / PI));
}

vec integrate_dfg(double n_v, double roughness) {
    enum { SAMPLES = 4181 }; /* a Fibonacci lattice */
    const double alpha = roughness * roughness;
    const vec v = {sqrt(1.0 - n_v * n_v), 0, n_v};
    vec sum = grey(0);
    for (int i = 0; i < SAMPLES; i++) {
        const double u = (i + 0.5) / SAMPLES;
        const double azimuth = PI * i * (sqrt(5.0) - 1.0);
        const vec around = {cos(azimuth), sin(azimuth), 0};
        const double n_h = sqrt((1.0 - u) / (1.0 + (alpha * alpha - 1.0) * u));
        const vec h = add(times(around, sqrt(1.0 - n_h * n_h)), (vec){0, 0, n_h});
        const double n_l = mirror(v, h).z;
        if (n_l > 0) {
            const double weight = height_correlated_g(n_v, n_l, alpha) * dot(v, h) / (n_h * n_v);
            sum.x += weight * schlick(1, 0, dot(v, h));
            sum.y += weight * schlick(0, 1, dot(v, h));
        }
        const vec l = add(times(around, sqrt(u)), (vec){0, 0, sqrt(1.0 - u)});
        sum.z += disney(n_v, l.z, dot(l, unit(add(l, v))), roughness);
    }
    return times(sum, 1.0 / SAMPLES);
}
