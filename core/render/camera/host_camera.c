#include "render/camera/host_camera.h"

#include <cglm/struct/affine.h>

#include "base/desc.h"

static const float LARGEST_ELEMENT = 1e15f;
static const float SMALLEST_SCALE = 1e-15f;
static const float ROUNDING = 1e-3f; /* what a long product of float matrices may stray by */

/* Takes the scale out of the view, which leaves it in metres. */
static lw_result make_rigid(mat4s *to_view, float *scale, lw_error *err) {
    const mat4s rows = glms_mat4_transpose(*to_view);
    if (glms_vec4_distance(rows.col[3], (vec4s){{0, 0, 0, 1}}) > ROUNDING) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "lw_frame_desc.view is not affine: elements 3, 7, 11 and 15 must be 0, 0, 0 "
                    "and 1, with the translation in 12 to 14");
    }
    *scale = v3_length(v3_load(rows.col[2].raw));
    vec3s axes[3];
    for (uint32_t i = 0; i < 3; i++)
        axes[i] = glms_vec3_divs(v3_load(rows.col[i].raw), fmaxf(*scale, SMALLEST_SCALE));
    bool rigid = *scale >= SMALLEST_SCALE;
    for (uint32_t i = 0; i < 3; i++) {
        const vec3s expected = v3_cross(axes[(i + 1) % 3], axes[(i + 2) % 3]);
        rigid &= v3_length(v3_sub(axes[i], expected)) <= ROUNDING;
    }
    if (!rigid) {
        return FAIL(err, LW_ERR_ARGUMENT,
                    "lw_frame_desc.view may turn, move and scale evenly, but this one mirrors, "
                    "shears or flattens");
    }
    for (uint32_t column = 0; column < 4; column++) {
        for (uint32_t row = 0; row < 3; row++) to_view->raw[column][row] /= *scale;
    }
    to_view->m03 = to_view->m13 = to_view->m23 = 0.0f;
    to_view->m33 = 1.0f;
    return LW_OK;
}

static lw_result refuse_projection(const char *cause, lw_error *err) {
    return FAIL(err, LW_ERR_ARGUMENT, "lw_frame_desc.projection %s", cause);
}

/* Divides through, so that w is the view depth, or 1. */
static lw_result normalize_projection(mat4s *p, lw_error *err) {
    const bool perspective = p->m23 != 0.0f;
    const float w = perspective ? -p->m23 : p->m33;
    if (w < SMALLEST_SCALE || p->m03 != 0.0f || p->m13 != 0.0f ||
        (perspective && (p->m33 != 0.0f || p->m30 != 0.0f || p->m31 != 0.0f))) {
        return refuse_projection("is neither perspective down -Z from the origin nor orthographic: "
                                 "elements 3, 7, 11 and 15 should be 0, 0, -1, 0 or 0, 0, 0, 1",
                                 err);
    }
    for (uint32_t column = 0; column < 4; column++)
        p->col[column] = glms_vec4_divs(p->col[column], w);
    if (p->m02 != 0.0f || p->m12 != 0.0f)
        return refuse_projection("has an oblique near plane: elements 2 and 6 must be 0", err);
    if (p->m00 < SMALLEST_SCALE || p->m11 < SMALLEST_SCALE || p->m01 != 0.0f || p->m10 != 0.0f) {
        return refuse_projection("flips or turns the picture: elements 0 and 5 must be above 0, "
                                 "and 1 and 4 must be 0",
                                 err);
    }
    return check_range(p->raw[0], 16, -LARGEST_ELEMENT, LARGEST_ELEMENT, "lw_frame_desc.projection",
                       err);
}

static void describe_depth(host_camera *host, const mat4s *p, bool zero_to_one) {
    const double range = zero_to_one ? 1.0 : 0.5;
    host->perspective = p->m23 != 0.0f;
    host->depth_scale = range * (host->perspective ? p->m32 : -p->m22);
    host->depth_offset = range * (host->perspective ? -p->m22 : p->m32) + 1.0 - range;
    host->reversed = (host->depth_scale > 0.0) == host->perspective;
}

static float plane_at(const host_camera *host, double stored) {
    const double solved = (stored - host->depth_offset) / host->depth_scale;
    if (!host->perspective) return (float)fmin(fmax(solved, -VIEW_FARTHEST), VIEW_FARTHEST);
    return solved > 1.0 / VIEW_FARTHEST ? (float)(1.0 / solved) : VIEW_FARTHEST;
}

lw_result host_camera_read(const lw_frame_desc *frame, host_camera *out, view *camera,
                           lw_error *err) {
    if (!frame->view || !frame->projection) {
        return FAIL(err, LW_ERR_ARGUMENT, "lw_frame_desc.%s is NULL; give both matrices or neither",
                    frame->view ? "projection" : "view");
    }
    TRY(check_range(frame->view, 16, -LARGEST_ELEMENT, LARGEST_ELEMENT, "lw_frame_desc.view", err));
    TRY(check_range(frame->projection, 16, -LARGEST_ELEMENT, LARGEST_ELEMENT,
                    "lw_frame_desc.projection", err));
    memcpy(out->view.raw, frame->view, sizeof out->view.raw);
    memcpy(out->projection.raw, frame->projection, sizeof out->projection.raw);

    mat4s to_view = out->view;
    float scale = 1.0f;
    TRY(make_rigid(&to_view, &scale, err));
    mat4s projection = glms_scale(out->projection, v3_all(scale));
    TRY(normalize_projection(&projection, err));
    describe_depth(out, &projection, frame->depth_zero_to_one);
    if (out->depth_scale == 0.0) return refuse_projection("gives every point the same depth", err);
    const float near_plane = plane_at(out, out->reversed ? 1.0 : 0.0);
    const float far_plane = plane_at(out, out->reversed ? 0.0 : 1.0);
    if (!(near_plane < far_plane))
        return refuse_projection("has no near plane in front of the eye", err);

    /* Depths are never negative within, so an orthographic view starts at its near plane. */
    const float behind = fmaxf(-near_plane, 0.0f);
    *camera = view_from_matrices(to_view, projection, behind);
    view_set_planes(camera, near_plane + behind, far_plane + behind);
    out->depth_offset -= out->depth_scale * behind;
    return LW_OK;
}

host_camera host_camera_from_lens(const lw_camera_desc *lens, const view *fitted,
                                  bool zero_to_one) {
    const float reach = fmaxf(fitted->far_plane, 1.0f); /* an empty view has none of its own */
    const float open_near = fitted->perspective ? fminf(fitted->near_plane, 1e-3f * reach) : 0.0f;
    view roomy = *fitted;
    view_set_planes(&roomy, lens->near_plane > 0.0f ? lens->near_plane : open_near,
                    lens->far_plane > 0.0f ? lens->far_plane
                                           : 100.0f * fmaxf(reach, lens->near_plane));
    host_camera host = {roomy.to_view, roomy.projection};
    for (uint32_t column = 2; zero_to_one && column < 4; column++) {
        float *elements = host.projection.raw[column];
        elements[2] = 0.5f * (elements[2] + elements[3]);
    }
    describe_depth(&host, &host.projection, zero_to_one);
    return host;
}

double host_camera_depth(const host_camera *host, float view_depth) {
    return host->depth_scale * (host->perspective ? 1.0 / view_depth : view_depth) +
           host->depth_offset;
}
