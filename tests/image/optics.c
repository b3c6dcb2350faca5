#include "image/optics.h"

ray camera_ray(const lw_camera_desc *camera, uint32_t size, uint32_t x, uint32_t y) {
    const vec eye = vec_of(camera->position);
    const vec forward = unit(sub(vec_of(camera->target), eye));
    const vec right = unit(cross(forward, (vec){0, 1, 0}));
    const vec across = add(times(right, 2.0 * (x + 0.5) / size - 1.0),
                           times(cross(right, forward), 1.0 - 2.0 * (y + 0.5) / size));
    if (camera->ortho_height > 0) {
        return (ray){add(eye, times(across, camera->ortho_height / 2.0)), forward};
    }
    return (ray){eye, unit(add(forward, times(across, tan(radians(camera->fov_y) / 2.0))))};
}

double hit_sphere(ray path, vec center, double radius) {
    const vec offset = sub(center, path.origin);
    const double along = dot(offset, path.direction);
    const double half_chord2 = radius * radius - dot(offset, offset) + along * along;
    return along > 0 && half_chord2 >= 0 ? along - sqrt(half_chord2) : INFINITY;
}

static double candela(const lw_light_desc *light) {
    if (light->unit == LW_UNIT_CANDELA) return light->intensity;
    return light->intensity / (light->type == LW_LIGHT_SPOT ? PI : 4.0 * PI);
}

static double window(const lw_light_desc *light, double distance) {
    if (light->range <= 0) return 1.0;
    const double w = sat(1.0 - pow(distance / light->range, 4.0));
    return light->window == LW_WINDOW_GLTF ? w : w * w;
}

static double cone(const lw_light_desc *light, vec to_light) {
    if (light->type != LW_LIGHT_SPOT) return 1.0;
    const double cosine = -dot(to_light, unit(vec_of(light->direction)));
    const double inner = cos(radians(light->inner_angle));
    const double outer = cos(radians(light->outer_angle));
    return pow(sat((cosine - outer) / fmax(0.001, inner - outer)), 2.0);
}

incoming light_at(const lw_light_desc *light, vec point) {
    const vec color = vec_of(light->color);
    if (light->type == LW_LIGHT_SUN) {
        return (incoming){times(unit(vec_of(light->direction)), -1.0),
                          times(color, light->intensity / PI), INFINITY};
    }
    const vec offset = sub(vec_of(light->position), point);
    const double distance = length(offset);
    const vec l = unit(offset);
    const double lux =
        candela(light) * window(light, distance) * cone(light, l) / (distance * distance);
    return (incoming){l, times(color, lux / PI), distance};
}

vec ambient_at(const lw_environment_desc *environment, vec normal) {
    if (environment->type == LW_ENVIRONMENT_UNIFORM) return vec_of(environment->luminance);
    const double axes[3] = {normal.x, normal.y, normal.z};
    vec sum = grey(0);
    for (int axis = 0; axis < 3; axis++) {
        const float *face = environment->ambient_cube[2 * axis + (axes[axis] < 0)];
        sum = add(sum, times(vec_of(face), axes[axis] * axes[axis]));
    }
    return sum;
}

double fresnel_ranges(const float ranges[3], double n_dot_v) {
    const double f = pow(sat(1.0 - n_dot_v), 2.0);
    return f < 0.5 ? lerp(ranges[0], ranges[1], 2.0 * f)
                   : lerp(ranges[1], ranges[2], 2.0 * f - 1.0);
}

double srgb_level(double linear) {
    const double x = sat(linear);
    return 255.0 * (x <= 0.0031308 ? 12.92 * x : 1.055 * pow(x, 1.0 / 2.4) - 0.055);
}
