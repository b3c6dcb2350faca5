/* One frame, from culling to the finished picture. */
#pragma once

#include "render/clusters.h"
#include "render/decals.h"
#include "render/gpu_bake.h"
#include "render/host_camera.h"
#include "render/light_profiles.h"
#include "render/local_shadows.h"
#include "render/meter.h"
#include "render/object_lighting.h"
#include "render/post_chain.h"
#include "render/sky.h"
#include "render/sun_shadows.h"

struct lw_renderer {
    painter brush;
    draw_queue queue, skybox_queue;
    lights lights;
    light_profiles profiles;
    clusters clusters;
    decals decals;
    object_lighting object_lighting;
    sun_shadows sun_shadows;
    local_shadows local_shadows;
    sky sky;
    gpu_bake bake;
    meter meter;
    target scene_target, mirror_target, capture_target;
    target rehearsal_targets[2]; /* one pixel each, in place of the first two */
    post_chain post;
    ARRAY(target) post_targets; /* all of its capacity */
    GLuint frame_buffer;
    uint64_t structure_revision, registry_revision; /* that the GPU copies are for */
    lw_frame_stats stats;
};

/* What the steps of one frame share. */
typedef struct frame_state {
    lw_renderer *renderer;
    painter *brush;
    const lw_scene *scene;
    const lw_frame_desc *desc;
    bool luminance, single_pass;
    uint32_t samples;
    view camera, skybox_camera;
    host_camera host;
    box lamp_shapes;
    frame_block block;
    pass lit; /* what the meter's pass and the main pass share */
} frame_state;

/* Draws into desc->framebuffer, between device_enter and device_leave. With `luminance`, that is a
 * float target, and gets cd/m^2. */
lw_result frame_draw(lw_renderer *renderer, const lw_scene *scene, const lw_frame_desc *desc,
                     bool luminance, lw_error *err);

/* Goes through the scene's pass for every object, but with one triangle of each into one pixel:
 * drivers finish compiling a program only when it is first drawn with. */
lw_result frame_rehearse(lw_renderer *renderer, const lw_scene *scene, const lw_frame_desc *desc,
                         lw_error *err);
