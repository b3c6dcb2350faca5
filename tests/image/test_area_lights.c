/* Area lights, the sun's disk and the frustum light, against sums over many small pieces of them.
 */
#include "image/shapes.h"
#include "image/standard_model.h"

enum { SIZE = 24, PIECES = 2584 /* a Fibonacci lattice */, RINGS = 48 };

static const lw_light_type AREA_TYPES[] = {LW_LIGHT_SPHERE, LW_LIGHT_DISK, LW_LIGHT_RECTANGLE,
                                           LW_LIGHT_TUBE};

typedef struct piece {
    vec position, normal;
} piece;

/* Fills pieces of equal area, and gives the whole area. */
static double cut_up(const lw_light_desc *light, piece pieces[PIECES]) {
    const vec z = unit(vec_of(light->direction));
    const vec x = unit(cross(z, (vec){0, 1, 0}));
    const vec y = cross(x, z);
    const double r = light->radius;
    const double body = light->type == LW_LIGHT_TUBE ? light->length : 0;
    for (int i = 0; i < PIECES; i++) {
        const double u = (i + 0.5) / PIECES;
        const double v = fmod((i * 1597 + 0.5) / PIECES, 1.0);
        const vec around = add(times(x, cos(2 * PI * v)), times(y, sin(2 * PI * v)));
        piece made = {times(around, r * sqrt(u)), z};
        if (light->type == LW_LIGHT_RECTANGLE) {
            made.position =
                add(times(x, (u - 0.5) * light->width), times(y, (v - 0.5) * light->height));
        } else if (light->type != LW_LIGHT_DISK) { /* Archimedes: equal heights have equal areas */
            const double height = (u - 0.5) * (body + 2 * r);
            const double on_axis = fmin(fmax(height, -body / 2), body / 2);
            const double rise = (height - on_axis) / r;
            made.normal = add(times(around, sqrt(1 - rise * rise)), times(z, rise));
            made.position = add(times(z, on_axis), times(made.normal, r));
        }
        pieces[i] = (piece){add(made.position, vec_of(light->position)), made.normal};
    }
    if (light->type == LW_LIGHT_RECTANGLE) return (double)light->width * light->height;
    return light->type == LW_LIGHT_DISK ? PI * r * r : 2 * PI * r * (body + 2 * r);
}

/* The luminance that leaves a point; with no material, the illuminance over pi. */
static double integrate(const lw_light_desc *light, const piece pieces[PIECES],
                        const standard *material, vec point, vec n, vec v) {
    double sum = 0;
    for (int i = 0; i < PIECES; i++) {
        const vec offset = sub(pieces[i].position, point);
        const vec l = unit(offset);
        const double geometry =
            sat(dot(n, l)) * sat(-dot(pieces[i].normal, l)) / dot(offset, offset);
        if (geometry > 0)
            sum += geometry * (material ? standard_brdf(material, n, v, l).y : 1 / PI);
    }
    return sum * light->intensity / (PI * PIECES);
}

static lw_light_desc area_light(lw_light_type type, vec position, vec direction) {
    lw_light_desc light = lw_light_defaults(type);
    store(light.position, position);
    store(light.direction, direction);
    light.radius = type == LW_LIGHT_TUBE ? 0.08f : 0.5f;
    light.width = 1.6f;
    light.height = 0.7f;
    light.length = 2;
    light.shadows = false;
    return light;
}

/* A white Lambertian floor, from above. */
static void show_illuminance(stage *s, float width) {
    s->frame.shading = "source";
    set_number(s, (lw_material){0}, "source", "half_lambert", 0);
    set_number(s, (lw_material){0}, "source", "phong", 0);
    set_ev100(s, 5);
    set_size(s, SIZE);
    set_camera(s, (lw_camera_desc){.position = {0, 0.01f, 0}, .ortho_height = width});
    add_floor(s, add_material(s, matte(grey(1))), width);
}

static vec floor_point(const stage *s, uint32_t i) {
    const uint32_t row = i / SIZE;
    return times((vec){(i % SIZE + 0.5) / SIZE - 0.5, 0, (row + 0.5) / SIZE - 0.5},
                 s->camera.ortho_height);
}

static void illuminance_is_exact_near_far_and_across_the_horizon(void **state) {
    stage *s = *state;
    show_illuminance(s, 6);
    const vec places[][2] = {{{0.2, 0.7, 0.1}, {0.3, -1, 0.2}},
                             {{3, 40, -9}, {0.3, -1, 0.2}},
                             {{0, 0.1, -3.7}, {0.3, 0.2, 1}},
                             {{-3.9, -0.03, 0}, {1, 0.4, -0.5}}};
    for (uint32_t type = 0; type < LW_COUNT(AREA_TYPES); type++) {
        double worst = 0;
        for (uint32_t at = 0; at < LW_COUNT(places); at++) {
            lw_light_desc light = area_light(AREA_TYPES[type], places[at][0], places[at][1]);
            if (light.type == LW_LIGHT_TUBE && at == 0) store(light.direction, (vec){1, 0.3, 0.2});
            piece pieces[PIECES];
            cut_up(&light, pieces);
            const lw_light id = add_light(s, light);
            const lw_image picture = capture_luminance(s);
            double expected[SIZE * SIZE];
            double peak = 0;
            for (uint32_t i = 0; i < SIZE * SIZE; i++) {
                expected[i] =
                    integrate(&light, pieces, NULL, floor_point(s, i), (vec){0, 1, 0}, grey(0));
                peak = fmax(peak, expected[i]);
            }
            for (uint32_t i = 0; i < SIZE * SIZE; i++) {
                expect_pixel(picture, i % SIZE, i / SIZE, grey(expected[i]), 0.05, 1e-3 * peak);
                worst = fmax(worst, fabs(pixel_at(picture, i % SIZE, i / SIZE).y - expected[i]) /
                                        fmax(expected[i], 1e-3 * peak));
            }
            assert_ok(lw_light_destroy(s->scene, id, &err));
        }
        print_message("light type %d: illuminance within %.1f%%\n", (int)AREA_TYPES[type],
                      100 * worst);
    }
}

static lw_material add_ball(stage *s) {
    s->frame.shading = "frostbite";
    set_ev100(s, 5);
    set_size(s, SIZE);
    set_camera(s, (lw_camera_desc){.position = {0.5f, 0.9f, 3.8f}, .fov_y = 31});
    const lw_material material = add_material(s, lw_material_defaults());
    place(s, sphere_mesh(s, RINGS), material, (placement){0});
    return material;
}

/* The summed error over the summed luminance. */
static double error_on_ball(stage *s, const lw_light_desc *light, const lw_material_desc *paint) {
    piece pieces[PIECES];
    cut_up(light, pieces);
    const standard material = standard_of(paint);
    const lw_image picture = capture_luminance(s);
    double error = 0;
    double total = 0;
    for (uint32_t i = 0; i < SIZE * SIZE; i++) {
        const ray path = camera_ray(&s->camera, SIZE, i % SIZE, i / SIZE);
        const double distance = hit_sphere_mesh(path, RINGS);
        const vec point = add(path.origin, times(path.direction, distance));
        const vec v = times(path.direction, -1);
        if (isinf(distance) || dot(unit(point), v) < 0.15) continue;
        const double expected = integrate(light, pieces, &material, point, unit(point), v);
        error += fabs(pixel_at(picture, i % SIZE, i / SIZE).y - expected);
        total += expected;
    }
    return error / total;
}

static void highlights_match_the_integral_of_the_brdf(void **state) {
    stage *s = *state;
    const lw_material material = add_ball(s);
    for (uint32_t type = 0; type < LW_COUNT(AREA_TYPES); type++) {
        const vec aim =
            AREA_TYPES[type] == LW_LIGHT_TUBE ? (vec){1, 0.2, -0.6} : (vec){-1, -1.2, -0.8};
        const lw_light_desc light = area_light(AREA_TYPES[type], (vec){1.4, 1.6, 1.3}, aim);
        const lw_light id = add_light(s, light);
        const float finishes[][2] = {{1, 0.15f}, {1, 0.35f}, {1, 0.6f}, {1, 1}, {0, 0.4f}};
        for (uint32_t i = 0; i < LW_COUNT(finishes); i++) {
            lw_material_desc paint = lw_material_defaults();
            paint.metallic = finishes[i][0];
            paint.roughness = finishes[i][1];
            assert_ok(lw_material_set(s->scene, material, &paint, &err));
            const double error = error_on_ball(s, &light, &paint);
            print_message("light type %d, metallic %g, roughness %g: %.1f%%\n", (int)light.type,
                          paint.metallic, paint.roughness, 100 * error);
            assert_true(error < 0.08);
        }
        assert_ok(lw_light_destroy(s->scene, id, &err));
    }
}

static void a_mirror_shows_the_sun_as_a_disk(void **state) {
    stage *s = *state;
    s->frame.shading = "frostbite";
    set_ev100(s, 10);
    set_size(s, 33);
    set_camera(s, (lw_camera_desc){.position = {0, 5, 0}, .fov_y = 20});
    lw_material_desc chrome = matte(grey(1));
    chrome.metallic = 1;
    chrome.roughness = 0;
    add_floor(s, add_material(s, chrome), 5);
    lw_light_desc sun = sun_light((vec){0, -1, 0}, 100);
    sun.angular_diameter = 10;
    add_light(s, sun);
    const lw_image picture = capture_luminance(s);
    const double luminance_of_disk = 100 / (PI * pow(sin(radians(5)), 2));
    expect_pixel(picture, 16, 16, grey(luminance_of_disk), 0.02, 0);
    expect_pixel(picture, 21, 16, grey(luminance_of_disk), 0.02, 0);
    expect_pixel(picture, 28, 16, grey(0), 0.02, luminance_of_disk);
}

static void a_frustum_light_sends_its_lumens_through_its_frame(void **state) {
    stage *s = *state;
    show_illuminance(s, 6);
    lw_light_desc light = area_light(LW_LIGHT_FRUSTUM, (vec){0, 2, 0}, (vec){0, -1, 0});
    light.fov_x = 90; /* 4 m by 2 m, whose edges lie between pixels */
    light.fov_y = 2 * (float)(atan(0.5) * 180 / PI);
    add_light(s, light);
    const lw_image picture = capture_luminance(s);
    double lumens = 0;
    for (uint32_t i = 0; i < SIZE * SIZE; i++) {
        const vec point = floor_point(s, i);
        const double value = pixel_at(picture, i % SIZE, i / SIZE).y;
        assert_int_equal(value > 0, fabs(point.x) < 2 && fabs(point.z) < 1);
        lumens += PI * value * pow(6.0 / SIZE, 2);
    }
    assert_near(lumens, light.intensity, 0.01 * light.intensity);
}

static void a_penumbra_is_as_wide_as_geometry_says(void **state) {
    stage *s = *state;
    show_illuminance(s, 3);
    lw_light_desc light = area_light(LW_LIGHT_RECTANGLE, (vec){0, 6, 0}, (vec){0, -1, 0});
    light.width = light.height = 2;
    const lw_light id = add_light(s, light);
    const lw_image open = capture_luminance(s);
    light.shadows = true;
    assert_ok(lw_light_set(s->scene, id, &light, &err));
    /* A third of the way up, so the light is uncovered evenly from x = 0.5 to -0.5. */
    place(s, quad_mesh(s), add_material(s, matte(grey(0))),
          (placement){{4, 2, 0}, {90, 0, 0}, {4, 4, 1}});
    const lw_image shaded = capture_luminance(s);
    for (uint32_t x = 0; x < SIZE; x++) {
        double lit = 0;
        for (uint32_t y = 0; y < SIZE; y++)
            lit += pixel_at(shaded, x, y).y / pixel_at(open, x, y).y / SIZE;
        assert_near(lit, sat(0.5 - floor_point(s, x).x), 0.08);
    }
}

static void a_visible_light_shows_its_luminance(void **state) {
    stage *s = *state;
    set_ev100(s, 5);
    set_size(s, SIZE + 1);
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}});
    for (uint32_t type = 0; type < LW_COUNT(AREA_TYPES); type++) {
        lw_light_desc light = area_light(AREA_TYPES[type], grey(0), (vec){0.5, 0, 1});
        piece pieces[PIECES];
        const double expected = light.intensity / (PI * cut_up(&light, pieces));
        const lw_light id = add_light(s, light);
        expect_pixel(capture_luminance(s), SIZE / 2, SIZE / 2, grey(0), 0, 0);
        light.visible = true;
        assert_ok(lw_light_set(s->scene, id, &light, &err));
        const lw_image picture = capture_luminance(s);
        expect_pixel(picture, SIZE / 2, SIZE / 2, grey(expected), 0.001, 0);
        expect_pixel(picture, SIZE / 2, 2, grey(0), 0, 0);
        assert_ok(lw_light_destroy(s->scene, id, &err));
    }
}

static void no_size_and_no_distance_give_finite_pixels(void **state) {
    stage *s = *state;
    const lw_material material = add_ball(s);
    lw_material_desc mirror_paint = lw_material_defaults();
    mirror_paint.roughness = 0;
    assert_ok(lw_material_set(s->scene, material, &mirror_paint, &err));
    add_floor(s, material, 3);
    for (uint32_t type = 0; type < LW_COUNT(AREA_TYPES); type++) {
        lw_light_desc light = area_light(AREA_TYPES[type], (vec){0, 0.3, 0.9}, (vec){0, 0, 1});
        add_light(s, light);
        light = area_light(AREA_TYPES[type], (vec){0.8, 0, 1}, (vec){0, 1, 0});
        add_light(s, light);
        light.radius = light.width = light.height = light.length = 0;
        add_light(s, light);
    }
    s->frame.term = "non_finite";
    const lw_image marked = capture_display(s);
    double lit = 0;
    for (uint32_t i = 0; i < SIZE * SIZE; i++) {
        const vec pixel = pixel_at(marked, i % SIZE, i / SIZE);
        assert_near(pixel.x, pixel.y, 1);
        lit += pixel.y;
    }
    assert_true(lit > 0);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(illuminance_is_exact_near_far_and_across_the_horizon),
        STAGE_TEST(highlights_match_the_integral_of_the_brdf),
        STAGE_TEST(a_mirror_shows_the_sun_as_a_disk),
        STAGE_TEST(a_frustum_light_sends_its_lumens_through_its_frame),
        STAGE_TEST(a_penumbra_is_as_wide_as_geometry_says),
        STAGE_TEST(a_visible_light_shows_its_luminance),
        STAGE_TEST(no_size_and_no_distance_give_finite_pixels),
    };
    return RUN_STAGE_TESTS(tests);
}
