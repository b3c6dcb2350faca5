/* Replacing a mesh that models and objects already use. */
#include "scene/edit.h"
#include "scene/object/pose.h"

static bool uses(const model *owner, const mesh *the_mesh) {
    for (uint32_t i = 0; i < owner->part_count; i++) {
        if (owner->parts[i].mesh == the_mesh) return true;
    }
    return false;
}

/* An object's private model has no skin, so only those in the pool need a look. */
static lw_result check_fit(const lw_scene *scene, const mesh *kept, const mesh *fresh,
                           lw_error *err) {
    if (fresh->morph_count != kept->morph_count) {
        return FAIL(err, LW_ERR_ARGUMENT, "morph_count is %u; it must stay %u", fresh->morph_count,
                    kept->morph_count);
    }
    for (uint32_t slot = 0; kept->joints && slot < scene->models.slots.count; slot++) {
        const model *owner = pool_at(&scene->models, slot);
        for (uint32_t i = 0; owner && i < owner->part_count; i++) {
            const model_skin *skin = owner->parts[i].mesh == kept ? owner->parts[i].skin : NULL;
            if (!skin || (fresh->joints && fresh->joint_count <= skin->joint_count)) continue;
            return FAIL(err, LW_ERR_ARGUMENT,
                        "joints must be given, each below %u, for the skin of model \"%s\"",
                        skin->joint_count, owner->item.name);
        }
    }
    return LW_OK;
}

/* Trades all but their places in the scene. */
static void swap_contents(mesh *a, mesh *b) {
    const mesh first = *a;
    const mesh second = *b;
    *a = second;
    *b = first;
    a->item = first.item;
    b->item = second.item;
    a->item.name = second.item.name;
    b->item.name = first.item.name;
}

static bool place_users(const lw_scene *scene, const mesh *the_mesh) {
    bool placed = true;
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        object *user = pool_at(&scene->objects, slot);
        if (user && uses(user->model, the_mesh)) placed &= pose_place(user);
    }
    return placed;
}

/* True if there were any. They were laid out on the old triangles. */
static bool drop_lightmaps(const object *user, const mesh *the_mesh) {
    bool dropped = false;
    for (uint32_t i = 0; user->baked && i < user->model->part_count; i++) {
        if (user->model->parts[i].mesh != the_mesh || !user->baked[i]) continue;
        user->baked[i] = NULL;
        dropped = true;
    }
    return dropped;
}

static lw_result replace_mesh(lw_scene *scene, mesh *kept, mesh *fresh, lw_error *err) {
    TRY(check_fit(scene, kept, fresh, err));
    swap_contents(kept, fresh);
    if (!place_users(scene, kept)) {
        swap_contents(kept, fresh);
        place_users(scene, kept);
        return FAIL(err, LW_ERR_ARGUMENT, "positions, where an object puts them, pass %g metres",
                    LARGEST_QUANTITY);
    }
    /* Otherwise it costs a renderer no more than a move and an upload. */
    bool restructured =
        !kept->uv0 != !fresh->uv0 || !kept->uv1 != !fresh->uv1 || !kept->colors != !fresh->colors;
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        object *user = pool_at(&scene->objects, slot);
        if (!user || !uses(user->model, kept)) continue;
        restructured |= drop_lightmaps(user, kept);
        pose_publish(scene, user);
    }
    (restructured ? scene_restructured : scene_changed)(scene);
    kept->item.revision = scene->revision;
    return LW_OK;
}

lw_result lw_mesh_set(lw_scene *scene, lw_mesh mesh_id, const lw_mesh_desc *desc, lw_error *err) {
    REQUIRE(scene, err);
    mesh *kept = NULL;
    FIND(kept, &scene->meshes, mesh_id.id, "mesh", err);
    mesh *fresh = NULL;
    TRY(mesh_build(scene->context, desc, &fresh, err));
    const lw_result result = replace_mesh(scene, kept, fresh, err);
    mesh_free(fresh);
    return with_item_name(result, "mesh", kept->item.name, err);
}
