/* From the scene's target to the host's framebuffer, through the post chain. */
#pragma once

#include "render/frame.h"

lw_result post_pass_draw(const frame_state *f, lw_error *err);
