// What the tone map and the post effects share. It is screen_block in core/render/programs/blocks.h.

layout(std140) uniform LwScreen {
    mat4 lw_from_screen_;  // (u, v, stored depth, 1) to the world
    mat4 lw_to_previous_;  // the same to the last frame's (u, v)
    vec4 lw_depth_curve_;  // view depth = (x d + y) / (z d + w), for the stored depth d
    vec4 lw_screen_scalars_; // the stored depth at which the scene ends; seconds since the last frame
    vec4 lw_screens_[LW_SCREEN_PARAMS + 1];
};
