/* Which of the bake's probes a part reflects, where no probe's volume covers it. */
#pragma once

#include "scene/scene.h"

/* Whether probe `index` of the scene's bake has a volume. */
static inline bool probe_has_volume(const lw_scene *scene, uint32_t index) {
    return index < scene->probes.count && scene->probes.items[index].desc.shape != LW_PROBE_POINT;
}

/* Two pairs of a probe's number and its weight, which includes the probe's scale. With `blend`
 * off, or where the object names a probe, the second weighs nothing. */
vec4s probe_choice(const lw_scene *scene, const object *owner, vec3s position, bool blend);
