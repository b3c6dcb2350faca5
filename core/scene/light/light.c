/* Lights as things in a scene. emitter.c has their physics. */
#include "base/text.h"
#include "scene/edit.h"

static lw_result check_unit(const lw_light_desc *desc, lw_error *err) {
    TRY(check_enum(desc->unit, LW_UNIT_PROFILE, "unit", err));
    const lw_light_unit unit = desc->unit;
    if (desc->profile.id && desc->type != LW_LIGHT_POINT && desc->type != LW_LIGHT_SPOT) {
        return FAIL(err, LW_ERR_ARGUMENT, "only point and spot lights take a profile");
    }
    if (desc->type == LW_LIGHT_SUN) {
        return unit == LW_UNIT_LUX ? LW_OK
                                   : FAIL(err, LW_ERR_ARGUMENT, "unit must be lux for a sun");
    }
    if (unit == LW_UNIT_LUMENS) return LW_OK;
    if (emitter_has_area(&(emitter){desc->type})) {
        if (unit == LW_UNIT_LUMINANCE) return LW_OK;
        return FAIL(err, LW_ERR_ARGUMENT, "unit must be lumens or luminance for an area light");
    }
    if (unit == LW_UNIT_CANDELA || (unit == LW_UNIT_PROFILE && desc->profile.id)) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT,
                "unit must be lumens or candela, or that of the light's profile");
}

static lw_result check_shape(const lw_light_desc *desc, lw_error *err) {
    const float largest = 1e6f;
    TRY(check_finite(desc->up, 3, "up", err));
    TRY(check_range(&desc->radius, 1, 0.0f, largest, "radius", err));
    TRY(check_range(&desc->width, 1, 0.0f, largest, "width", err));
    TRY(check_range(&desc->height, 1, 0.0f, largest, "height", err));
    TRY(check_range(&desc->length, 1, 0.0f, largest, "length", err));
    const float least_fov = desc->type == LW_LIGHT_FRUSTUM ? NARROWEST_FRUSTUM : 0.0f;
    TRY(check_range(&desc->fov_x, 1, least_fov, WIDEST_FRUSTUM, "fov_x", err));
    return check_range(&desc->fov_y, 1, least_fov, WIDEST_FRUSTUM, "fov_y", err);
}

static lw_result check_beam(const lw_light_desc *desc, lw_error *err) {
    TRY(check_finite(desc->direction, 3, "direction", err));
    if (desc->type != LW_LIGHT_POINT && desc->type != LW_LIGHT_SPHERE &&
        all_zero(desc->direction, 3)) {
        return FAIL(err, LW_ERR_ARGUMENT, "direction has no length");
    }
    TRY(check_range(&desc->angular_diameter, 1, 0.0f, WIDEST_SUN, "angular_diameter", err));
    TRY(check_range(&desc->outer_angle, 1, 0.0f, WIDEST_SPOT, "outer_angle", err));
    TRY(check_range(&desc->inner_angle, 1, 0.0f, WIDEST_SPOT, "inner_angle", err));
    if (desc->type != LW_LIGHT_SPOT) return LW_OK;
    if (desc->outer_angle == 0.0f) return FAIL(err, LW_ERR_ARGUMENT, "outer_angle must be above 0");
    if (desc->inner_angle <= desc->outer_angle) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "inner_angle is %g; it must be at most outer_angle, %g",
                desc->inner_angle, desc->outer_angle);
}

static lw_result check_light(const lw_light_desc *desc, lw_error *err) {
    TRY(check_enum(desc->type, LW_LIGHT_FRUSTUM, "type", err));
    TRY(check_unit(desc, err));
    TRY(check_amounts(&desc->intensity, 1, "intensity", err));
    TRY(check_amounts(desc->color, 3, "color", err));
    if (desc->kelvin != 0.0f)
        TRY(check_range(&desc->kelvin, 1, LOWEST_KELVIN, HIGHEST_KELVIN, "kelvin", err));
    TRY(check_coordinates(desc->position, 3, "position", err));
    TRY(check_amounts(&desc->range, 1, "range", err));
    TRY(check_enum(desc->window, LW_WINDOW_GLTF, "window", err));
    TRY(check_enum(desc->mode, LW_MODE_DYNAMIC, "mode", err));
    TRY(check_shape(desc, err));
    return check_beam(desc, err);
}

lw_result light_read(const lw_scene *scene, lw_light_desc *out, const lw_light_desc *given,
                     lw_error *err) {
    /* The defaults of the fields that an older struct lacks depend on its type. */
    TRY(DESC_READ(lw_light_desc, out, given, err));
    *out = lw_light_defaults(out->type);
    TRY(DESC_READ(lw_light_desc, out, given, err));
    if (out->profile.id && !pool_find(&scene->profiles, out->profile.id)) {
        return with_item_name(refuse_id(out->profile.id, "profile", err), "light", out->name, err);
    }
    return with_item_name(check_light(out, err), "light", out->name, err);
}

lw_light_mode light_bake_mode(const light *source) {
    const object *owner = source->owner;
    if (!owner || owner->desc.mobility == LW_MOBILITY_STATIC) return source->desc.mode;
    const bool moves =
        owner->desc.mobility == LW_MOBILITY_MOVING || owner->model->nodes[source->node].animated;
    return moves ? LW_MODE_DYNAMIC : source->desc.mode;
}

void light_free(void *entry) {
    item_free(entry);
}

lw_result light_add(lw_scene *scene, const lw_light_desc *desc, const object *owner,
                    uint32_t node_index, lw_light *out, lw_error *err) {
    light *made = item_new(sizeof *made, desc->name);
    if (!made) return FAIL_MEMORY(err);
    const lw_result result = pool_add(&scene->lights, scene->context, &made->item, err);
    if (result != LW_OK) {
        light_free(made);
        return result;
    }
    made->desc = *desc;
    made->desc.name = made->item.name;
    made->owner = owner;
    made->node = node_index;
    light_refresh(scene, made);
    out->id = made->item.id;
    return LW_OK;
}

lw_result lw_light_create(lw_scene *scene, const lw_light_desc *desc, lw_light *out,
                          lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_light){0};
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    lw_light_desc own = {0};
    TRY(light_read(scene, &own, desc, err));
    return light_add(scene, &own, NULL, 0, out, err);
}

lw_result lw_light_get(const lw_scene *scene, lw_light light_id, lw_light_desc *out,
                       lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const light *source = NULL;
    FIND(source, &scene->lights, light_id.id, "light", err);
    return DESC_WRITE(lw_light_desc, out, &source->desc, err);
}

lw_result lw_light_set(lw_scene *scene, lw_light light_id, const lw_light_desc *desc,
                       lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    light *source = NULL;
    FIND(source, &scene->lights, light_id.id, "light", err);
    lw_light_desc own = {0};
    TRY(light_read(scene, &own, desc, err));
    /* A light that is set every frame should not allocate. */
    if (!text_equal(own.name ? own.name : "", source->item.name)) {
        TRY(item_set_strings(&source->item, own.name, NULL, NULL, err));
    }
    own.name = source->item.name;
    source->desc = own;
    light_refresh(scene, source);
    return LW_OK;
}

lw_result lw_light_destroy(lw_scene *scene, lw_light light_id, lw_error *err) {
    REQUIRE(scene, err);
    light *gone = NULL;
    FIND(gone, &scene->lights, light_id.id, "light", err);
    pool_remove(&scene->lights, &gone->item);
    light_free(gone);
    scene_changed(scene);
    return LW_OK;
}

lw_light lw_light_next(const lw_scene *scene, lw_light previous) {
    return (lw_light){scene ? pool_next(&scene->lights, previous.id) : 0};
}
