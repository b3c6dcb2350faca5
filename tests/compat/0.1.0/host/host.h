#pragma once

#include <lightwarp/lightwarp.h>

extern lw_error err;

/* Ends the program unless `holds`. */
void require(bool holds, const char *what);
#define OK(call) require((call) == LW_OK, #call)

/* Prints what the scene holds, a line for each thing. */
void describe(const lw_context *context, const lw_scene *scene);

/* Builds a scene in memory, and checks what the frozen plugin makes of it; then draws `baked`. */
void draw(lw_context *context, const lw_scene *baked);
