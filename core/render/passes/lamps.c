/* Draws the shapes of the area lights that are to be seen. */
#include "render/passes/layers.h"
#include "render/programs/glsl.h"

#include "lamp.glsl.h"
#include "lamp_vertex.glsl.h"
#include "light.glsl.h"

enum { LAMP_STEPS = 32 }; /* quads each way on a shape */

static void assemble(const variant *wanted, glsl *vertex, glsl *fragment) {
    text_printf(&vertex->source, "#define LW_LAMP_STEPS %d\n", LAMP_STEPS);
    ADD_CORE(vertex, light);
    ADD_CORE(vertex, lamp_vertex);
    glsl_add_store(fragment, wanted);
    ADD_CORE(fragment, lamp);
}

static const program_template lamps_template = {"lamps", RESOURCE(FRAME_TABLE), assemble};

static lw_result run(pass_run *pass, lw_error *err) {
    if (box_is_empty(pass->frame->lamp_shapes)) return LW_OK;
    layers_begin_scene(pass);
    const draw_setup setup = layers_with(&pass->draw, &lamps_template);
    return draw_vertices(&setup, 6 * LAMP_STEPS * LAMP_STEPS, pass->frame->lights->locals.count,
                         err);
}

static bool applies(const frame_state *frame) {
    return !frame->desc->term &&
           ((frame->lights->features | frame->lights->baked_features) & AREA_FEATURES);
}

const render_pass lamps_pass = {
    .name = "lamps",
    .reads = SHADED_READS | SCENE_TARGET,
    .writes = SCENE_TARGET,
    .view = VIEW_CAMERA,
    .raster = {GPU_LESS_OR_EQUAL},
    .applies = applies,
    .run = run,
};
