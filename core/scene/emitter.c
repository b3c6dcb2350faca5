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

static vec3s intensity_of(const lw_light_desc *desc) {
    float amount = desc->intensity;
    if (desc->unit == LW_UNIT_LUMENS) amount /= desc->type == LW_LIGHT_SPOT ? PI : 4.0f * PI;
    const vec3s tint = desc->kelvin > 0.0f ? kelvin_color(desc->kelvin) : v3_all(1.0f);
    return v3_scale(v3_mul(v3_load(desc->color), tint), amount);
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
                     .intensity = intensity_of(desc),
                     .range = desc->range > 0.0f && !is_sun ? desc->range : INFINITY,
                     .window = desc->window,
                     .cone_offset = 1.0f,
                     .outer_angle = PI,
                     .angular_radius = is_sun ? 0.5f * glm_rad(desc->angular_diameter) : 0.0f};
    if (desc->type == LW_LIGHT_SPOT) set_cone(out, desc);
    if (source->owner) {
        /* As in glTF, a node's scale changes neither the range nor the intensity. */
        const mat4s *matrix = &source->owner->node_matrices[source->node];
        out->position = transform_point(matrix, out->position);
        out->direction = direction_or(transform_direction(matrix, out->direction), out->direction);
    }
    scene_changed(scene);
    source->item.revision = scene->revision;
}

bool light_is_on(const light *source) {
    const bool hidden = source->owner && source->owner->desc.hidden;
    return !hidden && !all_zero(source->emitter.intensity.raw, 3);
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
    const float ratio = squared / source->range / source->range;
    float window = saturate(1.0f - ratio * ratio);
    if (source->window == LW_WINDOW_FROSTBITE) window *= window;
    const float cone =
        saturate(v3_dot(toward, against_beam) * source->cone_scale + source->cone_offset);
    const float least_squared = 1e-4f; /* a punctual light is a centimetre in size */
    return v3_scale(source->intensity, window * cone * cone / fmaxf(squared, least_squared));
}
