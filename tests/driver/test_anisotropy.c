/* Anisotropic filtering, which is the default on a GPU. */
#include "driver/busy_scene.h"

enum { SIZE = 128, TEXELS = 256, STRIPES = 8 };

static const char *driver_name;

static const GLubyte *get_string(GLenum name) {
    const PFNGLGETSTRINGPROC real = (PFNGLGETSTRINGPROC)headless_proc("glGetString");
    return name == GL_RENDERER ? (const GLubyte *)driver_name : real(name);
}

static lw_gl_proc renamed_proc(const char *name) {
    return strcmp(name, "glGetString") == 0 ? (lw_gl_proc)get_string : headless_proc(name);
}

static void use_driver(stage *s, const char *name, uint32_t anisotropy) {
    if (!load_gl().EXT_texture_filter_anisotropic) skip();
    driver_name = name;
    use_renderer(s, (lw_renderer_desc){.load_gl = renamed_proc, .anisotropy = anisotropy});
}

/* Upright stripes, 8 pixels wide, on a quad that is squashed to an eighth of the picture's height.
 * A pixel covers 2 texels across them and 16 along them. */
static void add_squashed_stripes(stage *s) {
    static uint8_t texels[TEXELS][TEXELS][4];
    for (uint32_t i = 0; i < TEXELS * TEXELS; i++)
        memset(texels[i / TEXELS][i % TEXELS], i % TEXELS * 2 * STRIPES / TEXELS % 2 ? 255 : 0, 4);
    lw_material_desc desc = glowing(grey(100));
    desc.emissive_texture.texture = add_texture(s, TEXELS, TEXELS, texels[0][0]);
    place(s, quad_mesh(s), add_material(s, desc), (placement){.scale = {1, 0.125f, 1}});
    set_camera(s, (lw_camera_desc){.position = {0, 0, 4}, .ortho_height = 2});
    set_size(s, SIZE);
}

/* The mean distance from the true stripes, over their height. */
static double error_of(lw_image image) {
    double sum = 0;
    for (uint32_t x = 0; x < SIZE; x++)
        sum += fabs(pixel_at(image, x, SIZE / 2).y - (x * 2 * STRIPES / SIZE % 2 ? 100 : 0));
    return sum / SIZE / 100;
}

/* Without it, the mip level has one texel to a stripe: a triangle wave, a quarter out on average.
 */
static void stripes_stay_sharp_at_a_slant(void **state) {
    stage *s = *state;
    add_squashed_stripes(s);
    use_driver(s, "A GPU", 1);
    assert_near(error_of(capture_luminance(s)), 0.25, 0.03);
    use_driver(s, "A GPU", 0);
    const lw_image by_default = capture_luminance(s);
    assert_near(error_of(by_default), 0, 0.08);

    use_driver(s, "llvmpipe", 8);
    assert_near(largest_difference(capture_luminance(s), by_default), 0, 0);
    use_driver(s, "llvmpipe", 0);
    assert_near(error_of(capture_luminance(s)), 0.25, 0.03);
}

/* Its maps are flat, so only a lookup that should not be filtered so could differ: those of the
 * probes, the sky and the screen's reflections choose their own mip level. */
static void it_leaves_all_else_alone(void **state) {
    stage *s = *state;
    add_busy_scene(s);
    use_driver(s, "A GPU", 1);
    const lw_image without = capture_display(s);
    use_driver(s, "A GPU", 16);
    assert_near(largest_difference(capture_display(s), without), 0, 1);
}

int main(void) {
    const struct CMUnitTest tests[] = {HOST_TEST(stripes_stay_sharp_at_a_slant),
                                       HOST_TEST(it_leaves_all_else_alone)};
    return RUN_HOST_TESTS(tests);
}
