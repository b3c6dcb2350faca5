/* What reaches the pixels: edges, mirrored and large meshes, alpha, culling and instancing. */
#include "image/shapes.h"

static const double WHITE = 1.2 * 128; /* at the stage's exposure */

static void look_flat(stage *s, uint32_t size, float height) {
    set_size(s, size);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 5}, .ortho_height = height});
}

/* The share of a pixel of a 32 pixel, 2 m view that lies below the line y = x tan(angle). */
static double covered_share(uint32_t x, uint32_t y, double angle) {
    double sum = 0;
    for (int step = 0; step < 64; step++) {
        const double edge = 16 - (x + (step + 0.5) / 64 - 16) * tan(angle);
        sum += sat(y + 1 - edge) / 64;
    }
    return sum;
}

static double coverage_error(lw_image picture, double angle) {
    double sum = 0;
    for (uint32_t y = 0; y < 32; y++) {
        for (uint32_t x = 0; x < 32; x++) {
            const double error = pixel_at(picture, x, y).y / WHITE - covered_share(x, y, angle);
            sum += error * error;
        }
    }
    return sqrt(sum / 32);
}

static void msaa_gives_edges_their_coverage(void **state) {
    stage *s = *state;
    look_flat(s, 32, 2);
    const double angle = radians(17);
    place(
        s, quad_mesh(s), add_material(s, glowing(grey(WHITE))),
        (placement){{(float)(4 * sin(angle)), (float)(-4 * cos(angle)), 0}, {0, 0, 17}, {4, 4, 1}});
    /* On this slope one sample errs by about 0.29, and four on a rotated grid by 0.12. */
    assert_true(coverage_error(capture_luminance(s), angle) > 0.2);
    s->frame.msaa = 4;
    assert_near(coverage_error(capture_luminance(s), angle), 0, 0.13);

    const lw_image display = capture_display(s);
    uint32_t partial = 0;
    for (uint32_t pixel = 0; pixel < 32 * 32; pixel++) {
        const double level = pixel_at(display, pixel % 32, pixel / 32).y;
        partial += level > 20 && level < 240;
    }
    assert_in_range(partial, 20, 42);
}

/* Two tilted, bumpy quads on either side of x = 0, the second the first's reflection. */
static lw_image draw_mirrored_pair(stage *s, bool double_sided, float turn) {
    static const uint8_t bumps[] = {200, 128, 230, 255, 90, 190, 230, 255};
    lw_material_desc desc = matte((vec){0.8, 0.6, 0.4});
    desc.double_sided = double_sided;
    desc.normal_texture.texture = add_texture(s, 2, 1, bumps);
    const lw_material material = add_material(s, desc);
    const lw_mesh quad = quad_mesh(s);
    const lw_object pair[] = {
        place(s, quad, material, (placement){{1.5f, 0, 1}, {10, turn, 0}, {1, 1, 1}}),
        place(s, quad, material, (placement){{-1.5f, 0, 1}, {10, -turn, 0}, {-1, 1, 1}})};
    const lw_image picture = capture_luminance(s);
    for (int i = 0; i < 2; i++) assert_ok(lw_object_destroy(s->scene, pair[i], &err));
    return picture;
}

/* But for a few pixels at edges, which a rasteriser need not treat symmetrically. */
static void expect_symmetry(lw_image picture) {
    uint32_t unlike = 0;
    for (uint32_t y = 0; y < picture.height; y++) {
        for (uint32_t x = 0; x < picture.width / 2; x++) {
            const vec other = pixel_at(picture, picture.width - 1 - x, y);
            unlike += !colors_agree(pixel_at(picture, x, y), other, 0.02, 10);
        }
    }
    assert_in_range(unlike, 0, picture.height / 2);
}

static void a_negative_scale_gives_the_mirror_image(void **state) {
    stage *s = *state;
    look_flat(s, 64, 6);
    place(s, quad_mesh(s), add_material(s, matte((vec){0, 0, 0.5})),
          (placement){.position = {0, 0, -1}, .scale = {4, 4, 1}});
    lw_light_desc sun = sun_light((vec){0, -0.6, -1}, 400);
    sun.shadows = true;
    add_light(s, sun);
    for (int variant = 0; variant < 4; variant++) {
        const bool double_sided = variant % 2 == 1;
        const bool from_behind = variant >= 2;
        const lw_image picture = draw_mirrored_pair(s, double_sided, from_behind ? 200 : 20);
        expect_symmetry(picture);
        /* Only the quads have any red, and only their shadows hide the blue wall. */
        assert_int_equal(pixel_at(picture, 16, 28).x > 10, double_sided || !from_behind);
        if (double_sided || !from_behind) assert_near(pixel_at(picture, 16, 48).z, 0, 0.1);
    }
}

static void a_mesh_of_70000_vertices_is_whole(void **state) {
    stage *s = *state;
    /* 188 x 375 vertices. Those past 65,535 are at the south pole, which is turned to the camera.
     */
    place(s, sphere_mesh(s, 187), add_material(s, glowing(grey(100))),
          (placement){.rotation = {-90, 0, 0}});
    const lw_image picture = capture_luminance(s);
    for (uint32_t pixel = 0; pixel < 64 * 64; pixel++) {
        const ray path = camera_ray(&s->camera, 64, pixel % 64, pixel / 64);
        const bool inside = isfinite(hit_sphere(path, grey(0), 0.995));
        if (inside != (bool)isfinite(hit_sphere(path, grey(0), 1.005))) continue;
        expect_pixel(picture, pixel % 64, pixel / 64, grey(inside ? 100 : 0), 0.002, 1);
    }
}

static void an_alpha_mask_cuts_the_surface_and_its_shadow(void **state) {
    stage *s = *state;
    look_flat(s, 32, 4);
    static const uint8_t thin_then_thick[] = {255, 255, 255, 90, 255, 255, 255, 160};
    lw_material_desc desc = matte((vec){0.8, 0, 0});
    desc.alpha_mode = LW_ALPHA_MASK;
    desc.base_color_texture =
        (lw_texture_slot){.texture = add_texture(s, 2, 1, thin_then_thick), .nearest = true};
    const lw_mesh quad = quad_mesh(s);
    place(s, quad, add_material(s, desc), (placement){.position = {0, 1, 2}});
    place(s, quad, add_material(s, matte((vec){0, 0.8, 0})), (placement){.scale = {3, 3, 1}});
    lw_light_desc sun = sun_light((vec){0, -1, -1}, 500);
    sun.shadows = true;
    add_light(s, sun);
    const lw_image picture = capture_luminance(s);
    const vec wall = pixel_at(picture, 2, 8);
    assert_true(wall.y > 30);
    expect_pixel(picture, 12, 8, wall, 0.01, 1);
    expect_pixel(picture, 20, 8, (vec){wall.y, 0, 0}, 0.01, 1);
    expect_pixel(picture, 12, 24, wall, 0.01, 1);
    expect_pixel(picture, 20, 24, grey(0), 0.01, 1);
}

static lw_material add_veil(stage *s, vec color, float alpha) {
    lw_material_desc desc = matte(color);
    desc.unlit = true;
    desc.alpha_mode = LW_ALPHA_BLEND;
    desc.base_color[3] = alpha;
    return add_material(s, desc);
}

static void blending_is_linear_and_back_to_front(void **state) {
    stage *s = *state;
    look_flat(s, 8, 1);
    const lw_mesh quad = quad_mesh(s);
    const vec behind = {0.1, 0.1, 0.9};
    place(s, quad, add_veil(s, (vec){1, 0, 0}, 0.25f), (placement){.position = {0, 0, 2}});
    place(s, quad, add_veil(s, (vec){1, 1, 1}, 0.9f), (placement){.position = {0, 0, -1}});
    place(s, quad, add_veil(s, (vec){0, 0.8, 0}, 0.5f), (placement){.position = {0, 0, 1}});
    place(s, quad, add_material(s, glowing(times(behind, WHITE))), (placement){0});
    const vec expected = mix(mix(behind, (vec){0, 0.8, 0}, 0.5), (vec){1, 0, 0}, 0.25);
    expect_pixel(capture_luminance(s), 4, 4, times(expected, WHITE), 0.005, 1);
    const vec levels = {srgb_level(expected.x), srgb_level(expected.y), srgb_level(expected.z)};
    expect_pixel(capture_display(s), 4, 4, levels, 1.5 / 255, 255);
}

static void objects_out_of_view_are_culled_and_the_rest_instanced(void **state) {
    stage *s = *state;
    look_flat(s, 20, 10);
    const lw_mesh quad = quad_mesh(s);
    const lw_material materials[] = {add_material(s, glowing(grey(50))),
                                     add_material(s, glowing(grey(100)))};
    /* A chequered 30 x 30 grid of squares, with 10 x 10 in view, and one behind. */
    for (int i = 0; i < 900; i++) {
        const int row = i / 30;
        place(s, quad, materials[(i + row) % 2],
              (placement){.position = {(float)(i % 30) - 14.5f, 14.5f - (float)row, 0},
                          .scale = {0.3f, 0.3f, 0.3f}});
    }
    place(s, quad, materials[0], (placement){.position = {0, 0, 9}});
    const lw_image picture = capture_luminance(s);
    assert_int_equal(last_stats(s).instances, 100);
    assert_int_equal(last_stats(s).triangles, 200);
    assert_in_range(last_stats(s).draw_calls, 1, 2);
    for (uint32_t i = 0; i < 100; i++) {
        expect_pixel(picture, i % 10 * 2, i / 10 * 2, grey((i + i / 10) % 2 ? 100 : 50), 0.002, 1);
    }
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(msaa_gives_edges_their_coverage),
        STAGE_TEST(a_negative_scale_gives_the_mirror_image),
        STAGE_TEST(a_mesh_of_70000_vertices_is_whole),
        STAGE_TEST(an_alpha_mask_cuts_the_surface_and_its_shadow),
        STAGE_TEST(blending_is_linear_and_back_to_front),
        STAGE_TEST(objects_out_of_view_are_culled_and_the_rest_instanced),
    };
    return RUN_STAGE_TESTS(tests);
}
