#pragma once

#include <lightwarp/lightwarp.h>

/* Paints the panorama and makes it the environment. It holds no sun. */
lw_result sky_create(lw_scene *scene, lw_error *err);
