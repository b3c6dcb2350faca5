/* A shading model that is part of the program: no plugin file is looked for or opened. */
#include <stdio.h>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <lightwarp/lightwarp.h>

#include "engraving.glsl.h"
#include "print.glsl.h"

static bool load(const lw_plugin_host *host, void **state) {
    (void)state;
    const lw_param ink = {.struct_size = sizeof ink,
                          .type = LW_PARAM_COLOR,
                          .name = "ink",
                          .help = "The colour of the lines.",
                          .value = {0.01f, 0.02f, 0.08f}};
    const lw_shading_desc shading = {.struct_size = sizeof shading,
                                     .id = "engraving",
                                     .params = &ink,
                                     .param_count = 1,
                                     .fragment = {engraving_glsl_file, engraving_glsl}};
    /* Tone maps are plugins too, and a picture needs one. */
    const lw_tone_map_desc tone_map = {
        .struct_size = sizeof tone_map, .id = "print", .glsl = {print_glsl_file, print_glsl}};
    return host->add_shading(host, &shading) && host->add_tone_map(host, &tone_map);
}

static const lw_plugin engraving = {LW_PLUGIN_ABI, sizeof(lw_plugin), load};

int main(int argc, char **argv) {
    if (argc != 2) return fputs("Usage: plugin_linked MODEL\n", stderr), 2;

    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 1);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    GLFWwindow *window = glfwCreateWindow(800, 450, "Lightwarp with a linked plugin", NULL, NULL);
    if (!window) return fputs("Cannot open an OpenGL 4.1 window\n", stderr), 1;
    glfwMakeContextCurrent(window);

    lw_context *context = NULL;
    lw_scene *scene = NULL;
    lw_renderer *renderer = NULL;
    lw_error err = {0};
    const lw_context_desc no_files = {.struct_size = sizeof no_files, .only_plugin_paths = true};
    const lw_renderer_desc gl = {.struct_size = sizeof gl, .load_gl = glfwGetProcAddress};
    bool failed = lw_context_create(&no_files, &context, &err) ||
                  lw_plugin_register(context, "engraving", &engraving, &err) ||
                  lw_scene_load(context, argv[1], &scene, &err) ||
                  lw_renderer_create(context, &gl, &renderer, &err);

    while (!failed && !glfwWindowShouldClose(window) && !glfwGetKey(window, GLFW_KEY_ESCAPE)) {
        int width, height;
        glfwGetFramebufferSize(window, &width, &height);
        const lw_frame_desc frame = {sizeof frame, (uint32_t)width, (uint32_t)height, .msaa = 4};
        failed = width && height && lw_renderer_draw(renderer, scene, &frame, &err);
        glfwSwapBuffers(window);
        if (!failed) glfwWaitEvents();
    }

    if (failed) fprintf(stderr, "%s\n", err.message);
    lw_renderer_destroy(renderer);
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    glfwTerminate();
    return failed;
}
