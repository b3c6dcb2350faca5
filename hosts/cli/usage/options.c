#include "cli/usage/options.h"

#include <ctype.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

#include "common/failure.h"

enum { MAX_EDGE = 16384, MAX_MSAA = 64, MAX_THREADS = 1024, MAX_POINTS = 256 };

/* Reads a whole number from 1 to max that ends at `stop`. */
static bool read_count(const char *text, char stop, uint32_t max, uint32_t *out) {
    char *end = NULL;
    const unsigned long number = strtoul(text, &end, 10);
    if (!isdigit((unsigned char)*text) || *end != stop || number < 1 || number > max) return false;
    *out = (uint32_t)number;
    return true;
}

static bool copy_id(char out[ID_CAPACITY], const char *from, const char *to) {
    if (to <= from || to - from >= ID_CAPACITY) return false;
    memcpy(out, from, (size_t)(to - from));
    out[to - from] = 0;
    return true;
}

static bool parse_output(cli_options *options, const char *value) {
    options->output = value;
    return true;
}

static bool parse_frames(cli_options *options, const char *value) {
    return read_count(value, 0, MAX_FRAMES, &options->frames);
}

static bool parse_fps(cli_options *options, const char *value) {
    char *end = NULL;
    options->fps = strtod(value, &end);
    return *end == 0 && options->fps >= 0.01 && options->fps <= 1000;
}

static bool parse_samples(cli_options *options, const char *value) {
    return read_count(value, 0, UINT32_MAX, &options->samples);
}

static bool parse_diffuse(cli_options *options, const char *value) {
    options->diffuse = strcmp(value, "lambert") == 0 ? LW_DIFFUSE_LAMBERT : LW_DIFFUSE_DISNEY;
    return options->diffuse == LW_DIFFUSE_LAMBERT || strcmp(value, "disney") == 0;
}

static bool parse_threads(cli_options *options, const char *value) {
    return read_count(value, 0, MAX_THREADS, &options->threads);
}

static bool parse_points(cli_options *options, const char *value) {
    return read_count(value, 0, MAX_POINTS, &options->points) && options->points > 1;
}

static bool parse_export(cli_options *options, const char *value) {
    options->export_folder = value;
    return true;
}

static bool parse_checkpoint(cli_options *options, const char *value) {
    char *end = NULL;
    const float seconds = strtof(value, &end);
    const bool off = strcmp(value, "off") == 0;
    options->checkpoint_seconds = off ? INFINITY : seconds;
    return off || (*end == 0 && seconds > 0 && isfinite(seconds));
}

static bool parse_bake(cli_options *options, const char *value) {
    options->overrides.bake = value;
    return true;
}

static bool parse_device(cli_options *options, const char *value) {
    options->device = value;
    return true;
}

static bool parse_shading(cli_options *options, const char *value) {
    options->overrides.shading = value;
    return true;
}

static bool parse_term(cli_options *options, const char *value) {
    options->term = value;
    return true;
}

static bool parse_set(cli_options *options, const char *value) {
    param_override *param = &options->overrides.params[options->overrides.param_count++];
    const char *dot = strchr(value, '.');
    const char *equals = strchr(value, '=');
    if (!dot || !equals || !equals[1]) return false;
    param->value = equals + 1;
    return copy_id(param->look, value, dot) && copy_id(param->name, dot + 1, equals);
}

static bool parse_time(cli_options *options, const char *value) {
    char *end = NULL;
    options->overrides.plays = true;
    options->overrides.time = strtod(value, &end);
    return *end == 0 && fabs(options->overrides.time) <= 1e9;
}

static bool parse_animation(cli_options *options, const char *value) {
    options->overrides.animation = value;
    return true;
}

static bool parse_size(cli_options *options, const char *value) {
    const char *cross = strpbrk(value, "xX");
    return cross && read_count(value, *cross, MAX_EDGE, &options->width) &&
           read_count(cross + 1, 0, MAX_EDGE, &options->height);
}

static bool parse_msaa(cli_options *options, const char *value) {
    return read_count(value, 0, MAX_MSAA, &options->msaa);
}

static bool parse_shadows(cli_options *options, const char *value) {
    options->no_shadows = strcmp(value, "off") == 0;
    return options->no_shadows || strcmp(value, "on") == 0;
}

static bool parse_ev100(cli_options *options, const char *value) {
    char *end = NULL;
    options->overrides.manual_exposure = true;
    options->overrides.ev100 = strtof(value, &end);
    return *end == 0;
}

static bool parse_tone_map(cli_options *options, const char *value) {
    options->overrides.tone_map = value;
    return true;
}

static bool parse_post(cli_options *options, const char *value) {
    scene_overrides *chosen = &options->overrides;
    chosen->replaces_effects = true;
    chosen->effect_count = 0;
    if (strcmp(value, "none") == 0) return true;
    while (chosen->effect_count < LW_MAX_EFFECTS) {
        const char *end = value + strcspn(value, ",");
        if (!copy_id(chosen->effects[chosen->effect_count++], value, end)) return false;
        if (!*end) return true;
        value = end + 1;
    }
    return false;
}

static bool parse_kind(cli_options *options, const char *value) {
    options->post_plugin = strcmp(value, "post") == 0;
    return options->post_plugin || strcmp(value, "shading") == 0;
}

static bool parse_plugin_path(cli_options *options, const char *value) {
    options->plugin_paths[options->plugin_path_count++] = value;
    return true;
}

static const option_spec specs[OPTION_COUNT] = {
    [OPTION_OUTPUT] = {"--output", "-o", "FILE", "the file to write", "a file name", parse_output},
    [OPTION_OUTPUT_FOLDER] = {"--output", "-o", "DIR", "the folder to write into", "a folder",
                              parse_output},
    [OPTION_TERMS] = {"--terms", NULL, NULL, "show one shading model's terms instead"},
    [OPTION_FRAMES] = {"--frames", NULL, "N", "frames to write, or for bench to time (30)",
                       "a count from 1 to 1000000", parse_frames},
    [OPTION_FPS] = {"--fps", NULL, "N", "a sequence's frames a second (default 30)",
                    "a number from 0.01 to 1000", parse_fps},
    [OPTION_TURNTABLE] = {"--turntable", NULL, NULL,
                          "write frames that circle the camera's target once"},
    [OPTION_MOVING] = {"--moving", NULL, NULL, "move the camera and every light in each frame"},
    [OPTION_NO_SWITCH] = {"--no-switch", NULL, NULL, "do not time switches of the shading model"},
    [OPTION_JSON] = {"--json", NULL, NULL, "print JSON"},
    [OPTION_SAMPLES] = {"--samples", NULL, "N",
                        "rays per luxel of a bake, or per pixel of a traced view", "a count",
                        parse_samples, "bake", "samples"},
    [OPTION_DIFFUSE] = {"--diffuse", NULL, "disney|lambert", "the diffuse term (default disney)",
                        "disney or lambert", parse_diffuse},
    [OPTION_EXPORT] = {"--export", NULL, "DIR", "also write lightmaps and meshes for other engines",
                       "a folder", parse_export},
    [OPTION_CHECKPOINT] = {"--checkpoint", NULL, "SECONDS|off",
                           "between saves of unfinished work (default 60)",
                           "a number of seconds above 0, or off", parse_checkpoint},
    [OPTION_POINTS] = {"--points", NULL, "N", "a side (default: TABLE's or 33; Hald 64; strip 32)",
                       "a count from 2 to 256", parse_points},
    [OPTION_STRIP] = {"--strip", NULL, NULL, "write a .png as a row of tiles, not a Hald square"},
    [OPTION_KIND] = {"--kind", NULL, "shading|post", "what it adds (default shading)",
                     "shading or post", parse_kind},
    [OPTION_NO_COMPILER] = {"--no-compiler", NULL, NULL, "write a JSON manifest in place of C"},
    [OPTION_SHADING] = {"--shading", NULL, "ID", "replace the scene's shading model",
                        "a shading model's id", parse_shading},
    [OPTION_TERM] = {"--term", NULL, "NAME", "show one term of the shading alone", "a term's name",
                     parse_term},
    [OPTION_SET] = {"--set", NULL, "ID.PARAM=VALUE", "set a parameter everywhere; may be repeated",
                    "ID.PARAM=VALUE", parse_set},
    [OPTION_TIME] = {"--time", NULL, "SECONDS", "the moment of the animations to show (default 0)",
                     "a number of seconds", parse_time},
    [OPTION_ANIMATION] = {"--animation", NULL, "NAME",
                          "what a model file alone plays (default: its first)",
                          "an animation's name or index", parse_animation},
    [OPTION_SIZE] = {"--size", NULL, "WxH", "the picture's size (default 1280x720)",
                     "a size such as 1280x720, from 1 to 16384 each way", parse_size},
    [OPTION_MSAA] = {"--msaa", NULL, "N", "samples per pixel; 1 is off", "a count from 1 to 64",
                     parse_msaa},
    [OPTION_SHADOWS] = {"--shadows", NULL, "on|off", "draw shadows (default on)", "on or off",
                        parse_shadows},
    [OPTION_EV100] = {"--ev100", NULL, "X",
                      "fix the exposure: sunlight 15, a room 6, a lone model's 3.5 lux sun 0",
                      "a number", parse_ev100, "exposure", "ev100"},
    [OPTION_TONE_MAP] = {"--tone-map", NULL, "ID", "replace the scene's tone map",
                         "a tone map's id", parse_tone_map},
    [OPTION_POST] = {"--post", NULL, "ID,ID|none", "replace the scene's post effects",
                     "up to 16 effects' ids with commas between, or none", parse_post},
    [OPTION_BAKE] = {"--bake", NULL, "FILE|none", "the bake to use (default: SCENE's .lwbake)",
                     "a bake file, or none", parse_bake},
    [OPTION_DEVICE] = {"--device", NULL, "NAME|INDEX", "what draws; 'lightwarp devices' lists them",
                       "a device's index, or a part of its name", parse_device},
    [OPTION_THREADS] = {"--threads", NULL, "N",
                        "to load, bake and trace (default: every processor)",
                        "a count from 1 to 1024", parse_threads},
    [OPTION_PLUGIN_PATH] = {"--plugin-path", NULL, "DIR",
                            "look here first for plugins; may be repeated", "a folder",
                            parse_plugin_path},
};

const option_spec *option_at(option_id id) {
    return &specs[id];
}

static bool is_named(const char *name, const char *word, size_t length) {
    return name && strlen(name) == length && strncmp(name, word, length) == 0;
}

option_id option_find(option_set among, const char *word, size_t length) {
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if ((among >> id & 1U) &&
            (is_named(specs[id].name, word, length) || is_named(specs[id].alias, word, length)))
            return id;
    return OPTION_COUNT;
}

static lw_result parse_value(const option_spec *spec, const char *value, cli_options *out,
                             lw_error *err) {
    lw_param field = {.struct_size = sizeof field};
    char limits[64] = "";
    bool within = true;
    if (spec->key && lw_field_get(spec->section, spec->key, &field, NULL) == LW_OK) {
        const double number = strtod(value, NULL);
        within = number >= field.min && number <= field.max;
        snprintf(limits, sizeof limits, " from %g to %g", (double)field.min, (double)field.max);
    }
    if (!*value)
        return FAILURE(err, LW_ERR_ARGUMENT, "%s expects %s%s", spec->name, spec->expected, limits);
    if (within && spec->parse(out, value)) return LW_OK;
    return FAILURE(err, LW_ERR_ARGUMENT, "%s expects %s%s, not \"%s\"", spec->name, spec->expected,
                   limits, value);
}

/* Reads the option in `word`. Sets *took_next if its value was `next`, which may be NULL. */
static lw_result parse_option(const command_syntax *syntax, const char *word, const char *next,
                              bool *took_next, cli_options *out, lw_error *err) {
    const size_t length = strcspn(word, "=");
    if (option_find(~(option_set)0, word, length) == OPTION_COUNT)
        return FAILURE(err, LW_ERR_ARGUMENT, "unknown option %.*s", (int)length, word);
    const option_id id = option_find(syntax->accepted, word, length);
    if (id == OPTION_COUNT)
        return FAILURE(err, LW_ERR_ARGUMENT, "%.*s does not apply to this command", (int)length,
                       word);
    const option_spec *spec = &specs[id];
    out->given |= (option_set)1 << id;

    const char *value = word[length] ? word + length + 1 : NULL;
    if (!spec->placeholder)
        return value ? FAILURE(err, LW_ERR_ARGUMENT, "%s takes no value", spec->name) : LW_OK;
    *took_next = !value && next && strncmp(next, "--", 2) != 0;
    if (*took_next) value = next;
    return parse_value(spec, value ? value : "", out, err);
}

static lw_result check_required(const command_syntax *syntax, const cli_options *options,
                                lw_error *err) {
    if (syntax->needs_operand && !options->operand)
        return FAILURE(err, LW_ERR_ARGUMENT, "%s is required", syntax->operand);
    for (option_id id = 0; id < OPTION_COUNT; id++)
        if ((syntax->required & ~options->given) >> id & 1U)
            return FAILURE(err, LW_ERR_ARGUMENT, "%s %s is required",
                           specs[id].alias ? specs[id].alias : specs[id].name,
                           specs[id].placeholder);
    return LW_OK;
}

lw_result options_parse(const command_syntax *syntax, int count, char *const *words,
                        cli_options *out, lw_error *err) {
    *out = (cli_options){.width = 1280, .height = 720, .frames = 30, .fps = 30};
    out->overrides.params = calloc((size_t)count + 1, sizeof *out->overrides.params);
    out->plugin_paths = (const char **)calloc((size_t)count + 1, sizeof *out->plugin_paths);
    if (!out->overrides.params || !out->plugin_paths) return OUT_OF_MEMORY(err);

    bool options_ended = false;
    for (int i = 0; i < count; i++) {
        const char *word = words[i];
        if (options_ended || word[0] != '-') {
            if (!syntax->operand || out->operand)
                return FAILURE(err, LW_ERR_ARGUMENT, "unexpected argument \"%s\"", word);
            out->operand = word;
        } else if (strcmp(word, "--") == 0) {
            options_ended = true;
        } else {
            bool took_next = false;
            const char *next = i + 1 < count ? words[i + 1] : NULL;
            const lw_result result = parse_option(syntax, word, next, &took_next, out, err);
            if (result != LW_OK) return result;
            if (took_next) i++;
        }
    }
    return check_required(syntax, out, err);
}

void options_free(cli_options *options) {
    free(options->overrides.params);
    free((void *)options->plugin_paths);
}

lw_frame_desc options_frame(const cli_options *options, uint32_t default_msaa) {
    return (lw_frame_desc){.struct_size = sizeof(lw_frame_desc),
                           .width = options->width,
                           .height = options->height,
                           .msaa = options->msaa ? options->msaa : default_msaa,
                           .no_shadows = options->no_shadows,
                           .term = options->term};
}
