#include "scene/mesh/private.h"
#include "unit/bake_file_fixture.h"

/* Exports the scene with a made-up bake, and loads the .glb. */
static lw_scene *export_and_load(void) {
    assert_ok(scene_adopt_bake(scene, made_up_bake(), &err));
    assert_ok(lw_scene_export_bake(scene, scratch_path("out"), &err));
    lw_scene *loaded = NULL;
    assert_ok(lw_scene_load(scene->context, scratch_path("out/scene.glb"), &loaded, &err));
    assert_int_equal(messages.warnings, 0);
    return loaded;
}

static const part *loaded_part(const lw_scene *loaded, uint32_t index) {
    const object *placed = pool_at(&loaded->objects, 0);
    assert_true(index < placed->model->part_count);
    return &placed->model->parts[index];
}

static void add_plain_mirrored_and_two_sided_squares(void) {
    const lw_mesh square = add_mesh(square_desc());
    add_object((lw_object_desc){.mesh = square, .name = "a \"b\"\n\\é"});
    lw_object_desc mirrored = {.mesh = square};
    lw_transform((float[]){5, 0, 0}, NULL, (float[]){-1, 1, 1}, mirrored.transform);
    add_object(mirrored);
    lw_material_desc cloth = lw_material_defaults();
    cloth.double_sided = true;
    lw_mesh_desc bare = square_desc();
    bare.uv0 = NULL;
    add_object((lw_object_desc){.mesh = add_mesh(bare), .material = add_material(cloth)});
}

static void the_coordinates_address_the_right_texels_of_each_image(void **state) {
    (void)state;
    static const char *const names[] = {"out/flat.exr", "out/basis0.exr", "out/basis1.exr",
                                        "out/basis2.exr"};
    add_plain_mirrored_and_two_sided_squares();
    lw_scene *loaded = export_and_load();
    assert_int_equal(scene->bake->lightmaps.page_count, 4);
    for (uint32_t i = 0; i < 3 * LIGHTMAP_LAYERS; i++) {
        lw_image image;
        assert_ok(lw_image_load(scene->context, scratch_path(names[i / 3]), &image, &err));
        assert_true(image.width == 4 * 6 && image.height == 6);
        const baked_part *baked = &scene->bake->parts[i % 3];
        const mesh *shape = loaded_part(loaded, i % 3)->mesh;
        assert_int_equal(shape->vertex_count, baked->vertex_count);
        for (size_t v = 0; v < shape->vertex_count; v++) {
            const vec3s uv = baked->uvs[v];
            const vec3s expected = made_up_texel((size_t)uv.z, i / 3, (size_t)lroundf(uv.x * 6),
                                                 (size_t)lroundf(uv.y * 6));
            const long pixel =
                lroundf(shape->uv1[2 * v + 1] * 6) * 24 + lroundf(shape->uv1[2 * v] * 24);
            const vec3s found = v3_load((const float *)image.pixels + 4 * pixel);
            assert_v3(v3_scale(found, 1 / MADE_UP_SCALE), expected.x, expected.y, expected.z, 0);
        }
        lw_image_free(&image);
    }
    lw_scene_destroy(loaded);
}

static void geometry_is_in_world_space_and_faces_the_right_way(void **state) {
    (void)state;
    add_plain_mirrored_and_two_sided_squares();
    lw_scene *loaded = export_and_load();
    assert_string_equal(loaded_part(loaded, 0)->mesh->item.name, "a \"b\"\n\\é");
    assert_v3(loaded_part(loaded, 1)->mesh->bounds.min, 4, 0, 0, 1e-6);
    assert_int_equal(loaded_part(loaded, 2)->mesh->index_count, 12);
    assert_false(loaded_part(loaded, 2)->material->desc.double_sided);
    for (uint32_t i = 0; i < 3; i++) {
        const mesh *shape = loaded_part(loaded, i)->mesh;
        for (uint32_t first = 0; first < shape->index_count; first += 3) {
            const uint32_t *corner = shape->indices + first;
            const vec3s origin = mesh_position(shape, corner[0]);
            const float side = first < 6 ? 1.0f : -1.0f;
            assert_v3(v3_cross(v3_sub(mesh_position(shape, corner[1]), origin),
                               v3_sub(mesh_position(shape, corner[2]), origin)),
                      0, 0, side, 1e-6);
            const vec3s normal = mesh_normal(shape, corner[0]);
            const float *tangent = shape->tangents + 4 * (size_t)corner[0];
            assert_v3(normal, 0, 0, side, 1e-6);
            assert_v3(v3_load(tangent), i == 1 ? -1 : side, 0, 0, 1e-6);
            assert_v3(v3_scale(v3_cross(normal, v3_load(tangent)), tangent[3]), 0, side, 0, 1e-6);
        }
    }
    lw_scene_destroy(loaded);
}

static void materials_keep_their_values_and_textures(void **state) {
    (void)state;
    uint8_t leaf[] = {10, 200, 30, 0, 40, 50, 60, 128};
    lw_material_desc desc = lw_material_defaults();
    desc.name = "leaf";
    desc.base_color[1] = desc.metallic = desc.alpha_cutoff = desc.normal_scale = 0.25f;
    desc.emissive[0] = 800;
    desc.emissive[2] = 100;
    desc.alpha_mode = LW_ALPHA_MASK;
    desc.base_color_texture = (lw_texture_slot){add_texture((lw_image){2, 1, LW_PIXEL_RGBA8, leaf}),
                                                0,
                                                LW_WRAP_CLAMP,
                                                LW_WRAP_MIRROR,
                                                true,
                                                false,
                                                {0, 3, 0.5f, -2, 0, 0.25f}};
    desc.normal_texture.texture = desc.base_color_texture.texture;
    desc.emissive_texture.texture =
        add_texture((lw_image){1, 1, LW_PIXEL_RGBA32F, (float[]){0.5f, 0, 9, 1}});
    lw_mesh_desc square = square_desc();
    square.colors = (const float[]){1, .5f, 0, 1, 1, .5f, 0, 1, 1, .5f, 0, 1, 1, .5f, 0, 1};
    add_object((lw_object_desc){.mesh = add_mesh(square), .material = add_material(desc)});
    lw_scene *loaded = export_and_load();

    const mesh *shape = loaded_part(loaded, 0)->mesh;
    assert_v3(v3_load(shape->colors), 1, .5f, 0, 0);
    for (size_t v = 0; v < 4; v++)
        assert_near(shape->uv0[2 * v + 1], 1 - mesh_position(shape, v).y, 0);
    const lw_material_desc *got = &loaded_part(loaded, 0)->material->desc;
    assert_string_equal(got->name, "leaf");
    assert_v3(v3(got->base_color[1], got->metallic, got->roughness), .25f, .25f, .5f, 0);
    assert_true(got->alpha_mode == LW_ALPHA_MASK && got->alpha_cutoff == .25f &&
                got->normal_scale == .25f);
    assert_v3(v3_load(got->emissive), 800, 0, 100, 1e-3);
    const lw_texture_slot *slot = &got->base_color_texture;
    assert_true(slot->wrap_u == LW_WRAP_CLAMP && slot->wrap_v == LW_WRAP_MIRROR && slot->nearest);
    for (int i = 0; i < 6; i++)
        assert_near(slot->transform[i], desc.base_color_texture.transform[i], 1e-6);
    assert_int_equal(got->normal_texture.texture.id, slot->texture.id);
    const texture *color = pool_find(&loaded->textures, slot->texture.id);
    const texture *glow = pool_find(&loaded->textures, got->emissive_texture.texture.id);
    assert_memory_equal(color->image.pixels, leaf, sizeof leaf);
    assert_memory_equal(glow->image.pixels, ((uint8_t[]){188, 0, 255, 255}), 4);
    lw_scene_destroy(loaded);
}

static void what_cannot_be_exported_is_refused(void **state) {
    (void)state;
    const char *folder = scratch_path("refused");
    const lw_object square = add_object((lw_object_desc){.mesh = add_mesh(square_desc())});
    assert_fails(lw_scene_export_bake(scene, folder, &err), LW_ERR_NOT_FOUND, "no bake");
    assert_ok(scene_adopt_bake(scene, made_up_bake(), &err));
    assert_fails(lw_scene_export_bake(scene, scratch_write_text("taken", "x"), &err), LW_ERR_FILE,
                 "taken");
    float moved[16];
    lw_transform((float[]){1, 0, 0}, NULL, NULL, moved);
    assert_ok(lw_object_move(scene, square, moved, &err));
    assert_fails(lw_scene_export_bake(scene, folder, &err), LW_ERR_STALE, "geometry");
    assert_false(os_path_exists(folder));
}

int main(void) {
    const struct CMUnitTest tests[] = {
        SCENE_TEST(the_coordinates_address_the_right_texels_of_each_image),
        SCENE_TEST(geometry_is_in_world_space_and_faces_the_right_way),
        SCENE_TEST(materials_keep_their_values_and_textures),
        SCENE_TEST(what_cannot_be_exported_is_refused),
    };
    return cmocka_run_group_tests(tests, NULL, NULL);
}
