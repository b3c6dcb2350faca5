/* A host of this release. Run it in scenes/. Any warning is a failure.
 *
 *   host PLUGIN describe SCENE [BAKE COPY]   prints the scene; saves its bake again as COPY
 *   host PLUGIN grade FILE                   prints points of a colour table
 *   host PLUGIN bake SCENE BAKE
 *   host PLUGIN draw SCENE BAKE */
#include <stdio.h>
#include <stdlib.h>

#include "host.h"

lw_error err;

void require(bool holds, const char *what) {
    if (holds) return;
    fprintf(stderr, "%s: %s\n", what, err.message);
    exit(1);
}

static void hear(void *user, lw_log_level level, const char *message) {
    (void)user;
    require(level != LW_LOG_WARNING, message);
}

static lw_result build_base(void *user, const lw_context *context, lw_scene *scene, lw_error *out) {
    (void)user, (void)context;
    lw_object_desc desc = {sizeof desc, .name = "Built"};
    const lw_result result = lw_model_load(scene, "panels.modelname", &desc.model, out);
    return result == LW_OK ? lw_object_create(scene, &desc, &(lw_object){0}, out) : result;
}

static void print_grade(lw_context *context, const char *path) {
    lw_lut *lut = NULL;
    OK(lw_lut_load(context, path, 0, &lut, &err));
    const lw_table_desc *table = lw_lut_table(lut);
    const uint32_t size = table->cube_size;
    for (uint32_t i = 0; i < size * size * size; i += 5) {
        const float *color = table->cube + 3 * i;
        printf("point %u: %.3f %.3f %.3f\n", i, color[0], color[1], color[2]);
    }
    lw_lut_destroy(lut);
}

static void use_scene(lw_context *context, int count, char **words) {
    const lw_base_desc base = {sizeof base, "frozen_base", build_base};
    lw_scene *scene = NULL;
    OK(lw_scene_load_with_base(context, words[1], &base, &scene, &err));
    if (strcmp(words[0], "bake") == 0) {
        OK(lw_scene_bake(scene, NULL, NULL, &err));
        OK(lw_scene_save_bake(scene, words[2], &err));
    } else if (count > 2) {
        OK(lw_scene_load_bake(scene, words[2], &err));
    }
    if (count > 3) OK(lw_scene_save_bake(scene, words[3], &err));
    if (strcmp(words[0], "describe") == 0) describe(context, scene);
    if (strcmp(words[0], "draw") == 0) draw(context, scene);
    lw_scene_destroy(scene);
}

int main(int argc, char **argv) {
    require(argc >= 4, "too few arguments");
    const lw_context_desc desc = {sizeof desc, .log = hear};
    lw_context *context = NULL;
    OK(lw_context_create(&desc, &context, &err));
    OK(lw_plugin_load(context, argv[1], &err));
    if (strcmp(argv[2], "grade") == 0)
        print_grade(context, argv[3]);
    else
        use_scene(context, argc - 2, argv + 2);
    lw_context_destroy(context);
    return 0;
}
