/* Writes the sections "shading", "tone_map", "post" and "params", and the parameters of any look.
 */
#include "formats/scene/param_text.h"
#include "formats/scene/save/private.h"

static bool same_value(const scene_writer *writer, const lw_value *live, const lw_value *saved) {
    if (!saved) return false;
    if (live->text || saved->text) return text_equal(live->text, saved->text);
    return live->count == saved->count && same_floats(live->numbers, saved->numbers, live->count) &&
           same_texture(writer, live->texture, saved->texture);
}

/* The image of X_texture may have been given to X. */
static const char *stated_key(json_node *block, const char *name) {
    const char *suffix = strrchr(name, '_');
    if (!block || node_find(block, name) || !text_equal(suffix, "_texture")) return name;
    const json_node *shorter =
        node_find(block, draft_format(block->draft, "%.*s", (int)(suffix - name), name));
    return shorter && shorter->string ? shorter->key : name;
}

static bool states_numbers(const json_node *stated, const lw_value *value) {
    float numbers[4] = {NAN, NAN, NAN, NAN};
    if (stated && stated->type == LW_JSON_BOOL) numbers[0] = (float)stated->number;
    node_get_floats(stated, numbers, value->count);
    return same_floats(numbers, value->numbers, value->count);
}

/* `entry` is of the saved scene if the value is to go, and else of the scene. */
static void write_value(scene_writer *writer, json_node *block, const named_value *entry,
                        bool gone) {
    const char *key = stated_key(block, entry->name);
    const lw_value *value = &entry->value;
    const lw_look *owner = lw_look_find(writer->scene->context, entry->look);
    const lw_param *param = owner ? param_named(owner, entry->name) : NULL;
    const uint32_t warnings = writer->warnings.count;
    if (gone) {
        write_none(block, key);
    } else if (value->texture.id) {
        /* Without its plugin a value is not loaded again, so that it differs means nothing. */
        if (write_asset_path(writer, block, key,
                             pool_find(&writer->scene->textures, value->texture.id)) &&
            !param)
            writer->warnings.count = warnings;
        return;
    } else if (value->text) {
        node_set_string(node_member(block, key), value->text);
    } else if (param && param->type == LW_PARAM_BOOL) {
        node_set_bool(node_member(block, key), value->numbers[0] != 0.0f);
    } else if (!states_numbers(node_find(block, key), value)) {
        node_set_floats(node_member(block, key), value->numbers, value->count);
    }
    if (param) note_difference(writer, block, key);
}

typedef json_node *(*block_finder)(scene_writer *writer, json_node *within,
                                   const named_value *entry);

static void write_bag(scene_writer *writer, json_node *within, block_finder block_for,
                      const value_bag *live, const value_bag *saved) {
    for (uint32_t i = 0; i < saved->entries.count; i++) {
        const named_value *entry = &saved->entries.items[i];
        if (!values_find(live, entry->look, entry->name))
            write_value(writer, block_for(writer, within, entry), entry, true);
    }
    for (uint32_t i = 0; i < live->entries.count; i++) {
        const named_value *entry = &live->entries.items[i];
        if (!same_value(writer, &entry->value, values_find(saved, entry->look, entry->name)))
            write_value(writer, block_for(writer, within, entry), entry, false);
    }
}

static json_node *block_within(scene_writer *writer, json_node *within, const named_value *entry) {
    (void)writer;
    return node_object(within, entry->look);
}

void write_values(scene_writer *writer, json_node *blocks, const value_bag *live,
                  const value_bag *saved) {
    write_bag(writer, blocks, block_within, live, saved);
}

static const char *id_of(const json_node *value, const char *id_key) {
    if (value && value->type == LW_JSON_OBJECT) value = node_find(value, id_key);
    return value ? value->string : NULL;
}

static json_node *effect_entry(const json_node *list, const char *id) {
    for (uint32_t i = 0; list && i < list->count; i++) {
        if (text_equal(id_of(list->items[i], "effect"), id)) return list->items[i];
    }
    return NULL;
}

static bool states(json_node *block, const char *name) {
    return node_find(block, stated_key(block, name)) != NULL;
}

/* Where the value is stated, or else beside the look's id, or else in "params". */
static json_node *scene_block(scene_writer *writer, json_node *root, const named_value *entry) {
    json_node *tone_map = node_find(root, "tone_map");
    const bool is_tone_map = text_equal(id_of(tone_map, "id"), entry->look);
    json_node *home = is_tone_map ? tone_map : effect_entry(node_find(root, "post"), entry->look);
    json_node *shading = node_find(node_find(node_find(root, "materials"), "*"), entry->look);
    json_node *spare = node_find(node_find(root, "params"), entry->look);
    if (states(shading, entry->name)) return shading;
    if (!states(home, entry->name) && states(spare, entry->name)) return spare;
    node_wrap(home, is_tone_map ? "id" : "effect");
    if (home) return home;
    const lw_look *owner = lw_look_find(writer->scene->context, entry->look);
    if (owner && owner->kind == LW_LOOK_SHADING)
        return node_object(node_object(node_object(root, "materials"), "*"), entry->look);
    return node_object(node_object(root, "params"), entry->look);
}

/* A look that goes out of use keeps its values, as it does in the scene. */
static void shelve(json_node *root, json_node *entry, const char *id_key) {
    if (!entry || entry->type != LW_JSON_OBJECT) return;
    json_node *spare = node_object(node_object(root, "params"), id_of(entry, id_key));
    for (uint32_t i = 0; spare && i < entry->count;) {
        if (text_equal(entry->items[i]->key, id_key)) {
            i++;
        } else {
            node_move(node_find(entry, entry->items[i]->key), spare);
        }
    }
}

static void write_choice(json_node *root, const char *key, const char *id) {
    shelve(root, node_find(root, key), "id");
    if (id) {
        node_set_string(node_member(root, key), id);
    } else {
        write_none(root, key);
    }
}

static void write_chain(scene_writer *writer) {
    char *const *ids = writer->scene->effects;
    json_node *root = writer->draft.root;
    json_node *list = node_member(root, "post");
    json_node **entries =
        (json_node **)draft_allocate(&writer->draft, LW_MAX_EFFECTS, sizeof(json_node *));
    if (!list || !entries) return;
    if (list->type != LW_JSON_ARRAY) node_clear(list, LW_JSON_ARRAY);
    uint32_t count = 0;
    for (; count < LW_MAX_EFFECTS && ids[count]; count++)
        entries[count] = effect_entry(list, ids[count]);
    for (uint32_t i = 0; i < list->count; i++) {
        uint32_t k = 0;
        while (k < count && entries[k] != list->items[i]) k++;
        if (k == count) shelve(root, list->items[i], "effect");
    }
    node_set_items(list, entries, count);
    for (uint32_t i = 0; i < count; i++) {
        if (entries[i] && entries[i]->type == LW_JSON_NULL) node_set_string(entries[i], ids[i]);
    }
}

void write_looks(scene_writer *writer) {
    const lw_scene *live = writer->scene;
    const lw_scene *saved = writer->saved;
    json_node *root = writer->draft.root;
    if (!text_equal(live->shading, saved->shading)) write_choice(root, "shading", live->shading);
    if (!text_equal(live->tone_map, saved->tone_map))
        write_choice(root, "tone_map", live->tone_map);
    bool same_chain = true;
    for (uint32_t i = 0; i < LW_MAX_EFFECTS; i++)
        same_chain &= text_equal(live->effects[i], saved->effects[i]);
    if (!same_chain) write_chain(writer);
    write_bag(writer, root, scene_block, &live->values, &saved->values);
}
