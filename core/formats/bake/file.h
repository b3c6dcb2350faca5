/* The bake file, whose layout is in docs/bake-file.md. */
#pragma once

#include "base/file.h"
#include "scene/baked.h"

#define BAKE_FILE_MAGIC "\x89LWBAKE\n"

enum {
    BAKE_FILE_VERSION = 1,
    BAKE_MAGIC_SIZE = 8,
    BAKE_HEADER_SIZE = 20,
    BAKE_CHECKSUM_SIZE = 8,
    BAKE_CHUNK_REQUIRED = 1 /* a flag: a reader that does not know the tag must refuse the file */
};

_Static_assert(BAKE_INPUT_COUNT == 5 && LIGHTMAP_LAYERS == 4 && REACH_NODES == 216 &&
                   PROBE_SIZE == 128 && PROBE_LEVELS == 6,
               "bake files hold these sizes: a new one needs a new chunk, and the old must load");

/* The caller frees out->bytes, on failure too. */
lw_result bake_encode(const bake *the_bake, blob *out, lw_error *err);

/* Checks all that does not depend on a scene. *out is NULL on failure. */
lw_result bake_decode(const uint8_t *bytes, size_t size, bake **out, lw_error *err);
