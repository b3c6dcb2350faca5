/* The viewer's one window, with its OpenGL context current. */
#pragma once

#include <GLFW/glfw3.h>
#include <lightwarp/types.h>

/* The size is scaled up on a HiDPI display, and cut to fit the screen. Call window_close whatever
 * the result. */
lw_result window_open(uint32_t width, uint32_t height, GLFWwindow **out, lw_error *err);
void window_close(GLFWwindow *window);

/* The framebuffer's pixels to one unit of the pointer's position. */
float window_pixels_per_unit(GLFWwindow *window);
