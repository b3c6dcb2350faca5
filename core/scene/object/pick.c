/* Rays against the posed scene, one triangle at a time: a click is not worth a tree. */
#include <lightwarp/pick.h>

#include "scene/edit.h"
#include "scene/texels.h"

typedef struct search {
    const lw_scene *scene;
    vec3s origin, direction; /* unit */
    vec3s across, above;     /* with the direction, the ray's own frame */
    lw_hit nearest;          /* its distance starts infinite */
} search;

static bool crosses_box(const search *s, box bounds) {
    if (box_is_empty(bounds)) return false;
    /* A flat part's box has no thickness to spare for rounding. */
    const float slack =
        1e-5f * (v3_length(box_center(bounds)) + box_radius(bounds) + v3_length(s->origin));
    float enter = 0.0f;
    float leave = s->nearest.distance;
    for (int axis = 0; axis < 3; axis++) {
        const float low = bounds.min.raw[axis] - slack - s->origin.raw[axis];
        const float high = bounds.max.raw[axis] + slack - s->origin.raw[axis];
        const float step = s->direction.raw[axis];
        if (step == 0.0f && (low > 0.0f || high < 0.0f)) return false;
        if (step == 0.0f) continue;
        enter = fmaxf(enter, fminf(low / step, high / step));
        leave = fminf(leave, fmaxf(low / step, high / step));
    }
    return enter <= leave;
}

/* In the ray's frame, two triangles get exactly opposite values for the edge that they share, so no
 * ray slips between them. Gives the signed area: above zero if the corners run counter-clockwise
 * as the ray sees them, and zero for a miss. */
static double meet_triangle(const search *s, const posed_vertex corners[3], float weights[3]) {
    double x[3];
    double y[3];
    for (int i = 0; i < 3; i++) {
        const vec3s offset = v3_sub(corners[i].position, s->origin);
        x[i] = v3_dot(offset, s->across);
        y[i] = v3_dot(offset, s->above);
    }
    const double edges[3] = {x[1] * y[2] - y[1] * x[2], x[2] * y[0] - y[2] * x[0],
                             x[0] * y[1] - y[0] * x[1]};
    const double area = edges[0] + edges[1] + edges[2];
    for (int i = 0; i < 3; i++) {
        if (area == 0.0 || edges[i] * area < 0.0) return 0.0;
        weights[i] = (float)(edges[i] / area);
    }
    return area;
}

static bool is_cut_out(const lw_scene *scene, const part *the_part, const uint32_t vertices[3],
                       const float weights[3]) {
    const lw_material_desc *desc = &the_part->material->desc;
    if (desc->alpha_mode == LW_ALPHA_OPAQUE) return false;
    const mesh *the_mesh = the_part->mesh;
    const float *uvs =
        desc->base_color_texture.uv_set && the_mesh->uv1 ? the_mesh->uv1 : the_mesh->uv0;
    vec2s uv = {0};
    float alpha = the_mesh->colors ? 0.0f : 1.0f;
    for (int i = 0; i < 3; i++) {
        const size_t vertex = vertices[i];
        if (the_mesh->colors) alpha += weights[i] * the_mesh->colors[4 * vertex + 3];
        for (size_t k = 0; uvs && k < 2; k++) uv.raw[k] += weights[i] * uvs[2 * vertex + k];
    }
    const map_reader map = map_reader_for(scene, &desc->base_color_texture, false);
    alpha *= desc->base_color[3] * map_sample(&map, uv, false).w;
    return desc->alpha_mode == LW_ALPHA_MASK ? alpha < desc->alpha_cutoff : alpha <= 0.0f;
}

static void search_part(search *s, const object *placed, uint32_t index) {
    const part *the_part = &placed->model->parts[index];
    const bool mirrored = part_is_mirrored(placed, the_part);
    for (uint32_t first = 0; first < the_part->mesh->index_count; first += 3) {
        const uint32_t *vertices = the_part->mesh->indices + first;
        posed_vertex corners[3];
        for (int i = 0; i < 3; i++) corners[i] = part_posed_vertex(placed, the_part, vertices[i]);
        float weights[3] = {0};
        const double area = meet_triangle(s, corners, weights);
        const bool front = (area > 0.0) != mirrored;
        if (area == 0.0 || !(front || the_part->material->desc.double_sided)) continue;
        vec3s position = v3_all(0.0f);
        vec3s normal = v3_all(0.0f);
        for (int i = 0; i < 3; i++) {
            position = v3_madd(position, corners[i].position, weights[i]);
            normal = v3_madd(normal, corners[i].normal, front ? weights[i] : -weights[i]);
        }
        const float distance = v3_dot(v3_sub(position, s->origin), s->direction);
        if (!(distance >= 0.0f && distance < s->nearest.distance) ||
            is_cut_out(s->scene, the_part, vertices, weights))
            continue;
        s->nearest = (lw_hit){.distance = distance,
                              .object = {placed->item.id},
                              .material = {the_part->material->item.id},
                              .part = index,
                              .triangle = first / 3};
        v3_store(s->nearest.position, position);
        v3_store(s->nearest.normal, v3_unit_or(normal, v3_scale(s->direction, -1.0f)));
    }
}

static void search_objects(search *s, bool skybox) {
    for (uint32_t slot = 0; slot < s->scene->objects.slots.count; slot++) {
        const object *placed = pool_at(&s->scene->objects, slot);
        if (!placed || placed->desc.hidden || placed->desc.skybox != skybox) continue;
        for (uint32_t i = 0; i < placed->model->part_count; i++) {
            if (crosses_box(s, placed->part_bounds[i])) search_part(s, placed, i);
        }
    }
}

lw_result lw_scene_pick(const lw_scene *scene, const lw_ray *ray, lw_hit *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(ray, err);
    REQUIRE(out, err);
    TRY(check_coordinates(ray->origin, 3, "ray.origin", err));
    TRY(check_finite(ray->direction, 3, "ray.direction", err));
    if (all_zero(ray->direction, 3))
        return FAIL(err, LW_ERR_ARGUMENT, "ray.direction has no length");
    search s = {.scene = scene,
                .origin = v3_load(ray->origin),
                .direction = direction_or(v3_load(ray->direction), v3(0.0f, 0.0f, -1.0f)),
                .nearest = {.distance = INFINITY}};
    s.across = right_of(s.direction, v3_all(0.0f));
    s.above = v3_cross(s.across, s.direction);
    search_objects(&s, false);
    if (!s.nearest.object.id) search_objects(&s, true);
    if (!s.nearest.object.id) s.nearest.distance = 0.0f;
    s.nearest.struct_size = sizeof s.nearest;
    return DESC_WRITE(lw_hit, out, &s.nearest, err);
}

lw_result lw_scene_camera_ray(const lw_scene *scene, float aspect, float x, float y, lw_ray *out,
                              lw_error *err) {
    REQUIRE(out, err);
    TRY(check_range(&x, 1, -1e6f, 1e6f, "x", err));
    TRY(check_range(&y, 1, -1e6f, 1e6f, "y", err));
    lw_camera_desc camera = {.struct_size = sizeof camera};
    TRY(lw_scene_get_camera(scene, aspect, &camera, err));
    const vec3s eye = v3_load(camera.position);
    const vec3s forward = direction_or(v3_sub(v3_load(camera.target), eye), v3(0.0f, 0.0f, -1.0f));
    const vec3s right = right_of(forward, v3_load(camera.up));
    const vec3s offset = v3_madd(v3_scale(right, (2.0f * x - 1.0f) * aspect),
                                 v3_cross(right, forward), 1.0f - 2.0f * y);
    const bool orthographic = camera.ortho_height > 0.0f;
    const vec3s start = v3_madd(eye, offset, 0.5f * camera.ortho_height);
    const vec3s per_depth =
        v3_madd(forward, offset, orthographic ? 0.0f : tanf(glm_rad(0.5f * camera.fov_y)));
    v3_store(out->origin, v3_madd(start, per_depth, camera.near_plane));
    v3_store(out->direction, direction_or(per_depth, forward));
    return LW_OK;
}
