/* The lights and the environment. */
#include <math.h>

#include "viewer/controls/rows.h"
#include "viewer/pages/pages.h"

static ui_range light_range(const char *key, soft_range soft) {
    return field_range("lights", key, soft);
}
#include "viewer/stage/camera.h"

static const float DEGREES_PER_RADIAN = 57.29578f;

static caption caption_of_type(lw_light_type type) {
    return caption_of_name(field_choices("lights", "type")[type]);
}

static caption caption_of_light(const lw_scene *scene, lw_light light, uint32_t number) {
    lw_light_desc desc = {.struct_size = sizeof desc};
    lw_light_get(scene, light, &desc, NULL);
    return caption_of_thing(desc.name, caption_of_type(desc.type).text, number);
}

/* Selects the first light if the selected one is gone. */
static void light_row(viewer_stage *stage) {
    const lw_scene *scene = stage->scene;
    lw_light *chosen = &stage->selected.light;
    if (setting_read(scene, SETTING_LIGHT, chosen->id).absent)
        *chosen = lw_light_next(scene, (lw_light){0});
    uint32_t number = 1;
    for (lw_light each = {0}; (each = lw_light_next(scene, each)).id && each.id != chosen->id;)
        number++;
    ui_row("Light", NULL);
    if (!ui_begin_list(chosen->id ? caption_of_light(scene, *chosen, number).text : "None")) return;
    number = 1;
    for (lw_light each = {0}; (each = lw_light_next(scene, each)).id; number++)
        if (ui_option(caption_of_light(scene, each, number).text, each.id == chosen->id))
            *chosen = each;
    ui_end_list();
}

/* Halfway to what the camera looks at and above the line of sight, and bright enough to show. */
static void add_light(const page_state *state, lw_light_type type) {
    const lw_camera_desc camera = stage_camera(state->stage);
    const float reach = camera_distance(&camera) / 2;
    setting made = {.kind = SETTING_LIGHT, .light = lw_light_defaults(type)};
    for (uint32_t i = 0; i < 3; i++) {
        made.light.position[i] =
            (camera.position[i] + camera.target[i]) / 2 + (i == 1 ? reach / 2 : 0);
        made.light.direction[i] = camera.target[i] - made.light.position[i];
    }
    const float lux = 2 * exp2f(state->picture->stats.ev100);
    const bool all_round =
        type == LW_LIGHT_POINT || type == LW_LIGHT_SPHERE || type == LW_LIGHT_TUBE;
    made.light.intensity = type == LW_LIGHT_SUN ? lux : lux * reach * reach * (all_round ? 12 : 3);
    if (stage_edit(state->stage, &made)) state->stage->selected.light.id = made.id;
}

static void add_row(const page_state *state) {
    ui_row("Add", "Puts a new light between the camera and what it looks at.");
    if (!ui_begin_list("Choose a kind...")) return;
    for (lw_light_type type = 0; field_choices("lights", "type")[type]; type++)
        if (ui_option(caption_of_type(type).text, false)) add_light(state, type);
    ui_end_list();
}

/* As where the light comes from, which is how one thinks of a sun. */
static bool direction_rows(float direction[3]) {
    const float level = hypotf(direction[0], direction[2]);
    float heading = level > 0 ? DEGREES_PER_RADIAN * atan2f(-direction[0], -direction[2]) : 0;
    float elevation = DEGREES_PER_RADIAN * atan2f(-direction[1], level);
    bool changed = row_number("Heading", &heading, (ui_range){-180, 180, .unit = "°"},
                              "Where it shines from: 0 is +Z, and 90 is +X.");
    changed |= row_number("Elevation", &elevation, (ui_range){-90, 90, .unit = "°"},
                          "How high it shines from: 90 points straight down.");
    if (!changed) return false;
    /* Never quite upright, which would forget the heading. */
    const float across = fmaxf(cosf(elevation / DEGREES_PER_RADIAN), 1e-5f);
    direction[0] = -across * sinf(heading / DEGREES_PER_RADIAN);
    direction[1] = -sinf(elevation / DEGREES_PER_RADIAN);
    direction[2] = -across * cosf(heading / DEGREES_PER_RADIAN);
    return true;
}

static bool color_rows(lw_light_desc *desc) {
    static const char *const keys[] = {[LW_UNIT_LUMENS] = "lumens",
                                       [LW_UNIT_CANDELA] = "candela",
                                       [LW_UNIT_LUX] = "lux",
                                       [LW_UNIT_LUMINANCE] = "luminance",
                                       [LW_UNIT_PROFILE] = "profile_scale"};
    bool changed =
        row_number("Intensity", &desc->intensity,
                   light_range(keys[desc->unit], (soft_range){.max = 1e8f, .knee = 1}),
                   "A household bulb gives about 800 lumens, and the noon sun 100,000 lux.");
    ui_row("Colour", "Multiplies the light.");
    changed |= ui_color(desc->color, light_range("color", WHOLE_RANGE).max);
    bool tinted = desc->kelvin > 0;
    if (row_check("By temperature", &tinted,
                  "Tints it as a glowing body, and keeps its brightness.")) {
        desc->kelvin = tinted ? 6500 : 0;
        changed = true;
    }
    if (tinted) {
        ui_range kelvin = light_range("kelvin", WHOLE_RANGE);
        kelvin.whole = true;
        changed |= row_number("Temperature", &desc->kelvin, kelvin,
                              "A candle is 1900 K, a bulb 2700 K, and daylight 6500 K.");
    }
    return changed;
}

static bool shape_rows(lw_light_desc *desc) {
    const soft_range size = {.max = 100, .knee = 0.1f};
    const soft_range beam = {.min = 1};
    const lw_light_type type = desc->type;
    bool changed = false;
    if (type == LW_LIGHT_SUN) {
        changed |= row_number("Disk size", &desc->angular_diameter,
                              light_range("angular_diameter", (soft_range){.max = 20}),
                              "A larger sun gives wider highlights. Ours is 0.53°.");
    }
    if (type == LW_LIGHT_SPOT) {
        changed |= row_number("Outer angle", &desc->outer_angle, light_range("outer_angle", beam),
                              "From the axis to the edge of the beam.");
        desc->inner_angle = fminf(desc->inner_angle, desc->outer_angle);
        changed |= row_number("Inner angle", &desc->inner_angle,
                              light_range("inner_angle", (soft_range){.max = desc->outer_angle}),
                              "Where it starts to fade.");
    }
    if (type == LW_LIGHT_SPHERE || type == LW_LIGHT_DISK || type == LW_LIGHT_TUBE)
        changed |= row_number("Radius", &desc->radius, light_range("radius", size), NULL);
    if (type == LW_LIGHT_TUBE)
        changed |= row_number("Length", &desc->length, light_range("length", size), NULL);
    if (type == LW_LIGHT_RECTANGLE) {
        changed |= row_number("Width", &desc->width, light_range("width", size), NULL);
        changed |= row_number("Height", &desc->height, light_range("height", size), NULL);
    }
    if (type == LW_LIGHT_FRUSTUM) {
        changed |= row_number("Angle across", &desc->fov_x, light_range("fov_x", beam), NULL);
        changed |= row_number("Angle up", &desc->fov_y, light_range("fov_y", beam), NULL);
    }
    return changed;
}

static void light_rows(viewer_stage *stage) {
    setting light_setting = setting_read(stage->scene, SETTING_LIGHT, stage->selected.light.id);
    lw_light_desc *desc = &light_setting.light;
    const bool is_a_models = lw_light_owner(stage->scene, stage->selected.light).id != 0;
    ui_heading(caption_of_type(desc->type).text);
    light_setting.absent = ui_icon_button(UI_ICON_REMOVE, 0, !is_a_models);
    ui_help("Remove", is_a_models ? "This light came with a model, and stays with it."
                                  : "Takes the light out of the scene.");
    bool changed = light_setting.absent;
    changed |= color_rows(desc);
    if (desc->type != LW_LIGHT_SUN) {
        ui_row("Position", is_a_models ? "In metres, from its node in the model."
                                       : "X, Y and Z, in metres. Y is up.");
        changed |= ui_numbers(desc->position, 3, light_range("position", WHOLE_RANGE));
        changed |= row_number("Range", &desc->range,
                              light_range("range", (soft_range){.max = 1000, .knee = 1}),
                              "It fades to nothing here; 0 is unlimited. Short ranges are cheap.");
    }
    if (desc->profile.id || (desc->type != LW_LIGHT_POINT && desc->type != LW_LIGHT_SPHERE))
        changed |= direction_rows(desc->direction);
    changed |= shape_rows(desc);
    changed |= row_check("Shadows", &desc->shadows, NULL);
    const int mode = row_choice("Mode", field_choices("lights", "mode"), (int)desc->mode,
                                "Mixed: live, with its bounce baked.\nBaked: all in the bake.\n"
                                "Dynamic: live, with no bounce.");
    if (mode >= 0) desc->mode = (lw_light_mode)mode;
    if (changed || mode >= 0) stage_edit(stage, &light_setting);
}

static void environment_rows(viewer_stage *stage) {
    static const char *const types[] = {"None", "One colour", "An ambient cube", "An image",
                                        "A clear sky"};
    setting environment_setting = setting_read(stage->scene, SETTING_ENVIRONMENT, 0);
    lw_environment_desc *desc = &environment_setting.environment;
    ui_heading("Environment");
    ui_row("Kind", "The background, the ambient light, and what surfaces reflect.");
    ui_value("%s", types[desc->type]);
    bool changed = false;
    if (desc->type == LW_ENVIRONMENT_UNIFORM)
        changed |= row_luminance("Luminance", "Sky colour", desc->luminance,
                                 field_range("environment", "luminance", SOFT_LUMINANCE), NULL);
    if (desc->type == LW_ENVIRONMENT_IMAGE || desc->type == LW_ENVIRONMENT_SKY)
        changed |=
            row_number("Luminance", &desc->scale,
                       field_range("environment", "scale", (soft_range){1e-4f, 1e6f, 1}), NULL);
    if (desc->type == LW_ENVIRONMENT_IMAGE)
        changed |= row_number(
            "Rotation", &desc->rotation,
            field_range("environment", "rotation", (soft_range){.min = -180, .max = 180}), NULL);
    if (changed) stage_edit(stage, &environment_setting);
}

void page_lights(page_state *state) {
    light_row(state->stage);
    add_row(state);
    if (state->stage->selected.light.id) light_rows(state->stage);
    environment_rows(state->stage);
}
