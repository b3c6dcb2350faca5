/* Hands keys, the mouse and dropped files to the panel, or turns them into changes to the stage. */
#pragma once

#include <GLFW/glfw3.h>

#include "viewer/panel/panel.h"

typedef struct viewer_input {
    viewer_stage *stage;
    viewer_panel *panel;
    double cursor_x, cursor_y;
    bool dragging[GLFW_MOUSE_BUTTON_LAST + 1]; /* Pressed in the picture. */
    bool may_be_click;                         /* The left button has not moved far yet. */
    bool held[GLFW_KEY_LAST + 1];              /* Pressed for the stage, and not for the panel. */
    double panel_used_at;                      /* When the mouse last did something over it. */
    bool wants_screenshot, damaged;            /* The loop clears them. */
} viewer_input;

/* Takes the window's user pointer. */
void input_attach(viewer_input *input, GLFWwindow *window);

/* Moves the camera for the keys that are held. */
void input_fly(const viewer_input *input, GLFWwindow *window, float seconds);

/* Whether the user is in the midst of moving the camera or a control. */
bool input_is_dragging(const viewer_input *input);
