/* The layers of a picture of the scene, for the passes that draw one. */
#pragma once

#include "render/lights/object_lighting.h"
#include "render/passes/pass.h"

/* What a pass reads if it shades meshes, but for screen-space reflections. */
#define SHADED_READS                                                                               \
    ((SHADING_RESOURCES & ~RESOURCE(REFLECTED_SCENE)) | RESOURCE(OBJECTS) | RESOURCE(VISIBLE) |    \
     RESOURCE(LIGHTING) | RESOURCE(EXPOSURE) | RESOURCE(EFFECT_VALUES))

#define SCENE_TARGET (RESOURCE(SCENE_COLOR) | RESOURCE(SCENE_DEPTH))

/* Gives each queued model its own light in `lighting`, and offers the frame's table. */
lw_result light_models(pass_run *pass, object_lighting *models, bool ask_plugins,
                       draw_lighting *lighting, lw_error *err);

/* A rehearsal has a target of its own, of one pixel, and draws one triangle of each mesh into it:
 * drivers finish compiling a program only when it is first drawn with. */
typedef struct layer_targets {
    gpu_target real, rehearsed;
} layer_targets;

lw_result layer_targets_fit(layer_targets *targets, const frame_state *frame, const char *label,
                            gpu_target_desc desc, const gpu_target **out, lw_error *err);
void layer_targets_release(void *targets, gpu_device *gpu);

/* Makes the pass ready to shade meshes into a target, as linear light. */
void layers_begin(pass_run *pass, const gpu_target *target);

/* The same for the frame's own picture, with its term, its reflections and its output. */
void layers_begin_scene(pass_run *pass);

/* The setup of layers_begin, for an opaque program that is no mesh's. */
draw_setup layers_with(const draw_setup *setup, const program_template *program);

/* Only the second blends, as the pass's raster state says. */
lw_result layers_draw_opaque(const draw_setup *setup, const draw_queue *queue, lw_error *err);
lw_result layers_draw_blended(const draw_setup *setup, const draw_queue *queue, lw_error *err);

/* The skybox and the background, at depths behind the scene's, so no hidden pixel is shaded. */
lw_result layers_draw_distance(const pass_run *pass, bool with_background, lw_error *err);
