#include <cglm/struct/affine.h>
#include <cglm/struct/quat.h>

#include "gltf_fixture.h"

#include "formats/image/image.h"

#define WITH_MATERIAL ONE_NODE "," PRIMITIVE(TRIANGLE ",'material':0")

static void only_the_default_scene_is_shown(void **state) {
    const model *m =
        load(*state,
             PRIMITIVE(TRIANGLE) ",'scene':1,'scenes':[{'nodes':[0]},{'nodes':[2]}],"
                                 "'nodes':[{'mesh':0},{'mesh':0,'name':'leaf'},{'children':[1]}]");
    assert_int_equal(m->part_count, 1);
    assert_string_equal(m->nodes[m->parts[0].node].name, "leaf");
    assert_int_equal(m->nodes[1].parent, 2);
}

static void matrices_survive_mirrors_and_zero_scales(void **state) {
    static const float matrices[][16] = {
        {0, 2, 0, 0, -3, 0, 0, 0, 0, 0, 4, 0, 5, 6, 7, 1},
        {0, 0, 1, 0, 0, 2, 0, 0, 3, 0, 0, 0, 0, 0, 0, 1},
        {-1, 0, 0, 0, 0, -1, 0, 0, 0, 0, -1, 0, 0, 0, 0, 1},
        {0, 3, 4, 0, 0, 0, 0, 0, 1, 0, 0, 0, 0, 0, 0, 1},
        {0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 1, 0, 0, 1},
    };
    fixture *f = *state;
    for (size_t i = 0; i < sizeof matrices / sizeof *matrices; i++) {
        text body = {0};
        for (int k = 0; k < 16; k++) {
            text_printf(&body, "%s%g", k ? "," : "'nodes':[{'matrix':[", (double)matrices[i][k]);
        }
        text_append(&body, "]}]");
        const model_node *placed = load(f, body.chars)->nodes;
        text_free(&body);
        const mat4s turned =
            glms_quat_rotate(glms_translate_make(placed->translation), placed->rotation);
        const mat4s whole = glms_scale(turned, placed->scale);
        for (int k = 0; k < 16; k++) assert_near(whole.raw[k / 4][k % 4], matrices[i][k], 1e-5);
    }
    assert_int_equal(f->log.warnings, 0);
}

static void a_deep_chain_of_nodes_loads(void **state) {
    const fixture *f = *state;
    text body = {0};
    text_append(&body, PRIMITIVE(TRIANGLE) ",'scenes':[{'nodes':[4999]}],'nodes':[{'mesh':0}");
    for (int i = 1; i < 5000; i++) text_printf(&body, ",{'mesh':0,'children':[%d]}", i - 1);
    text_append(&body, "]");
    assert_int_equal(load(f, body.chars)->part_count, 5000);
    assert_int_equal(live_count(&f->scene->meshes), 1);
    text_free(&body);
}

static void lights_and_cameras(void **state) {
#define LIGHT(index) "'extensions':{'KHR_lights_punctual':{'light':" #index "}}"
    const model *m = load(
        *state,
        "'nodes':[{'camera':0," LIGHT(0) "},{'camera':1," LIGHT(
            1) "}],"
               "'cameras':[{'type':'perspective','perspective':{'yfov':1.0471976,'znear':0.5}},"
               "{'type':'orthographic','orthographic':{'xmag':1,'ymag':3,'znear':0,'zfar':9}}],"
               "'extensions':{'KHR_lights_punctual':{'lights':[{'type':'directional'},"
               "{'type':'spot','intensity':100,'range':8,'color':[1,0.5,0],"
               "'spot':{'innerConeAngle':0.5235988}}]}}");
    const lw_light_desc *sun = m->nodes[0].light;
    const lw_light_desc *spot = m->nodes[1].light;
    assert_true(sun->type == LW_LIGHT_SUN && sun->unit == LW_UNIT_LUX);
    assert_near(sun->intensity, 1, 0);
    assert_true(spot->unit == LW_UNIT_CANDELA && spot->window == LW_WINDOW_GLTF);
    assert_near(spot->intensity, 100, 0);
    assert_near(spot->range, 8, 0);
    assert_near(spot->inner_angle, 30, 1e-4);
    assert_near(spot->outer_angle, 45, 1e-4);
    assert_floats(spot->color, 1, 0.5, 0);
    assert_floats(spot->direction, 0, 0, -1);
    assert_near(m->nodes[0].camera->fov_y, 60, 1e-4);
    assert_near(m->nodes[0].camera->near_plane, 0.5, 0);
    assert_near(m->nodes[1].camera->ortho_height, 6, 0);
    assert_near(m->nodes[1].camera->far_plane, 9, 0);
}

static void animations(void **state) {
    fixture *f = *state;
    static const float times[] = {0, 2};
    static const int16_t turns[] = {0, 0, 0, 32767, 0, 32767, 0, 0};
    static const float spline[] = {0, 0.25f, 0, 0, 0.75f, 0};
    ADD_DATA(f, times, GLTF_F32, "SCALAR", 2);
    ADD_DATA(f, turns, GLTF_I16, "VEC4 normalized", 2);
    ADD_DATA(f, spline, GLTF_F32, "SCALAR", 6);
    const model *m = load(
        f,
        ONE_NODE "," PRIMITIVE(
            TRIANGLE
            ",'targets':[{'POSITION':0}]") ",'animations':[{'name':'Walk','samplers':[{'input':1,'"
                                           "output':2,'interpolation':'STEP'},"
                                           "{'input':1,'output':3,'interpolation':'CUBICSPLINE'}],'"
                                           "channels':["
                                           "{'sampler':0,'target':{'path':'pointer'}},"
                                           "{'sampler':0,'target':{'node':0,'path':'rotation'}},"
                                           "{'sampler':1,'target':{'node':0,'path':'weights'}}]}]");
    const animation *walk = m->animations;
    assert_string_equal(walk->name, "Walk");
    assert_near(walk->duration, 2, 0);
    assert_int_equal(walk->channel_count, 2);
    assert_int_equal(walk->channels[0].interpolation, LW_INTERPOLATION_STEP);
    assert_floats(walk->channels[0].values, 0, 0, 0, 1, 0, 1, 0, 0);
    assert_int_equal(walk->channels[1].path, LW_PATH_WEIGHTS);
    assert_int_equal(walk->channels[1].interpolation, LW_INTERPOLATION_CUBIC);
    assert_near(walk->channels[1].values[4], 0.75, 0);
}

static void material_factors_and_names(void **state) {
    const model *m = load(
        *state, ONE_NODE
        "," PRIMITIVE(TRIANGLE
                      ",'material':1},{" TRIANGLE
                      ",'material':2},{" TRIANGLE) ",'materials':[{},{'pbrMetallicRoughness':{'"
                                                   "baseColorFactor':[0.1,0.2,0.3,0.4],"
                                                   "'metallicFactor':0.5,'roughnessFactor':0.25},'"
                                                   "alphaMode':'MASK','alphaCutoff':0.75,"
                                                   "'doubleSided':true,'emissiveFactor':[1,0.5,0],"
                                                   "'extensions':{'KHR_materials_emissive_strength'"
                                                   ":{'emissiveStrength':8}}},"
                                                   "{'name':'Sign','alphaMode':'BLEND','extensions'"
                                                   ":{'KHR_materials_unlit':{}}}]");
    const lw_material_desc *paint = &m->parts[0].material->desc;
    const lw_material_desc *sign = &m->parts[1].material->desc;
    const lw_material_desc *fallback = &m->parts[2].material->desc;
    assert_string_equal(paint->name, "material_1");
    assert_floats(paint->base_color, 0.1, 0.2, 0.3, 0.4);
    assert_floats(paint->emissive, 8, 4, 0);
    assert_true(paint->metallic == 0.5f && paint->roughness == 0.25f);
    assert_true(paint->alpha_mode == LW_ALPHA_MASK && paint->alpha_cutoff == 0.75f);
    assert_true(paint->double_sided && !paint->unlit);
    assert_string_equal(sign->name, "Sign");
    assert_true(sign->unlit && sign->alpha_mode == LW_ALPHA_BLEND);
    assert_true(fallback->metallic == 1.0f && fallback->roughness == 1.0f);
}

static void textures_are_decoded_once_and_only_if_used(void **state) {
    fixture *f = *state;
    uint8_t pixel[] = {10, 20, 30, 255};
    blob png = {0};
    assert_ok(image_encode_png(&(lw_image){1, 1, LW_PIXEL_RGBA8, pixel}, &png, &err));
    add_view(f, png.bytes, png.size, "");
    scratch_write("maps/caf\u00e9 1.png", png.bytes, png.size);
    free(png.bytes);
    const model *m =
        load(f, WITH_MATERIAL
             ",'images':[{'bufferView':1},{'uri':'maps/caf%C3%A9%201.png'},{'uri':'unused.png'},"
             "{'bufferView':1}],"
             "'samplers':[{'wrapS':33071,'wrapT':33648,'magFilter':9728,'minFilter':9729}],"
             "'textures':[{'source':0,'sampler':0},{'source':1},{'source':2},{'source':3}],"
             "'materials':[{'normalTexture':{'index':1,'scale':2},"
             "'occlusionTexture':{'index':3,'strength':0.5,'texCoord':1},"
             "'pbrMetallicRoughness':{'baseColorTexture':{'index':0,'extensions':{"
             "'KHR_texture_transform':{'offset':[4,5],'scale':[2,3],'rotation':1.5707963,"
             "'texCoord':1}}}}},{'normalTexture':{'index':2}}]");
    const lw_material_desc *desc = &m->parts[0].material->desc;
    const lw_texture_slot *base = &desc->base_color_texture;
    assert_int_equal(f->log.warnings, 0);
    assert_int_equal(live_count(&f->scene->textures), 2);
    assert_int_equal(base->texture.id, desc->occlusion_texture.texture.id);
    assert_true(base->wrap_u == LW_WRAP_CLAMP && base->wrap_v == LW_WRAP_MIRROR);
    assert_true(base->nearest && base->no_mipmaps && !desc->normal_texture.no_mipmaps);
    assert_true(base->uv_set == 1 && desc->occlusion_texture.uv_set == 1);
    assert_floats(base->transform, 0, 3, 4, -2, 0, 5);
    assert_true(desc->normal_scale == 2.0f && desc->occlusion_strength == 0.5f);
    const texture *normal = pool_find(&f->scene->textures, desc->normal_texture.texture.id);
    assert_memory_equal(normal->image.pixels, pixel, sizeof pixel);

    assert_ok(lw_model_destroy(f->scene, (lw_model){m->item.id}, &err));
    assert_scene_is_empty(f->scene);
}

static void unreadable_textures_are_warnings(void **state) {
    const fixture *f = *state;
    const model *m =
        load(f, WITH_MATERIAL
             ",'extensionsUsed':['KHR_materials_sheen'],"
             "'images':[{'uri':'gone.png'},{'bufferView':0},{'uri':'unknown-scheme:a.png'}],"
             "'textures':[{'source':0},{'source':1},{'source':2}],"
             "'materials':[{'emissiveFactor':[1,1,1],'emissiveTexture':{'index':0},"
             "'normalTexture':{'index':1},"
             "'pbrMetallicRoughness':{'metallicRoughnessTexture':{'index':2}}}]");
    const lw_material_desc *desc = &m->parts[0].material->desc;
    assert_int_equal(desc->normal_texture.texture.id, 0);
    assert_floats(desc->emissive, 0, 0, 0);
    assert_near(desc->metallic, 0, 0);
    assert_int_equal(f->log.warnings, 4);
    assert_contains(f->log.lines, "KHR_materials_sheen");
    assert_contains(f->log.lines, "gone.png");
    assert_contains(f->log.lines, "model.glb: images[1]: not a readable");
    assert_contains(f->log.lines, "is not fetched");
}

int main(void) {
    const struct CMUnitTest tests[] = {
        GLTF_TEST(only_the_default_scene_is_shown),
        GLTF_TEST(matrices_survive_mirrors_and_zero_scales),
        GLTF_TEST(a_deep_chain_of_nodes_loads),
        GLTF_TEST(lights_and_cameras),
        GLTF_TEST(animations),
        GLTF_TEST(material_factors_and_names),
        GLTF_TEST(textures_are_decoded_once_and_only_if_used),
        GLTF_TEST(unreadable_textures_are_warnings),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
