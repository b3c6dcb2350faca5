#pragma once

#include "viewer/stage/stage.h"

/* Saves the picture, without the labels, under the first free name lightwarp-NNNN.png in the
 * current folder, and tells the user. [gl] */
void screenshot_take(viewer_stage *stage, lw_renderer *renderer);
