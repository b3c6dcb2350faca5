/* A scene that is edited at random, saved and loaded, again and again, is the scene that was saved.
 * One walk both edits the scene and writes down what it holds. */
#include <stdio.h>
#include <stdlib.h>

#include "base/file.h"
#include "base/text.h"
#include "properties/chance.h"
#include "scene/scene.h"
#include "support/scene_fixture.h"

enum { ROUNDS = 3 };

typedef struct walk {
    lw_scene *scene;
    bool edits;
    text account; /* a line for each thing */
} walk;

static bool changes(const walk *w) {
    return w->edits && one_in(3);
}

static void numbers(walk *w, const char *name, float *values, size_t size, float min, float max) {
    if (changes(w)) fill_between(values, size / sizeof(float), min, max);
    text_printf(&w->account, " %s", name);
    for (size_t i = 0; i < size / sizeof(float); i++)
        text_printf(&w->account, " %.9g", values[i] + 0.0f);
}

static uint32_t whole(walk *w, const char *name, uint32_t value, uint32_t min, uint32_t max) {
    if (changes(w)) value = min + any_below(max - min + 1);
    text_printf(&w->account, " %s %u", name, value);
    return value;
}

static const char *word(walk *w, const char *value, const char *const *choices, uint32_t count) {
    if (changes(w)) value = choices[any_below(count)];
    text_printf(&w->account, " \"%s\"", value ? value : "");
    return value;
}

static const char *const NAMES[] = {NULL, "Lamp", "Lamp#2", "*", "\"a\\b\"\t// /*", "Zo\xC3\xAB"};
static const char *const SHADINGS[] = {NULL, "clay", "paint"};

/* Members of `d`. */
#define NUMBERS(member, min, max) numbers(w, #member, (float *)&d.member, sizeof d.member, min, max)
#define WHOLE(member, min, max) d.member = whole(w, #member, d.member, min, max)
#define FLAG(member) d.member = whole(w, #member, d.member, 0, 1) != 0
#define WORD(member, choices) d.member = word(w, d.member, choices, LW_COUNT(choices))

/* The statements see the descriptor of one thing, or of one of the scene's settings, as `d`. */
#define VISIT(kind, get, set, ...)                                                                 \
    do {                                                                                           \
        lw_##kind##_desc d = {.struct_size = sizeof d};                                            \
        assert_ok(get);                                                                            \
        text_append(&w->account, "\n" #kind);                                                      \
        __VA_ARGS__;                                                                               \
        if (w->edits) assert_ok(set);                                                              \
    } while (0)
#define THING(kind, ...)                                                                           \
    VISIT(kind, lw_##kind##_get(w->scene, id, &d, &err), lw_##kind##_set(w->scene, id, &d, &err),  \
          __VA_ARGS__)
#define SETTING(kind, name, ...)                                                                   \
    VISIT(kind, lw_scene_get_##name(w->scene, &d, &err), lw_scene_set_##name(w->scene, &d, &err),  \
          __VA_ARGS__)

static void visit_value(walk *w, lw_material owner, const char *name, lw_value other) {
    if (changes(w))
        assert_ok(lw_param_set(w->scene, owner, "paint", name, one_in(3) ? NULL : &other, &err));
    lw_value value;
    assert_ok(lw_param_get(w->scene, owner, "paint", name, &value, NULL, &err));
    text_printf(&w->account, " %s %d", name, lw_param_is_set(w->scene, owner, "paint", name));
    for (uint32_t i = 0; i < value.count; i++) text_printf(&w->account, " %.9g", value.numbers[i]);
}

static void visit_values(walk *w, lw_material owner) {
    lw_value tint = {3};
    fill_between(tint.numbers, 3, 0, 1);
    visit_value(w, owner, "tint", tint);
    visit_value(w, owner, "edge", (lw_value){1, {any_magnitude(1e-38f, 3e38f)}});
    visit_value(w, owner, "outline", (lw_value){1, {(float)any_below(2)}});
    visit_value(w, owner, "bands", (lw_value){1, {(float)(1 + any_below(8))}});
    visit_value(w, owner, "surface_finish", (lw_value){.text = one_in(2) ? "matt" : "gloss"});
}

static void visit_slot(walk *w, lw_texture_slot *slot) {
    lw_texture_slot d = *slot;
    if (changes(w)) {
        d.texture = (lw_texture){0};
        if (one_in(2))
            assert_ok(lw_texture_load(w->scene, scratch_path("dot.tga"), &d.texture, &err));
    }
    if (d.texture.id) {
        WHOLE(uv_set, 0, 1), WHOLE(wrap_u, 0, 2), WHOLE(wrap_v, 0, 2), FLAG(nearest),
            FLAG(no_mipmaps);
        NUMBERS(transform, -4, 4);
    }
    *slot = d;
}

static void visit_material(walk *w, lw_material id) {
    bool for_decal = false;
    THING(material, for_decal = text_equal(d.name, "Decal"), WORD(shading, SHADINGS),
          NUMBERS(base_color, 0, 1), NUMBERS(metallic, 0, 1), NUMBERS(roughness, 0, 1),
          NUMBERS(reflectance, 0, 1), NUMBERS(emissive, 0, 1e6f), NUMBERS(normal_scale, -2, 2),
          NUMBERS(occlusion_strength, 0, 1), WHOLE(alpha_mode, 0, 2), NUMBERS(alpha_cutoff, 0, 1),
          FLAG(double_sided), FLAG(unlit), visit_slot(w, &d.base_color_texture),
          visit_slot(w, &d.normal_texture));
    if (!for_decal) visit_values(w, id); /* A decal has no use for them. */
}

static void visit_placement(walk *w, float transform[16]) {
    if (changes(w)) {
        float parts[3][3];
        fill_between(parts[0], 3, -1e4f, 1e4f);
        fill_between(parts[1], 3, -180, 180);
        fill_between(parts[2], 3, -3, 3);
        lw_transform(parts[0], one_in(3) ? NULL : parts[1], one_in(3) ? NULL : parts[2], transform);
        if (one_in(4)) transform[4] += 0.3f; /* a shear */
    }
    walk reader = {.account = w->account};
    numbers(&reader, "transform", transform, sizeof(float[16]), 0, 0);
    w->account = reader.account;
}

static void visit_object(walk *w, lw_object id) {
    THING(object, WORD(name, NAMES), WORD(shading, SHADINGS), WHOLE(mobility, 0, 2), FLAG(hidden),
          FLAG(no_shadows), NUMBERS(luxel_size, 0.01f, 2), visit_placement(w, d.transform));
}

static lw_light_desc visit_light_shape(walk *w, lw_light_desc d) {
    if (d.type != LW_LIGHT_SUN)
        NUMBERS(position, -1e3f, 1e3f), NUMBERS(range, 0, 50), WHOLE(window, 0, 1);
    switch (d.type) {
    case LW_LIGHT_SUN: NUMBERS(angular_diameter, 0, 20); break;
    case LW_LIGHT_SPOT: NUMBERS(inner_angle, 0, 30), NUMBERS(outer_angle, 31, 90); break;
    case LW_LIGHT_FRUSTUM:
        NUMBERS(fov_x, 1, 170), NUMBERS(fov_y, 1, 170), NUMBERS(up, 0.1f, 1);
        break;
    case LW_LIGHT_RECTANGLE: NUMBERS(width, 0, 3), NUMBERS(height, 0, 3), FLAG(visible); break;
    case LW_LIGHT_TUBE: NUMBERS(length, 0, 3), NUMBERS(radius, 0, 1); break;
    case LW_LIGHT_POINT: WHOLE(unit, 0, 1); break;
    default: NUMBERS(radius, 0, 1), FLAG(visible); break;
    }
    return d;
}

static void visit_light(walk *w, lw_light id) {
    const bool own = !lw_light_owner(w->scene, id).id; /* A model's is known by its name. */
    THING(light, text_printf(&w->account, " %d %d", d.type, own), NUMBERS(intensity, 0, 1e6f),
          NUMBERS(color, 0, 2), NUMBERS(kelvin, 1000, 15000), NUMBERS(direction, -1, 0.9f),
          WHOLE(mode, 0, 2), FLAG(shadows), d = visit_light_shape(w, d);
          if (own) WORD(name, NAMES));
}

static void visit_decal(walk *w, lw_decal id) {
    THING(decal, WORD(name, NAMES), NUMBERS(position, -9, 9), NUMBERS(direction, -1, 0.9f),
          NUMBERS(size, 0.01f, 4), NUMBERS(color_opacity, 0, 1), NUMBERS(normal_opacity, 0, 1),
          NUMBERS(finish_opacity, 0, 1), NUMBERS(fade_start, 0, 70), NUMBERS(fade_end, 70, 180),
          NUMBERS(depth_fade, 0, 1), FLAG(on_moving), FLAG(hidden));
}

static void visit_volume(walk *w, lw_volume id) {
    THING(volume, WORD(name, NAMES), NUMBERS(weight, 0, 1), FLAG(has_limits),
          FLAG(has_compensation);
          if (d.has_limits) NUMBERS(min_ev100, -49, 5), NUMBERS(max_ev100, 5, 49);
          if (d.has_compensation) NUMBERS(compensation, -9, 9);
          if (d.shape != LW_VOLUME_GLOBAL) NUMBERS(position, -9, 9), NUMBERS(fade_distance, 0, 9);
          if (d.shape == LW_VOLUME_BOX) NUMBERS(size, 0.1f, 9), NUMBERS(rotation, -360, 360));
}

static void visit_settings(walk *w) {
    VISIT(camera, lw_scene_get_camera(w->scene, 1, &d, &err),
          lw_scene_set_camera(w->scene, &d, &err), NUMBERS(position, 2, 99), NUMBERS(target, -9, 1),
          NUMBERS(fov_y, 1, 179), NUMBERS(near_plane, 0, 1), NUMBERS(far_plane, 2, 1e5f));
    SETTING(exposure, exposure, FLAG(manual), NUMBERS(compensation, -9, 9);
            if (d.manual) NUMBERS(ev100, -50, 50);
            else NUMBERS(min_ev100, -50, 0), NUMBERS(level, 0.01f, 1),
            NUMBERS(speed_up, 0.01f, 1000));
    SETTING(environment, environment, WHOLE(type, 1, 2);
            if (d.type == LW_ENVIRONMENT_UNIFORM) NUMBERS(luminance, 0, 1e5f);
            else NUMBERS(ambient_cube, 0, 1e5f));
    SETTING(fog, fog, NUMBERS(start, 0, 9), NUMBERS(end, 10, 1e4f), NUMBERS(max_density, 0.1f, 1),
            FLAG(own_luminance);
            if (d.own_luminance) NUMBERS(luminance, 0, 1e4f));
    SETTING(bake, bake_settings, NUMBERS(luxel_size, 0.01f, 9), WHOLE(samples, 1, 65536),
            WHOLE(bounces, 0, 1000), FLAG(file_uvs), FLAG(no_filter), WHOLE(atlas_size, 16, 16384),
            NUMBERS(volume_spacing, 0.1f, 9), WHOLE(lookup, 0, 1), WHOLE(albedo, 0, 1));
    text_append(&w->account, "\nvalues");
    visit_values(w, (lw_material){0});
}

#define EACH(kind)                                                                                 \
    for (lw_##kind id = {0}; (id = lw_##kind##_next(scene, id)).id;) visit_##kind(&w, id)

static text walk_scene(lw_scene *scene, bool edits) {
    walk w = {scene, edits};
    EACH(object);
    EACH(material);
    EACH(light);
    EACH(decal);
    EACH(volume);
    visit_settings(&w);
    uint64_t inputs[BAKE_INPUT_COUNT];
    scene_bake_inputs(scene, inputs);
    for (int i = 0; i < BAKE_INPUT_COUNT; i++)
        text_printf(&w.account, "\nbake input %d %llx", i, (unsigned long long)inputs[i]);
    text_append(&w.account, "\n");
    assert_false(w.account.failed);
    return w.account;
}

static void add_and_remove_things(lw_scene *scene) {
    for (lw_light id = {0}, next = lw_light_next(scene, id); (id = next).id;) {
        next = lw_light_next(scene, id);
        if (one_in(4)) assert_ok(lw_light_destroy(scene, id, &err));
    }
    for (uint32_t count = any_below(4); count > 0; count--) {
        const lw_light_desc lamp = lw_light_defaults(any_below(LW_LIGHT_FRUSTUM + 1));
        assert_ok(lw_light_create(scene, &lamp, &(lw_light){0}, &err));
    }
    const lw_volume_desc place = lw_volume_defaults(any_below(3));
    if (one_in(2)) assert_ok(lw_volume_create(scene, &place, &(lw_volume){0}, &err));
    if (one_in(2)) return;
    lw_decal_desc mark = lw_decal_defaults();
    lw_material_desc paint = lw_material_defaults();
    paint.name = "Decal";
    assert_ok(lw_material_create(scene, &paint, &mark.material, &err));
    assert_ok(lw_decal_create(scene, &mark, &(lw_decal){0}, &err));
}

static void assert_same_lines(const text *saved, const text *loaded) {
    for (const char *line = saved->chars; line[1]; line = strchr(line + 1, '\n')) {
        char wanted[2048];
        text_format(wanted, sizeof wanted, "%.*s\n", (int)strcspn(line + 1, "\n") + 1, line);
        if (strstr(loaded->chars, wanted)) continue;
        fprintf(stderr, "saved:%sloaded:%s", wanted, loaded->chars);
        fail();
    }
    assert_int_equal(saved->length, loaded->length);
}

static void assert_saved_again_alike(const lw_scene *scene, const char *path) {
    blob files[2];
    assert_ok(file_read(NULL, path, &files[0], &err));
    assert_ok(lw_scene_save(scene, path, &err));
    assert_ok(file_read(NULL, path, &files[1], &err));
    assert_string_equal(files[0].bytes, files[1].bytes);
    free(files[0].bytes);
    free(files[1].bytes);
}

static void edit_save_and_load(void *state) {
    scene_fixture *f = state;
    load_cleanly(f,
                 "'objects': [{'file': 'pair.gltf'}, {'file': 'lamp.gltf'}, {'file': 'lamp.gltf'}],"
                 "'camera': {'position': [3, 4, 5], 'target': [0, 0, 0]}, // a comment\n"
                 "'environment': {'luminance': 1}, 'fog': {'end': 50}");
    for (int round = 0; round < ROUNDS; round++) {
        const char *path = scratch_path(one_in(2) ? "scene.json" : "elsewhere/scene.json");
        add_and_remove_things(f->scene);
        text edits = walk_scene(f->scene, true);
        text saved = walk_scene(f->scene, false);
        assert_ok(lw_scene_save(f->scene, path, &err));
        assert_string_equal(f->log.lines, "");
        assert_ok(load_path(f, path, &err));
        assert_string_equal(f->log.lines, "");
        text loaded = walk_scene(f->scene, false);
        assert_same_lines(&saved, &loaded);
        assert_saved_again_alike(f->scene, path);
        text_free(&edits);
        text_free(&saved);
        text_free(&loaded);
    }
}

static void saving_then_loading_changes_nothing(void **state) {
    for_each_seed(20, edit_save_and_load, *state);
}

int main(void) {
    const struct CMUnitTest tests[] = {
        cmocka_unit_test_teardown(saving_then_loading_changes_nothing, report_seed)};
    return cmocka_run_group_tests(tests, scene_fixture_open, scene_fixture_close);
}
