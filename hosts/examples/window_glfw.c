/* A model or a scene file on screen. Esc quits. */
#include <stdio.h>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <lightwarp/lightwarp.h>

int main(int argc, char **argv) {
    if (argc != 2) return fputs("Usage: window_glfw MODEL\n", stderr), 2;

    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 1);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    GLFWwindow *window = glfwCreateWindow(800, 450, "Lightwarp in GLFW", NULL, NULL);
    if (!window) return fputs("Cannot open an OpenGL 4.1 window\n", stderr), 1;
    glfwMakeContextCurrent(window);

    lw_context *context = NULL;
    lw_scene *scene = NULL;
    lw_renderer *renderer = NULL;
    lw_error err = {0};
    const lw_renderer_desc gl = {.struct_size = sizeof gl, .load_gl = glfwGetProcAddress};
    bool failed = lw_context_create(NULL, &context, &err) ||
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
