/* Turns keys, the mouse and dropped files into changes to the stage. */
#pragma once

#include <GLFW/glfw3.h>

#include "viewer/stage.h"

typedef struct input {
    stage *shown;
    double cursor_x, cursor_y;
    bool dragging[GLFW_MOUSE_BUTTON_LAST + 1];
    bool hide_keys;
    bool wants_screenshot; /* The loop clears it. */
} input;

/* Takes the window's user pointer. */
void input_attach(input *state, GLFWwindow *window);

/* Moves the camera for the keys that are held. */
void input_fly(const input *state, GLFWwindow *window, float seconds);
