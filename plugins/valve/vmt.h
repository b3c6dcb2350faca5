/* A VMT, with its patches, conditions and fallback blocks settled. */
#pragma once

#include <cJSON.h>
#include <lightwarp/plugin.h>

enum { VMT_PATH_SIZE = 1200 };

typedef enum vmt_shader { VMT_MODEL, VMT_WORLD, VMT_UNLIT } vmt_shader;

typedef struct vmt {
    vmt_shader shader;
    cJSON *keys; /* Strings, by lower-case key. The caller deletes it, on failure too. */
} vmt;

bool vmt_read(const lw_import *job, vmt *out);

/* Looks for a name that starts at the materials folder. Writes the way to it from the job's file,
 * and gives the path to open; NULL if it is missing. */
const char *vmt_find(const lw_import *job, const char *name, const char *extension,
                     char reference[VMT_PATH_SIZE]);
