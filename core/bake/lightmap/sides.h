/* Which double-sided parts need light on their backs. Exporters mark nearly everything so, and the
 * inside of a solid should cost no luxels. */
#pragma once

#include "bake/loops/progress.h"
#include "bake/trace/world.h"

/* Sets each part's two_sided. */
lw_result find_two_sided_parts(bake_world *world, bake_progress *progress, lw_error *err);
