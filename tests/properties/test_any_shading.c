/* Every shading model's own GLSL gives finite light that is not negative, for any surface, view,
 * lights and parameter values. The plugins are loaded through a host that wraps their stages. */
#include <dlfcn.h>
#include <stdio.h>
#include <stdlib.h>

#include "image/shapes.h"
#include "properties/chance.h"

#include "judge_head.glsl.h"
#include "judge_tail.glsl.h"

enum { SIZE = 48 };

static const lw_plugin_host *core;
static const lw_plugin *judged;

static bool add_texture_as_it_is(const lw_plugin_host *host, const lw_plugin_texture *texture) {
    (void)host;
    return core->add_texture(core, texture);
}

static bool add_wrapped_shading(const lw_plugin_host *host, const lw_shading_desc *shading) {
    (void)host;
    static char source[1 << 16];
    assert_in_range(snprintf(source, sizeof source, "%s%s\n%s", judge_head_glsl,
                             shading->fragment.text, judge_tail_glsl),
                    1, sizeof source - 1);
    lw_shading_desc wrapped = *shading;
    wrapped.fragment = (lw_glsl){"judged.glsl", source};
    wrapped.hull_param = NULL; /* The card has no outline to draw. */
    wrapped.hull = (lw_glsl){0};
    return core->add_shading(core, &wrapped);
}

static bool load_wrapped(const lw_plugin_host *host, void **state) {
    core = host;
    const lw_plugin_host between = {sizeof between, host->abi, .add_texture = add_texture_as_it_is,
                                    .add_shading = add_wrapped_shading};
    return judged->load(&between, state);
}

typedef struct trial {
    stage *s;
    const lw_look *model;
    bool switched; /* every bool and enum is off its default */
    uint64_t pixels, lit;
} trial;

static void set_any_value(const trial *t, const lw_param *param) {
    static const uint32_t lengths[] = {[LW_PARAM_VEC2] = 2, 3, 4, 3};
    lw_value value = {.count = 1};
    memcpy(value.numbers, param->value, sizeof value.numbers);
    if (param->type == LW_PARAM_BOOL || param->type == LW_PARAM_ENUM) {
        if (t->switched) value.numbers[0] = param->value[0] == 0 ? 1 : 0;
    } else if (param->type < LW_PARAM_TEXTURE) {
        if (param->flags & LW_PARAM_DERIVED && !t->switched) return;
        if (lengths[param->type]) value.count = lengths[param->type];
        const bool bounded = param->min < param->max;
        if (one_in(2))
            fill_between(value.numbers, value.count, param->min,
                         bounded ? fminf(param->max, 1e4f) : 1);
        if (param->type == LW_PARAM_INT) value.numbers[0] = roundf(value.numbers[0]);
        for (uint32_t i = 0; bounded && i < value.count; i++)
            value.numbers[i] = fmaxf(value.numbers[i], param->min);
    } else {
        return;
    }
    assert_ok(lw_param_set(t->s->scene, (lw_material){0}, t->model->id, param->name, &value, &err));
}

/* Always in view, from far off to touching the card, so that every seed needs the same program. */
static void add_any_light(stage *s, lw_light_type type) {
    lw_light_desc lamp = lw_light_defaults(type);
    lamp.shadows = false;
    lamp.intensity = any_magnitude(1e-3f, 1e5f);
    fill_between(lamp.color, 2, 0, 1);
    fill_between(lamp.position, 3, -1, 1);
    lamp.position[2] *= one_in(4) ? 0 : any_magnitude(1e-3f, 1e3f);
    fill_between(lamp.direction, 3, -1, 0.9f);
    lamp.outer_angle = any_between(1, 90);
    lamp.inner_angle = any_between(0, 0.99f) * lamp.outer_angle;
    lamp.angular_diameter = any_between(0, 20);
    lamp.radius = any_magnitude(1e-4f, 10);
    lamp.width = any_magnitude(1e-4f, 10);
    lamp.height = any_magnitude(1e-4f, 10);
    lamp.length = any_magnitude(1e-4f, 10);
    add_light(s, lamp);
}

static void draw_and_judge(void *state) {
    trial *t = state;
    stage *s = t->s;
    for (lw_light old; (old = lw_light_next(s->scene, (lw_light){0})).id;)
        assert_ok(lw_light_destroy(s->scene, old, &err));
    /* Area lights are slow to compile, so only the defaults meet them. */
    for (lw_light_type type = 0; type <= (t->switched ? LW_LIGHT_SUN : LW_LIGHT_FRUSTUM); type++)
        add_any_light(s, type);
    set_uniform_environment(s, any_magnitude(1e-6f, 1e4f));
    for (uint32_t i = 0; i < t->model->param_count; i++) set_any_value(t, t->model->params[i]);
    assert_ok(lw_scene_set_time(s->scene, any_below(1U << 20U), &err));

    const lw_image verdicts = capture_luminance(s);
    uint32_t negative = 0;
    uint32_t not_finite = 0;
    for (uint32_t i = 0; i < SIZE * SIZE; i++) {
        const vec verdict = pixel_at(verdicts, i % SIZE, i / SIZE);
        t->lit += verdict.x > 0;
        negative += verdict.y > 0;
        not_finite += verdict.z > 0;
    }
    t->pixels += SIZE * SIZE;
    if (negative || not_finite)
        fail_msg("%s with its switches %s: %u pixels are negative, and %u not finite", t->model->id,
                 t->switched ? "thrown" : "at rest", negative, not_finite);
}

static void judge_model(stage *s, const char *id, const char *path) {
    void *library = dlopen(path, RTLD_NOW);
    assert_non_null(library);
    judged = dlsym(library, "lw_plugin_entry");
    const lw_plugin entry = {LW_PLUGIN_ABI, sizeof entry, load_wrapped, judged->unload};
    assert_ok(lw_plugin_register(s->context, "judge", &entry, &err));
    assert_ok(lw_scene_set_shading(s->scene, id, &err));
    for (int switched = 0; switched < 2; switched++) {
        trial t = {s, lw_look_find(s->context, id), switched};
        assert_string_equal(t.model->plugin_path, "judge");
        for_each_seed(40, draw_and_judge, &t);
        assert_true(t.lit > t.pixels / 2);
    }
    assert_ok(lw_plugin_unload(s->context, "judge", &err));
    dlclose(library);
}

static void every_model_gives_finite_light_that_is_not_negative(void **state) {
    stage *s = *state;
    set_size(s, SIZE);
    lw_object_desc card = {sizeof card, LW_MOBILITY_MOVING, .mesh = quad_mesh(s),
                           .material = add_material(s, lw_material_defaults())};
    lw_transform(NULL, NULL, (const float[]){2, 2, 2}, card.transform);
    assert_ok(lw_object_create(s->scene, &card, &(lw_object){0}, &err));

    lw_context *shipped = test_context(LW_TEST_PLUGIN_DIR, NULL);
    const lw_look *model = NULL;
    uint32_t count = 0;
    for (; (model = lw_look_at(shipped, LW_LOOK_SHADING, count)); count++)
        judge_model(s, model->id, model->plugin_path);
    assert_true(count >= 5);
    lw_context_destroy(shipped);
}

int main(void) {
    const struct CMUnitTest tests[] = {cmocka_unit_test_setup_teardown(
        every_model_gives_finite_light_that_is_not_negative, stage_reset, report_seed)};
    return RUN_STAGE_TESTS(tests);
}
