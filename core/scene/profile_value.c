#include "scene/profile.h"

uint32_t interval_of(const float *angles, uint32_t count, float angle) {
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

float profile_at(const profile *the_profile, float polar, float azimuth) {
    const float slack = 1e-3f; /* degrees: rounding must not lose a table's first or last angle */
    const float *polars = the_profile->polar_angles;
    if (polar < polars[0] - slack || polar > polars[the_profile->polar_count - 1] + slack)
        return 0.0f;
    const uint32_t column = interval_of(polars, the_profile->polar_count - 1, polar);
    const float along = saturate((polar - polars[column]) / (polars[column + 1] - polars[column]));

    const float *azimuths = the_profile->azimuths;
    if (azimuth < 0.0f) azimuth += 360.0f;
    if (azimuth < azimuths[0]) azimuth += 360.0f;
    const size_t row = interval_of(azimuths, the_profile->azimuth_count, azimuth);
    const size_t next = (row + 1) % the_profile->azimuth_count;
    const float span = azimuths[next] - azimuths[row] + (next ? 0.0f : 360.0f);
    const float *here = &the_profile->values[row * the_profile->polar_count + column];
    const float *there = &the_profile->values[next * the_profile->polar_count + column];
    return glm_lerp(glm_lerp(here[0], here[1], along), glm_lerp(there[0], there[1], along),
                    saturate((azimuth - azimuths[row]) / span));
}

float profile_value(const profile *the_profile, vec3s direction) {
    return profile_at(the_profile, glm_deg(atan2f(hypotf(direction.x, direction.y), direction.z)),
                      glm_deg(atan2f(direction.y, direction.x)));
}

float profile_tilt_factor(const profile *the_profile, vec3s direction) {
    if (the_profile->tilt_count < 2)
        return the_profile->tilt_count ? the_profile->tilt_factors[0] : 1.0f;
    const float tilt = glm_deg(atan2f(hypotf(direction.x, direction.z), -direction.y));
    const float *angles = the_profile->tilt_angles;
    const uint32_t i = interval_of(angles, the_profile->tilt_count - 1, tilt);
    return glm_lerp(the_profile->tilt_factors[i], the_profile->tilt_factors[i + 1],
                    saturate((tilt - angles[i]) / (angles[i + 1] - angles[i])));
}
