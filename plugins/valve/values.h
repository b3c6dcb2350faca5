/* Typed reads of a VMT's keys, which remember what was asked for and what went wrong. */
#pragma once

#include "vmt.h"

typedef struct name_list {
    char names[400];
    uint32_t left_out;
} name_list;

typedef struct vmt_values {
    const lw_import *job;
    cJSON *keys;
    name_list missing, malformed;
} vmt_values;

typedef struct triple {
    double at[3];
} triple;

/* "" if absent. */
const char *value_text(vmt_values *values, const char *key);
/* Clamped to 0..most. */
double value_number(vmt_values *values, const char *key, double absent, double most);
bool value_flag(vmt_values *values, const char *key);
/* "[1 .5 0]", "{255 128 0}", or one number for all three. Clamped to 0..100. */
triple value_triple(vmt_values *values, const char *key, triple absent);
/* Writes its path, or "" if it is absent or missing. */
bool value_texture(vmt_values *values, const char *key, char path[VMT_PATH_SIZE]);

/* Has a key reported as unsupported, though it was read. */
void value_reject(vmt_values *values, const char *key);
/* One warning each for unread keys, missing textures and malformed numbers. */
void values_report(const vmt_values *values);
