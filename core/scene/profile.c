/* Profiles as things in a scene. profile_value.c reads their tables. */
#include <stdlib.h>

#include "scene/edit.h"

enum { MOST_ANGLES = 1 << 14, MOST_VALUES = 1 << 24 };

static lw_result check_angles(const float *angles, uint32_t count, uint32_t least_count, float last,
                              const char *field, lw_error *err) {
    if (count < least_count || count > MOST_ANGLES) {
        return FAIL(err, LW_ERR_ARGUMENT, "there are %u %s; there must be %u to %d", count, field,
                    least_count, MOST_ANGLES);
    }
    if (!angles) return FAIL(err, LW_ERR_ARGUMENT, "%s is NULL", field);
    TRY(check_range(angles, count, 0.0f, last, field, err));
    for (uint32_t i = 1; i < count; i++) {
        if (angles[i] > angles[i - 1]) continue;
        return FAIL(err, LW_ERR_ARGUMENT, "%s must rise, but %g follows %g", field, angles[i],
                    angles[i - 1]);
    }
    return LW_OK;
}

static lw_result check_profile(const lw_profile_desc *desc, lw_error *err) {
    TRY(check_angles(desc->polar_angles, desc->polar_count, 2, 180.0f, "polar_angles", err));
    TRY(check_angles(desc->azimuths, desc->azimuth_count, 1, 360.0f, "azimuths", err));
    if (desc->azimuths[desc->azimuth_count - 1] == 360.0f) {
        return FAIL(err, LW_ERR_ARGUMENT, "azimuths must stay under 360, which is 0 again");
    }
    const size_t count = (size_t)desc->polar_count * desc->azimuth_count;
    if (count > MOST_VALUES) {
        return FAIL(err, LW_ERR_ARGUMENT, "candela has %zu values; the limit is %d", count,
                    MOST_VALUES);
    }
    if (!desc->candela) return FAIL(err, LW_ERR_ARGUMENT, "candela is NULL");
    TRY(check_amounts(desc->candela, count, "candela", err));
    if (all_zero(desc->candela, count)) {
        return FAIL(err, LW_ERR_ARGUMENT, "candela is 0 in every direction");
    }
    if (desc->tilt_count == 0) return LW_OK;
    TRY(check_angles(desc->tilt_angles, desc->tilt_count, 1, 180.0f, "tilt_angles", err));
    if (!desc->tilt_factors) return FAIL(err, LW_ERR_ARGUMENT, "tilt_factors is NULL");
    return check_range(desc->tilt_factors, desc->tilt_count, 0.0f, 100.0f, "tilt_factors", err);
}

void profile_free(void *entry) {
    profile *gone = entry;
    if (!gone) return;
    free(gone->polar_angles);
    free(gone->azimuths);
    free(gone->values);
    free(gone->tilt_angles);
    free(gone->tilt_factors);
    item_free(&gone->item);
}

static profile *copy_tables(const lw_profile_desc *desc) {
    profile *made = item_new(sizeof *made, desc->name);
    if (!made) return NULL;
    made->polar_count = desc->polar_count;
    made->azimuth_count = desc->azimuth_count;
    made->tilt_count = desc->tilt_count;
    made->polar_angles = array_copy(desc->polar_angles, desc->polar_count, sizeof(float));
    made->azimuths = array_copy(desc->azimuths, desc->azimuth_count, sizeof(float));
    made->values =
        array_copy(desc->candela, (size_t)desc->polar_count * desc->azimuth_count, sizeof(float));
    if (desc->tilt_count > 0) {
        made->tilt_angles = array_copy(desc->tilt_angles, desc->tilt_count, sizeof(float));
        made->tilt_factors = array_copy(desc->tilt_factors, desc->tilt_count, sizeof(float));
    }
    const bool has_tilt = desc->tilt_count == 0 || (made->tilt_angles && made->tilt_factors);
    if (made->polar_angles && made->azimuths && made->values && has_tilt) return made;
    profile_free(made);
    return NULL;
}

profile *profile_copy(const profile *the_profile) {
    profile *made = copy_tables(&(lw_profile_desc){.name = the_profile->item.name,
                                                   .polar_count = the_profile->polar_count,
                                                   .azimuth_count = the_profile->azimuth_count,
                                                   .polar_angles = the_profile->polar_angles,
                                                   .azimuths = the_profile->azimuths,
                                                   .candela = the_profile->values,
                                                   .tilt_count = the_profile->tilt_count,
                                                   .tilt_angles = the_profile->tilt_angles,
                                                   .tilt_factors = the_profile->tilt_factors});
    if (!made) return NULL;
    made->item.id = the_profile->item.id;
    made->peak_candela = the_profile->peak_candela;
    made->solid_angle = the_profile->solid_angle;
    return made;
}

/* The mean of one polar angle's values around the axis. */
static double ring_mean(const profile *the_profile, uint32_t column) {
    double sum = 0.0;
    for (size_t row = 0; row < the_profile->azimuth_count; row++) {
        const size_t next = (row + 1) % the_profile->azimuth_count;
        const double span =
            the_profile->azimuths[next] - the_profile->azimuths[row] + (next ? 0.0 : 360.0);
        sum += span * (the_profile->values[row * the_profile->polar_count + column] +
                       the_profile->values[next * the_profile->polar_count + column]);
    }
    return sum / 720.0;
}

/* Each band is the exact integral of a linear ramp times the sine. */
static float solid_angle_of(const profile *the_profile) {
    double sum = 0.0;
    for (uint32_t column = 0; column + 1 < the_profile->polar_count; column++) {
        const double from = the_profile->polar_angles[column] * (GLM_PI / 180.0);
        const double to = the_profile->polar_angles[column + 1] * (GLM_PI / 180.0);
        const double mean_cosine = (sin(to) - sin(from)) / (to - from);
        sum += ring_mean(the_profile, column) * (cos(from) - mean_cosine) +
               ring_mean(the_profile, column + 1) * (mean_cosine - cos(to));
    }
    return (float)(2.0 * GLM_PI * sum);
}

static void normalise(profile *the_profile) {
    const size_t count = (size_t)the_profile->polar_count * the_profile->azimuth_count;
    for (size_t i = 0; i < count; i++)
        the_profile->peak_candela = fmaxf(the_profile->peak_candela, the_profile->values[i]);
    for (size_t i = 0; i < count; i++) the_profile->values[i] /= the_profile->peak_candela;
    the_profile->solid_angle = solid_angle_of(the_profile);
}

lw_result lw_profile_create(lw_scene *scene, const lw_profile_desc *desc, lw_profile *out,
                            lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_profile){0};
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    lw_profile_desc own = {0};
    TRY(DESC_READ(lw_profile_desc, &own, desc, err));
    TRY(with_item_name(check_profile(&own, err), "profile", own.name, err));
    profile *made = copy_tables(&own);
    if (!made) return FAIL_MEMORY(err);
    normalise(made);
    const lw_result result = pool_add(&scene->profiles, scene->context, &made->item, err);
    if (result != LW_OK) {
        profile_free(made);
        return result;
    }
    out->id = made->item.id;
    return LW_OK;
}

/* A light or a model that has the profile, or NULL. */
static const item *user_of(const lw_scene *scene, lw_profile id, const char **kind) {
    *kind = "light";
    for (uint32_t slot = 0; slot < scene->lights.slots.count; slot++) {
        const light *source = pool_at(&scene->lights, slot);
        if (source && source->desc.profile.id == id.id) return &source->item;
    }
    *kind = "a light of model";
    for (uint32_t slot = 0; slot < scene->models.slots.count; slot++) {
        const model *the_model = pool_at(&scene->models, slot);
        for (uint32_t i = 0; the_model && i < the_model->node_count; i++) {
            const lw_light_desc *lamp = the_model->nodes[i].light;
            if (lamp && lamp->profile.id == id.id) return &the_model->item;
        }
    }
    return NULL;
}

lw_result lw_profile_destroy(lw_scene *scene, lw_profile profile_id, lw_error *err) {
    REQUIRE(scene, err);
    profile *gone = NULL;
    FIND(gone, &scene->profiles, profile_id.id, "profile", err);
    const char *kind = NULL;
    const item *user = user_of(scene, profile_id, &kind);
    if (user) {
        return FAIL(err, LW_ERR_IN_USE, "profile \"%s\" is still used by %s \"%s\"",
                    gone->item.name, kind, user->name);
    }
    pool_remove(&scene->profiles, &gone->item);
    profile_free(gone);
    return LW_OK;
}

lw_result lw_profile_candela(const lw_scene *scene, lw_profile profile_id, float polar_angle,
                             float azimuth, float *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const profile *the_profile = NULL;
    FIND(the_profile, &scene->profiles, profile_id.id, "profile", err);
    TRY(check_range(&polar_angle, 1, 0.0f, 180.0f, "polar_angle", err));
    TRY(check_finite(&azimuth, 1, "azimuth", err));
    *out = the_profile->peak_candela * profile_at(the_profile, polar_angle, fmodf(azimuth, 360.0f));
    return LW_OK;
}

lw_result lw_profile_get_info(const lw_scene *scene, lw_profile profile_id, lw_profile_info *out,
                              lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const profile *the_profile = NULL;
    FIND(the_profile, &scene->profiles, profile_id.id, "profile", err);
    const lw_profile_info info = {sizeof info, the_profile->item.name, the_profile->peak_candela,
                                  the_profile->peak_candela * the_profile->solid_angle};
    return DESC_WRITE(lw_profile_info, out, &info, err);
}
