/* Preloaded into the viewer, it plays a compositor that hides the window as a bake starts. The next
 * swap blocks until the file "visible" exists, and the bake does no work before that swap.
 * A call of glFinish leaves the file "stalled". */
#define _GNU_SOURCE
#include <dlfcn.h>
#include <stdatomic.h>
#include <stdio.h>
#include <string.h>
#include <unistd.h>

#pragma GCC visibility push(default)
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <lightwarp/bake.h>
#pragma GCC visibility pop

#define REAL(function) (__extension__(__typeof__(function) *) dlsym(RTLD_NEXT, #function))

static atomic_bool hidden, swapping;

lw_result lw_baker_create(const lw_scene *scene, bool previews, lw_baker **out, lw_error *err) {
    hidden = true;
    return REAL(lw_baker_create)(scene, previews, out, err);
}

lw_result lw_baker_run(lw_baker *baker, lw_progress_callback callback, void *user, lw_error *err) {
    while (!swapping) usleep(1000);
    return REAL(lw_baker_run)(baker, callback, user, err);
}

static void leave_file(const char *name) {
    FILE *file = fopen(name, "w");
    if (file) fclose(file);
}

void glfwSwapBuffers(GLFWwindow *window) {
    if (hidden) {
        leave_file("hidden");
        swapping = true;
        while (access("visible", F_OK) != 0) usleep(1000);
    }
    REAL(glfwSwapBuffers)(window);
}

static void finish(void) {
    leave_file("stalled");
}

GLFWglproc glfwGetProcAddress(const char *procname) {
    return strcmp(procname, "glFinish") == 0 ? finish : REAL(glfwGetProcAddress)(procname);
}
