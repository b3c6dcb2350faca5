/* The textures that a program reads, against the number that the driver allows. */
#pragma once

#include "base/text.h"
#include "render/programs/variant.h"

enum { MAX_PARAM_TEXTURES = GPU_TEXTURE_UNITS - TEXTURE_RESOURCE_COUNT };

typedef struct param_texture {
    uint8_t look; /* as variant_look counts them */
    uint8_t param;
} param_texture;

typedef struct program_textures {
    resource_set resources;
    uint32_t param_count;                     /* may be more than there is room for */
    param_texture params[MAX_PARAM_TEXTURES]; /* on the units after the resources' */
} program_textures;

/* Is asked about each sampler that a variant declares. `unit` is where it is to be read from. */
typedef bool sampler_test(void *user, const char *name, uint32_t unit);

/* Those that pass the test. Without one, those that the variant is likely to read. */
program_textures budget_list(const variant *wanted, sampler_test *test, void *user);

/* False if they are too many. `out` is then told so, with those that a user could drop. */
bool budget_allows(const variant *wanted, const program_textures *textures, uint32_t limit,
                   text *out);
