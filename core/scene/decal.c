#include "scene/decal.h"

#include "base/text.h"
#include "scene/edit.h"

static lw_result check_decal(const lw_decal_desc *desc, lw_error *err) {
    if (!desc->material.id) return refuse_id(0, "material", err);
    TRY(check_coordinates(desc->position, 3, "position", err));
    TRY(check_finite(desc->direction, 3, "direction", err));
    if (all_zero(desc->direction, 3)) return FAIL(err, LW_ERR_ARGUMENT, "direction has no length");
    TRY(check_finite(desc->up, 3, "up", err));
    TRY(check_range(desc->size, 3, 1e-6f, 1e6f, "size", err));
    TRY(check_range(&desc->color_opacity, 1, 0.0f, 1.0f, "color_opacity", err));
    TRY(check_range(&desc->normal_opacity, 1, 0.0f, 1.0f, "normal_opacity", err));
    TRY(check_range(&desc->finish_opacity, 1, 0.0f, 1.0f, "finish_opacity", err));
    TRY(check_range(&desc->depth_fade, 1, 0.0f, 1.0f, "depth_fade", err));
    TRY(check_range(&desc->fade_start, 1, 0.0f, 180.0f, "fade_start", err));
    TRY(check_range(&desc->fade_end, 1, 0.0f, 180.0f, "fade_end", err));
    if (desc->fade_start <= desc->fade_end) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "fade_start is %g; it must be at most fade_end, %g",
                desc->fade_start, desc->fade_end);
}

static void decals_changed(lw_scene *scene) {
    scene_changed(scene);
    scene->decal_revision = scene->revision;
}

static lw_result assign(lw_scene *scene, decal *the_decal, const lw_decal_desc *given,
                        lw_error *err) {
    lw_decal_desc desc = lw_decal_defaults();
    TRY(DESC_READ(lw_decal_desc, &desc, given, err));
    TRY(with_item_name(check_decal(&desc, err), "decal", desc.name, err));
    const material *the_material = NULL;
    TRY(with_item_name(material_retain(scene, desc.material, &the_material, err), "decal",
                       desc.name, err));
    /* A decal that is set every frame should not allocate. */
    const bool renamed = !text_equal(desc.name ? desc.name : "", the_decal->item.name);
    const lw_result result =
        renamed ? item_set_strings(&the_decal->item, desc.name, NULL, NULL, err) : LW_OK;
    const material *dropped = result == LW_OK ? the_decal->material : the_material;
    if (dropped) material_release(scene, dropped, false);
    TRY(result);

    desc.name = the_decal->item.name;
    the_decal->desc = desc;
    the_decal->material = the_material;
    const vec3s direction = direction_or(v3_load(desc.direction), v3(0.0f, -1.0f, 0.0f));
    the_decal->facing = v3_scale(direction, -1.0f);
    the_decal->right = right_of(direction, v3_load(desc.up));
    the_decal->up = v3_cross(the_decal->right, direction);
    decals_changed(scene);
    the_decal->item.revision = scene->revision;
    return LW_OK;
}

void decal_free(void *entry) {
    item_free(entry);
}

lw_result lw_decal_create(lw_scene *scene, const lw_decal_desc *desc, lw_decal *out,
                          lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_decal){0};
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    decal *made = item_new(sizeof *made, NULL);
    if (!made) return FAIL_MEMORY(err);
    lw_result result = pool_add(&scene->decals, scene->context, &made->item, err);
    if (result == LW_OK) {
        result = assign(scene, made, desc, err);
        if (result != LW_OK) pool_remove(&scene->decals, &made->item);
    }
    if (result != LW_OK) {
        decal_free(made);
        return result;
    }
    made->created = made->item.revision;
    out->id = made->item.id;
    return LW_OK;
}

lw_result lw_decal_get(const lw_scene *scene, lw_decal decal_id, lw_decal_desc *out,
                       lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const decal *the_decal = NULL;
    FIND(the_decal, &scene->decals, decal_id.id, "decal", err);
    return DESC_WRITE(lw_decal_desc, out, &the_decal->desc, err);
}

lw_result lw_decal_set(lw_scene *scene, lw_decal decal_id, const lw_decal_desc *desc,
                       lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(desc, err);
    decal *the_decal = NULL;
    FIND(the_decal, &scene->decals, decal_id.id, "decal", err);
    return assign(scene, the_decal, desc, err);
}

lw_result lw_decal_destroy(lw_scene *scene, lw_decal decal_id, lw_error *err) {
    REQUIRE(scene, err);
    decal *gone = NULL;
    FIND(gone, &scene->decals, decal_id.id, "decal", err);
    material_release(scene, gone->material, false);
    pool_remove(&scene->decals, &gone->item);
    decal_free(gone);
    decals_changed(scene);
    return LW_OK;
}

lw_decal lw_decal_next(const lw_scene *scene, lw_decal previous) {
    return (lw_decal){scene ? pool_next(&scene->decals, previous.id) : 0};
}
