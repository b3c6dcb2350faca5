/* What a VMT says about a surface, after the engine's rules and defaults. */
#pragma once

#include "values.h"

typedef enum alpha_mask { MASK_NONE, MASK_NORMAL, MASK_BASE, MASK_INVERTED_BASE } alpha_mask;

/* Colours are linear. An absent texture is "". */
typedef struct surface {
    char base[VMT_PATH_SIZE], normal[VMT_PATH_SIZE], warp[VMT_PATH_SIZE];
    triple tint;
    double alpha, cutoff, tint_over_base;
    bool unlit, translucent, alpha_test, double_sided, tint_by_alpha, half_lambert;
    struct {
        bool on, albedo_tint;
        char texture[VMT_PATH_SIZE];
        double exponent; /* 0: the texture's */
        double boost;
        triple fresnel, tint;
        alpha_mask mask;
    } phong;
    struct {
        bool on, masked;
        double exponent, boost;
    } rim;
    struct {
        bool on;
        char texture[VMT_PATH_SIZE];
        double contrast, saturation, facing, fresnel;
        triple tint;
        alpha_mask mask;
    } envmap;
} surface;

void surface_read(vmt_values *values, vmt_shader shader, surface *out);
