#include "viewer/input.h"

#include <float.h>
#include <math.h>

#include "viewer/stage/camera.h"
#include "viewer/ui/ui.h"
#include "viewer/window.h"

static const float radians_per_window_height = 3.5f;
static const float zoom_per_notch = 0.87f;
static const float stops_per_press = 0.5f;
static const double click_slack = 4; /* How far the pointer may stray in a click. */
static const int fly_keys[3][2] = {
    {GLFW_KEY_A, GLFW_KEY_D}, {GLFW_KEY_Q, GLFW_KEY_E}, {GLFW_KEY_S, GLFW_KEY_W}};

static bool is_held(GLFWwindow *window, int key) {
    return glfwGetKey(window, key) == GLFW_PRESS;
}

static bool shift_is_held(GLFWwindow *window) {
    return is_held(window, GLFW_KEY_LEFT_SHIFT) || is_held(window, GLFW_KEY_RIGHT_SHIFT);
}

/* The key that is marked with a shortcut's letter, wherever the layout puts it. */
static int key_by_letter(int key) {
    const char *name =
        key >= GLFW_KEY_SPACE && key <= GLFW_KEY_GRAVE_ACCENT ? glfwGetKeyName(key, 0) : NULL;
    return name && name[0] >= 'a' && name[0] <= 'z' ? GLFW_KEY_A + name[0] - 'a' : key;
}

static void press_with_control(const viewer_input *input, int key, int mods) {
    if (key >= GLFW_KEY_1 && key < GLFW_KEY_1 + PAGE_COUNT) {
        input->panel->page = (panel_page)(key - GLFW_KEY_1);
        input->panel->hidden = false;
    }
    switch (key_by_letter(key)) {
    case GLFW_KEY_S: stage_request_save(input->stage); break;
    case GLFW_KEY_Z: stage_travel(input->stage, mods & GLFW_MOD_SHIFT ? 1 : -1); break;
    case GLFW_KEY_Y: stage_travel(input->stage, 1); break;
    default: break;
    }
}

static void press_at_question(viewer_stage *stage, int key) {
    if (key == GLFW_KEY_ESCAPE) stage_answer(stage, REPLY_CANCEL);
    if (key == GLFW_KEY_ENTER || key == GLFW_KEY_KP_ENTER)
        stage_answer(stage, stage->question == WISH_RELOAD ? REPLY_CANCEL : REPLY_SAVE);
}

static void press(viewer_input *input, int key, int mods) {
    viewer_stage *stage = input->stage;
    input->held[key] = true;
    const int step = mods & GLFW_MOD_SHIFT ? -1 : 1;
    stage_clear_message(stage);
    if (key >= GLFW_KEY_0 && key <= GLFW_KEY_9)
        stage_pick_shading(stage, (uint32_t)(key - GLFW_KEY_0));
    if (key >= GLFW_KEY_KP_0 && key <= GLFW_KEY_KP_9)
        stage_pick_shading(stage, (uint32_t)(key - GLFW_KEY_KP_0));
    switch (key) {
    case GLFW_KEY_TAB: stage_cycle_shading(stage, step); break;
    case GLFW_KEY_T: stage_cycle_term(stage, step); break;
    case GLFW_KEY_SPACE: stage_toggle_pause(stage); break;
    case GLFW_KEY_N: stage_cycle_animation(stage, step); break;
    case GLFW_KEY_B: stage_toggle_bake(stage); break;
    case GLFW_KEY_L: stage_cycle_bake_view(stage); break;
    case GLFW_KEY_V: stage_toggle_split(stage, SPLIT_REFERENCE); break;
    case GLFW_KEY_C: stage_toggle_split(stage, SPLIT_SHADING); break;
    case GLFW_KEY_F: stage_frame_scene(stage); break;
    case GLFW_KEY_R:
        stage_set_camera(stage, &stage->home_camera);
        stage_set_brightness(stage, 0);
        break;
    case GLFW_KEY_P: stage_toggle_effects(stage); break;
    case GLFW_KEY_F12: input->wants_screenshot = true; break;
    case GLFW_KEY_H: input->panel->hidden = !input->panel->hidden; break;
    case GLFW_KEY_F1:
        input->panel->page = PAGE_KEYS;
        input->panel->hidden = false;
        break;
    case GLFW_KEY_ESCAPE:
        if (!ui_dismiss() && !stage_cancel_bake(stage)) stage_request(stage, WISH_QUIT);
        break;
    default: break;
    }
}

/* The panel takes a frame to notice an event, and another to act on what it opened. */
static void settle_panel(const viewer_input *input) {
    for (int i = 0; i < 2; i++) panel_update(input->panel);
}

/* An event's own mods are those from before it, on X11. */
static void feed_modifiers(GLFWwindow *window) {
    const bool control =
        is_held(window, GLFW_KEY_LEFT_CONTROL) || is_held(window, GLFW_KEY_RIGHT_CONTROL);
    ui_feed_modifiers((control ? GLFW_MOD_CONTROL : 0) |
                      (shift_is_held(window) ? GLFW_MOD_SHIFT : 0));
}

/* The panel gets keys only while the user types in it, so that Tab stays the stage's. */
static void on_key(GLFWwindow *window, int key, int scancode, int action, int mods) {
    (void)scancode;
    viewer_input *input = glfwGetWindowUserPointer(window);
    if (key == GLFW_KEY_UNKNOWN || action == GLFW_REPEAT) return;
    feed_modifiers(window);
    const bool control = mods & GLFW_MOD_CONTROL;
    const bool saves = control && key_by_letter(key) == GLFW_KEY_S;
    if (action == GLFW_RELEASE || (ui_is_typing() && !saves)) {
        input->held[key] = false;
        ui_feed_key(key_by_letter(key), action == GLFW_PRESS);
    } else if (mods & (GLFW_MOD_ALT | GLFW_MOD_SUPER)) {
        return; /* Alt-Tab and the like belong to the desktop. */
    } else if (input->stage->question) {
        press_at_question(input->stage, key);
    } else if (control) {
        press_with_control(input, key, mods);
    } else {
        press(input, key, mods);
    }
    settle_panel(input);
}

/* Plus and minus are read as text, since keyboard layouts put them in different places. */
static void on_character(GLFWwindow *window, unsigned int character) {
    const viewer_input *input = glfwGetWindowUserPointer(window);
    if (ui_is_typing()) {
        ui_feed_character(character);
        panel_update(input->panel);
        return;
    }
    const int step = (character == '+' || character == '=') - (character == '-');
    if (step)
        stage_set_brightness(input->stage,
                             stage_brightness(input->stage) + (float)step * stops_per_press);
}

static void select_at_cursor(const viewer_input *input, GLFWwindow *window) {
    const float scale = window_pixels_per_unit(window);
    const lw_frame_desc *frame = &input->stage->frame;
    if (stage_select_at(input->stage, scale * (float)input->cursor_x / (float)frame->width,
                        scale * (float)input->cursor_y / (float)frame->height))
        input->panel->page = PAGE_MATERIAL;
}

static void feed_cursor(GLFWwindow *window, double x, double y) {
    const float scale = window_pixels_per_unit(window);
    ui_feed_cursor(scale * (float)x, scale * (float)y);
}

static void on_button(GLFWwindow *window, int button, int action, int mods) {
    (void)mods;
    viewer_input *input = glfwGetWindowUserPointer(window);
    const bool down = action == GLFW_PRESS;
    panel_update(input->panel); /* It follows the pointer up to here first. */
    const bool in_picture = !ui_has_mouse();
    if (button == GLFW_MOUSE_BUTTON_LEFT) {
        if (!down && input->may_be_click) select_at_cursor(input, window);
        input->may_be_click = down && in_picture;
    }
    input->dragging[button] = down && in_picture;
    if (!in_picture) input->panel_used_at = glfwGetTime();
    ui_feed_button(button, down);
    settle_panel(input);
}

static void on_enter(GLFWwindow *window, int entered) {
    (void)window;
    if (!entered && !ui_is_busy()) ui_feed_cursor(-FLT_MAX, -FLT_MAX);
}

static bool drags_camera(const viewer_input *input) {
    return (input->dragging[GLFW_MOUSE_BUTTON_LEFT] && !input->may_be_click) ||
           input->dragging[GLFW_MOUSE_BUTTON_MIDDLE] || input->dragging[GLFW_MOUSE_BUTTON_RIGHT];
}

static void on_cursor(GLFWwindow *window, double x, double y) {
    viewer_input *input = glfwGetWindowUserPointer(window);
    feed_cursor(window, x, y);
    if (ui_has_mouse()) input->panel_used_at = glfwGetTime();
    const double moved_x = x - input->cursor_x;
    const double moved_y = y - input->cursor_y;
    if (input->may_be_click && hypot(moved_x, moved_y) < click_slack) return;
    input->may_be_click = false;
    input->cursor_x = x;
    input->cursor_y = y;
    if (!drags_camera(input)) return;
    const bool left = input->dragging[GLFW_MOUSE_BUTTON_LEFT];
    const bool middle = input->dragging[GLFW_MOUSE_BUTTON_MIDDLE];

    int height = 0;
    glfwGetWindowSize(window, NULL, &height);
    const float right = (float)(moved_x / fmax(height, 1));
    const float up = (float)(-moved_y / fmax(height, 1));
    lw_camera_desc camera = stage_camera(input->stage);
    if (middle || (left && shift_is_held(window)))
        camera_pan(&camera, -right, -up);
    else if (left)
        camera_orbit(&camera, -right * radians_per_window_height, -up * radians_per_window_height);
    else
        camera_turn(&camera, right * radians_per_window_height / 2,
                    up * radians_per_window_height / 2);
    stage_set_camera(input->stage, &camera);
}

static void on_scroll(GLFWwindow *window, double across, double notches) {
    (void)across;
    viewer_input *input = glfwGetWindowUserPointer(window);
    panel_update(input->panel);
    if (ui_has_mouse()) {
        ui_feed_wheel((float)notches);
        input->panel_used_at = glfwGetTime();
        return;
    }
    lw_camera_desc camera = stage_camera(input->stage);
    camera_zoom(&camera, powf(zoom_per_notch, (float)notches));
    stage_set_camera(input->stage, &camera);
}

static void on_drop(GLFWwindow *window, int count, const char **paths) {
    const viewer_input *input = glfwGetWindowUserPointer(window);
    if (count > 0) stage_drop(input->stage, paths[0]);
}

static void on_damage(GLFWwindow *window) {
    viewer_input *input = glfwGetWindowUserPointer(window);
    input->damaged = true;
}

static void on_close(GLFWwindow *window) {
    const viewer_input *input = glfwGetWindowUserPointer(window);
    glfwSetWindowShouldClose(window, GLFW_FALSE);
    stage_request(input->stage, WISH_QUIT);
}

void input_attach(viewer_input *input, GLFWwindow *window) {
    glfwSetWindowUserPointer(window, input);
    glfwGetCursorPos(window, &input->cursor_x, &input->cursor_y);
    feed_cursor(window, input->cursor_x, input->cursor_y);
    glfwSetKeyCallback(window, on_key);
    glfwSetCharCallback(window, on_character);
    glfwSetMouseButtonCallback(window, on_button);
    glfwSetCursorPosCallback(window, on_cursor);
    glfwSetScrollCallback(window, on_scroll);
    glfwSetDropCallback(window, on_drop);
    glfwSetWindowRefreshCallback(window, on_damage);
    glfwSetCursorEnterCallback(window, on_enter);
    glfwSetWindowCloseCallback(window, on_close);
}

void input_fly(const viewer_input *input, GLFWwindow *window, float seconds) {
    float step[3];
    for (int axis = 0; axis < 3; axis++)
        step[axis] = (float)(input->held[fly_keys[axis][1]] - input->held[fly_keys[axis][0]]);
    const float length = hypotf(hypotf(step[0], step[1]), step[2]);
    if (length == 0) return;
    const float speed = stage_fly_speed(input->stage) * (shift_is_held(window) ? 4.0f : 1.0f);
    for (int axis = 0; axis < 3; axis++) step[axis] *= speed * seconds / length;
    lw_camera_desc camera = stage_camera(input->stage);
    camera_fly(&camera, step);
    stage_set_camera(input->stage, &camera);
}

bool input_is_dragging(const viewer_input *input) {
    for (int axis = 0; axis < 3; axis++)
        if (input->held[fly_keys[axis][0]] || input->held[fly_keys[axis][1]]) return true;
    return drags_camera(input) || (ui_is_busy() && !ui_is_typing());
}
