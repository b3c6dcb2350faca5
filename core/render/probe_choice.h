/* Which of the bake's probes a part reflects, where no probe's volume covers it. */
#pragma once

#include "scene/scene.h"

/* Two pairs of a probe's number and its weight, which includes the probe's scale. With `blend`
 * off, or where the object names a probe, the second weighs nothing. */
vec4s probe_choice(const lw_scene *scene, const object *owner, vec3s position, bool blend);
