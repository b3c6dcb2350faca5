/* A renderer draws into your OpenGL 4.1 core context. It opens no window and swaps no buffers.
 * [gl] marks calls that need that context current. They take its state as they find it, however
 * dirty, and leave it the same. But they clear GL's error flags, since nothing else tells of a
 * failed allocation: an error that was left there becomes a warning. */
#ifndef LIGHTWARP_RENDER_H
#define LIGHTWARP_RENDER_H

#include "image.h"

typedef struct lw_renderer lw_renderer;

typedef void (*lw_gl_proc)(void);

typedef struct lw_renderer_desc {
    uint32_t struct_size;
    uint32_t shadow_texels; /* Edge of a sun cascade. Doubling costs 4x the memory. Default 1536. */
    lw_gl_proc (*load_gl)(const char *name); /* glfwGetProcAddress, eglGetProcAddress... */
    /* The most taps that a texture takes where it is seen at a slant, lowered to what the driver
     * has; 1 is off. Default 8, but 1 on Mesa's software rasteriser, where each tap is dear. */
    uint32_t anisotropy;
    /* For a host that sets all the GL state that it needs after each call. It saves about 80
     * queries a call, on each of which a threaded driver waits. State may still be dirty on entry;
     * docs/embedding.md says what is left on return. */
    bool no_state_restore;
} lw_renderer_desc;

/* LW_ERR_GL if the context is older than 4.1. On failure *out is NULL. [gl] */
LW_API lw_result lw_renderer_create(lw_context *context, const lw_renderer_desc *desc,
                                    lw_renderer **out, lw_error *err);

/* NULL is allowed. [gl] */
LW_API void lw_renderer_destroy(lw_renderer *renderer);

/* Set struct_size, width and height. */
typedef struct lw_frame_desc {
    uint32_t struct_size;
    uint32_t width, height;
    int32_t x, y;         /* The picture's bottom left corner in the framebuffer. */
    uint32_t framebuffer; /* 0 is the window's. It gets sRGB-encoded values, whatever its format. */
    uint32_t msaa;        /* Samples per pixel, lowered to what the device has. Default 1. */
    bool no_shadows;
    /* Seconds since the last frame, over which exposure adapts. 0 draws the settled picture, which
     * waits for the GPU if the scene has changed. So does a scene's first frame, to start settled;
     * no other frame waits. */
    float delta_time;
    const char *shading; /* Shades everything with this model, whatever the scene says. */
    const char *term; /* Shows one term alone: a shading model's own, or one of lw_core_term_at. */
    bool no_effects;
    bool no_dither; /* Dither hides banding by moving a pixel at most one 8-bit level. */
    bool force_hdr; /* Goes through a float target even where one pass would do. */

    /* Your own camera, in place of the scene's: give both matrices or neither. `view` takes the
     * world to a space that looks down -Z; it may turn, move and scale evenly, but not mirror.
     * `projection` is perspective or orthographic, and may be off centre, have no far plane or
     * reverse depth. It may not flip the picture, or have an oblique near plane. */
    const float *view, *projection;
    bool depth_zero_to_one; /* Clip-space depth is as under glClipControl's GL_ZERO_TO_ONE. */

    /* To mix the scene with your own drawing. Depth is what lw_frame_stats' matrices give, under
     * the default glDepthRange, in any format and with any number of samples. Blended surfaces have
     * none; the background and the skybox are at the far plane. */
    bool write_depth;   /* Writes the framebuffer's depth too, for what you draw afterwards. */
    bool test_depth;    /* Keeps the pixels where what you drew before is nearer. */
    bool no_background; /* Blends over the framebuffer's colour, which shows in place of the sky. */
} lw_frame_desc;

/* Draws the scene, and touches no pixel outside the frame's rectangle. Programs and GPU copies are
 * made on first use and kept.
 *   LW_ERR_ARGUMENT   also if the framebuffer is incomplete, or lacks the depth that is asked for
 *   LW_ERR_NOT_FOUND  no such shading model or term
 *   LW_ERR_SHADER     a plugin's GLSL did not compile; the framebuffer is untouched
 *   LW_ERR_GL         the GPU has no room for something, or a material needs more textures at
 *                     once than it allows; the message names it, and the renderer still works
 * [gl] */
LW_API lw_result lw_renderer_draw(lw_renderer *renderer, const lw_scene *scene,
                                  const lw_frame_desc *frame, lw_error *err);

/* Makes the programs and GPU copies that the scene's objects need for such a frame, be they in view
 * or not, and draws nothing. Call it for each frame.shading while loading, and neither a switch of
 * looks nor a turn of the camera will stall. Errors are lw_renderer_draw's. [gl] */
LW_API lw_result lw_renderer_prepare(lw_renderer *renderer, const lw_scene *scene,
                                     const lw_frame_desc *frame, lw_error *err);

/* Draws into memory instead; frame's x, y, framebuffer, write_depth and test_depth are not used.
 * LW_PIXEL_RGBA8 gives the displayed picture, which with no_background has premultiplied alpha.
 * LW_PIXEL_RGBA32F gives the scene's luminance in cd/m^2. Free it with lw_image_free.
 * [gl] */
LW_API lw_result lw_renderer_capture(lw_renderer *renderer, const lw_scene *scene,
                                     const lw_frame_desc *frame, lw_pixel_format format,
                                     lw_image *out, lw_error *err);

/* Exposes an LW_PIXEL_RGBA32F picture in cd/m^2, such as a reference's, and applies the scene's
 * tone map, but no post effects. lw_frame_stats has the live picture's ev100. The result is
 * LW_PIXEL_RGBA8; free it with lw_image_free. [gl] */
LW_API lw_result lw_renderer_develop(lw_renderer *renderer, const lw_scene *scene,
                                     const lw_image *luminance, float ev100, lw_image *out,
                                     lw_error *err);

/* The terms that every shading model has, such as "normal"; NULL past the last. */
LW_API const char *lw_core_term_at(uint32_t index);

/* What the last frame did. */
typedef struct lw_frame_stats {
    uint32_t struct_size;
    float ev100;
    bool adapting;    /* Exposure or blur is settling: draw again even if the scene is unchanged. */
    bool single_pass; /* The tone map ran in the forward shaders. */
    uint32_t draw_calls, instances, triangles; /* Of the main pass, after culling. */
    uint32_t lights;                           /* Live and in view. */
    uint32_t shadow_maps_drawn;                /* Cascades and cube faces that were out of date. */
    uint32_t programs;                         /* Compiled so far. */
    uint32_t screen_passes; /* Over the whole picture, for the resolve, tone map and effects. */
    /* The frame's own matrices, or else the scene camera's. Planes that it leaves open are set with
     * room around the scene, and change as the view does. */
    float view[16], projection[16];
} lw_frame_stats;

/* Set out->struct_size first. */
LW_API lw_result lw_renderer_get_stats(const lw_renderer *renderer, lw_frame_stats *out,
                                       lw_error *err);

#define LW_HISTOGRAM_BINS 192

/* What automatic exposure last saw, and made of it. */
typedef struct lw_histogram {
    uint32_t struct_size;
    bool empty;          /* Exposure is manual, or all is black: every share is 0. */
    float metered_ev100; /* What the histogram asks for. */
    float goal_ev100;    /* That, after limits, volumes and compensation. */
    float ev100;         /* The last frame's, on its way to the goal. */
    /* Bin i starts at 2^(first_stop + i * stops_per_bin) cd/m^2; the outer two take all beyond. */
    float first_stop, stops_per_bin;
    float shares[LW_HISTOGRAM_BINS]; /* Of the metered picture; they sum to 1. */
} lw_histogram;

/* As of the last frame. It needs no GL context and never waits. Set out->struct_size first. */
LW_API lw_result lw_renderer_get_histogram(const lw_renderer *renderer, lw_histogram *out,
                                           lw_error *err);

#endif
