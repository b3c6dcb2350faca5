/* Controls made from a look's schema. */
#pragma once

#include "viewer/stage/stage.h"

/* A control for each parameter, for a material or, with {0}, the scene. */
void rows_of_params(viewer_stage *stage, const lw_look *look, lw_material material);
