/* A pass is one step of a frame, in a file of its own. frame.c lists them. */
#pragma once

#include "gpu/target.h"
#include "render/camera/host_camera.h"
#include "render/draw/draw.h"
#include "render/draw/post_chain.h"
#include "render/lights/lights.h"

typedef enum frame_job {
    JOB_DRAW,
    JOB_REHEARSE, /* makes the programs and the copies that drawing would, and shows nothing */
    JOB_DEVELOP   /* shows a picture that was made elsewhere */
} frame_job;

/* One frame on its way. A pass may use the members of the resources that it declares. */
typedef struct frame_state {
    /* These are set up before any pass runs. */
    frame_job job;
    gpu_device *gpu;
    const lw_scene *scene;
    const lw_frame_desc *desc;
    bool luminance; /* the output holds floats, and gets cd/m^2 */
    uint32_t samples, shadow_texels;
    gpu_output output;
    const post_chain *post;
    light_set *lights;

    /* Each pass fills in its own fields. */
    frame_block block;
    lw_frame_stats stats;
    lw_histogram histogram;

    /* RESOURCE_OBJECTS */
    draw_list *list;
    bool single_pass; /* the tone map runs in the forward programs */

    /* RESOURCE_VISIBLE */
    view camera, skybox_camera;
    host_camera host;
    draw_queue *queue, *skybox_queue;
    box lamp_shapes;

    /* RESOURCE_LIGHTING. Passes add to the table, which RESOURCE_FRAME_TABLE then holds. */
    draw_lighting lighting;
    gpu_table *table;

    /* RESOURCE_SCENE_COLOR and RESOURCE_SCENE_DEPTH */
    const gpu_target *scene_target;
} frame_state;

/* What pass_draw_into makes of a target. */
typedef enum pass_view {
    VIEW_OWN,    /* nothing: the pass has views of its own, or draws nothing */
    VIEW_CAMERA, /* the frame's camera, over all of it */
    VIEW_SCREEN  /* its size, as lw_pass_size */
} pass_view;

/* What a pass runs with. `draw` comes with its raster state and the textures that it reads. It
 * hands on those that it writes by offering them there. */
typedef struct pass_run {
    frame_state *frame;
    void *state;
    pass_view view;
    draw_setup draw;
} pass_run;

typedef struct render_pass {
    const char *name;
    /* It runs only if a later pass reads what it writes. To add to a resource, declare both. */
    resource_set reads, writes;
    pass_view view;
    gpu_raster raster;
    /* Optional: whether this frame has any use for it. It is asked before any pass runs. */
    bool (*applies)(const frame_state *frame);
    lw_result (*run)(pass_run *pass, lw_error *err);
    /* What it keeps from frame to frame, zeroed at first, and how to free what that holds. */
    size_t state_size;
    void (*release)(void *state, gpu_device *gpu);
} render_pass;

/* Binds the target, and sets the pass's view on it. */
void pass_draw_into(pass_run *pass, const gpu_target *target);

#define LARGEST_HALF 65504.0f

/* The pre-exposed value of 1 cd/m^2. */
static inline float exposure_at(float ev100) {
    return 1.0f / (1.2f * exp2f(ev100));
}

/* Fills in all of the frame's block that depends on the exposure. */
void frame_expose(frame_state *frame, float exposure, float largest_value);

/* The same for what is shown, at this ev100. */
void frame_expose_picture(frame_state *frame, float ev100);

#define SKYBOX_DEPTH 0.75f /* where the scene's stored depths end, if there is a skybox */

static inline float last_depth_of(const frame_state *frame) {
    return frame->list->has_skybox ? SKYBOX_DEPTH : 1.0f;
}

/* HAS_INDIRECT and SKY_MAP, as the environment needs them. */
uint64_t sky_features(const frame_state *frame);

/* Gives the variant the frame's tone map. The core's terms are data, which no curve should bend. */
void add_tone_map(const frame_state *frame, variant *wanted);
uint64_t dither_features(const frame_state *frame);

/* Whether the picture joins the host's by depth or coverage, and not by simply covering it. */
bool hands_over_color(const frame_state *frame);
