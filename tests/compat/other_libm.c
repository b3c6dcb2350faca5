/* Stands in for another C library: linked into a program, it moves the last bit of every result of
 * the functions that libraries disagree on. */
#include <dlfcn.h>
#include <math.h>
#include <string.h>

#define VISIBLE __attribute__((visibility("default")))

#define NUDGED(type, name, next, parameters, arguments)                                            \
    VISIBLE type name parameters {                                                                 \
        __typeof__(name) *real = NULL;                                                             \
        const void *found = dlsym(RTLD_NEXT, #name);                                               \
        memcpy((void *)&real, &found, sizeof found);                                               \
        const type result = real arguments;                                                        \
        return result == 0 ? result : next(result, 0);                                             \
    }
#define UNARY(name)                                                                                \
    NUDGED(double, name, nextafter, (double x), (x))                                               \
    NUDGED(float, name##f, nextafterf, (float x), (x))
#define BINARY(name)                                                                               \
    NUDGED(double, name, nextafter, (double x, double y), (x, y))                                  \
    NUDGED(float, name##f, nextafterf, (float x, float y), (x, y))

/* clang-format off */
UNARY(sin) UNARY(cos) UNARY(tan) UNARY(asin) UNARY(acos) UNARY(atan)
UNARY(exp) UNARY(exp2) UNARY(log) UNARY(log2) UNARY(log10) UNARY(cbrt)
BINARY(atan2) BINARY(pow) BINARY(hypot)

/* Compilers make these of a sine and a cosine. */
VISIBLE void sincos(double x, double *sinx, double *cosx) { *sinx = sin(x), *cosx = cos(x); }
VISIBLE void sincosf(float x, float *sinx, float *cosx) { *sinx = sinf(x), *cosx = cosf(x); }
