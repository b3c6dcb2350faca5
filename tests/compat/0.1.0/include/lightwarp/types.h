/* Results, handles and ids that the whole host API shares. */
#ifndef LIGHTWARP_TYPES_H
#define LIGHTWARP_TYPES_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#define LW_VERSION_MAJOR 0
#define LW_VERSION_MINOR 1
#define LW_VERSION_PATCH 0

#ifdef __cplusplus
#define LW_API extern "C" __attribute__((visibility("default")))
#else
#define LW_API __attribute__((visibility("default")))
#endif

typedef enum lw_result {
    LW_OK = 0,
    LW_ERR_ARGUMENT = 1,  /* a null, a NaN, a wrong size or a value out of range */
    LW_ERR_STALE = 2,     /* an id was destroyed or is another scene's; a bake no longer fits */
    LW_ERR_NOT_FOUND = 3, /* nothing has that name */
    LW_ERR_MEMORY = 4,
    LW_ERR_FILE = 5,    /* a file cannot be read or written */
    LW_ERR_FORMAT = 6,  /* a file is malformed, unsupported or past a limit */
    LW_ERR_PLUGIN = 7,  /* a plugin cannot be loaded */
    LW_ERR_SHADER = 8,  /* GLSL did not compile; the message has the file and line */
    LW_ERR_GL = 9,      /* the GL context cannot do what is needed */
    LW_ERR_IN_USE = 10, /* something else in the scene still refers to it */
    LW_ERR_CANCELLED = 11
} lw_result;

/* Written only when a call fails. Its layout never changes. */
typedef struct lw_error {
    lw_result code;
    char message[1020]; /* UTF-8: the file and place or the field, then the cause */
} lw_error;

/* How far a bake or a reference has come. */
typedef struct lw_progress {
    uint32_t struct_size;
    float done;         /* 0 to 1 */
    float seconds_left; /* Negative until it can be told. */
    const char *stage;  /* Such as "bouncing light". */
    uint32_t results;   /* Grows each time that there is a better result to take. */
} lw_progress;

/* Called several times a second, one call at a time, on any of the work's threads. Return false to
 * cancel. */
typedef bool (*lw_progress_callback)(void *user, const lw_progress *progress);

typedef struct lw_context lw_context;
typedef struct lw_scene lw_scene;

/* Things in a scene. {0} is none. An id is never reused, so a stale one is always caught. */
/* clang-format off */
typedef struct lw_texture  { uint64_t id; } lw_texture;
typedef struct lw_material { uint64_t id; } lw_material;
typedef struct lw_mesh     { uint64_t id; } lw_mesh;
typedef struct lw_model    { uint64_t id; } lw_model;
typedef struct lw_object   { uint64_t id; } lw_object;
typedef struct lw_light    { uint64_t id; } lw_light;
typedef struct lw_profile  { uint64_t id; } lw_profile;
typedef struct lw_decal    { uint64_t id; } lw_decal;
typedef struct lw_volume   { uint64_t id; } lw_volume;
/* clang-format on */

#endif
