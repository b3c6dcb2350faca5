// Written for Dear ImGui 1.86 to 1.90, which differ in how they take keys.
#include "viewer/ui/ui.h"

#include <algorithm>
#include <cmath>
#include <cstdio>
#include <cstring>
#include <initializer_list>

#include <GLFW/glfw3.h>
#include <imgui.h>

static_assert(sizeof(ui_vertex) == sizeof(ImDrawVert) && sizeof(ImDrawIdx) == sizeof(uint16_t));

namespace {

constexpr ImU32 ACCENT = IM_COL32(255, 184, 82, 255);
constexpr ImU32 FILL = IM_COL32(124, 90, 42, 255);
constexpr ImU32 INK = IM_COL32(232, 230, 226, 255);
constexpr ImU32 DIM_INK = IM_COL32(156, 159, 168, 255);
constexpr ImU32 ERROR_INK = IM_COL32(255, 146, 128, 255);
constexpr ImU32 PAPER = IM_COL32(29, 30, 35, 255);
constexpr ImU32 WELL = IM_COL32(20, 21, 25, 255);
constexpr ImU32 CONTROL = IM_COL32(47, 49, 57, 255);
constexpr ImU32 HOVERED = IM_COL32(62, 65, 75, 255);
constexpr ImU32 PRESSED = IM_COL32(78, 82, 94, 255);
constexpr ImU32 CLEAR = 0;

constexpr float LABEL_SHARE = 0.42f;
constexpr ImGuiWindowFlags FIXED = ImGuiWindowFlags_NoDecoration | ImGuiWindowFlags_NoMove;

struct {
    float scale;
    double time;
    ImFont *title_font;
    float sidebar_left;
    float right; // Of the row or heading that icons are added to.
    char row_id[160];
    bool dismissing, list_is_open;
} ui;

float px(float points) {
    return std::round(points * ui.scale);
}

ImTextureID texture_id(uint32_t texture) {
    return (ImTextureID)(uintptr_t)texture;
}

void set_style() {
    ImGuiStyle &style = ImGui::GetStyle() = ImGuiStyle();
    style.WindowPadding = {12, 10};
    style.FramePadding = {7, 4};
    style.ItemSpacing = {5, 5};
    style.ItemInnerSpacing = {3, 3};
    style.WindowBorderSize = 0;
    style.FrameRounding = style.GrabRounding = 4;
    style.WindowRounding = style.PopupRounding = 6;
    style.ScrollbarSize = 10;
    style.DisabledAlpha = 0.35f;
    style.ScaleAllSizes(ui.scale);
    const auto paint = [&style](ImU32 color, std::initializer_list<ImGuiCol> parts) {
        for (const ImGuiCol part : parts) style.Colors[part] = ImColor(color);
    };
    paint(INK, {ImGuiCol_Text});
    paint(DIM_INK, {ImGuiCol_TextDisabled});
    paint(PAPER, {ImGuiCol_WindowBg});
    paint(WELL, {ImGuiCol_PopupBg});
    paint(CLEAR, {ImGuiCol_ScrollbarBg, ImGuiCol_ModalWindowDimBg, ImGuiCol_NavHighlight});
    paint(CONTROL, {ImGuiCol_FrameBg, ImGuiCol_Button, ImGuiCol_Header, ImGuiCol_Separator});
    paint(HOVERED, {ImGuiCol_FrameBgHovered, ImGuiCol_ButtonHovered, ImGuiCol_HeaderHovered,
                    ImGuiCol_ScrollbarGrab, ImGuiCol_Border});
    paint(PRESSED, {ImGuiCol_FrameBgActive, ImGuiCol_ButtonActive, ImGuiCol_HeaderActive});
    paint(ACCENT, {ImGuiCol_CheckMark, ImGuiCol_PlotHistogram});
    paint(FILL, {ImGuiCol_TextSelectedBg});
}

// Beside the sidebar, where it hides no control.
void show_help(float y, const char *title, const char *text) {
    if (!text || !*text || ImGui::IsAnyItemActive()) return;
    const float width = px(280);
    const float height = ImGui::CalcTextSize(text, nullptr, false, width).y + px(50);
    y = std::max(0.0f, std::min(y - px(6), ImGui::GetIO().DisplaySize.y - height));
    ImGui::SetNextWindowPos({std::max(ui.sidebar_left - px(8), width + px(24)), y}, 0, {1, 0});
    ImGui::BeginTooltip();
    ImGui::PushTextWrapPos(width + px(12));
    ui_text(UI_ACCENT, "%s", title);
    ui_text(UI_PLAIN, "%s", text);
    ImGui::PopTextWrapPos();
    ImGui::EndTooltip();
}

void note_right_edge() {
    ui.right = ImGui::GetCursorScreenPos().x + ImGui::GetContentRegionAvail().x;
}

// What is left of a row, but for the room of its reset button.
float control_width() {
    return std::max(ImGui::GetContentRegionAvail().x - ImGui::GetFrameHeight() - px(2), px(20));
}

void end_popup_body() {
    ui.list_is_open = true;
    if (ui.dismissing) ImGui::CloseCurrentPopup();
}

void describe_number(float value, const ui_range &range, bool brief, char (&out)[64]) {
    const float size = std::fabs(value);
    int decimals = size >= 100 ? 0 : size >= 10 ? 1 : 2;
    if (size > 0 && size < 0.1f && !brief) decimals = size < 0.01f ? 4 : 3;
    int length = std::snprintf(out, sizeof out, "%%.%df", range.whole ? 0 : decimals);
    if (brief || !range.unit || !*range.unit) return;
    const bool is_sign =
        !std::strcmp(range.unit, "°") || !std::strcmp(range.unit, "×") || *range.unit == '%';
    if (!is_sign) out[length++] = ' ';
    for (const char *c = range.unit; *c && length < int(sizeof out) - 3; c++) {
        if (*c == '%') out[length++] = '%';
        out[length++] = *c;
    }
    out[length] = 0;
}

// A bar that fills with its value. Dragging changes it, and a double click types it.
bool number(float *value, const ui_range &range, float width, bool brief) {
    const bool bounded = range.min > -FLT_MAX && range.max < FLT_MAX && range.max > range.min;
    const float span = range.max - range.min;
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const ImVec2 end = {at.x + width, at.y + ImGui::GetFrameHeight()};
    const float rounding = ImGui::GetStyle().FrameRounding;
    ImDrawList *list = ImGui::GetWindowDrawList();
    list->AddRectFilled(at, end, CONTROL, rounding);
    if (bounded) {
        const float above = std::clamp(*value - range.min, 0.0f, span);
        const float part = range.knee > 0
                               ? std::log1p(above / range.knee) / std::log1p(span / range.knee)
                               : above / span;
        list->PushClipRect(at, {at.x + part * width, end.y}, true);
        list->AddRectFilled(at, end, FILL, rounding);
        list->PopClipRect();
    }
    float speed = range.knee > 0 ? 0.015f * (std::fabs(*value) + range.knee) : 0.01f;
    if (bounded && range.knee <= 0) speed = span / 160;
    char format[64];
    describe_number(*value, range, brief, format);
    ImGui::PushStyleColor(ImGuiCol_FrameBg, CLEAR);
    ImGui::PushStyleColor(ImGuiCol_FrameBgHovered, IM_COL32(255, 255, 255, 18));
    ImGui::PushStyleColor(ImGuiCol_FrameBgActive, IM_COL32(255, 255, 255, 30));
    ImGui::SetNextItemWidth(width);
    const float before = *value;
    ImGui::DragFloat(ui.row_id, value, speed / ui.scale, range.min, range.max, format,
                     ImGuiSliderFlags_AlwaysClamp |
                         (range.whole ? 0 : ImGuiSliderFlags_NoRoundToFormat));
    ImGui::PopStyleColor(3);
    if (range.whole && *value != before) *value = std::round(*value);
    return *value != before;
}

float to_srgb(float linear) {
    return linear <= 0.0031308f ? 12.92f * linear : 1.055f * std::pow(linear, 1 / 2.4f) - 0.055f;
}

float to_linear(float srgb) {
    return srgb <= 0.04045f ? srgb / 12.92f : std::pow((srgb + 0.055f) / 1.055f, 2.4f);
}

void draw_icon(ui_icon icon, ImVec2 middle, ImU32 color) {
    ImDrawList *list = ImGui::GetWindowDrawList();
    const float unit = 4 * ui.scale;
    const float thickness = 1.5f * ui.scale;
    const auto at = [=](float x, float y) {
        return ImVec2(middle.x + x * unit, middle.y + y * unit);
    };
    if (icon == UI_ICON_RESET) {
        list->PathArcTo(middle, 1.2f * unit, -2.4f, 2.7f, 16);
        list->PathStroke(color, 0, thickness);
        list->AddTriangleFilled(at(-1.5f, -1.5f), at(-0.2f, -0.2f), at(-1.5f, -0.2f), color);
    } else if (icon == UI_ICON_REMOVE) {
        list->AddLine(at(-1, -1), at(1, 1), color, thickness);
        list->AddLine(at(-1, 1), at(1, -1), color, thickness);
    } else {
        const float tip = icon == UI_ICON_UP ? -0.6f : 0.6f;
        const ImVec2 points[] = {at(-1.1f, -tip), at(0, tip), at(1.1f, -tip)};
        list->AddPolyline(points, 3, color, 0, thickness);
    }
}

uint64_t mix(uint64_t hash, const void *data, size_t size) {
    for (size_t at = 0; at < size; at += sizeof hash) {
        uint64_t word = 0;
        std::memcpy(&word, static_cast<const char *>(data) + at, std::min(sizeof word, size - at));
        hash = (hash ^ word) * 0x9e3779b97f4a7c15U;
        hash ^= hash >> 32U;
    }
    return hash;
}

} // namespace

// Life and frames

void ui_open(void) {
    IMGUI_CHECKVERSION();
    ImGui::CreateContext();
    ui = {};
    ImGuiIO &io = ImGui::GetIO();
    io.IniFilename = io.LogFilename = nullptr;
    io.BackendFlags |= ImGuiBackendFlags_RendererHasVtxOffset;
    io.GetClipboardTextFn = [](void *) { return glfwGetClipboardString(nullptr); };
    io.SetClipboardTextFn = [](void *, const char *text) { glfwSetClipboardString(nullptr, text); };
#if IMGUI_VERSION_NUM >= 18900
    io.ConfigInputTrickleEventQueue = false;
#else
    for (int key = 0; key < ImGuiKey_COUNT; key++) io.KeyMap[key] = key;
#endif
}

void ui_close(void) {
    if (ImGui::GetCurrentContext()) ImGui::DestroyContext();
}

ui_atlas ui_set_scale(float scale, const char *font_path, uint32_t texture) {
    // Latin, Greek, Cyrillic, and punctuation.
    static const ImWchar letters[] = {0x20, 0x17f, 0x391, 0x3c9, 0x400, 0x45f, 0x2010, 0x2026, 0};
    ui.scale = scale;
    set_style();
    ImFontAtlas *fonts = ImGui::GetIO().Fonts;
    fonts->Clear();
    for (const float points : {15.0f, 19.0f}) {
        ImFontConfig config;
        config.SizePixels = px(points);
        config.OversampleH = 2;
        ui.title_font = font_path
                            ? fonts->AddFontFromFileTTF(font_path, px(points), &config, letters)
                            : fonts->AddFontDefault(&config);
    }
    ui_atlas atlas = {};
    unsigned char *pixels = nullptr;
    fonts->GetTexDataAsRGBA32(&pixels, &atlas.width, &atlas.height);
    fonts->SetTexID(texture_id(texture));
    atlas.rgba = pixels;
    return atlas;
}

void ui_begin_frame(float width, float height, double now) {
    ImGuiIO &io = ImGui::GetIO();
    io.DisplaySize = {width, height};
    io.DeltaTime = std::max(float(now - ui.time), 1e-5f);
    ui.time = now;
    ui.list_is_open = false;
    ImGui::NewFrame();
}

void ui_end_frame(void) {
    ImGui::Render();
    ui.dismissing = false;
}

void ui_paint(const ui_painter *painter) {
    const ImDrawData *data = ImGui::GetDrawData();
    for (int i = 0; i < data->CmdListsCount; i++) {
        const ImDrawList *list = data->CmdLists[i];
        painter->load(painter->user, reinterpret_cast<const ui_vertex *>(list->VtxBuffer.Data),
                      size_t(list->VtxBuffer.Size), list->IdxBuffer.Data,
                      size_t(list->IdxBuffer.Size));
        for (const ImDrawCmd &command : list->CmdBuffer) {
            const ImVec4 clip = command.ClipRect;
            if (clip.z <= clip.x || clip.w <= clip.y) continue;
            painter->draw(painter->user, (uint32_t)(uintptr_t)command.GetTexID(),
                          {clip.x, clip.y, clip.z, clip.w}, command.VtxOffset, command.IdxOffset,
                          command.ElemCount);
        }
    }
}

uint64_t ui_fingerprint(void) {
    const ImDrawData *data = ImGui::GetDrawData();
    uint64_t hash = 0;
    for (int i = 0; i < data->CmdListsCount; i++) {
        const ImDrawList *list = data->CmdLists[i];
        hash = mix(hash, list->VtxBuffer.Data, size_t(list->VtxBuffer.size_in_bytes()));
        for (const ImDrawCmd &command : list->CmdBuffer)
            hash = mix(hash, &command.ClipRect, sizeof command.ClipRect);
    }
    return hash;
}

// Input

#if IMGUI_VERSION_NUM >= 18900
void ui_feed_cursor(float x, float y) {
    ImGui::GetIO().AddMousePosEvent(x, y);
}

void ui_feed_button(int button, bool down) {
    if (button < ImGuiMouseButton_COUNT) ImGui::GetIO().AddMouseButtonEvent(button, down);
}

void ui_feed_wheel(float notches) {
    ImGui::GetIO().AddMouseWheelEvent(0, notches);
}

void ui_feed_modifiers(int mods) {
    ImGui::GetIO().AddKeyEvent(ImGuiMod_Ctrl, (mods & GLFW_MOD_CONTROL) != 0);
    ImGui::GetIO().AddKeyEvent(ImGuiMod_Shift, (mods & GLFW_MOD_SHIFT) != 0);
    ImGui::GetIO().AddKeyEvent(ImGuiMod_Alt, (mods & GLFW_MOD_ALT) != 0);
}

static void set_key(ImGuiKey key, bool down) {
    ImGui::GetIO().AddKeyEvent(key, down);
}
#else
void ui_feed_cursor(float x, float y) {
    ImGui::GetIO().MousePos = {x, y};
}

void ui_feed_button(int button, bool down) {
    if (button < ImGuiMouseButton_COUNT) ImGui::GetIO().MouseDown[button] = down;
}

void ui_feed_wheel(float notches) {
    ImGui::GetIO().MouseWheel += notches;
}

void ui_feed_modifiers(int mods) {
    ImGui::GetIO().KeyCtrl = (mods & GLFW_MOD_CONTROL) != 0;
    ImGui::GetIO().KeyShift = (mods & GLFW_MOD_SHIFT) != 0;
    ImGui::GetIO().KeyAlt = (mods & GLFW_MOD_ALT) != 0;
}

static void set_key(ImGuiKey key, bool down) {
    ImGui::GetIO().KeysDown[key] = down;
}
#endif

void ui_feed_key(int key, bool down) {
    static const struct {
        int glfw;
        ImGuiKey imgui;
    } keys[] = {{GLFW_KEY_TAB, ImGuiKey_Tab},
                {GLFW_KEY_LEFT, ImGuiKey_LeftArrow},
                {GLFW_KEY_RIGHT, ImGuiKey_RightArrow},
                {GLFW_KEY_HOME, ImGuiKey_Home},
                {GLFW_KEY_END, ImGuiKey_End},
                {GLFW_KEY_DELETE, ImGuiKey_Delete},
                {GLFW_KEY_BACKSPACE, ImGuiKey_Backspace},
                {GLFW_KEY_ENTER, ImGuiKey_Enter},
                {GLFW_KEY_KP_ENTER, ImGuiKey_Enter},
                {GLFW_KEY_ESCAPE, ImGuiKey_Escape},
                {GLFW_KEY_A, ImGuiKey_A},
                {GLFW_KEY_C, ImGuiKey_C},
                {GLFW_KEY_V, ImGuiKey_V},
                {GLFW_KEY_X, ImGuiKey_X},
                {GLFW_KEY_Y, ImGuiKey_Y},
                {GLFW_KEY_Z, ImGuiKey_Z}};
    for (const auto &pair : keys)
        if (pair.glfw == key) set_key(pair.imgui, down);
}

void ui_feed_character(uint32_t character) {
    ImGui::GetIO().AddInputCharacter(character);
}

bool ui_has_mouse(void) {
    return ImGui::GetIO().WantCaptureMouse;
}

bool ui_is_typing(void) {
    return ImGui::GetIO().WantTextInput;
}

bool ui_is_busy(void) {
    return ImGui::IsAnyItemActive();
}

bool ui_dismiss(void) {
    ui.dismissing = true;
    return ui.list_is_open;
}

// Containers

void ui_begin_sidebar(ui_box place) {
    ui.sidebar_left = place.left;
    ImGui::SetNextWindowPos({place.left, place.top});
    ImGui::SetNextWindowSize({place.right - place.left, place.bottom - place.top});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowRounding, 0);
    ImGui::Begin("sidebar", nullptr, FIXED | ImGuiWindowFlags_NoScrollWithMouse);
    ImGui::PopStyleVar();
    ImGui::PushTextWrapPos(0);
}

void ui_begin_card(const char *id, float x, float y, float anchor, float width) {
    ImGui::SetNextWindowPos({std::round(x), std::round(y)}, 0, {anchor, 0});
    ImGui::SetNextWindowBgAlpha(0.85f);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(10), px(7)});
    ImGui::Begin(id, nullptr,
                 FIXED | ImGuiWindowFlags_AlwaysAutoResize | ImGuiWindowFlags_NoInputs |
                     ImGuiWindowFlags_NoFocusOnAppearing);
    ImGui::PopStyleVar();
    ImGui::PushTextWrapPos(std::max(width, px(60)));
}

void ui_end(void) {
    ImGui::PopTextWrapPos();
    ImGui::End();
}

void ui_begin_page(const char *id) {
    ImGui::Separator();
    // It reaches the window's edge, so that the scroll bar lies in the margin.
    ImGui::SetCursorPosX(0);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(12), px(4)});
    const ImVec2 size = {ImGui::GetWindowWidth() - px(1), 0};
#if IMGUI_VERSION_NUM >= 19000
    ImGui::BeginChild(id, size, ImGuiChildFlags_AlwaysUseWindowPadding);
#else
    ImGui::BeginChild(id, size, false, ImGuiWindowFlags_AlwaysUseWindowPadding);
#endif
    ImGui::PopStyleVar();
    ImGui::PushTextWrapPos(0);
}

void ui_end_page(void) {
    ImGui::PopTextWrapPos();
    ImGui::EndChild();
}

bool ui_begin_dialog(bool shown) {
    const ImVec2 size = ImGui::GetIO().DisplaySize;
    if (shown && !ImGui::IsPopupOpen("dialog")) ImGui::OpenPopup("dialog");
    ImGui::SetNextWindowPos({size.x / 2, size.y / 2}, 0, {0.5f, 0.5f});
    ImGui::SetNextWindowSize({std::min(px(420), size.x), 0});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(18), px(16)});
    const bool open = ImGui::BeginPopupModal("dialog", nullptr, FIXED);
    ImGui::PopStyleVar();
    if (!open) return false;
    if (!shown) {
        ImGui::CloseCurrentPopup();
        ImGui::EndPopup();
        return false;
    }
    // ImGui's own dimming fades in, which takes many frames.
    ImDrawList *list = ImGui::GetWindowDrawList();
    const ImVec2 at = ImGui::GetWindowPos();
    const ImVec2 end = {at.x + ImGui::GetWindowWidth(), at.y + ImGui::GetWindowHeight()};
    list->PushClipRectFullScreen();
    list->AddRectFilled({0, 0}, size, IM_COL32(0, 0, 0, 140));
    list->AddRectFilled(at, end, PAPER, px(8));
    list->AddRect(at, end, PRESSED, px(8));
    list->PopClipRect();
    ImGui::PushTextWrapPos(0);
    return true;
}

void ui_end_dialog(void) {
    ImGui::PopTextWrapPos();
    ImGui::EndPopup();
}

void ui_push(const char *name) {
    ImGui::PushID(name);
}

void ui_push_number(uint64_t number) {
    ImGui::PushID(int(uint32_t(number ^ number >> 32U)));
}

void ui_pop(void) {
    ImGui::PopID();
}

// Text

// NOLINTNEXTLINE(cert-dcl50-cpp): its callers are C.
void ui_text(ui_tone tone, const char *format, ...) {
    static const ImU32 inks[] = {INK, DIM_INK, ACCENT, ERROR_INK, IM_COL32_WHITE};
    ImGui::PushStyleColor(ImGuiCol_Text, inks[tone]);
    if (tone == UI_TITLE) ImGui::PushFont(ui.title_font);
    va_list arguments;
    va_start(arguments, format);
    ImGui::TextV(format, arguments);
    va_end(arguments);
    if (tone == UI_TITLE) ImGui::PopFont();
    ImGui::PopStyleColor();
}

void ui_gap(void) {
    ImGui::Dummy({0, px(3)});
}

void ui_heading(const char *text) {
    if (ImGui::GetCursorPosY() > ImGui::GetFrameHeight()) ui_gap();
    note_right_edge();
    ImGui::AlignTextToFramePadding();
    ui_text(UI_ACCENT, "%s", text);
}

void ui_help(const char *title, const char *text) {
    if (ImGui::IsItemHovered(ImGuiHoveredFlags_AllowWhenDisabled))
        show_help(ImGui::GetItemRectMin().y, title, text);
}

// Rows

void ui_row(const char *label, const char *help) {
    std::snprintf(ui.row_id, sizeof ui.row_id, "##%s", label);
    note_right_edge();
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const ImVec2 size = {std::round((ui.right - at.x) * LABEL_SHARE), ImGui::GetFrameHeight()};
    const bool hovered = ImGui::IsWindowHovered() &&
                         ImGui::IsMouseHoveringRect(at, {ui.right - size.y, at.y + size.y + px(5)});
    if (hovered) show_help(at.y, label + std::strspn(label, " "), help);
    const char *end = label + std::strlen(label);
    const bool fits = ImGui::CalcTextSize(label).x <= size.x;
    if (!fits) {
        ImGui::GetFont()->CalcTextSizeA(ImGui::GetFontSize(), size.x - px(12), 0, label, nullptr,
                                        &end);
    }
    char shown[sizeof ui.row_id];
    std::snprintf(shown, sizeof shown, "%.*s%s", int(end - label), label, fits ? "" : "...");
    ImGui::GetWindowDrawList()->AddText({at.x, at.y + ImGui::GetStyle().FramePadding.y},
                                        hovered ? IM_COL32_WHITE : IM_COL32(196, 198, 204, 255),
                                        shown);
    ImGui::Dummy(size);
    ImGui::SameLine();
}

bool ui_numbers(float *values, uint32_t count, ui_range range) {
    const float gap = ImGui::GetStyle().ItemInnerSpacing.x;
    const float width = std::floor((control_width() + gap) / float(count)) - gap;
    bool changed = false;
    for (uint32_t i = 0; i < count; i++) {
        if (i) ImGui::SameLine(0, gap);
        ImGui::PushID(int(i));
        changed |= number(&values[i], range, width, count > 1);
        ImGui::PopID();
    }
    return changed;
}

bool ui_color(float linear[3], float max) {
    // The picker works on the colour as a display shows it, and keeps any brightness above white.
    const float peak = std::max({1.0f, linear[0], linear[1], linear[2]});
    float shown[3];
    for (int i = 0; i < 3; i++) shown[i] = to_srgb(std::max(linear[i], 0.0f) / peak);
    ImGui::PushID(ui.row_id);
    if (ImGui::ColorButton("swatch", {shown[0], shown[1], shown[2], 1},
                           ImGuiColorEditFlags_NoTooltip | ImGuiColorEditFlags_NoDragDrop,
                           {control_width(), ImGui::GetFrameHeight()}))
        ImGui::OpenPopup("picker");
    bool changed = false;
    if (ImGui::BeginPopup("picker")) {
        ImGui::SetNextItemWidth(px(250));
        if (ImGui::ColorPicker3("##picker", shown,
                                ImGuiColorEditFlags_NoSidePreview | ImGuiColorEditFlags_DisplayHex |
                                    ImGuiColorEditFlags_NoSmallPreview |
                                    ImGuiColorEditFlags_NoOptions)) {
            for (int i = 0; i < 3; i++) linear[i] = std::min(to_linear(shown[i]) * peak, max);
            changed = true;
        }
        ImGui::AlignTextToFramePadding();
        ImGui::TextDisabled("Linear");
        for (int i = 0; i < 3; i++) {
            ImGui::SameLine(px(73 + 64 * float(i)));
            ImGui::PushID(i);
            changed |=
                number(&linear[i], {0, max, nullptr, max > 1 ? 0.3f : 0, false}, px(61), true);
            ImGui::PopID();
        }
        end_popup_body();
        ImGui::EndPopup();
    }
    ImGui::PopID();
    return changed;
}

bool ui_check(bool *value) {
    return ImGui::Checkbox(ui.row_id, value);
}

bool ui_field(char *text, size_t capacity, const char *hint) {
    ImGui::SetNextItemWidth(control_width());
    return ImGui::InputTextWithHint(ui.row_id, hint, text, capacity,
                                    ImGuiInputTextFlags_EnterReturnsTrue |
                                        ImGuiInputTextFlags_AutoSelectAll);
}

// NOLINTNEXTLINE(cert-dcl50-cpp): its callers are C.
void ui_value(const char *format, ...) {
    ImGui::AlignTextToFramePadding();
    va_list arguments;
    va_start(arguments, format);
    ImGui::TextV(format, arguments);
    va_end(arguments);
}

bool ui_begin_list(const char *current) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const float width = control_width();
    const float height = ImGui::GetFrameHeight();
    ImDrawList *list = ImGui::GetWindowDrawList();
    ImGui::SetNextItemWidth(width);
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {px(8), px(8)});
    const bool open = ImGui::BeginCombo(
        ui.row_id, "", ImGuiComboFlags_NoArrowButton | ImGuiComboFlags_HeightLarge);
    ImGui::PopStyleVar();
    const ImVec2 padding = ImGui::GetStyle().FramePadding;
    const ImVec4 clip = {at.x, at.y, at.x + width - px(17), at.y + height};
    list->AddText(nullptr, 0, {at.x + padding.x, at.y + padding.y}, INK, current, nullptr, 0,
                  &clip);
    const ImVec2 tip = {at.x + width - px(10), at.y + height / 2 + px(3)};
    list->AddTriangleFilled({tip.x - px(4), tip.y - px(5)}, {tip.x + px(4), tip.y - px(5)}, tip,
                            DIM_INK);
    if (open) ImGui::PushStyleVar(ImGuiStyleVar_ItemSpacing, {px(8), px(7)});
    return open;
}

bool ui_option(const char *label, bool chosen) {
    ImGui::PushID(int(ImGui::GetCursorPosY())); // Names from a file may repeat.
    ImGui::PushStyleColor(ImGuiCol_Text, chosen ? ACCENT : INK);
    const bool clicked = ImGui::Selectable(label, chosen);
    if (chosen) ImGui::SetItemDefaultFocus();
    ImGui::PopStyleColor();
    ImGui::PopID();
    return clicked && !chosen;
}

void ui_end_list(void) {
    end_popup_body();
    ImGui::PopStyleVar();
    ImGui::EndCombo();
}

bool ui_reset(const char *help) {
    ImGui::PushID(ui.row_id);
    const bool clicked = ui_icon_button(UI_ICON_RESET, 0, true);
    ImGui::PopID();
    ui_help("Reset", help);
    return clicked;
}

// Buttons

bool ui_button(const char *label, ui_state state, uint32_t index, uint32_t count) {
    const float gap = state >= UI_QUIET ? 0 : ImGui::GetStyle().ItemSpacing.x;
    if (index) ImGui::SameLine(0, gap);
    const float width = (ImGui::GetContentRegionAvail().x + gap) / float(count - index) - gap;
    const bool chosen = state == UI_CHOSEN;
    const bool flat = state == UI_QUIET || state == UI_ALARMED;
    const ImU32 inks[] = {INK, INK, WELL, IM_COL32(196, 198, 204, 255), ERROR_INK, ACCENT};
    ImGui::PushStyleColor(ImGuiCol_Text, inks[state]);
    ImGui::PushStyleColor(ImGuiCol_Button, chosen ? ACCENT : flat ? CLEAR : CONTROL);
    ImGui::PushStyleColor(ImGuiCol_ButtonHovered, chosen ? IM_COL32(255, 200, 116, 255) : HOVERED);
    ImGui::PushStyleColor(ImGuiCol_ButtonActive, chosen ? ACCENT : PRESSED);
    ImGui::PushStyleVar(ImGuiStyleVar_FramePadding, {0, px(5)});
    ImGui::BeginDisabled(state == UI_DISABLED);
    const bool clicked = ImGui::Button(label, {std::floor(width), 0});
    ImGui::EndDisabled();
    ImGui::PopStyleVar();
    ImGui::PopStyleColor(4);
    return clicked;
}

bool ui_icon_button(ui_icon icon, uint32_t place, bool enabled) {
    const float size = ImGui::GetFrameHeight();
    const float x = ui.right - float(place + 1) * size;
    ImGui::SameLine(x - ImGui::GetWindowPos().x);
    const ImVec2 at = ImGui::GetCursorScreenPos();
    ImGui::PushID(icon);
    ImGui::PushStyleColor(ImGuiCol_Button, CLEAR);
    ImGui::BeginDisabled(!enabled);
    const bool clicked = ImGui::Button("##icon", {size, size});
    ImGui::EndDisabled();
    ImGui::PopStyleColor();
    ImGui::PopID();
    const ImU32 color = !enabled ? HOVERED : icon == UI_ICON_RESET ? ACCENT : DIM_INK;
    draw_icon(icon, {at.x + size / 2, at.y + size / 2}, color);
    return clicked;
}

bool ui_fold(const char *label, bool starts_open) {
    ui_gap();
    note_right_edge();
    ImGui::AlignTextToFramePadding();
    ImGui::PushStyleColor(ImGuiCol_Text, ACCENT);
    const bool open =
        ImGui::TreeNodeEx(label, ImGuiTreeNodeFlags_NoTreePushOnOpen |
                                     (starts_open ? ImGuiTreeNodeFlags_DefaultOpen : 0));
    ImGui::PopStyleColor();
    return open;
}

// Figures

void ui_progress(float done) {
    ImGui::ProgressBar(done, {std::max(ImGui::GetContentRegionAvail().x, px(120)), px(6)}, "");
}

void ui_chart(const float *values, uint32_t count, float top, uint32_t first_lit, uint32_t end_lit,
              float mark) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const ImVec2 size = {ImGui::GetContentRegionAvail().x, px(96)};
    const float bottom = at.y + size.y;
    ImDrawList *list = ImGui::GetWindowDrawList();
    list->AddRectFilled(at, {at.x + size.x, bottom}, WELL, px(4), ImDrawFlags_RoundCornersTop);
    const auto edge = [=](uint32_t i) {
        return std::round(at.x + size.x * float(i) / float(count));
    };
    for (uint32_t i = 0; i < count && top > 0; i++) {
        const float height = std::ceil((size.y - px(6)) * std::min(values[i] / top, 1.0f));
        list->AddRectFilled({edge(i), bottom - height}, {edge(i + 1), bottom},
                            i >= first_lit && i < end_lit ? ACCENT : PRESSED);
    }
    const float x = std::round(at.x + mark * size.x);
    if (mark >= 0 && mark <= 1) list->AddRectFilled({x, at.y}, {x + px(1), bottom}, INK);
    ImGui::Dummy(size);
}

void ui_axis(const char *left, const char *middle, const char *right) {
    const ImVec2 at = ImGui::GetCursorScreenPos();
    const float width = ImGui::GetContentRegionAvail().x;
    float part = 0;
    for (const char *label : {left, middle, right}) {
        const float x = std::round(at.x + part * (width - ImGui::CalcTextSize(label).x));
        ImGui::GetWindowDrawList()->AddText({x, at.y}, DIM_INK, label);
        part += 0.5f;
    }
    ImGui::Dummy({width, ImGui::GetTextLineHeight()});
}

void ui_backdrop(uint32_t texture, ui_box place, float from) {
    const float u = (from - place.left) / (place.right - place.left);
    ImGui::GetBackgroundDrawList()->AddImage(texture_id(texture), {from, place.top},
                                             {place.right, place.bottom}, {u, 0}, {1, 1});
}

void ui_divider(ui_box place, float *at) {
    const float width = place.right - place.left;
    const float reach = px(14);
    const float before = std::round(place.left + *at * width);
    ImGui::SetNextWindowPos({before - reach, place.top});
    ImGui::SetNextWindowSize({2 * reach, place.bottom - place.top});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowPadding, {0, 0});
    ImGui::PushStyleVar(ImGuiStyleVar_WindowMinSize, {1, 1});
    ImGui::Begin("divider", nullptr,
                 FIXED | ImGuiWindowFlags_NoBackground | ImGuiWindowFlags_NoFocusOnAppearing |
                     ImGuiWindowFlags_NoBringToFrontOnFocus);
    ImGui::PopStyleVar(2);
    ImGui::InvisibleButton("handle", ImGui::GetWindowSize());
    if (ImGui::IsItemActive() && ImGui::IsMousePosValid())
        *at = std::clamp((ImGui::GetMousePos().x - place.left) / width, 0.02f, 0.98f);
    const ImU32 color = ImGui::IsItemHovered() || ImGui::IsItemActive() ? ACCENT : IM_COL32_WHITE;
    ImGui::End();

    ImDrawList *list = ImGui::GetBackgroundDrawList();
    const float x = std::round(place.left + *at * width);
    const float y = std::round((place.top + place.bottom) / 2);
    list->AddRectFilled({x - px(1), place.top}, {x + px(1), place.bottom}, color);
    list->AddCircleFilled({x, y}, px(13), color, 32);
    for (const float side : {-1.0f, 1.0f}) {
        list->AddTriangleFilled({x + side * px(3), y - side * px(5)}, {x + side * px(9), y},
                                {x + side * px(3), y + side * px(5)}, PAPER);
    }
}
