/* What the files of the Mitsuba export share. */
#pragma once

#include "base/file_batch.h"
#include "scene/scene.h"

/* Something that does not carry over exactly. Each kind gets one warning, however many have it. */
typedef enum mitsuba_loss {
    LOSS_TEXTURES,
    LOSS_VERTEX_COLORS,
    LOSS_UNLIT,
    LOSS_SHADOWLESS,
    LOSS_BULB,
    LOSS_SKYBOX,
    LOSS_DECALS,
    LOSS_FOG,
    LOSS_RANGE,
    LOSS_SPOT_FALLOFF,
    LOSS_PROFILE,
    LOSS_SUN_DISK,
    LOSS_LIGHT_SHAPE,
    LOSS_KINDS
} mitsuba_loss;

typedef struct mitsuba_writer {
    const lw_scene *scene;
    file_batch files;
    text xml;
    uint32_t id_count;
    struct {
        uint32_t count;
        const char *first; /* a name */
    } losses[LOSS_KINDS];
} mitsuba_writer;

/* Counts the loss if `happens`. */
void mitsuba_lose(mitsuba_writer *out, mitsuba_loss kind, bool happens, const char *name);

/* Opens a child of the scene, with an id made of a fresh number and the name. */
void mitsuba_open(mitsuba_writer *out, const char *tag, const char *type, const char *name);

/* Makes the open shape glow, unless `radiance` is zero, and ends it. */
void mitsuba_close_shape(mitsuba_writer *out, vec3s radiance);

/* Properties, `depth` elements within the scene. */
void mitsuba_float(mitsuba_writer *out, int depth, const char *name, float value);
void mitsuba_rgb(mitsuba_writer *out, int depth, const char *name, vec3s value);
void mitsuba_string(mitsuba_writer *out, int depth, const char *name, const char *value);
/* The to_world of a child of the scene. */
void mitsuba_place(mitsuba_writer *out, vec3s x, vec3s y, vec3s z, vec3s origin);

/* Writes a file for the element that is open, and its `filename`. */
lw_result mitsuba_file(mitsuba_writer *out, int depth, const char *extension, const void *bytes,
                       size_t size, lw_error *err);

/* The same for an image, whose texels `color` gives by their column and row. */
typedef vec3s mitsuba_texel(const void *user, const lw_image *image, uint32_t x, uint32_t y);
lw_result mitsuba_image(mitsuba_writer *out, int depth, lw_image shape, mitsuba_texel *color,
                        const void *user, lw_error *err);

lw_result mitsuba_add_objects(mitsuba_writer *out, lw_error *err);
lw_result mitsuba_add_lights(mitsuba_writer *out, lw_error *err);
lw_result mitsuba_add_environment(mitsuba_writer *out, lw_error *err);
