/* One program: a template, with all that it is specialised to. */
#pragma once

#include <lightwarp/post.h>

#include "registry/registry.h"
#include "render/programs/resources.h"

/* A look with its parameters worked out. */
typedef struct tuned_look {
    const look *look; /* NULL: none */
    uint64_t look_revision;
    float (*numbers)[4];
    const texture **textures;
    uint64_t stated;
    uint8_t samplers[MAX_PARAMS]; /* the first parameter that reads the same texture the same way */
    uint64_t constants_hash;      /* of the look and all that its GLSL gets as constants */
    uint32_t first_param;         /* a tone map's or an effect's place in the screen block */
} tuned_look;

/* `source` may be NULL. Allocates only if *out held another look. */
lw_result tuned_look_set(tuned_look *out, const look *owner, const lw_scene *scene,
                         const material *source, lw_error *err);
void tuned_look_free(tuned_look *tuned);

/* Zero what does not matter to the template, so that equal programs get equal keys. No padding. */
typedef struct variant_key {
    uint64_t features;
    uint8_t maps, maps_on_uv1; /* a bit per material map */
    uint8_t suns, samples;
    uint16_t core_term;   /* counted from 1; 0 for none */
    uint16_t term;        /* likewise, among the shading model's */
    uint8_t same_maps[8]; /* likewise, an earlier map that reads the same texture the same way */
} variant_key;

struct glsl;
struct variant;

/* A kind of program. */
typedef struct program_template {
    const char *name;
    resource_set reads;
    /* Adds its files, after the declarations that every program has. */
    void (*assemble)(const struct variant *wanted, struct glsl *vertex, struct glsl *fragment);
    /* Optional: zeroes what a mesh and its material need not bring to it. */
    void (*narrow)(struct variant *wanted);
} program_template;

typedef struct variant {
    const program_template *program;
    variant_key key;
    const tuned_look *shading, *tone_map; /* NULL where the program has none */
    const tuned_look *const *effects;     /* the HDR ones first */
    uint32_t effect_count, hdr_effect_count;
    const char *function; /* of an effect's own pass */
} variant;

enum { MAX_VARIANT_LOOKS = LW_MAX_EFFECTS + 2 };

/* Its shading model, its tone map, then its effects. NULL where it has none. */
const tuned_look *variant_look(const variant *wanted, uint32_t index);

/* Never 0. */
uint64_t variant_hash(const variant *wanted);

/* Whether GLSL sees the parameter's value, or its has_NAME, as a constant. */
bool param_is_constant(const lw_param *param);
bool param_has_flag(const lw_param *param);

/* Whether its texture is clamped, with no mipmaps. */
bool param_is_lookup(const lw_param *param);
