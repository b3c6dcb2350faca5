/* What Source does with a model's lights before it is drawn (sections 8.4.1 and 8.4.2). */
#pragma once

#include <lightwarp/plugin.h>

/* Keeps the `count` most significant lights, and folds the rest into the ambient cube. */
void fold_lights(lw_plugin_object *object, uint32_t count);

/* Lifts an ambient cube that the kept lights would swamp. */
void boost_ambient(lw_plugin_object *object);
