/* Brings the draw list, the table of objects and the materials' blocks up to date. */
#include "render/draw/terms.h"
#include "render/lights/object_lighting.h"
#include "render/passes/pass.h"

static lw_result run(pass_run *pass, lw_error *err) {
    frame_state *frame = pass->frame;
    const lw_scene *scene = frame->scene;
    const lw_frame_desc *desc = frame->desc;
    draw_list *list = frame->list = pass->state;
    const look *shading = NULL;
    TRY(registry_find(scene->context, LW_LOOK_SHADING,
                      desc->shading ? desc->shading : scene->shading, &shading, err));
    TRY(draw_list_update(list, frame->gpu, scene, shading, desc->shading, err));
    TRY(term_check(desc->term, shading, &list->surfaces, err));
    TRY(surfaces_upload(&list->surfaces, frame->gpu, NULL, err));
    object_lighting_advance(list, scene, desc->delta_time);
    /* Blending is right only on linear light. */
    frame->stats.single_pass = frame->single_pass =
        !frame->luminance && !list->has_blending && !frame->post->hdr_count && !desc->force_hdr;
    return gpu_table_upload(frame->gpu, &list->table, "the table of objects",
                            &pass->draw.textures[RESOURCE_OBJECTS], err);
}

static void release(void *state, gpu_device *gpu) {
    draw_list_free(state, gpu);
}

const render_pass objects_pass = {
    .name = "objects",
    .writes = RESOURCE(OBJECTS),
    .run = run,
    .state_size = sizeof(draw_list),
    .release = release,
};
