#include "model_lights.h"

#include <math.h>

/* Lights within this fraction of the cut share its last place, so that a swap does not pop. */
static const float HANDOVER = 0.15f;

static float luma(const float color[3]) {
    return 0.2126f * color[0] + 0.7152f * color[1] + 0.0722f * color[2];
}

static float strength(const lw_plugin_light *light) {
    return luma(light->color) * light->visibility;
}

static void add_to_cube(float cube[6][3], const lw_plugin_light *light, float share) {
    for (uint32_t axis = 0; axis < 3; axis++) {
        float *face = cube[2 * axis + (light->direction[axis] < 0.0f)];
        const float weight = share * light->visibility * fabsf(light->direction[axis]);
        for (uint32_t c = 0; c < 3; c++) face[c] += weight * light->color[c];
    }
}

void fold_lights(lw_plugin_object *object, uint32_t count) {
    if (object->light_count <= count) return;
    const float cut =
        count ? 0.5f * (strength(object->lights[count - 1]) + strength(object->lights[count]))
              : 0.0f;
    for (uint32_t i = 0; i < object->light_count; i++) {
        lw_plugin_light *light = object->lights[i];
        if (cut > 0.0f) {
            light->weight =
                fminf(fmaxf(0.5f + (strength(light) / cut - 1.0f) / (2.0f * HANDOVER), 0.0f), 1.0f);
        } else {
            light->weight = i < count ? 1.0f : 0.0f;
        }
        add_to_cube(object->ambient_cube, light, 1.0f - light->weight);
    }
}

void boost_ambient(lw_plugin_object *object) {
    float direct = 0.0f;
    float ambient = 0.0f;
    for (uint32_t i = 0; i < object->light_count; i++)
        direct += strength(object->lights[i]) * object->lights[i]->weight;
    for (uint32_t face = 0; face < 6; face++) ambient += luma(object->ambient_cube[face]) / 6.0f;
    if (ambient <= 0.0f) return;
    /* Up to a tenth of the direct light, but not past 0.3, and by at most five times. */
    const float gain = fmaxf(fminf(fminf(0.1f * direct, 0.3f) / ambient, 5.0f), 1.0f);
    for (uint32_t face = 0; face < 6; face++) {
        for (uint32_t c = 0; c < 3; c++) object->ambient_cube[face][c] *= gain;
    }
}
