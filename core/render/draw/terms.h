/* Terms by name. They are numbered from 1; 0 is the whole picture. */
#pragma once

#include "render/draw/surfaces.h"

enum { TERM_NORMAL = 1, TERM_SILHOUETTE, TERM_NON_FINITE, TERM_LUXELS, TERM_VOLUME };
/* Has no name: what still scenery shows for a silhouette, so that figures stand out from it. */
enum { TERM_BACKDROP = UINT8_MAX };

/* 0 for NULL, and for a name that is not among them. */
uint8_t term_of_core(const char *name);
uint16_t term_of_look(const look *shading, const char *name);

/* LW_ERR_NOT_FOUND unless the core, `shading` or the look of some surface has the term. */
lw_result term_check(const char *name, const look *shading, const surface_set *in_use,
                     lw_error *err);
