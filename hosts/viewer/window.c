#include "viewer/window.h"

#include "common/failure.h"

static const char *last_error(void) {
    const char *description = NULL;
    glfwGetError(&description);
    return description ? description : "no reason given";
}

static void fit_screen(GLFWwindow *window) {
    GLFWmonitor *monitor = glfwGetPrimaryMonitor();
    int room[2] = {0};
    int size[2] = {0};
    if (monitor) glfwGetMonitorWorkarea(monitor, NULL, NULL, &room[0], &room[1]);
    glfwGetWindowSize(window, &size[0], &size[1]);
    if (room[0] <= 0 || room[1] <= 0 || (size[0] <= room[0] && size[1] <= room[1])) return;
    glfwSetWindowSize(window, size[0] < room[0] ? size[0] : room[0],
                      size[1] < room[1] ? size[1] : room[1]);
}

lw_result window_open(uint32_t width, uint32_t height, GLFWwindow **out, lw_error *err) {
    *out = NULL;
    if (!glfwInit())
        return FAILURE(err, LW_ERR_GL,
                       "cannot open a display (%s). 'lightwarp render' and 'lightwarp compare' "
                       "need none",
                       last_error());
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 1);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    glfwWindowHint(GLFW_SCALE_TO_MONITOR, GLFW_TRUE);
    glfwWindowHintString(GLFW_X11_CLASS_NAME, "Lightwarp");
    glfwWindowHintString(GLFW_X11_INSTANCE_NAME, "lightwarp");
    *out = glfwCreateWindow((int)width, (int)height, "Lightwarp", NULL, NULL);
    if (!*out)
        return FAILURE(err, LW_ERR_GL, "cannot open an OpenGL 4.1 window (%s). " GL_INSTALL_HINT,
                       last_error());
    fit_screen(*out);
    glfwMakeContextCurrent(*out);
    glfwSwapInterval(1);
    return LW_OK;
}

/* GLFW stays initialised until the process ends. glfwTerminate would unload the GL driver, whose
 * globals a leak checker then reports as lost. */
void window_close(GLFWwindow *window) {
    if (window) glfwDestroyWindow(window);
}

float window_pixels_per_unit(GLFWwindow *window) {
    int pixels = 0;
    int units = 0;
    glfwGetFramebufferSize(window, &pixels, NULL);
    glfwGetWindowSize(window, &units, NULL);
    return pixels > 0 && units > 0 ? (float)pixels / (float)units : 1;
}
