#include "render/draw/probe_choice.h"

#include "base/text.h"

vec4s probe_choice(const lw_scene *scene, const object *owner, vec3s position, bool blend) {
    const bake *baked = scene->bake;
    if (!baked || !baked->probe_count) return glms_vec4_zero();
    for (uint32_t i = 0; owner->desc.probe && i < scene->probes.count && i < baked->probe_count;
         i++) {
        if (text_equal(scene->probes.items[i].name, owner->desc.probe)) {
            return (vec4s){{(float)i, baked->probes[i].scale}};
        }
    }
    uint32_t best[3] = {0};
    float pulls[3] = {0};
    for (uint32_t i = 0; i < baked->probe_count; i++) {
        if (probe_has_volume(scene, i)) continue;
        const float pull =
            1.0f / (glms_vec3_distance2(position, baked->probes[i].position) + 1e-12f);
        for (uint32_t rank = 3; rank-- > 0 && pull > pulls[rank];) {
            if (rank < 2) {
                best[rank + 1] = best[rank];
                pulls[rank + 1] = pulls[rank];
            }
            best[rank] = i;
            pulls[rank] = pull;
        }
    }
    /* Measured from the third, the second weighs nothing at the moment when those two swap. */
    const float first = pulls[0] - pulls[2];
    const float second = pulls[1] - pulls[2];
    const float share = blend && first > 0.0f ? second / (first + second) : 0.0f;
    return (vec4s){{(float)best[0], baked->probes[best[0]].scale * (1.0f - share), (float)best[1],
                    baked->probes[best[1]].scale * share}};
}
