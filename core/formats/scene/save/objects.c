/* Writes the sections "objects" and "skybox". */
#include "formats/scene/save/private.h"
#include "scene/object/animator.h"

static bool has_own_entry(const item *the_item) {
    return the_item->entry != BASE_ENTRY && ((const object *)the_item)->model->item.loaded;
}

static bool is_foreground(const item *the_item) {
    return has_own_entry(the_item) && !((const object *)the_item)->desc.skybox;
}

static bool is_distant(const item *the_item) {
    return has_own_entry(the_item) && ((const object *)the_item)->desc.skybox;
}

static bool is_of_base(const item *the_item) {
    return the_item->entry == BASE_ENTRY;
}

static void start_object(scene_writer *writer, json_node *entry, const item *added) {
    write_asset_path(writer, entry, "file", &((const object *)added)->model->item);
}

static const list_kind OBJECTS = {"objects", FIRST_ENTRY, is_foreground, .start = start_object};
static const list_kind SKYBOX = {"objects", FIRST_SKYBOX_ENTRY, is_distant, .start = start_object};

void list_objects(scene_writer *writer) {
    const pool *objects = &writer->scene->objects;
    write_list(writer, writer->draft.root, &OBJECTS, objects);
    write_list(writer, node_object(writer->draft.root, "skybox"), &SKYBOX, objects);
    for (uint32_t slot = 0; slot < objects->slots.count; slot++) {
        const item *each = pool_at(objects, slot);
        if (each && !has_own_entry(each) && !is_of_base(each))
            warn_unsaved(writer, "object \"%.100s\" is not saved: it was made in memory",
                         each->name);
    }
}

static float rounded(float number, int decimals) {
    const double scale = pow(10.0, decimals);
    return (float)(round(number * scale) / scale) + 0.0f;
}

/* Looks for the roundest numbers that give exactly this matrix, or a bake would go stale. Whichever
 * of the stated ones still serve are kept. */
static bool find_placement(const float matrix[16], const skybox_entry *skybox, placement *stated) {
    enum { MOST_DECIMALS = 9, CHOICES = MOST_DECIMALS + 2 };
    placement split;
    if (!lw_transform_split(matrix, split.position, split.rotation, split.scale)) return false;
    for (uint32_t i = 0; skybox && i < 3; i++) {
        split.position[i] = split.position[i] / skybox->scale + skybox->origin[i];
        split.scale[i] /= skybox->scale;
    }
    placement trial = *stated;
    float made[16];
    placement_matrix(&trial, skybox, made);
    for (int decimals = 0; !same_floats(made + 12, matrix + 12, 3); decimals++) {
        if (decimals > 4 * MOST_DECIMALS) return false;
        for (int i = 0; i < 3; i++) {
            if (made[12 + i] != matrix[12 + i])
                trial.position[i] = rounded(split.position[i], decimals);
        }
        placement_matrix(&trial, skybox, made);
    }
    for (int choice = 0; choice < CHOICES * CHOICES; choice++) {
        const int for_rotation = choice / CHOICES - 1;
        const int for_scale = choice % CHOICES - 1;
        for (int i = 0; i < 3; i++) {
            trial.rotation[i] =
                for_rotation < 0 ? stated->rotation[i] : rounded(split.rotation[i], for_rotation);
            trial.scale[i] = for_scale < 0 ? stated->scale[i] : rounded(split.scale[i], for_scale);
        }
        placement_matrix(&trial, skybox, made);
        if (!same_floats(made, matrix, 16)) continue;
        *stated = trial;
        return true;
    }
    return false;
}

static void write_placement(json_node *entry, const float matrix[16], const skybox_entry *skybox) {
    placement stated = {.scale = {1.0f, 1.0f, 1.0f}};
    node_get_floats(node_find(entry, "position"), stated.position, 3);
    node_get_floats(node_find(entry, "rotation"), stated.rotation, 3);
    node_get_floats(node_find(entry, "scale"), stated.scale, 3);
    placement found = stated;
    if (!find_placement(matrix, skybox, &found)) {
        node_remove(entry, "position");
        node_remove(entry, "rotation");
        node_remove(entry, "scale");
        node_set_floats(node_member(entry, "matrix"), matrix, 16);
        return;
    }
    node_remove(entry, "matrix");
    const bool turned = !same_floats(found.rotation, stated.rotation, 3);
    const bool scaled = !same_floats(found.scale, stated.scale, 3);
    if (!same_floats(found.position, stated.position, 3) || !(turned || scaled))
        node_set_floats(node_member(entry, "position"), found.position, 3);
    if (turned) node_set_floats(node_member(entry, "rotation"), found.rotation, 3);
    if (scaled) write_triple(node_member(entry, "scale"), found.scale);
}

/* By name, unless an earlier animation has it too. */
static void write_clip(json_node *value, const model *source, const animation *clip) {
    const animation *first = source->animations;
    while (!text_equal(first->name, clip->name)) first++;
    const bool named = first == clip && clip->name && *clip->name;
    if (value && value->type == LW_JSON_OBJECT) {
        node_remove(value, named ? "index" : "name");
        value = node_member(value, named ? "name" : "index");
    }
    if (named) {
        node_set_string(value, clip->name);
    } else {
        node_set_double(value, (double)(clip - source->animations));
    }
}

static void write_animation(scene_writer *writer, json_node *entry, const object *live,
                            const object *saved) {
    const animation_layer now = top_layer(live);
    animation_layer then = top_layer(saved);
    if (!now.clip) {
        if (!then.clip) return;
        note_difference(writer, entry, "animation");
        write_none(entry, "animation");
        return;
    }
    const bool same_clip =
        then.clip && now.clip - live->model->animations == then.clip - saved->model->animations;
    const double start = layer_position(&now, 0.0);
    then.clip = then.clip ? now.clip : NULL;
    if (same_clip && now.speed == then.speed && now.loop == then.loop &&
        fabs(start - layer_position(&then, 0.0)) < 1e-9)
        return;

    note_difference(writer, entry, "animation");
    json_node *value = node_member(entry, "animation");
    if (!value) return;
    if (value->type == LW_JSON_NULL) then = (animation_layer){.speed = 1.0f, .loop = true};
    if (!same_clip || value->type == LW_JSON_NULL) write_clip(value, live->model, now.clip);
    const bool moved = fabs(start - layer_position(&then, 0.0)) >= 1e-9;
    if (now.speed != then.speed || now.loop != then.loop || moved)
        node_wrap(value, value->string ? "name" : "index");
    if (now.speed != then.speed) node_set_floats(node_member(value, "speed"), &now.speed, 1);
    if (now.loop != then.loop) node_set_bool(node_member(value, "loop"), now.loop);
    if (moved) node_set_double(node_member(value, "start"), start);
}

static bool is_posed_by_hand(const object *placed) {
    for (uint32_t i = 0; placed->animator && i < placed->model->node_count; i++) {
        if (placed->animator->nodes[i].held) return true;
    }
    for (uint32_t i = 0; placed->animator && i < placed->model->weight_count; i++) {
        if (!isnan(placed->animator->weights[i])) return true;
    }
    return false;
}

static bool same_meshes(const model *live, const model *saved) {
    for (uint32_t i = 0; i < live->part_count; i++) {
        const mesh *a = live->parts[i].mesh;
        const mesh *b = saved->parts[i].mesh;
        if (a->vertex_count != b->vertex_count || a->index_count != b->index_count ||
            !same_floats(a->positions, b->positions, (size_t)3 * a->vertex_count))
            return false;
    }
    return true;
}

static bool has_probe(const lw_scene *scene, const char *name) {
    for (uint32_t i = 0; i < scene->probes.count; i++) {
        if (text_equal(scene->probes.items[i].name, name)) return true;
    }
    return false;
}

static void write_object(scene_writer *writer, json_node *entry, const object *live,
                         const object *saved, const skybox_entry *skybox) {
    object_entry now = {live->desc};
    const object_entry then = {saved->desc};
    if (is_of_base(&saved->item)) now.desc.name = then.desc.name;
    if (!has_probe(writer->scene, now.desc.probe)) now.desc.probe = NULL; /* as good as none */
    if (!same_floats(now.desc.transform, then.desc.transform, 16)) {
        note_difference(writer, entry, "matrix");
        write_placement(entry, now.desc.transform, skybox);
    }
    write_fields(writer, entry, OBJECT_FIELDS, 0, &now, &then);
    if (now.desc.mobility != then.desc.mobility) {
        note_difference(writer, entry, "static");
        if (now.desc.mobility == LW_MOBILITY_AUTO) {
            node_remove(entry, "static");
        } else {
            node_set_bool(node_member(entry, "static"), now.desc.mobility == LW_MOBILITY_STATIC);
        }
    }
    if (is_posed_by_hand(live))
        warn_unsaved(writer, "%s: the pose that was set by hand is not saved", node_path(entry));
    const model *first = live->model;
    const model *second = saved->model;
    if (first->node_count != second->node_count || first->part_count != second->part_count ||
        first->animation_count != second->animation_count) {
        warn_unsaved(writer,
                     "%s: the model has changed since it was loaded, so changes to its materials, "
                     "lights and animation are not saved",
                     node_path(entry));
        return;
    }
    if (!same_meshes(first, second))
        warn_unsaved(writer, "%s: changes to its meshes are not saved", node_path(entry));
    write_animation(writer, entry, live, saved);
    /* The lights' own modes can be told apart only once the object's has been loaded. */
    if (now.desc.light_mode == then.desc.light_mode) write_model_lights(writer, entry, live, saved);
}

static void write_materials(scene_writer *writer, const model *live, const model *saved,
                            bool *done) {
    for (uint32_t i = 0; live->part_count == saved->part_count && i < live->part_count; i++) {
        const material *the_material = live->parts[i].material;
        if (!done[the_material->item.slot])
            write_material(writer, NULL, the_material, saved->parts[i].material);
        done[the_material->item.slot] = true;
    }
}

/* `live` is NULL if it was destroyed. It gets an entry only if something differs. */
static void write_base_object(scene_writer *writer, const object *live, const object *saved) {
    const char *key = item_key(writer, &writer->saved->objects, &saved->item, is_of_base);
    json_node *root = writer->draft.root;
    json_node *list = node_find(root, OBJECTS.key);
    json_node *entry = NULL;
    for (uint32_t i = 0; list && i < list->count; i++) {
        const json_node *name = node_find(list->items[i], "name");
        if (list->items[i]->tag == BASE_ENTRY && name && text_equal(name->string, key))
            entry = list->items[i];
    }
    json_node spare = {.draft = &writer->draft, .type = LW_JSON_OBJECT, .key = key};
    json_node *changes = entry ? entry : &spare;
    if (live) {
        write_object(writer, changes, live, saved, NULL);
    } else if (!saved->desc.hidden) {
        note_difference(writer, changes, "hidden");
        node_set_bool(node_member(changes, "hidden"), true);
    }
    if (!spare.changed) return;
    if (!list) node_clear(node_member(root, OBJECTS.key), LW_JSON_ARRAY);
    entry = node_append(node_find(root, OBJECTS.key));
    if (!entry) return;
    entry->tag = BASE_ENTRY;
    node_clear(entry, LW_JSON_OBJECT);
    node_set_string(node_member(entry, "name"), key);
    while (spare.count > 0) node_move(spare.items[0], entry);
}

void write_objects(scene_writer *writer) {
    const json_node *distant = node_find(writer->draft.root, "skybox");
    skybox_entry skybox = {.scale = DEFAULT_SKYBOX_SCALE};
    node_get_floats(node_find(distant, "origin"), skybox.origin, 3);
    node_get_floats(node_find(distant, "scale"), &skybox.scale, 1);
    const pool *objects = &writer->scene->objects;
    bool *done = draft_allocate(&writer->draft, writer->scene->materials.slots.count, sizeof *done);
    for (uint32_t slot = 0; done && slot < writer->saved->objects.slots.count; slot++) {
        const object *saved = pool_at(&writer->saved->objects, slot);
        if (!saved) continue;
        const object *live = NULL;
        if (is_of_base(&saved->item)) {
            live = slot < objects->slots.count ? pool_at(objects, slot) : NULL;
            if (live && !is_of_base(&live->item)) live = NULL;
            write_base_object(writer, live, saved);
        } else {
            json_node *entry = saved->desc.skybox
                                   ? entry_for(distant, &SKYBOX, &saved->item)
                                   : entry_for(writer->draft.root, &OBJECTS, &saved->item);
            live = pool_find(objects, entry->tag);
            write_object(writer, entry, live, saved, saved->desc.skybox ? &skybox : NULL);
        }
        if (live) write_materials(writer, live->model, saved->model, done);
    }
}
