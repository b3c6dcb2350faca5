#include "viewer/input.h"

#include <math.h>

#include "viewer/camera.h"

static const float radians_per_window_height = 3.5f;
static const float zoom_per_notch = 0.87f;
static const float stops_per_press = 0.5f;

static bool is_held(GLFWwindow *window, int key) {
    return glfwGetKey(window, key) == GLFW_PRESS;
}

static bool shift_is_held(GLFWwindow *window) {
    return is_held(window, GLFW_KEY_LEFT_SHIFT) || is_held(window, GLFW_KEY_RIGHT_SHIFT);
}

static void on_key(GLFWwindow *window, int key, int scancode, int action, int mods) {
    (void)scancode;
    input *state = glfwGetWindowUserPointer(window);
    stage *shown = state->shown;
    /* Alt-Tab and the like belong to the desktop. */
    if (action != GLFW_PRESS || mods & (GLFW_MOD_ALT | GLFW_MOD_SUPER | GLFW_MOD_CONTROL)) return;
    const int step = mods & GLFW_MOD_SHIFT ? -1 : 1;
    stage_clear_message(shown);
    if (key >= GLFW_KEY_0 && key <= GLFW_KEY_9)
        stage_pick_shading(shown, (uint32_t)(key - GLFW_KEY_0));
    if (key >= GLFW_KEY_KP_0 && key <= GLFW_KEY_KP_9)
        stage_pick_shading(shown, (uint32_t)(key - GLFW_KEY_KP_0));
    switch (key) {
    case GLFW_KEY_TAB: stage_cycle_shading(shown, step); break;
    case GLFW_KEY_T: stage_cycle_term(shown, step); break;
    case GLFW_KEY_SPACE: stage_toggle_pause(shown); break;
    case GLFW_KEY_N: stage_cycle_animation(shown, step); break;
    case GLFW_KEY_B: stage_toggle_bake(shown); break;
    case GLFW_KEY_L: stage_cycle_bake_view(shown); break;
    case GLFW_KEY_V: stage_toggle_split(shown); break;
    case GLFW_KEY_F: stage_frame_scene(shown); break;
    case GLFW_KEY_R:
        stage_set_camera(shown, &shown->home_camera);
        stage_set_brightness(shown, 0);
        break;
    case GLFW_KEY_P: stage_toggle_effects(shown); break;
    case GLFW_KEY_F12: state->wants_screenshot = true; break;
    case GLFW_KEY_H:
    case GLFW_KEY_F1:
        state->hide_keys = !state->hide_keys;
        shown->dirty = true;
        break;
    case GLFW_KEY_ESCAPE:
        if (!stage_cancel_bake(shown)) glfwSetWindowShouldClose(window, GLFW_TRUE);
        break;
    default: break;
    }
}

/* Plus and minus are read as text, since keyboard layouts put them in different places. */
static void on_character(GLFWwindow *window, unsigned int character) {
    const input *state = glfwGetWindowUserPointer(window);
    const int step = (character == '+' || character == '=') - (character == '-');
    if (step)
        stage_set_brightness(state->shown,
                             stage_brightness(state->shown) + (float)step * stops_per_press);
}

static void on_button(GLFWwindow *window, int button, int action, int mods) {
    (void)mods;
    input *state = glfwGetWindowUserPointer(window);
    state->dragging[button] = action == GLFW_PRESS;
}

static void on_cursor(GLFWwindow *window, double x, double y) {
    input *state = glfwGetWindowUserPointer(window);
    const double moved_x = x - state->cursor_x;
    const double moved_y = y - state->cursor_y;
    state->cursor_x = x;
    state->cursor_y = y;
    const bool left = state->dragging[GLFW_MOUSE_BUTTON_LEFT];
    const bool middle = state->dragging[GLFW_MOUSE_BUTTON_MIDDLE];
    if (!left && !middle && !state->dragging[GLFW_MOUSE_BUTTON_RIGHT]) return;

    int height = 0;
    glfwGetWindowSize(window, NULL, &height);
    const float right = (float)(moved_x / fmax(height, 1));
    const float up = (float)(-moved_y / fmax(height, 1));
    lw_camera_desc camera = stage_camera(state->shown);
    if (middle || (left && shift_is_held(window)))
        camera_pan(&camera, -right, -up);
    else if (left)
        camera_orbit(&camera, -right * radians_per_window_height, -up * radians_per_window_height);
    else
        camera_turn(&camera, right * radians_per_window_height / 2,
                    up * radians_per_window_height / 2);
    stage_set_camera(state->shown, &camera);
}

static void on_scroll(GLFWwindow *window, double across, double notches) {
    (void)across;
    const input *state = glfwGetWindowUserPointer(window);
    lw_camera_desc camera = stage_camera(state->shown);
    camera_zoom(&camera, powf(zoom_per_notch, (float)notches));
    stage_set_camera(state->shown, &camera);
}

static void on_drop(GLFWwindow *window, int count, const char **paths) {
    const input *state = glfwGetWindowUserPointer(window);
    if (count > 0) stage_drop(state->shown, paths[0]);
}

static void on_damage(GLFWwindow *window) {
    const input *state = glfwGetWindowUserPointer(window);
    state->shown->dirty = true;
}

static void on_scale(GLFWwindow *window, float x, float y) {
    (void)x;
    (void)y;
    on_damage(window);
}

void input_attach(input *state, GLFWwindow *window) {
    glfwSetWindowUserPointer(window, state);
    glfwGetCursorPos(window, &state->cursor_x, &state->cursor_y);
    glfwSetKeyCallback(window, on_key);
    glfwSetCharCallback(window, on_character);
    glfwSetMouseButtonCallback(window, on_button);
    glfwSetCursorPosCallback(window, on_cursor);
    glfwSetScrollCallback(window, on_scroll);
    glfwSetDropCallback(window, on_drop);
    glfwSetWindowRefreshCallback(window, on_damage);
    glfwSetWindowContentScaleCallback(window, on_scale);
}

void input_fly(const input *state, GLFWwindow *window, float seconds) {
    static const int keys[3][2] = {
        {GLFW_KEY_A, GLFW_KEY_D}, {GLFW_KEY_Q, GLFW_KEY_E}, {GLFW_KEY_S, GLFW_KEY_W}};
    float step[3];
    for (int axis = 0; axis < 3; axis++)
        step[axis] = (float)(is_held(window, keys[axis][1]) - is_held(window, keys[axis][0]));
    const float length = hypotf(hypotf(step[0], step[1]), step[2]);
    if (length == 0) return;
    const float speed = stage_fly_speed(state->shown) * (shift_is_held(window) ? 4.0f : 1.0f);
    for (int axis = 0; axis < 3; axis++) step[axis] *= speed * seconds / length;
    lw_camera_desc camera = stage_camera(state->shown);
    camera_fly(&camera, step);
    stage_set_camera(state->shown, &camera);
}
