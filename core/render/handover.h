/* Joins the finished picture with what the host draws: by depth, and by coverage. */
#pragma once

#include "render/frame.h"

/* Binds the host's framebuffer and rectangle for drawing, if it has all that the frame needs. */
lw_result handover_bind(const device *dev, const lw_frame_desc *desc, lw_error *err);

/* Draws `picture` and the scene's depth, as the frame asks. With NULL, depth alone. */
lw_result handover_draw(const frame_state *f, const target *picture, lw_error *err);
