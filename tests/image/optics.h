/* Rays and light on the CPU, in double precision. It shares no code with the renderer. */
#pragma once

#include <math.h>

#include <lightwarp/lightwarp.h>

#define PI 3.14159265358979323846

/* A point, a direction or a colour. */
typedef struct vec {
    double x, y, z;
} vec;

/* clang-format off */
static inline double sat(double x) { return fmin(fmax(x, 0.0), 1.0); }
static inline double lerp(double a, double b, double t) { return a + (b - a) * t; }
static inline double radians(double degrees) { return degrees * PI / 180.0; }
static inline vec grey(double x) { return (vec){x, x, x}; }
static inline vec vec_of(const float *p) { return (vec){p[0], p[1], p[2]}; }
static inline vec add(vec a, vec b) { return (vec){a.x + b.x, a.y + b.y, a.z + b.z}; }
static inline vec sub(vec a, vec b) { return (vec){a.x - b.x, a.y - b.y, a.z - b.z}; }
static inline vec mul(vec a, vec b) { return (vec){a.x * b.x, a.y * b.y, a.z * b.z}; }
static inline vec times(vec a, double s) { return mul(a, grey(s)); }
static inline vec mix(vec a, vec b, double t) { return add(a, times(sub(b, a), t)); }
static inline double dot(vec a, vec b) { return a.x * b.x + a.y * b.y + a.z * b.z; }
static inline double length(vec a) { return sqrt(dot(a, a)); }
static inline vec unit(vec a) { return times(a, 1.0 / length(a)); }
static inline vec mirror(vec a, vec n) { return sub(times(n, 2.0 * dot(n, a)), a); }
static inline double luminance(vec c) { return dot(c, (vec){0.2126, 0.7152, 0.0722}); }
static inline double largest(vec a) { return fmax(fabs(a.x), fmax(fabs(a.y), fabs(a.z))); }
/* clang-format on */

static inline vec cross(vec a, vec b) {
    return (vec){a.y * b.z - a.z * b.y, a.z * b.x - a.x * b.z, a.x * b.y - a.y * b.x};
}

static inline void store(float out[3], vec a) {
    out[0] = (float)a.x;
    out[1] = (float)a.y;
    out[2] = (float)a.z;
}

typedef struct ray {
    vec origin, direction; /* unit */
} ray;

/* Through the centre of a pixel of a square picture, top row first. The camera's up is +Y. */
ray camera_ray(const lw_camera_desc *camera, uint32_t size, uint32_t x, uint32_t y);

/* The distance to the nearer hit; INFINITY for a miss. */
double hit_sphere(ray path, vec center, double radius);

/* One light as a point of a surface gets it. */
typedef struct incoming {
    vec l;           /* towards the light */
    vec c;           /* illuminance / pi */
    double distance; /* INFINITY for a sun */
} incoming;

incoming light_at(const lw_light_desc *light, vec point);

/* Of an environment that is none, uniform or an ambient cube: irradiance / pi. */
vec ambient_at(const lw_environment_desc *environment, vec normal);

/* Valve's three Fresnel ranges. */
double fresnel_ranges(const float ranges[3], double n_dot_v);

/* 0..1 linear to 0..255, not rounded. */
double srgb_level(double linear);
