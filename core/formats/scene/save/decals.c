/* Writes the sections "decals" and "volumes". Among equals, both take effect in the order of their
 * creation. */
#include "formats/scene/save/private.h"
#include "scene/decal.h"
#include "scene/volumes.h"

static uint64_t decal_rank(const item *the_item) {
    return ((const decal *)the_item)->created;
}

static uint64_t volume_rank(const item *the_item) {
    return ((const look_volume *)the_item)->created;
}

/* It gets a material of its own, which needs no model to bring it. */
static void start_decal(scene_writer *writer, json_node *entry, const item *added) {
    const lw_decal_desc defaults = lw_decal_defaults();
    write_fields(writer, entry, DECAL_FIELDS, 0, &((const decal *)added)->desc, &defaults);
    node_clear(node_member(entry, "material"), LW_JSON_OBJECT);
}

static void write_shape(json_node *entry, lw_volume_shape shape) {
    node_set_string(node_member(entry, "shape"),
                    field_named(VOLUME_FIELDS, "shape")->choices[shape]);
    for (const field *spec = VOLUME_FIELDS; spec->key; spec++) {
        if (!field_applies(spec, shape)) node_remove(entry, spec->key);
    }
}

static void start_volume(scene_writer *writer, json_node *entry, const item *added) {
    (void)writer;
    write_shape(entry, ((const look_volume *)added)->desc.shape);
}

static const list_kind DECALS = {"decals", FIRST_ENTRY, .rank = decal_rank, .start = start_decal};
static const list_kind VOLUMES = {"volumes", FIRST_ENTRY, .rank = volume_rank,
                                  .start = start_volume};

/* Whether a model that the file places brings this material. */
static bool is_on_an_object(const lw_scene *scene, const material *the_material) {
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        const object *placed = pool_at(&scene->objects, slot);
        for (uint32_t i = 0; placed && i < placed->model->part_count; i++) {
            if (placed->model->parts[i].material == the_material) return true;
        }
    }
    return false;
}

void list_decals_and_volumes(scene_writer *writer) {
    const lw_scene *scene = writer->scene;
    write_list(writer, writer->draft.root, &DECALS, &scene->decals);
    write_list(writer, writer->draft.root, &VOLUMES, &scene->volumes);
    /* A name must still lead to the decal's material, or the draft might not load. */
    const json_node *list = node_find(writer->draft.root, DECALS.key);
    for (uint32_t i = 0; list && !writer->draft.failed && i < list->count; i++) {
        const material *the_material =
            ((const decal *)pool_find(&scene->decals, list->items[i]->tag))->material;
        json_node *stated = node_find(list->items[i], "material");
        bool shared = is_on_an_object(scene, the_material);
        for (uint32_t k = 0; k < i; k++)
            shared |= ((const decal *)pool_find(&scene->decals, list->items[k]->tag))->material ==
                      the_material;
        const size_t length = strlen(the_material->item.name);
        if (stated->string &&
            !(shared && strncmp(stated->string, the_material->item.name, length) == 0 &&
              strchr("#", stated->string[length])))
            node_clear(stated, LW_JSON_OBJECT);
    }
}

static void write_decal(scene_writer *writer, json_node *entry, const decal *saved) {
    const decal *live = pool_find(&writer->scene->decals, entry->tag);
    write_fields(writer, entry, DECAL_FIELDS, 0, &live->desc, &saved->desc);
    if (live->desc.order != saved->desc.order)
        node_set_double(node_member(entry, "order"), live->desc.order);
    json_node *own = node_find(entry, "material");
    if (own->type != LW_JSON_OBJECT) return;
    if (!text_equal(live->material->item.name, saved->material->item.name) &&
        !is_on_an_object(writer->scene, live->material))
        node_set_string(node_member(own, "name"), live->material->item.name);
    write_material(writer, own, live->material, saved->material);
}

static void write_volume_exposure(json_node *entry, const lw_volume_desc *live,
                                  const lw_volume_desc *saved) {
    json_node *members = node_object(entry, "exposure");
    if (!live->has_limits) {
        node_remove(members, "min_ev100");
        node_remove(members, "max_ev100");
    } else if (!saved->has_limits || live->min_ev100 != saved->min_ev100 ||
               live->max_ev100 != saved->max_ev100) {
        node_set_floats(node_member(members, "min_ev100"), &live->min_ev100, 1);
        node_set_floats(node_member(members, "max_ev100"), &live->max_ev100, 1);
    }
    if (!live->has_compensation) {
        node_remove(members, "compensation");
    } else if (!saved->has_compensation || live->compensation != saved->compensation) {
        node_set_floats(node_member(members, "compensation"), &live->compensation, 1);
    }
}

static void write_volume(scene_writer *writer, json_node *entry, const look_volume *saved) {
    const look_volume *live = pool_find(&writer->scene->volumes, entry->tag);
    if (live->desc.shape != saved->desc.shape) write_shape(entry, live->desc.shape);
    write_fields(writer, entry, VOLUME_FIELDS, live->desc.shape, &live->desc, &saved->desc);
    if (live->desc.priority != saved->desc.priority)
        node_set_double(node_member(entry, "priority"), live->desc.priority);
    write_volume_exposure(entry, &live->desc, &saved->desc);
    write_values(writer, node_object(entry, "params"), &live->values, &saved->values);
}

void write_decals_and_volumes(scene_writer *writer) {
    const json_node *root = writer->draft.root;
    for (uint32_t slot = 0; slot < writer->saved->decals.slots.count; slot++) {
        const decal *saved = pool_at(&writer->saved->decals, slot);
        if (saved && !replaces_base(writer, &DECALS, &saved->item))
            write_decal(writer, entry_for(root, &DECALS, &saved->item), saved);
    }
    for (uint32_t slot = 0; slot < writer->saved->volumes.slots.count; slot++) {
        const look_volume *saved = pool_at(&writer->saved->volumes, slot);
        if (saved && !replaces_base(writer, &VOLUMES, &saved->item))
            write_volume(writer, entry_for(root, &VOLUMES, &saved->item), saved);
    }
}
