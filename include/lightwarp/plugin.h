/* The plugin ABI. This header stands alone: a plugin links to neither Lightwarp nor OpenGL.
 *
 * A plugin is a shared library that exports lw_plugin_entry. The core calls its load function with
 * a table of functions, through which it registers shading models, post effects, tone maps and
 * importers. The core copies all that it is given.
 *
 * Every struct starts with its size and grows only at its end, so a plugin built today loads in
 * every later release. Set struct_size; fields left at zero take their defaults. In an array, the
 * first element's struct_size is the stride. docs/plugins.md describes the GLSL side. */
#ifndef LIGHTWARP_PLUGIN_H
#define LIGHTWARP_PLUGIN_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LW_PLUGIN_ABI 1

#ifdef __cplusplus
#define LW_PLUGIN_EXPORT extern "C" __attribute__((visibility("default")))
#else
#define LW_PLUGIN_EXPORT __attribute__((visibility("default")))
#endif

#define LW_COUNT(array) ((uint32_t)(sizeof(array) / sizeof((array)[0])))

typedef enum lw_log_level { LW_LOG_NOTE = 0, LW_LOG_WARNING = 1 } lw_log_level;

typedef enum lw_pixel_format { LW_PIXEL_RGBA8 = 0, LW_PIXEL_RGBA32F = 1 } lw_pixel_format;

/* A parameter NAME reaches GLSL as p_NAME. Bools and enums are constants there, so code that they
 * switch off costs nothing; each choice C is the constant NAME_C. */
typedef enum lw_param_type {
    LW_PARAM_FLOAT = 0,
    LW_PARAM_BOOL = 1,
    LW_PARAM_INT = 2,
    LW_PARAM_ENUM = 3,
    LW_PARAM_VEC2 = 4,
    LW_PARAM_VEC3 = 5,
    LW_PARAM_VEC4 = 6,
    LW_PARAM_COLOR = 7,   /* vec3, linear */
    LW_PARAM_TEXTURE = 8, /* sampler2D; the constant has_NAME says whether the user gave one */
    LW_PARAM_TABLE = 9    /* A colour table, for lw_table_lookup; it has has_NAME too. */
} lw_param_type;

enum {
    /* The GLSL works out a value of its own unless the constant has_NAME is true. */
    LW_PARAM_DERIVED = 1U << 0U,
    LW_PARAM_SRGB = 1U << 1U,  /* A texture that holds colours, decoded when read. */
    LW_PARAM_LOOKUP = 1U << 2U /* A texture that is a table: clamped, with no mipmaps. */
};

/* A property of the neutral material that a parameter takes until the user states it. */
typedef enum lw_neutral {
    LW_NEUTRAL_NONE = 0,
    LW_NEUTRAL_BASE_COLOR = 1,
    LW_NEUTRAL_METALLIC = 2,
    LW_NEUTRAL_ROUGHNESS = 3,
    LW_NEUTRAL_REFLECTANCE = 4
} lw_neutral;

/* From this the core makes the GLSL declarations, the validation, the help and the controls. */
typedef struct lw_param {
    uint32_t struct_size;
    lw_param_type type;
    const char *name; /* Lower-case letters, digits and single underscores. */
    const char *help;
    const char *unit;
    float value[4]; /* The default; an enum's is the index of its choice. */
    float min, max; /* Of each number. Both zero: any finite value. */
    uint32_t flags;
    lw_neutral default_from;
    const char *const *choices; /* An enum's, ended by NULL. */
    const char *texture;        /* The default: a texture added by this plugin. NULL: white. */
} lw_param;

/* GLSL text, with the file name that compile errors cite. If that is an absolute path and the file
 * is there, the core reads it in place of the text, and reloads it when it is saved: no build is
 * needed. Its layout never changes. */
typedef struct lw_glsl {
    const char *file;
    const char *text;
} lw_glsl;

/* A texture that the plugin computes. */
typedef struct lw_plugin_texture {
    uint32_t struct_size;
    uint32_t width, height;
    lw_pixel_format format;
    const char *name;
    /* Writes the pixels, top row first, when a frame first needs them. [drawing thread] */
    void (*fill)(void *user, void *pixels, uint32_t width, uint32_t height);
    void *user;
} lw_plugin_texture;

/* Light quantities here are pre-exposed, as in GLSL. */
typedef struct lw_plugin_frame {
    uint32_t struct_size;
    float time;     /* The scene's, in seconds. */
    float exposure; /* Pre-exposed value per cd/m^2. */
    float camera_position[3];
    float data[4][4]; /* Yours to write: lw_frame_data[] in GLSL. */
} lw_plugin_frame;

/* A light as seen from the centre of an object. */
typedef struct lw_plugin_light {
    uint32_t struct_size;
    float direction[3]; /* Towards the light. */
    float color[3];     /* Illuminance / pi. */
    float visibility;   /* 0 where the baked world hides the light; 1 with no bake. */
    float weight;       /* Yours to lower from 1: scales the light on this object. 0 drops it. */
} lw_plugin_light;

/* A moving object that is about to be shaded. */
typedef struct lw_plugin_object {
    uint32_t struct_size;
    uint32_t light_count;
    lw_plugin_light *const *lights; /* All that reach it, strongest first. */
    const float (*params)[4];       /* Its material's values, in the order of the schema. */
    float center[3];
    float radius;
    float ambient_cube[6][3]; /* Yours to change. +X -X +Y -Y +Z -Z. */
    float data[4][4];         /* Yours to write: lw_object_data[] in GLSL. */
} lw_plugin_object;

typedef struct lw_shading_desc {
    uint32_t struct_size;
    int32_t rank;   /* The highest is the default, and comes first in lists. */
    const char *id; /* Lower-case letters, digits and single underscores. */
    const char *title;
    const char *help;
    const lw_param *params;
    uint32_t param_count;
    const char *const *terms; /* Ended by NULL. Term T is shown when lw_term == term_T. */
    lw_glsl fragment;         /* struct Shade, and surface, light, indirect and finish. */
    lw_glsl vertex;           /* Optional: vertex. It runs in shadow passes too. */
    /* Optional: a bool parameter. While it is true, back faces are drawn too, in a second pass in
     * which LW_HULL is 1. With a `hull` stage that swells the mesh, that makes an outline. */
    const char *hull_param;
    void *user;
    /* Optional. Each runs once a frame, the second for every moving object in view and each of its
     * materials. The argument lasts for the call. [drawing thread] */
    void (*on_frame)(void *user, lw_plugin_frame *frame);
    void (*on_object)(void *user, lw_plugin_object *object);
    lw_glsl hull; /* Optional: hull, a vertex stage for the pass of hull_param alone. */
} lw_shading_desc;

typedef struct lw_tone_map_desc {
    uint32_t struct_size;
    int32_t rank;
    const char *id;
    const char *title;
    const char *help;
    const lw_param *params;
    uint32_t param_count;
    lw_glsl glsl; /* vec3 tone_map(vec3 exposed): linear in, linear 0..1 out. */
} lw_tone_map_desc;

typedef enum lw_effect_place {
    LW_PLACE_DISPLAY = 0, /* After the tone map, on sRGB-encoded values from 0 to 1. */
    LW_PLACE_HDR = 1      /* Before it, on pre-exposed linear light. */
} lw_effect_place;

/* What an effect reads besides its own pixel's colour. */
enum {
    LW_READS_NEIGHBORS = 1U << 0U, /* lw_input. It shares no pass with earlier effects. */
    LW_READS_DEPTH = 1U << 1U,     /* lw_depth, lw_position */
    LW_READS_NORMALS = 1U << 2U,   /* lw_normal */
    LW_READS_MOTION = 1U << 3U     /* lw_previous_uv */
};

/* A pass of an effect's own, into half floats. It reads the pass before it as lw_source. */
typedef struct lw_effect_pass {
    uint32_t struct_size;
    float scale;          /* Of the picture's size, up to 1. Default 1. */
    const char *function; /* vec4 NAME(vec2 uv). Passes that share one share a program. */
    uint32_t second;      /* An earlier pass, counted from 1, to read as lw_second. 0: the input. */
    const char *when;     /* Optional: a bool parameter, or "!" and one. Else it is skipped. */
} lw_effect_pass;

typedef struct lw_effect_desc {
    uint32_t struct_size;
    int32_t rank; /* Its place in lists: highest first, in the order that suits a chain. */
    const char *id;
    const char *title;
    const char *help;
    const lw_param *params;
    uint32_t param_count;
    lw_effect_place place;
    const char *hdr_when; /* Optional, as `when`: while false, the place is LW_PLACE_DISPLAY. */
    uint32_t reads;
    uint32_t pass_count; /* Up to 32. Having any implies LW_READS_NEIGHBORS. */
    const lw_effect_pass *passes;
    lw_glsl glsl; /* vec3 effect(vec3 color, vec2 uv), which runs after the passes; and theirs. */
} lw_effect_desc;

typedef enum lw_import_kind {
    LW_IMPORT_IMAGE = 0,   /* Gives pixels, for wherever a texture is wanted. */
    LW_IMPORT_MODEL = 1,   /* Gives glTF 2.0, binary or not. Its URIs are relative to the file. */
    LW_IMPORT_MATERIAL = 2 /* Gives JSON, as a scene file has it for one material. */
} lw_import_kind;

/* One file on its way in. It, and all that its functions return, lasts for the one call. */
typedef struct lw_import lw_import;
struct lw_import {
    uint32_t struct_size;
    const char *path;
    const uint8_t *bytes; /* Untrusted. A NUL follows them. */
    size_t size;
    /* The core puts the path before each message. */
    void (*warn)(const lw_import *job, const char *message);
    void (*refuse)(const lw_import *job, const char *message); /* Then return false. */
    /* A path from this file's folder, in any letter case and with either slash. NULL if missing. */
    const char *(*find_file)(const lw_import *job, const char *reference);
    /* With `is_text`, as UTF-8 however it was saved. NULL if unreadable. `size` may be NULL. */
    const char *(*read_file)(const lw_import *job, const char *path, bool is_text, size_t *size);
    /* Zeroed pixels to fill, top row first; or NULL, having refused. */
    void *(*give_image)(const lw_import *job, uint32_t width, uint32_t height,
                        lw_pixel_format format);
    /* A model or a material, which the core copies. */
    bool (*give)(const lw_import *job, const void *bytes, size_t size);
};

typedef struct lw_importer_desc {
    uint32_t struct_size;
    lw_import_kind kind;
    const char *extension;                            /* With its dot; letter case is ignored. */
    bool (*import)(void *user, const lw_import *job); /* [any thread, several at once] */
    void *user;
} lw_importer_desc;

typedef struct lw_plugin_host lw_plugin_host;

/* Makes plugins of another kind: any folder that holds a file of this name, be it a plugin folder
 * or one directly within. */
typedef struct lw_loader_desc {
    uint32_t struct_size;
    const char *file_name;
    void *user;
    /* As lw_plugin's, with a host of that plugin's own. `path` is the file's, and absolute. */
    bool (*load)(void *user, const lw_plugin_host *host, const char *path, void **state);
    void (*unload)(void *user, void *state); /* Optional. */
} lw_loader_desc;

/* The core, as a plugin sees it; valid until unload returns. The add functions work only during
 * load. One that returns false has told the core why, and the plugin is skipped as a whole. */
struct lw_plugin_host {
    uint32_t struct_size;
    uint32_t abi;
    void (*log)(const lw_plugin_host *host, lw_log_level level, const char *message);
    /* A further table of functions, or NULL if this core has none of that id. */
    const void *(*extension)(const lw_plugin_host *host, const char *id);
    bool (*add_texture)(const lw_plugin_host *host, const lw_plugin_texture *texture);
    bool (*add_shading)(const lw_plugin_host *host, const lw_shading_desc *shading);
    bool (*add_tone_map)(const lw_plugin_host *host, const lw_tone_map_desc *tone_map);
    bool (*add_effect)(const lw_plugin_host *host, const lw_effect_desc *effect);
    bool (*add_importer)(const lw_plugin_host *host, const lw_importer_desc *importer);
    bool (*add_loader)(const lw_plugin_host *host, const lw_loader_desc *loader);
    /* Reads a file during load; a change to it then reloads the plugin. The bytes, with a NUL after
     * them, last as long as the plugin. With `is_text` they are UTF-8, however the file was saved.
     * NULL refuses the plugin. `size` may be NULL. */
    const char *(*read_file)(const lw_plugin_host *host, const char *path, bool is_text,
                             size_t *size);
    /* Says why load is about to return false. */
    void (*refuse)(const lw_plugin_host *host, const char *message);
};

/* The core's JSON parser, for plugins with files of their own:
 *   const lw_json_api *json = host->extension(host, LW_JSON_API); */
#define LW_JSON_API "lw.json/1"

typedef enum lw_json_type {
    LW_JSON_NULL = 0,
    LW_JSON_BOOL = 1,
    LW_JSON_NUMBER = 2,
    LW_JSON_STRING = 3,
    LW_JSON_ARRAY = 4,
    LW_JSON_OBJECT = 5
} lw_json_type;

typedef enum lw_json_dialect {
    LW_JSON_STRICT = 0,
    LW_JSON_RELAXED = 1, /* Also C's comments and trailing commas, as in scene files. */
    /* Also what cJSON lets pass, such as 01, 1. and line breaks in strings: for a format whose
     * files were once read by it. Some typing mistakes then go unnoticed. */
    LW_JSON_LAX = 2
} lw_json_dialect;

/* One value, which lasts as long as its root. Its layout never changes. */
typedef struct lw_json {
    lw_json_type type;
    uint32_t count;               /* Of an array's elements or an object's members; else 0. */
    const struct lw_json *items;  /* Those, side by side in the text's order. */
    const struct lw_json *parent; /* NULL for the root. */
    const char *key;              /* Of an object's member; else NULL. */
    const char *string;           /* UTF-8. NULL unless it is a string. */
    double number;                /* Finite, and read alike in any locale. A bool is 0 or 1. */
} lw_json;

/* The table outlasts the plugin, so an importer may keep it. [any thread, several at once] */
typedef struct lw_json_api {
    uint32_t struct_size;
    /* Takes untrusted text in UTF-8, UTF-16 or Windows-1252, and gives its root. On failure it
     * gives NULL, and puts the cause in `message`, unless that is NULL. For a mistake in the text
     * it reads "line 3, column 7: expected ',' or '}'". */
    lw_json *(*parse)(const void *bytes, size_t size, lw_json_dialect dialect, char *message,
                      size_t message_size);
    void (*release)(lw_json *root); /* NULL is allowed. */
    /* NULL if `object` is NULL, is no object or lacks the key. Of repeated keys, the last. */
    const lw_json *(*find)(const lw_json *object, const char *key);
} lw_json_api;

typedef struct lw_plugin {
    uint32_t abi; /* LW_PLUGIN_ABI */
    uint32_t struct_size;
    /* Runs once per context. What it leaves in *state goes to unload. */
    bool (*load)(const lw_plugin_host *host, void **state);
    void (*unload)(void *state); /* Optional. Runs after every load that returned true. */
} lw_plugin;

/* Define this, and export nothing else:
 *   LW_PLUGIN_EXPORT const lw_plugin lw_plugin_entry = {LW_PLUGIN_ABI, sizeof(lw_plugin), load}; */

#endif
