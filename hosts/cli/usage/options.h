/* The command line's options. To add one: an id here, a field below, and a row in options.c. */
#pragma once

#include "common/open_scene.h"

typedef enum option_id {
    OPTION_OUTPUT,
    OPTION_OUTPUT_FOLDER,
    OPTION_TERMS,
    OPTION_FRAMES,
    OPTION_FPS,
    OPTION_TURNTABLE,
    OPTION_MOVING,
    OPTION_NO_SWITCH,
    OPTION_JSON,
    OPTION_SAMPLES,
    OPTION_DIFFUSE,
    OPTION_EXPORT,
    OPTION_CHECKPOINT,
    OPTION_POINTS,
    OPTION_STRIP,
    OPTION_KIND,
    OPTION_NO_COMPILER,
    OPTION_SHADING,
    OPTION_TERM,
    OPTION_SET,
    OPTION_TIME,
    OPTION_ANIMATION,
    OPTION_SIZE,
    OPTION_MSAA,
    OPTION_SHADOWS,
    OPTION_EV100,
    OPTION_TONE_MAP,
    OPTION_POST,
    OPTION_BAKE,
    OPTION_DEVICE,
    OPTION_THREADS,
    OPTION_PLUGIN_PATH,
    OPTION_COUNT
} option_id;

typedef uint64_t option_set;
#define OPTION(name) ((option_set)1 << OPTION_##name)

/* Those of every command that draws. */
#define DRAWING_OPTIONS                                                                            \
    (OPTION(SHADING) | OPTION(SET) | OPTION(TIME) | OPTION(ANIMATION) | OPTION(SIZE) |             \
     OPTION(MSAA) | OPTION(SHADOWS) | OPTION(EV100) | OPTION(TONE_MAP) | OPTION(POST) |            \
     OPTION(BAKE) | OPTION(THREADS) | OPTION(PLUGIN_PATH))

#define HEADLESS_OPTIONS (DRAWING_OPTIONS | OPTION(DEVICE))

#define SEQUENCE_OPTIONS (OPTION(FRAMES) | OPTION(FPS) | OPTION(TURNTABLE))

enum { MAX_FRAMES = 1000000 };

/* Hears the library's warnings, on any thread. */
typedef struct warning_listener {
    void (*hear)(void *user, const char *message);
    void *user;
} warning_listener;

/* Strings point into argv. */
typedef struct cli_options {
    option_set given;
    const char *operand; /* NULL if there is none. */
    const char *output;
    const char *export_folder;
    const char *term;
    const char *device; /* NULL: the default. */
    uint32_t width, height;
    uint32_t msaa; /* 0: the command's default. */
    uint32_t frames;
    double fps;
    float checkpoint_seconds;          /* 0: the default. INFINITY: off. */
    uint32_t samples, threads, points; /* 0: the default. */
    lw_diffuse_model diffuse;
    bool no_shadows, post_plugin;
    bool reloadable;            /* Not an option: the viewer sets it. */
    bool quiet;                 /* Nor this: drops the library's messages. */
    warning_listener *listener; /* Nor this; it may be NULL. */
    scene_overrides overrides;
    const char **plugin_paths;
    uint32_t plugin_path_count;
} cli_options;

typedef struct option_spec {
    const char *name, *alias;
    const char *placeholder; /* NULL for a flag, which only shows in options.given. */
    const char *help;
    const char *expected; /* Completes "expects ..." when parse returns false. */
    bool (*parse)(cli_options *options, const char *value);
    const char *section, *key; /* Optional: the scene's field whose limits it has. */
} option_spec;

const option_spec *option_at(option_id id);

typedef struct command_syntax {
    const char *operand; /* Its placeholder, or NULL if the command takes none. */
    option_set accepted, required;
    bool needs_operand;
} command_syntax;

/* The option that the first `length` letters of `word` name, among those of `among`; else
 * OPTION_COUNT. */
option_id option_find(option_set among, const char *word, size_t length);

/* Reads the words after the command. LW_ERR_ARGUMENT is wrong usage. Call options_free whatever the
 * result. */
lw_result options_parse(const command_syntax *syntax, int count, char *const *words,
                        cli_options *out, lw_error *err);
void options_free(cli_options *options);

/* The frame that the options ask for. */
lw_frame_desc options_frame(const cli_options *options, uint32_t default_msaa);
