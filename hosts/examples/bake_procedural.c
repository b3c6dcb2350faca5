/* A spiral stair made in code, and lit by a bake: the sunlit red wall tints all that faces it. */
#include <math.h>
#include <stdio.h>

#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <lightwarp/lightwarp.h>

/* A unit cube about the origin. With no normals given, its faces are flat. */
static lw_result make_cube(lw_scene *scene, lw_mesh *out, lw_error *err) {
    static const uint32_t indices[] = {0, 4, 6, 0, 6, 2, 1, 3, 7, 1, 7, 5, 0, 1, 5, 0, 5, 4,
                                       2, 6, 7, 2, 7, 3, 0, 2, 3, 0, 3, 1, 4, 5, 7, 4, 7, 6};
    float positions[8 * 3];
    for (unsigned i = 0; i < 8 * 3; i++) positions[i] = (i / 3) & (1U << i % 3) ? 0.5f : -0.5f;
    const lw_mesh_desc mesh = {.struct_size = sizeof mesh,
                               .vertex_count = 8,
                               .positions = positions,
                               .index_count = 36,
                               .indices = indices};
    return lw_mesh_create(scene, &mesh, out, err);
}

typedef struct block {
    float center[3], size[3], color[3], turn;
} block;

static bool add_block(lw_scene *scene, lw_mesh cube, block shape, lw_error *err) {
    lw_material_desc paint = lw_material_defaults();
    memcpy(paint.base_color, shape.color, sizeof shape.color);
    paint.roughness = 0.9f;
    lw_object_desc object = {.struct_size = sizeof object, .mesh = cube};
    lw_transform(shape.center, (float[]){0, shape.turn, 0}, shape.size, object.transform);
    lw_object placed;
    return lw_material_create(scene, &paint, &object.material, err) == LW_OK &&
           lw_object_create(scene, &object, &placed, err) == LW_OK;
}

static bool build(lw_scene *scene, lw_error *err) {
    const block yard[] = {
        {{1, -0.1f, 1}, {7, 0.2f, 7}, {0.7f, 0.7f, 0.7f}, 0},
        {{-2.6f, 2.5f, 1}, {0.2f, 5, 7}, {0.8f, 0.12f, 0.06f}, 0},
        {{1, 2.5f, -2.6f}, {7, 5, 0.2f}, {0.8f, 0.8f, 0.8f}, 0},
        {{0, 2.5f, 0}, {0.55f, 5, 0.55f}, {0.05f, 0.2f, 0.3f}, 0},
    };
    lw_mesh cube;
    bool ok = make_cube(scene, &cube, err) == LW_OK;
    for (int i = 0; ok && i < 4; i++) ok = add_block(scene, cube, yard[i], err);
    for (int i = 0; ok && i < 24; i++) {
        const float turn = 20.0f * (float)i - 130, radians = turn * 3.14159265f / 180;
        const block step = {{0.8f * cosf(radians), 0.1f + 0.2f * (float)i, -0.8f * sinf(radians)},
                            {1.5f, 0.12f, 0.5f},
                            {0.85f, 0.85f, 0.85f},
                            turn};
        ok = add_block(scene, cube, step, err);
    }

    lw_light_desc sun = lw_light_defaults(LW_LIGHT_SUN);
    memcpy(sun.direction, (float[]){-1, -0.8f, 0.25f}, sizeof sun.direction);
    const lw_environment_desc sky = {sizeof sky, LW_ENVIRONMENT_SKY, .scale = 4000};
    const lw_camera_desc camera = {sizeof camera, {3.6f, 2.2f, 4.2f}, {-0.3f, 1.6f, -0.3f}};
    lw_bake_desc quality = lw_bake_defaults();
    quality.luxel_size = 0.2f;
    quality.samples = 64;
    lw_light light;
    return ok && lw_light_create(scene, &sun, &light, err) == LW_OK &&
           lw_scene_set_environment(scene, &sky, err) == LW_OK &&
           lw_scene_set_camera(scene, &camera, err) == LW_OK &&
           lw_scene_set_bake_settings(scene, &quality, err) == LW_OK;
}

static bool show_progress(void *user, const lw_progress *progress) {
    (void)user;
    printf("%3.0f%% %s\n", 100.0 * progress->done, progress->stage);
    return true;
}

int main(void) {
    glfwInit();
    glfwWindowHint(GLFW_CONTEXT_VERSION_MAJOR, 4);
    glfwWindowHint(GLFW_CONTEXT_VERSION_MINOR, 1);
    glfwWindowHint(GLFW_OPENGL_PROFILE, GLFW_OPENGL_CORE_PROFILE);
    GLFWwindow *window = glfwCreateWindow(800, 450, "Lightwarp with a bake", NULL, NULL);
    if (!window) return fputs("Cannot open an OpenGL 4.1 window\n", stderr), 1;
    glfwMakeContextCurrent(window);

    lw_context *context = NULL;
    lw_scene *scene = NULL;
    lw_renderer *renderer = NULL;
    lw_error err = {0};
    const lw_renderer_desc gl = {.struct_size = sizeof gl, .load_gl = glfwGetProcAddress};
    bool failed = lw_context_create(NULL, &context, &err) ||
                  lw_scene_create(context, &scene, &err) || !build(scene, &err) ||
                  lw_scene_bake(scene, show_progress, NULL, &err) ||
                  lw_renderer_create(context, &gl, &renderer, &err);

    while (!failed && !glfwWindowShouldClose(window) && !glfwGetKey(window, GLFW_KEY_ESCAPE)) {
        int width, height;
        glfwGetFramebufferSize(window, &width, &height);
        const lw_frame_desc frame = {sizeof frame, (uint32_t)width, (uint32_t)height, .msaa = 4};
        failed = width && height && lw_renderer_draw(renderer, scene, &frame, &err);
        glfwSwapBuffers(window);
        if (!failed) glfwWaitEvents();
    }

    if (failed) fprintf(stderr, "%s\n", err.message);
    lw_renderer_destroy(renderer);
    lw_scene_destroy(scene);
    lw_context_destroy(context);
    glfwTerminate();
    return failed;
}
