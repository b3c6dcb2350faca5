/* The camera as the host knows it: its matrices, and the depths that they give. */
#pragma once

#include <lightwarp/render.h>

#include "render/camera/view.h"

typedef struct host_camera {
    mat4s view, projection;
    bool perspective;
    /* The host's stored depth is scale * z + offset at view depth z; in perspective, of 1 / z. */
    double depth_scale, depth_offset;
    bool reversed; /* nearer is greater */
} host_camera;

/* Checks the frame's own matrices, and gives the view that sees what they do. */
lw_result host_camera_read(const lw_frame_desc *frame, host_camera *out, view *camera,
                           lw_error *err);

/* Matrices for the scene's camera. Planes that `lens` leaves open go well beyond `fitted`'s. */
host_camera host_camera_from_lens(const lw_camera_desc *lens, const view *fitted, bool zero_to_one);

double host_camera_depth(const host_camera *host, float view_depth);
