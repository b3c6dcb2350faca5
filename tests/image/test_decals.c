/* Decals against their blend computed on the CPU, and through the three lightmaps. */
#include <string.h>

#include "image/shapes.h"

enum { SIZE = 64, MIDDLE = SIZE / 2 };
static const vec FLOOR = {0.6, 0.4, 0.2};
static const lw_material SCENE_WIDE = {0};

/* The picture spans -1 to 1 in X, and in Z from top to bottom. */
static void look_down(stage *s, const char *term) {
    set_size(s, SIZE);
    set_camera(s, (lw_camera_desc){sizeof(lw_camera_desc), {0, 3, 0}, .ortho_height = 2});
    set_ev100(s, log2f(1 / 1.2f)); /* so that a term's luminance is its value */
    s->frame.shading = "frostbite";
    s->frame.term = term;
}

static lw_decal_desc decal_of(stage *s, lw_material_desc material) {
    lw_decal_desc desc = lw_decal_defaults();
    desc.material = add_material(s, material);
    return desc;
}

static lw_decal add_decal(stage *s, lw_decal_desc desc) {
    lw_decal made = {0};
    assert_ok(lw_decal_create(s->scene, &desc, &made, &err));
    return made;
}

static vec blend(vec beneath, vec above, double share) {
    return add(times(beneath, 1 - share), times(above, share));
}

static double decoded(double byte) {
    return byte <= 10 ? byte / 255 / 12.92 : pow((byte / 255 + 0.055) / 1.055, 2.4);
}

static vec normal_of(const uint8_t texel[4]) {
    return unit(sub(times((vec){texel[0], texel[1], texel[2]}, 2.0 / 255), grey(1)));
}

static void expect_middle(stage *s, vec expected) {
    expect_pixel(capture_luminance(s), MIDDLE, MIDDLE, expected, 0.005, 0.1);
}

static void a_picture_is_upright_and_ends_at_the_box(void **state) {
    stage *s = *state;
    look_down(s, "albedo");
    add_floor(s, add_material(s, matte(FLOOR)), 2);
    const uint8_t texels[4][4] = {
        {200, 20, 90, 255}, {20, 200, 90, 128}, {90, 20, 200, 255}, {255, 255, 255, 0}};
    lw_material_desc print = matte((vec){1, 0.5, 1});
    print.base_color[3] = 0.9f;
    print.base_color_texture.texture = add_texture(s, 2, 2, texels[0]);
    lw_decal_desc desc = decal_of(s, print);
    desc.color_opacity = 0.8f;
    add_decal(s, desc);
    const lw_image picture = capture_luminance(s);
    for (uint32_t i = 0; i < 4; i++) {
        const uint8_t *t = texels[i];
        const vec color = {decoded(t[0]), 0.5 * decoded(t[1]), decoded(t[2])};
        const uint32_t y = i / 2 ? 47 : 16;
        expect_pixel(picture, i % 2 ? 47 : 16, y, blend(FLOOR, color, 0.72 * t[3] / 255), 0.005,
                     0.1);
        expect_pixel(picture, i % 2 ? 48 : 15, y, FLOOR, 0.005, 0.1);
    }
}

static void mipmaps_average_linear_light_and_ignore_what_is_clear(void **state) {
    stage *s = *state;
    look_down(s, "albedo");
    add_floor(s, add_material(s, matte(FLOOR)), 2);
    /* The left cell of a sheet: white, black, and two clear greens. The right cell is red. */
    static uint8_t sheet[256][512][4];
    const uint8_t kinds[5][4] = {
        {255, 255, 255, 255}, {0, 0, 0, 255}, {0, 255, 0, 0}, {0, 255, 0, 0}, {255, 0, 0, 255}};
    for (uint32_t y = 0; y < 256; y++) {
        for (uint32_t x = 0; x < 512; x++)
            memcpy(sheet[y][x], kinds[x < 256 ? x % 2 + y % 2 * 2 : 4], 4);
    }
    lw_material_desc print = matte(grey(1));
    print.base_color_texture = (lw_texture_slot){add_texture(s, 512, 256, sheet[0][0]),
                                                 .transform = {0.5f, 0, 0, 0, 1, 0}};
    add_decal(s, decal_of(s, print));
    const lw_image picture = capture_luminance(s);
    for (uint32_t i = 0; i < 32 * 32; i++)
        expect_pixel(picture, 16 + i % 32, 16 + i / 32, blend(FLOOR, grey(0.5), 0.5), 0.005, 0.1);
}

static void hundreds_blend_in_order_and_compile_nothing(void **state) {
    enum { COUNT = 300, INKS = 7, ORDERS = 3 };
    stage *s = *state;
    look_down(s, "albedo");
    set_camera(s, (lw_camera_desc){sizeof(lw_camera_desc), {0, 1, 0}, .fov_y = 90});
    add_floor(s, add_material(s, matte(FLOOR)), 2);
    lw_material inks[INKS];
    vec colors[INKS];
    for (uint32_t i = 0; i < INKS; i++) {
        const uint8_t texel[4] = {(uint8_t)(40 * i), (uint8_t)(255 - 30 * i), 99, 255};
        lw_material_desc ink = matte(grey(1));
        ink.base_color_texture.texture = add_texture(s, 1, 1, texel);
        inks[i] = add_material(s, ink);
        colors[i] = (vec){decoded(texel[0]), decoded(texel[1]), decoded(texel[2])};
    }
    /* A slot that is used again must not decide the order. */
    const lw_decal first = add_decal(s, decal_of(s, matte(grey(0))));
    capture_luminance(s);
    const uint32_t programs = last_stats(s).programs;
    uint32_t squares[COUNT][3]; /* left, top and edge, in pixels */
    for (uint32_t i = 0; i < COUNT; i++) {
        if (i == COUNT - 1) assert_ok(lw_decal_destroy(s->scene, first, &err));
        if (i == 3) capture_luminance(s); /* so that the array of maps has to grow */
        const uint32_t edge = i == 100 ? SIZE : 2 + i % 11;
        const uint32_t square[3] = {i * 37 % (SIZE + 1 - edge), i * i % (SIZE + 1 - edge), edge};
        memcpy(squares[i], square, sizeof square);
        lw_decal_desc desc = lw_decal_defaults();
        desc.material = inks[i % INKS];
        desc.order = (int32_t)(i % ORDERS) - 1;
        desc.color_opacity = 0.6f;
        desc.size[0] = desc.size[1] = (float)edge / MIDDLE;
        desc.position[0] = (float)(2 * square[0] + edge) / SIZE - 1;
        desc.position[2] = (float)(2 * square[1] + edge) / SIZE - 1;
        add_decal(s, desc);
    }
    const lw_image picture = capture_luminance(s);
    assert_int_equal(last_stats(s).programs, programs);
    for (uint32_t at = 0; at < SIZE * SIZE; at++) {
        vec expected = FLOOR;
        for (uint32_t order = 0; order < ORDERS; order++) {
            for (uint32_t i = order; i < COUNT; i += ORDERS) {
                const uint32_t *square = squares[i];
                if (at % SIZE - square[0] < square[2] && at / SIZE - square[1] < square[2])
                    expected = blend(expected, colors[i % INKS], 0.6);
            }
        }
        expect_pixel(picture, at % SIZE, at / SIZE, expected, 0.005, 0.1);
    }
}

static void it_fades_with_slant_and_depth_and_spares_what_moves(void **state) {
    stage *s = *state;
    look_down(s, "albedo");
    const lw_object floor = add_floor(s, add_material(s, matte(FLOOR)), 2);
    lw_decal_desc desc = decal_of(s, matte(grey(1)));
    desc.size[2] = 1;
    const lw_decal mark = add_decal(s, desc);
    const double degree = PI / 180;
    for (int angle = 50; angle <= 110; angle += 20) {
        desc.direction[0] = (float)sin(angle * degree);
        desc.direction[1] = (float)-cos(angle * degree);
        assert_ok(lw_decal_set(s->scene, mark, &desc, &err));
        const double share = (cos(angle * degree) - cos(80 * degree)) / (0.5 - cos(80 * degree));
        expect_middle(s, blend(FLOOR, grey(1), sat(share)));
    }
    desc.direction[0] = 0;
    desc.direction[1] = -1;
    desc.position[1] = 0.45f;
    assert_ok(lw_decal_set(s->scene, mark, &desc, &err));
    expect_middle(s, blend(FLOOR, grey(1), 0.05 / 0.125));

    lw_object_desc moving = {.struct_size = sizeof moving};
    assert_ok(lw_object_get(s->scene, floor, &moving, &err));
    moving.mobility = LW_MOBILITY_MOVING;
    assert_ok(lw_object_set(s->scene, floor, &moving, &err));
    expect_middle(s, FLOOR);
    desc = decal_of(s, matte(grey(0)));
    desc.on_moving = true;
    desc.color_opacity = 0.5f;
    const lw_decal sticky = add_decal(s, desc);
    expect_middle(s, times(FLOOR, 0.5));
    desc.hidden = true;
    assert_ok(lw_decal_set(s->scene, sticky, &desc, &err));
    expect_middle(s, FLOOR);
}

/* Each shading model must shade a marked floor as it shades a floor of the blended material. */
static void every_model_sees_the_blended_material(void **state) {
    stage *s = *state;
    look_down(s, NULL);
    set_ev100(s, 6);
    add_light(s, sun_light((vec){-0.5, -0.8, 0.2}, 200));
    const uint8_t bump[4] = {170, 150, 246, 255}; /* of unit length, or it would roughen */
    const uint8_t finish[4] = {0, 102, 204, 255};
    const uint8_t glow[4] = {128, 255, 64, 255};
    lw_material_desc mark = matte((vec){0.1, 0.9, 0.5});
    mark.metallic = mark.reflectance = 1;
    mark.emissive[0] = mark.emissive[1] = mark.emissive[2] = 10;
    mark.normal_texture.texture = add_texture(s, 1, 1, bump);
    mark.metallic_roughness_texture.texture = add_texture(s, 1, 1, finish);
    mark.emissive_texture.texture = add_texture(s, 1, 1, glow);
    lw_decal_desc desc = decal_of(s, mark);
    desc.color_opacity = 0.25f;
    desc.normal_opacity = 0.5f;
    desc.finish_opacity = 0.75f;
    desc.position[0] = -0.5f;
    add_decal(s, desc);
    add_floor(s, add_material(s, matte(FLOOR)), 2);

    lw_material_desc mixed = matte(blend(FLOOR, (vec){0.1, 0.9, 0.5}, 0.25));
    mixed.metallic = 0.75f * 0.8f;
    mixed.roughness = 0.25f + 0.75f * 0.4f;
    mixed.reflectance = 0.75f;
    for (uint32_t i = 0; i < 3; i++) mixed.emissive[i] = (float)(2.5 * decoded(glow[i]));
    const vec n = unit(add(normal_of(bump), (vec){0, 0, 1}));
    float texel[4] = {(float)(n.x + 1) / 2, (float)(n.y + 1) / 2, (float)(n.z + 1) / 2, 1};
    const lw_texture_desc exact = {sizeof exact, .image = {1, 1, LW_PIXEL_RGBA32F, texel}};
    assert_ok(lw_texture_create(s->scene, &exact, &mixed.normal_texture.texture, &err));
    place(s, quad_mesh(s), add_material(s, mixed),
          (placement){{0.5f, 0.01f, 0}, {-90, 0, 0}, {0.4f, 0.4f, 0.4f}});
    const lw_look *look = NULL;
    for (uint32_t i = 0; (look = lw_look_at(s->context, LW_LOOK_SHADING, i)); i++) {
        s->frame.shading = look->id;
        const lw_image picture = capture_luminance(s);
        expect_pixel(picture, 16, MIDDLE, pixel_at(picture, 48, MIDDLE), 0.01, 0);
        assert_false(
            colors_agree(pixel_at(picture, 16, 2), pixel_at(picture, 16, MIDDLE), 0.05, 0));
    }
}

static double term_at_middle(stage *s, const char *term) {
    s->frame.term = term;
    return pixel_at(capture_luminance(s), MIDDLE, MIDDLE).y;
}

/* A wall that faces +Z, with a tangent along +X whether or not it has UVs. */
static void dent_a_baked_wall(stage *s, lw_mesh wall) {
    look_down(s, NULL);
    set_camera(s, (lw_camera_desc){sizeof(lw_camera_desc), {0, 0, 3}, .ortho_height = 2});
    s->frame.shading = "source";
    set_number(s, SCENE_WIDE, "source", "phong", 0);
    set_number(s, SCENE_WIDE, "source", "envmap", 0);
    place(s, wall, add_material(s, matte(grey(0.5))), (placement){0});
    lw_light_desc sun = sun_light((vec){-0.7, -0.39, -0.6}, 100 * (float)PI);
    sun.mode = LW_MODE_BAKED;
    add_light(s, sun);
    lw_bake_desc settings = lw_bake_defaults();
    settings.luxel_size = 0.25f;
    settings.samples = 8;
    const lw_probe_desc probe = {sizeof probe, {0, 0, 1}};
    assert_ok(lw_scene_set_probes(s->scene, &probe, 1, &err));
    assert_ok(lw_scene_set_bake_settings(s->scene, &settings, &err));
    assert_ok(lw_scene_bake(s->scene, NULL, NULL, &err));
    const double maps[3] = {term_at_middle(s, "basis0"), term_at_middle(s, "basis1"),
                            term_at_middle(s, "basis2")};
    const double bare = term_at_middle(s, NULL);
    const vec bases[3] = {{sqrt(2.0 / 3), 0, 1 / sqrt(3)},
                          {-1 / sqrt(6), 1 / sqrt(2), 1 / sqrt(3)},
                          {-1 / sqrt(6), -1 / sqrt(2), 1 / sqrt(3)}};
    const uint8_t normals[3][4] = {{150, 51, 227, 255}, {128, 128, 255, 255}, {90, 204, 222, 255}};
    double lit[3];
    for (uint32_t i = 0; i < 3; i++) {
        lw_material_desc dent = matte(grey(0));
        dent.normal_texture.texture = add_texture(s, 1, 1, normals[i]);
        lw_decal_desc desc = decal_of(s, dent);
        desc.color_opacity = desc.finish_opacity = 0;
        /* Turned a quarter: its right is the world's +Y, and its top is -X. */
        memcpy(desc.direction, (const float[]){0, 0, -1}, sizeof desc.direction);
        desc.up[0] = -1;
        add_decal(s, desc);
        const vec own = normal_of(normals[i]);
        double sum = 0;
        double total = 0;
        for (uint32_t b = 0; b < 3; b++) {
            const double weight = pow(sat(dot((vec){-own.y, own.x, own.z}, bases[b])), 2);
            sum += weight * maps[b];
            total += weight;
        }
        lit[i] = term_at_middle(s, NULL);
        assert_near(lit[i], 0.5 * sum / total, 0.3);
    }
    assert_near(lit[1], bare, 0.01 * bare);
    assert_true(lit[0] > 1.3 * bare && lit[2] < 0.7 * bare);

    /* Baking again with the decals in place gives the same light. */
    assert_ok(lw_scene_bake(s->scene, NULL, NULL, &err));
    assert_near(term_at_middle(s, "basis0"), maps[0], 0);
}

static void a_dent_tilts_baked_light(void **state) {
    dent_a_baked_wall(*state, quad_mesh(*state));
}

static void a_dent_tilts_baked_light_without_uvs(void **state) {
    stage *s = *state;
    const lw_mesh_desc desc = {.struct_size = sizeof desc,
                               .vertex_count = 4,
                               .positions = (const float[]){-1, -1, 0, 1, -1, 0, 1, 1, 0, -1, 1, 0},
                               .index_count = 6,
                               .indices = (const uint32_t[]){0, 1, 2, 0, 2, 3}};
    lw_mesh wall = {0};
    assert_ok(lw_mesh_create(s->scene, &desc, &wall, &err));
    dent_a_baked_wall(s, wall);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        STAGE_TEST(a_picture_is_upright_and_ends_at_the_box),
        STAGE_TEST(mipmaps_average_linear_light_and_ignore_what_is_clear),
        STAGE_TEST(hundreds_blend_in_order_and_compile_nothing),
        STAGE_TEST(it_fades_with_slant_and_depth_and_spares_what_moves),
        STAGE_TEST(every_model_sees_the_blended_material),
        STAGE_TEST(a_dent_tilts_baked_light),
        STAGE_TEST(a_dent_tilts_baked_light_without_uvs),
    };
    return RUN_STAGE_TESTS(tests);
}
