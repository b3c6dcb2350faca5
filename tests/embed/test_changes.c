/* Meshes and textures that change from frame to frame, and things that come and go. */
#include <malloc.h>

#include "embed/host.h"

static const float TRIANGLE[] = {-1, -1, 0, 1, -1, 0, 0, 1, 0};
static const uint8_t RED[] = {255, 0, 0, 255};
static const uint8_t STRIPES[] = {0, 255, 0, 255, 0, 0, 255, 0};

static lw_mesh_desc triangles(const float *positions, uint32_t count) {
    return (lw_mesh_desc){sizeof(lw_mesh_desc), 3 * count, .positions = positions};
}

static lw_result set_texture(stage *s, lw_texture map, uint32_t width, const uint8_t *rgba,
                             lw_error *err) {
    uint8_t texels[8];
    memcpy(texels, rgba, (size_t)4 * width);
    const lw_texture_desc desc = {sizeof desc, .image = {width, 1, LW_PIXEL_RGBA8, texels}};
    return lw_texture_set(s->scene, map, &desc, err);
}

/* Whatever a renderer has kept, it must draw what a new one does, and not what it did before. */
static void expect_followed(stage *s, lw_image before) {
    const lw_image followed = capture_display(s);
    assert_true(largest_difference(followed, before) > 20);
    restart_renderer(s, 256);
    assert_near(largest_difference(followed, capture_display(s)), 0, 0);
}

static void add_sunlit_floor(stage *s) {
    restart_renderer(s, 256);
    add_floor(s, add_material(s, matte(grey(0.7))), 3);
    lw_light_desc sun = sun_light((vec){0.3, -1, -1}, 400);
    sun.shadows = true;
    add_light(s, sun);
    set_camera(s, (lw_camera_desc){.position = {0, 5, 5}, .fov_y = 50});
    set_size(s, 32);
}

static void a_mesh_changes_with_its_bounds_and_shadow(void **state) {
    static const float moved[] = {0, -1, 0, 2, -1, 0, 2, 3, 0, -2, -1, 0, -1, -1, 0, -2, 0, 0};
    static const float colors[] = {1, 0, 0, 1, 1, 0, 0, 1, 1, 0, 0, 1};
    stage *s = *state;
    add_sunlit_floor(s);
    lw_mesh_desc desc = triangles(TRIANGLE, 1);
    lw_mesh shape;
    assert_ok(lw_mesh_create(s->scene, &desc, &shape, &err));
    place(s, shape, add_material(s, matte(grey(0.3))), (placement){.position = {0, 1, 0}});
    lw_image before = capture_display(s);
    desc = triangles(moved, 2);
    assert_ok(lw_mesh_set(s->scene, shape, &desc, &err));
    expect_followed(s, before);
    float top[3];
    lw_scene_bounds(s->scene, NULL, top);
    assert_near(top[1], 4, 1e-5);

    before = capture_display(s);
    desc = triangles(moved, 1);
    desc.colors = colors;
    assert_ok(lw_mesh_set(s->scene, shape, &desc, &err));
    expect_followed(s, before);
}

static void a_baked_mesh_gives_up_its_lightmap(void **state) {
    stage *s = *state;
    add_sunlit_floor(s);
    const lw_mesh ball = sphere_mesh(s, 4);
    place(s, ball, add_material(s, matte(grey(0.3))), (placement){.position = {0, 1, 0}});
    const lw_bake_desc quick = {sizeof quick, .luxel_size = 1, .samples = 4};
    assert_ok(lw_scene_set_bake_settings(s->scene, &quick, &err));
    assert_ok(lw_scene_bake(s->scene, NULL, NULL, &err));
    const lw_image before = capture_display(s);
    const lw_mesh_desc desc = triangles(TRIANGLE, 1);
    assert_ok(lw_mesh_set(s->scene, ball, &desc, &err));
    expect_followed(s, before);
    assert_int_equal(last_stats(s).triangles, 3);
    lw_bake_info info = {.struct_size = sizeof info};
    assert_ok(lw_scene_get_bake_info(s->scene, &info, &err));
    assert_false(info.current);
}

static void a_mesh_that_does_not_fit_its_users_is_refused(void **state) {
    static const float weights[12] = {[0] = 1, [4] = 1, [8] = 1};
    stage *s = *state;
    uint16_t joints[12] = {0};
    lw_mesh_desc desc = triangles(TRIANGLE, 1);
    desc.joints = joints;
    desc.weights = weights;
    lw_part_desc part = {.struct_size = sizeof part, .skinned = true};
    assert_ok(lw_mesh_create(s->scene, &desc, &part.mesh, &err));
    const lw_node_desc root = lw_node_defaults();
    const lw_skin_desc skin = {sizeof skin, 1, (const uint32_t[]){0}};
    const lw_model_desc rig = {sizeof rig, 1, 1, 1, .nodes = &root, .parts = &part, .skins = &skin};
    lw_object_desc figure = {.struct_size = sizeof figure};
    assert_ok(lw_model_create(s->scene, &rig, &figure.model, &err));
    lw_transform(NULL, NULL, (const float[]){1e9f, 1, 1}, figure.transform);
    lw_object placed;
    assert_ok(lw_object_create(s->scene, &figure, &placed, &err));
    assert_ok(lw_mesh_set(s->scene, part.mesh, &desc, &err));

    const uint64_t revision = lw_scene_revision(s->scene);
    desc.positions = (const float[]){0, 0, 0, 1e9f, 0, 0, 0, 1, 0};
    assert_fails(lw_mesh_set(s->scene, part.mesh, &desc, &err), LW_ERR_ARGUMENT, "positions");
    joints[0] = 1;
    assert_fails(lw_mesh_set(s->scene, part.mesh, &desc, &err), LW_ERR_ARGUMENT, "joints");
    desc = triangles(TRIANGLE, 1);
    assert_fails(lw_mesh_set(s->scene, part.mesh, &desc, &err), LW_ERR_ARGUMENT, "joints");
    desc.morph_count = 1;
    desc.morph_positions = TRIANGLE;
    assert_fails(lw_mesh_set(s->scene, part.mesh, &desc, &err), LW_ERR_ARGUMENT, "morph_count");
    assert_int_equal(lw_scene_revision(s->scene), revision);
    float top[3];
    lw_scene_bounds(s->scene, NULL, top);
    assert_near(top[0], 1e9, 100);
}

static void a_texture_changes_in_masks_decals_and_the_sky(void **state) {
    stage *s = *state;
    add_sunlit_floor(s);
    lw_texture maps[3];
    for (int i = 0; i < 3; i++) maps[i] = add_texture(s, 1, 1, RED);
    lw_material_desc desc = matte(grey(1));
    desc.alpha_mode = LW_ALPHA_MASK;
    desc.base_color_texture.texture = maps[0];
    place(s, quad_mesh(s), add_material(s, desc), (placement){.position = {0, 1, 0}});
    desc.base_color_texture.texture = maps[1];
    lw_decal_desc mark = lw_decal_defaults();
    mark.material = add_material(s, desc);
    mark.position[2] = 1.5f;
    lw_decal marked;
    assert_ok(lw_decal_create(s->scene, &mark, &marked, &err));
    for (int i = 0; i < 3; i++) {
        const lw_environment_desc sky = {sizeof sky, LW_ENVIRONMENT_IMAGE, .image = maps[2],
                                         .scale = 40};
        if (i == 2) assert_ok(lw_scene_set_environment(s->scene, &sky, &err));
        const lw_image before = capture_display(s);
        assert_ok(set_texture(s, maps[i], 2, STRIPES, &err));
        expect_followed(s, before);
    }
}

/* Drivers may hand out ever larger names, so a count looks as far as the next new one. */
static uint32_t count_gl_objects(const GladGLContext *gl) {
    const struct {
        PFNGLGENBUFFERSPROC make;
        PFNGLDELETEBUFFERSPROC destroy;
        PFNGLISBUFFERPROC exists;
    } kinds[] = {{gl->GenBuffers, gl->DeleteBuffers, gl->IsBuffer},
                 {gl->GenTextures, gl->DeleteTextures, gl->IsTexture},
                 {gl->GenVertexArrays, gl->DeleteVertexArrays, gl->IsVertexArray},
                 {gl->GenFramebuffers, gl->DeleteFramebuffers, gl->IsFramebuffer},
                 {gl->GenSamplers, gl->DeleteSamplers, gl->IsSampler}};
    enum { BEYOND = 4096 }; /* and well past it, for those that fill gaps */
    uint32_t count = 0;
    for (uint32_t i = 0; i < LW_COUNT(kinds); i++) {
        GLuint next = 0;
        kinds[i].make(1, &next);
        kinds[i].destroy(1, &next);
        for (GLuint name = 1; name < next + BEYOND; name++) count += kinds[i].exists(name);
    }
    const GLuint next = gl->CreateProgram();
    gl->DeleteProgram(next);
    for (GLuint name = 1; name < next + BEYOND; name++)
        count += (uint32_t)gl->IsProgram(name) + gl->IsShader(name);
    return count;
}

static void churn(stage *s, uint32_t round) {
    static const char *const looks[] = {"gooch", "source", "frostbite"};
    static const char *const tone_maps[] = {"linear", "neutral"};
    lw_material_desc desc = matte(grey(0.5));
    const lw_texture map = desc.base_color_texture.texture = add_texture(s, 1, 1, RED);
    const lw_material material = add_material(s, desc);
    const lw_mesh shape = quad_mesh(s);
    const lw_object placed = place(s, shape, material, (placement){0});
    const lw_light lamp = add_light(s, point_light((vec){0, 0, 2}, 100));
    assert_ok(lw_scene_set_shading(s->scene, looks[round % LW_COUNT(looks)], &err));
    assert_ok(lw_scene_set_tone_map(s->scene, tone_maps[round % LW_COUNT(looks) % 2], &err));
    assert_ok(lw_renderer_draw(s->renderer, s->scene, &s->frame, &err));
    assert_int_equal(last_stats(s).triangles, 2);

    lw_mesh_desc smaller = triangles(TRIANGLE, 1);
    smaller.uv0 = TRIANGLE;
    assert_ok(lw_mesh_set(s->scene, shape, &smaller, &err));
    assert_ok(set_texture(s, map, 2, STRIPES, &err));
    assert_ok(lw_renderer_draw(s->renderer, s->scene, &s->frame, &err));
    assert_int_equal(last_stats(s).triangles, 1);

    assert_ok(lw_light_destroy(s->scene, lamp, &err));
    assert_ok(lw_object_destroy(s->scene, placed, &err));
    assert_ok(lw_mesh_destroy(s->scene, shape, &err));
    assert_ok(lw_material_destroy(s->scene, material, &err));
    assert_ok(lw_texture_destroy(s->scene, map, &err));
}

/* The driver's too. Under a sanitizer it reads 0, and the leak check at exit stands in. */
static size_t heap_in_use(const GladGLContext *gl) {
    gl->Finish();
    const struct mallinfo2 heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

static void a_thousand_rounds_leave_nothing_behind(void **state) {
    enum { WARM_UP = 60, ROUNDS = 1002 };
    stage *s = *state;
    const GladGLContext gl = load_gl();
    set_size(s, 8);
    s->frame.framebuffer = make_framebuffer(&gl, 8, GL_RGBA8, GL_NONE, 0);
    restart_renderer(s, 0);
    const uint32_t unused = count_gl_objects(&gl);
    for (uint32_t round = 0; round < WARM_UP; round++) churn(s, round);
    const uint32_t objects = count_gl_objects(&gl);
    const size_t bytes = heap_in_use(&gl);
    for (uint32_t round = 0; round < ROUNDS; round++) churn(s, round);
    assert_int_equal(count_gl_objects(&gl), objects);
    /* Less than the smallest allocation, once a round, would come to. */
    assert_in_range(heap_in_use(&gl), 0, bytes + (size_t)16 * ROUNDS);
    restart_renderer(s, 0);
    assert_true(objects > unused);
    assert_int_equal(count_gl_objects(&gl), unused);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        HOST_TEST(a_thousand_rounds_leave_nothing_behind),
        HOST_TEST(a_mesh_changes_with_its_bounds_and_shadow),
        HOST_TEST(a_baked_mesh_gives_up_its_lightmap),
        HOST_TEST(a_mesh_that_does_not_fit_its_users_is_refused),
        HOST_TEST(a_texture_changes_in_masks_decals_and_the_sky),
    };
    return RUN_HOST_TESTS(tests);
}
