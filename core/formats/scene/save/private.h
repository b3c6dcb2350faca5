/* The scene file's writer.
 *
 * Keys depend on each other and on the models: "*" reaches every material, the sky follows the sun,
 * the camera frames the objects. Only the reader knows all that, so the writer asks it. First the
 * draft's lists get an entry for each thing in the scene. Then the draft is loaded, and changed
 * wherever that scene differs from the real one, until a round changes nothing. */
#pragma once

#include "formats/json/draft.h"
#include "formats/scene/read/read.h"

typedef struct scene_writer {
    const lw_scene *scene;
    const lw_scene *saved; /* what the draft gave at the start of this round */
    json_draft draft;
    const char *folder;           /* of the new file; absolute */
    ARRAY(const char *) warnings; /* those of a round are dropped if another follows */
} scene_writer;

/* fields.c. `live` is from the scene, and `saved` from what the draft gave. */

void warn_unsaved(scene_writer *writer, const char *format, ...) PRINTF_LIKE(2);

/* Call it before a change: if this round proves the last, the change did not take. */
void note_difference(scene_writer *writer, const json_node *members, const char *key);

bool same_floats(const float *a, const float *b, size_t count);

bool fields_differ(const field *fields, uint32_t kind, const void *live, const void *saved);

/* Writes the keys of a table that apply to this kind and that differ. */
void write_fields(scene_writer *writer, json_node *members, const field *fields, uint32_t kind,
                  const void *live, const void *saved);

/* One number stays one if all three are equal. */
void write_triple(json_node *value, const float numbers[3]);

/* Takes a value away: the key if it gives one, else by null what comes from elsewhere. */
void write_none(json_node *members, const char *key);

/* The name or, for one of several that share it, NAME#NUMBER. */
const char *selecting_key(scene_writer *writer, const char *name, uint32_t number,
                          uint32_t namesakes);
const char *item_key(scene_writer *writer, const pool *items, const item *chosen,
                     bool (*counts)(const item *));

/* Whether a texture of the scene and one of the saved scene have the same texels. */
bool same_texture(const scene_writer *writer, lw_texture live, lw_texture saved);

/* Names the item's file. False, with a warning, if it has none. */
bool write_asset_path(scene_writer *writer, json_node *members, const char *key, const item *asset);

/* lists.c */

typedef struct list_kind {
    const char *key;
    uint32_t first_entry;
    bool (*holds)(const item *entry);
    uint64_t (*rank)(const item *entry); /* NULL: by slot */
    /* Fills in a new entry, enough for it to load. */
    void (*start)(scene_writer *writer, json_node *entry, const item *added);
} list_kind;

/* Gives the list in `members` an entry for each item, tagged with its id, and drops the others. */
void write_list(scene_writer *writer, json_node *members, const list_kind *kind, const pool *items);

/* The entry that gave an item of the saved scene; NULL if it is not of this list. */
json_node *entry_for(const json_node *members, const list_kind *kind, const item *saved);

/* Whether a base has brought what the list, were it there, would replace. It is then added. */
bool replaces_base(scene_writer *writer, const list_kind *kind, const item *saved);

/* paths.c */

/* The absolute folder of a file, which need not exist itself. NULL if the folder does not. */
const char *folder_of(json_draft *draft, const char *path);
/* A path from the current folder, as the new file must say it. */
const char *reference_to(scene_writer *writer, const char *path);
void rebase_paths(scene_writer *writer);

/* The sections: list_* runs once, and write_* in every round. */
void list_objects(scene_writer *writer);
void list_lights(scene_writer *writer);
void list_decals_and_volumes(scene_writer *writer);
void write_objects(scene_writer *writer);
void write_lights(scene_writer *writer);
void write_decals_and_volumes(scene_writer *writer);
void write_looks(scene_writer *writer);
void write_settings(scene_writer *writer);

void write_model_lights(scene_writer *writer, json_node *entry, const object *live,
                        const object *saved);

/* Writes the differences under the saved material's name in "materials", or in `entry` if given. */
void write_material(scene_writer *writer, json_node *entry, const material *live,
                    const material *saved);

/* looks.c: parameters, in a block for each look within `blocks`. */
void write_values(scene_writer *writer, json_node *blocks, const value_bag *live,
                  const value_bag *saved);
