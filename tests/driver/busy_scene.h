/* A small scene that needs every pass, and every texture that the core can give a program. */
#pragma once

#include "embed/host.h"

/* Gives the floor's material, which is named "tiles" and has five different maps. */
lw_material add_busy_scene(stage *s);

/* One texel of this colour. */
lw_texture add_flat_texture(stage *s, const char *name, uint8_t red, uint8_t green, uint8_t blue);
