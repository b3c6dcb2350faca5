/* Framebuffers of the library's own. */
#pragma once

#include "render/device.h"

typedef struct target_shape {
    uint32_t width, height, samples;
    GLenum format;
    uint32_t has_depth;
} target_shape;

typedef struct target {
    target_shape shape;
    GLuint framebuffer, color, depth;
} target;

/* Binds the target for drawing and reading, with a full viewport. Remakes it if its shape differs.
 */
lw_result target_bind(device *dev, target *canvas, target_shape shape, lw_error *err);

/* Clears the bound target's colour, and its depth to the far plane. */
void target_clear(const device *dev, const float color[4]);

sampled target_sampled(device *dev, const target *canvas);
sampled target_depths(device *dev, const target *canvas);

/* Remakes the mip levels of a target with one sample, and reads them. */
sampled target_mipmapped(device *dev, target *canvas);
void target_free(device *dev, target *canvas);
