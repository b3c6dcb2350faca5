/* Feeds bytes to one of the parsers, and uses whatever it accepts. A broken promise aborts. */
#pragma once

#include <lightwarp/lightwarp.h>

#include "base/file.h"

typedef struct harness harness;

typedef struct parser {
    const char *name;
    const char *path; /* under which the input is served */
    /* Whether the input was accepted. */
    bool (*run)(harness *rig);
} parser;

enum { MOST_COMPANIONS = 32, SCRATCH_PATH_SIZE = 1024 };

/* A sound file that an input may name. */
typedef struct companion {
    char name[32];
    blob content;
} companion;

struct harness {
    const parser *target;
    lw_context *context;
    const uint8_t *input;
    size_t input_size;
    companion companions[MOST_COMPANIONS];
    uint32_t companion_count;
    uint32_t warnings;
    lw_scene *scene;                 /* kept between inputs, by the parsers of bakes */
    blob recording;                  /* the rounds of that scene's checkpoint */
    char scratch[SCRATCH_PATH_SIZE]; /* a folder, for the parsers that read only the disk */
    lw_error error;                  /* why the last input was refused */
};

#define CHECK(condition) ((condition) ? (void)0 : harness_abort(#condition, __FILE__, __LINE__))
_Noreturn void harness_abort(const char *condition, const char *file, int line);

/* NULL past the last. */
const parser *parser_at(uint32_t index);

void harness_open(harness *rig, const char *parser_name);
bool harness_run(harness *rig, const uint8_t *input, size_t size);
void harness_close(harness *rig);

/* Whether a load succeeded. One that did not must have named a file in rig->error. */
bool accepted(const harness *rig, lw_result result);

lw_scene *empty_scene(const harness *rig);
bool all_finite(const float *numbers, size_t count);

/* Writes a file in rig->scratch, and gives its path. */
void put_on_disk(const harness *rig, const char *name, const void *bytes, size_t size,
                 char path[SCRATCH_PATH_SIZE]);

/* Reads the scene's bake as a renderer would. */
void use_bake(const lw_scene *scene);

bool run_gltf(harness *rig);
bool run_scene(harness *rig);
bool run_profile(harness *rig);
bool run_table(harness *rig);
bool run_material(harness *rig);
bool run_image(harness *rig);
bool run_manifest(harness *rig);
bool run_bake(harness *rig);
bool run_checkpoint(harness *rig);
