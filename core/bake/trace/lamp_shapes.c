/* In doubles: a far light's solid angle is a small difference of large terms. */
#include "bake/trace/lamp_shapes.h"

#include "bake/trace/sampling.h"

static const shape_sample NO_LIGHT = {.direction = {{0.0f, 1.0f, 0.0f}}};

static shape_sample found(vec3s direction, double distance, double density) {
    if (!(density > 0.0 && density < 1e30)) return NO_LIGHT;
    return (shape_sample){direction, (float)fmax(distance, 0.0), (float)density};
}

static double mix(double a, double b, double t) {
    return a + (b - a) * t;
}

static double clamp(double x, double limit) {
    return fmax(-limit, fmin(x, limit));
}

static double root(double x) {
    return sqrt(fmax(x, 0.0));
}

static double squared_sine(vec3s a, vec3s b) {
    return glms_vec3_norm2(v3_cross(a, b));
}

static vec3s around(vec3s axis, double sine, double cosine, float turn) {
    const axes frame = axes_around(axis);
    return axes_to_world(&frame, v3((float)sine * cosf(2.0f * PI * turn),
                                    (float)sine * sinf(2.0f * PI * turn), (float)cosine));
}

/* A sun: evenly over the disk's projection. */

static double sun_sine2(const emitter *sun) {
    return pow(sin((double)sun->angular_radius), 2.0);
}

static shape_sample sun_pick(const emitter *sun, vec2s u) {
    const double sine2 = sun_sine2(sun) * u.x;
    const double cosine = root(1.0 - sine2);
    return found(around(v3_scale(sun->direction, -1.0f), sqrt(sine2), cosine, u.y), INFINITY,
                 cosine / (GLM_PI * sun_sine2(sun)));
}

static shape_sample sun_find(const emitter *sun, vec3s direction) {
    if (squared_sine(direction, sun->direction) > sun_sine2(sun)) return NO_LIGHT;
    return found(direction, INFINITY,
                 -v3_dot(direction, sun->direction) / (GLM_PI * sun_sine2(sun)));
}

/* A sphere: evenly over its cone. */

typedef struct cone {
    vec3s axis;
    double distance, radius;
    double height; /* of its cap on the unit sphere; 2 from inside */
} cone;

static cone cone_to(vec3s offset, double radius) {
    const double distance = v3_length(offset);
    const double sine2 = radius * radius / (distance * distance);
    return (cone){v3_unit(offset), distance, radius,
                  distance > radius ? sine2 / (1.0 + root(1.0 - sine2)) : 2.0};
}

static shape_sample cone_at(const cone *ball, vec3s direction, double sine2, double cosine) {
    const double depth = root(pow(ball->radius, 2.0) - pow(ball->distance, 2.0) * sine2);
    return found(direction, ball->distance * cosine - depth, 0.5 / (GLM_PI * ball->height));
}

static shape_sample cone_pick(cone ball, vec2s u) {
    const double drop = ball.height * u.x;
    const double sine2 = drop * (2.0 - drop);
    return cone_at(&ball, around(ball.axis, root(sine2), 1.0 - drop, u.y), sine2, 1.0 - drop);
}

static shape_sample cone_find(cone ball, vec3s direction) {
    const double sine2 = squared_sine(direction, ball.axis);
    const double cosine = v3_dot(direction, ball.axis);
    const bool misses = cosine <= 0.0 || sine2 > ball.height * (2.0 - ball.height);
    return misses && ball.height < 2.0 ? NO_LIGHT : cone_at(&ball, direction, sine2, cosine);
}

/* A tube: each plane through the point and parallel to the axis cuts it in a stadium. Take a plane,
 * then a direction between the stadium's two tangents. */

typedef struct tube_view {
    axes frame;     /* x along the tube, z towards its axis */
    double ends[2]; /* along x */
    double gap, radius;
    double half_angle; /* of the planes that cut it */
    bool end_on;       /* from within its endless cylinder, it looks like `ball` */
    cone ball;
} tube_view;

typedef struct stadium {
    double gap, radius;
    double low, high; /* the sines of the tangents, from z towards x */
} stadium;

static tube_view view_tube(const emitter *tube, vec3s point) {
    const vec3s offset = v3_sub(tube->position, point);
    const float along = v3_dot(offset, tube->direction);
    const vec3s to_axis = v3_madd(offset, tube->direction, -along);
    const vec3s z = v3_unit(to_axis);
    const double gap = v3_length(to_axis);
    const float nearest = (float)clamp(-along, tube->half_width);
    return (tube_view){{tube->direction, v3_cross(z, tube->direction), z},
                       {(double)along - tube->half_width, (double)along + tube->half_width},
                       gap,
                       tube->radius,
                       asin(fmin(tube->radius / gap, 1.0)),
                       gap <= tube->radius,
                       cone_to(v3_madd(offset, tube->direction, nearest), tube->radius)};
}

static stadium cut_tube(const tube_view *tube, double angle) {
    stadium cut = {tube->gap * cos(angle),
                   root(pow(tube->radius, 2.0) - pow(tube->gap * sin(angle), 2.0)), 1.0, -1.0};
    for (uint32_t i = 0; i < 2; i++) {
        const double squared = pow(tube->ends[i], 2.0) + cut.gap * cut.gap;
        const double middle = tube->ends[i] * root(squared - cut.radius * cut.radius);
        cut.low = fmin(cut.low, (middle - cut.gap * cut.radius) / squared);
        cut.high = fmax(cut.high, (middle + cut.gap * cut.radius) / squared);
    }
    return cut;
}

static shape_sample tube_at(const tube_view *tube, const stadium *cut, vec3s direction,
                            double sine) {
    const double cosine = fmax(root(1.0 - sine * sine), 1e-12);
    const double on_side = (cut->gap - cut->radius) * sine / cosine;
    const double center = fmax(tube->ends[0], fmin(on_side, tube->ends[1]));
    const double off_ray = center * cosine - cut->gap * sine;
    const double distance =
        center * sine + cut->gap * cosine - root(cut->radius * cut->radius - off_ray * off_ray);
    return found(direction, distance, 0.5 / (tube->half_angle * (cut->high - cut->low)));
}

static shape_sample tube_pick(tube_view tube, vec2s u) {
    if (tube.end_on) return cone_pick(tube.ball, u);
    const double angle = tube.half_angle * (2.0 * u.y - 1.0);
    const stadium cut = cut_tube(&tube, angle);
    const double sine = mix(cut.low, cut.high, u.x);
    const double cosine = root(1.0 - sine * sine);
    const vec3s local = v3((float)sine, (float)(cosine * sin(angle)), (float)(cosine * cos(angle)));
    return tube_at(&tube, &cut, axes_to_world(&tube.frame, local), sine);
}

static shape_sample tube_find(tube_view tube, vec3s direction) {
    if (tube.end_on) return cone_find(tube.ball, direction);
    const double x = v3_dot(direction, tube.frame.x);
    const double y = v3_dot(direction, tube.frame.y);
    const double z = v3_dot(direction, tube.frame.z);
    const double angle = atan2(y, z);
    if (fabs(angle) >= tube.half_angle) return NO_LIGHT;
    const stadium cut = cut_tube(&tube, angle);
    const double sine = x / sqrt(x * x + y * y + z * z);
    return sine < cut.low || sine > cut.high ? NO_LIGHT : tube_at(&tube, &cut, direction, sine);
}

/* Flat lights, in coordinates about the foot of the point on their plane. */

typedef struct plane_view {
    const emitter *source;
    double x, y;   /* of the light's centre */
    double height; /* of the point, in front of the light */
} plane_view;

static plane_view view_plane(const emitter *source, vec3s point) {
    const vec3s offset = v3_sub(source->position, point);
    return (plane_view){source, v3_dot(offset, source->right), v3_dot(offset, source->up),
                        -v3_dot(offset, source->direction)};
}

/* A rectangle: evenly over its solid angle (Urena, Fajardo and King 2013). */

/* The signed solid angle between the foot and a corner. */
static double corner_angle(double x, double y, double height) {
    return atan2(x * y, height * sqrt(x * x + y * y + height * height));
}

static double strip_angle(const plane_view *view, double x) {
    const double half = view->source->half_height;
    return corner_angle(x, view->y + half, view->height) -
           corner_angle(x, view->y - half, view->height);
}

static double rectangle_angle(const plane_view *view) {
    const double half = view->source->half_width;
    return strip_angle(view, view->x + half) - strip_angle(view, view->x - half);
}

/* Below this solid angle, the inversion is ill-conditioned, and even sampling by area as good. */
static const double LEAST_SOLID_ANGLE = 1e-5;

static vec2s rectangle_point(const plane_view *view, double solid_angle, vec2s u) {
    const double width = view->source->half_width;
    const double low = view->y - view->source->half_height;
    const double high = view->y + view->source->half_height;
    const double h = view->height;
    if (solid_angle < LEAST_SOLID_ANGLE)
        return (vec2s){{(float)(view->x + width * (2.0 * u.x - 1.0)), (float)mix(low, high, u.y)}};
    /* The strip's angle is asin(s b) - asin(s a), with s the sine of the slope to x. */
    const double angle = strip_angle(view, view->x - width) + u.x * solid_angle;
    const double a = low / hypot(low, h);
    const double b = high / hypot(high, h);
    const double s = sin(angle) / fmax(hypot(b - a * cos(angle), a * sin(angle)), 1e-300);
    const double x = view->x + clamp(h * s / fmax(root(1.0 - s * s), 1e-12) - view->x, width);
    const double reach = hypot(x, h);
    const double t = mix(low / hypot(low, reach), high / hypot(high, reach), u.y);
    const double y = reach * t / fmax(root(1.0 - t * t), 1e-12);
    return (vec2s){{(float)x, (float)fmax(low, fmin(y, high))}};
}

/* A disk: in polar coordinates about a pole that slides from its centre to under the point as that
 * comes near, with the radial falloff that solid angle has. */

typedef struct pole {
    double x, y;     /* from the disk's centre */
    double distance; /* from the point */
} pole;

static pole disk_pole(const plane_view *view) {
    const double radius = view->source->radius;
    const double aside = hypot(view->x, view->y);
    const double gap = hypot(fmax(aside - radius, 0.0), view->height);
    const double pull = radius / fmax(aside, radius) / (1.0 + pow(gap / radius, 2.0));
    const double share = pull * (1.0 - 0.5 * fmin(gap / radius, 1.0) * fmin(aside / radius, 1.0));
    return (pole){-view->x * share, -view->y * share, hypot(aside * (1.0 - share), view->height)};
}

/* One less the cosine that the pole's ray to the rim subtends. */
static double rim_drop(const plane_view *view, const pole *from, double cosine, double sine) {
    const double along = from->x * cosine + from->y * sine;
    const double inside = pow(view->source->radius, 2.0) - from->x * from->x - from->y * from->y;
    const double rim = root(along * along + inside) - along;
    const double slant = hypot(rim, from->distance);
    return rim * rim / (slant * (slant + from->distance));
}

static vec2s disk_point(const plane_view *view, vec2s u) {
    const pole from = disk_pole(view);
    const double cosine = cos(2.0 * GLM_PI * u.y);
    const double sine = sin(2.0 * GLM_PI * u.y);
    const double drop = u.x * rim_drop(view, &from, cosine, sine);
    const double out = from.distance * root(drop * (2.0 - drop)) / (1.0 - drop);
    return (vec2s){
        {(float)(view->x + from.x + out * cosine), (float)(view->y + from.y + out * sine)}};
}

static double disk_area_density(const plane_view *view, vec2s at) {
    const pole from = disk_pole(view);
    const double x = at.x - view->x - from.x;
    const double y = at.y - view->y - from.y;
    const double out = hypot(x, y);
    const double drop =
        out > 0.0 ? rim_drop(view, &from, x / out, y / out) : rim_drop(view, &from, 1.0, 0.0);
    return from.distance / (2.0 * GLM_PI * drop * pow(hypot(out, from.distance), 3.0));
}

/* `solid_angle` is a rectangle's. */
static shape_sample plane_at(const plane_view *view, vec2s at, double solid_angle) {
    const emitter *source = view->source;
    const axes frame = {source->right, source->up, source->direction};
    const vec3s offset = axes_to_world(&frame, v3(at.x, at.y, (float)-view->height));
    const double distance = v3_length(offset);
    if (solid_angle >= LEAST_SOLID_ANGLE)
        return found(v3_unit(offset), distance, 1.0 / solid_angle);
    const double per_area = source->type == LW_LIGHT_DISK
                                ? disk_area_density(view, at)
                                : 0.25 / ((double)source->half_width * source->half_height);
    return found(v3_unit(offset), distance, per_area * pow(distance, 3.0) / view->height);
}

static shape_sample plane_pick(plane_view view, vec2s u) {
    if (view.height <= 0.0) return NO_LIGHT;
    if (view.source->type == LW_LIGHT_DISK) return plane_at(&view, disk_point(&view, u), 0.0);
    const double solid_angle = rectangle_angle(&view);
    return plane_at(&view, rectangle_point(&view, solid_angle, u), solid_angle);
}

static shape_sample plane_find(plane_view view, vec3s direction) {
    const emitter *source = view.source;
    const double approach = -v3_dot(direction, source->direction);
    if (view.height <= 0.0 || approach <= 0.0) return NO_LIGHT;
    const double x = v3_dot(direction, source->right) * view.height / approach;
    const double y = v3_dot(direction, source->up) * view.height / approach;
    const bool is_disk = source->type == LW_LIGHT_DISK;
    if (is_disk ? hypot(x - view.x, y - view.y) > source->radius
                : fabs(x - view.x) > source->half_width || fabs(y - view.y) > source->half_height)
        return NO_LIGHT;
    return plane_at(&view, (vec2s){{(float)x, (float)y}}, is_disk ? 0.0 : rectangle_angle(&view));
}

shape_sample shape_pick(const emitter *source, vec3s point, vec2s u) {
    switch (source->type) {
    case LW_LIGHT_SUN: return sun_pick(source, u);
    case LW_LIGHT_SPHERE:
        return cone_pick(cone_to(v3_sub(source->position, point), source->radius), u);
    case LW_LIGHT_TUBE: return tube_pick(view_tube(source, point), u);
    default: return plane_pick(view_plane(source, point), u);
    }
}

shape_sample shape_find(const emitter *source, vec3s point, vec3s direction) {
    switch (source->type) {
    case LW_LIGHT_SUN: return sun_find(source, direction);
    case LW_LIGHT_SPHERE:
        return cone_find(cone_to(v3_sub(source->position, point), source->radius), direction);
    case LW_LIGHT_TUBE: return tube_find(view_tube(source, point), direction);
    default: return plane_find(view_plane(source, point), direction);
    }
}

vec3s shape_luminance(const emitter *source, vec3s point) {
    if (source->type == LW_LIGHT_SUN)
        return v3_scale(source->intensity, (float)(1.0 / (GLM_PI * sun_sine2(source))));
    return v3_scale(source->luminance, emitter_window(source, point));
}
