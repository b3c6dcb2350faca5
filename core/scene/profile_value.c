#include "scene/profile.h"

/* The last of the rising `angles` that is not past `angle`, or the first. */
static uint32_t interval_of(const float *angles, uint32_t count, float angle) {
    uint32_t low = 0;
    while (count - low > 1) {
        const uint32_t middle = (low + count) / 2;
        if (angles[middle] <= angle)
            low = middle;
        else
            count = middle;
    }
    return low;
}

float profile_value(const profile *shape, vec3s direction) {
    const float slack = 1e-3f; /* degrees: rounding must not lose a table's first or last angle */
    const float *polars = shape->polar_angles;
    const float polar = glm_deg(atan2f(hypotf(direction.x, direction.y), direction.z));
    if (polar < polars[0] - slack || polar > polars[shape->polar_count - 1] + slack) return 0.0f;
    const uint32_t column = interval_of(polars, shape->polar_count - 1, polar);
    const float along = saturate((polar - polars[column]) / (polars[column + 1] - polars[column]));

    const float *azimuths = shape->azimuths;
    float azimuth = glm_deg(atan2f(direction.y, direction.x));
    if (azimuth < 0.0f) azimuth += 360.0f;
    if (azimuth < azimuths[0]) azimuth += 360.0f;
    const size_t row = interval_of(azimuths, shape->azimuth_count, azimuth);
    const size_t next = (row + 1) % shape->azimuth_count;
    const float span = azimuths[next] - azimuths[row] + (next ? 0.0f : 360.0f);
    const float *here = &shape->values[row * shape->polar_count + column];
    const float *there = &shape->values[next * shape->polar_count + column];
    return glm_lerp(glm_lerp(here[0], here[1], along), glm_lerp(there[0], there[1], along),
                    saturate((azimuth - azimuths[row]) / span));
}
