/* From a light's descriptor to what it emits, and what arrives. */
#include "scene/edit.h"

/* Krystek's (1985) rational fit of the Planckian locus, in CIE 1960 uv. */
vec3s kelvin_color(float kelvin) {
    const double t = kelvin;
    const double u = (0.860117757 + 1.54118254e-4 * t + 1.28641212e-7 * t * t) /
                     (1.0 + 8.42420235e-4 * t + 7.08145163e-7 * t * t);
    const double v = (0.317398726 + 4.22806245e-5 * t + 4.20481691e-8 * t * t) /
                     (1.0 - 2.89741816e-5 * t + 1.61456053e-7 * t * t);
    const double x = 3.0 * u / (2.0 * u - 8.0 * v + 4.0);
    const double y = 2.0 * v / (2.0 * u - 8.0 * v + 4.0);
    const vec3s xyz = v3((float)(x / y), 1.0f, (float)((1.0 - x - y) / y));
    const vec3s rgb = v3(v3_dot(xyz, v3(3.2404542f, -1.5371385f, -0.4985314f)),
                         v3_dot(xyz, v3(-0.969266f, 1.8760108f, 0.041556f)),
                         v3_dot(xyz, v3(0.0556434f, -0.2040259f, 1.0572252f)));
    const vec3s in_gamut = glms_vec3_maxv(rgb, v3_all(0.0f));
    return v3_scale(in_gamut, 1.0f / luminance(in_gamut));
}

static const float LEAST_SIZE = 1e-3f;
static const float FRUSTUM_EDGE = 0.05f; /* the share of its half width over which it fades */

static void set_shape(emitter *out, const lw_light_desc *desc) {
    const lw_light_type type = desc->type;
    if (emitter_has_area(out) && type != LW_LIGHT_RECTANGLE)
        out->radius = fmaxf(desc->radius, LEAST_SIZE);
    if (type == LW_LIGHT_TUBE) out->half_width = 0.5f * fmaxf(desc->length, LEAST_SIZE);
    if (type == LW_LIGHT_RECTANGLE) {
        out->half_width = 0.5f * fmaxf(desc->width, LEAST_SIZE);
        out->half_height = 0.5f * fmaxf(desc->height, LEAST_SIZE);
    }
    if (type == LW_LIGHT_FRUSTUM) {
        out->half_width = tanf(glm_rad(0.5f * desc->fov_x));
        out->half_height = tanf(glm_rad(0.5f * desc->fov_y));
        out->outer_angle =
            atanf(hypotf(out->half_width, out->half_height) * (1.0f + 0.5f * FRUSTUM_EDGE));
    }
}

/* The area that an area light shows along a direction at this cosine to its own. */
static float shown_area(const emitter *source, float cosine) {
    const float round = PI * source->radius * source->radius;
    switch (source->type) {
    case LW_LIGHT_SPHERE: return round;
    case LW_LIGHT_TUBE:
        return round +
               4.0f * source->radius * source->half_width * sqrtf(saturate(1.0f - cosine * cosine));
    default: return (round + 4.0f * source->half_width * source->half_height) * saturate(cosine);
    }
}

/* Frostbite 4.4 and 4.7: lumens for each candela of the peak, or each cd/m^2 of an area light. */
static float lumens_per_unit(const emitter *source) {
    const float r = source->radius;
    switch (source->type) {
    case LW_LIGHT_SPOT: return PI;
    case LW_LIGHT_FRUSTUM:
        return 4.0f * asinf(sinf(atanf(source->half_width)) * sinf(atanf(source->half_height)));
    case LW_LIGHT_SPHERE:
    case LW_LIGHT_TUBE: return PI * 4.0f * PI * r * (r + source->half_width);
    case LW_LIGHT_DISK:
    case LW_LIGHT_RECTANGLE: return PI * shown_area(source, 1.0f);
    default: return 4.0f * PI;
    }
}

static void set_intensity(emitter *out, const lw_light_desc *desc) {
    float amount = desc->intensity;
    if (desc->unit == LW_UNIT_LUMENS) amount /= lumens_per_unit(out);
    if (desc->unit == LW_UNIT_PROFILE && out->profile)
        amount *= out->profile->peak_candela * profile_tilt_factor(out->profile, out->direction);
    const vec3s tint = desc->kelvin > 0.0f ? kelvin_color(desc->kelvin) : v3_all(1.0f);
    out->intensity = v3_scale(v3_mul(v3_load(desc->color), tint), amount);
    if (!emitter_has_area(out)) return;
    out->luminance = out->intensity;
    out->intensity = v3_scale(out->luminance, shown_area(out, emitter_is_flat(out) ? 1.0f : 0.0f));
}

static void set_frame(emitter *out, vec3s up) {
    out->right = right_of(out->direction, up);
    out->up = v3_cross(out->right, out->direction);
}

static void set_cone(emitter *out, const lw_light_desc *desc) {
    out->outer_angle = glm_rad(desc->outer_angle);
    const float outer = cosf(out->outer_angle);
    /* glTF's least width of the edge, narrowed so that a thin beam keeps its full intensity. */
    const float least_edge = glm_clamp(1.0f - outer, 1e-6f, 1e-3f);
    out->cone_scale = 1.0f / fmaxf(cosf(glm_rad(desc->inner_angle)) - outer, least_edge);
    out->cone_offset = -outer * out->cone_scale;
}

void light_refresh(lw_scene *scene, light *source) {
    const lw_light_desc *desc = &source->desc;
    const bool is_sun = desc->type == LW_LIGHT_SUN;
    emitter *out = &source->emitter;
    *out = (emitter){.type = desc->type,
                     .position = v3_load(desc->position),
                     .direction = direction_or(v3_load(desc->direction), v3(0.0f, -1.0f, 0.0f)),
                     .profile = pool_find(&scene->profiles, desc->profile.id),
                     .range = desc->range > 0.0f && !is_sun ? desc->range : INFINITY,
                     .window = desc->window,
                     .cone_offset = 1.0f,
                     .outer_angle = PI,
                     .angular_radius = is_sun ? 0.5f * glm_rad(desc->angular_diameter) : 0.0f};
    if (desc->type == LW_LIGHT_SPOT) set_cone(out, desc);
    set_shape(out, desc);
    vec3s up = v3_load(desc->up);
    if (source->owner) {
        /* As in glTF, a node's scale changes neither the range nor the intensity. */
        const mat4s *matrix = &source->owner->node_matrices[source->node];
        out->position = transform_point(matrix, out->position);
        out->direction = direction_or(transform_direction(matrix, out->direction), out->direction);
        up = transform_direction(matrix, up);
    }
    set_frame(out, up);
    set_intensity(out, desc);
    scene_changed(scene);
    source->item.revision = scene->revision;
}

bool light_is_on(const light *source) {
    const bool hidden = source->owner && source->owner->desc.hidden;
    return !hidden && !all_zero(source->emitter.intensity.raw, 3);
}

float emitter_window(const emitter *source, vec3s point) {
    const float ratio =
        glms_vec3_distance2(source->position, point) / source->range / source->range;
    const float window = saturate(1.0f - ratio * ratio);
    return source->window == LW_WINDOW_FROSTBITE ? window * window : window;
}

/* The share of a punctual light's peak that leaves along a unit direction. */
static float beam_value(const emitter *source, vec3s along) {
    const vec3s local = v3(v3_dot(along, source->right), v3_dot(along, source->up),
                           v3_dot(along, source->direction));
    if (source->type == LW_LIGHT_FRUSTUM) {
        const float out =
            fmaxf(fabsf(local.x) / source->half_width, fabsf(local.y) / source->half_height);
        return saturate(0.5f + (1.0f - out / fmaxf(local.z, 1e-9f)) / FRUSTUM_EDGE) *
               (local.z > 0.0f ? 1.0f : 0.0f);
    }
    const float cone = saturate(local.z * source->cone_scale + source->cone_offset);
    return cone * cone * (source->profile ? profile_value(source->profile, local) : 1.0f);
}

vec3s emitter_illuminance(const emitter *source, vec3s point, vec3s *to_light) {
    const vec3s against_beam = v3_scale(source->direction, -1.0f);
    if (source->type == LW_LIGHT_SUN) {
        if (to_light) *to_light = against_beam;
        return source->intensity;
    }
    const vec3s offset = v3_sub(source->position, point);
    const vec3s toward = v3_unit_or(offset, against_beam);
    if (to_light) *to_light = toward;

    const float squared = v3_dot(offset, offset);
    const float window = emitter_window(source, point);
    if (emitter_has_area(source)) {
        const float area = shown_area(source, v3_dot(toward, against_beam));
        return v3_scale(source->luminance, window * area / (squared + area / PI + FLT_MIN));
    }
    const float least_squared = 1e-4f; /* a punctual light is a centimetre in size */
    return v3_scale(source->intensity, window * beam_value(source, v3_scale(toward, -1.0f)) /
                                           fmaxf(squared, least_squared));
}
