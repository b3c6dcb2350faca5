/* The scene file's reader. Each top-level key is a section, listed in read.c; a section
 * describes its keys in a table of fields and hands the result to the public API. */
#pragma once

#include <lightwarp/lightwarp.h>

#include "base/array.h"
#include "formats/json/fields.h"
#include "scene/scene.h"

typedef struct loaded_file {
    char *path;
    uint64_t stamp; /* os_file_stamp */
    uint64_t id;    /* of a model, texture or profile; 0 for an image that could not be read */
} loaded_file;

typedef ARRAY(loaded_file) loaded_files;

typedef struct scene_reader {
    json_file file; /* first, so that its callback finds the reader */
    lw_scene *scene;
    loaded_files models, textures, inverted_textures, profiles, tables;
    uint64_t placed; /* the nodes and parts of the objects so far */
} scene_reader;

/* The tables, which saving goes by too. Each fills the descriptor of its name, or one of these. */
extern const field BAKE_FIELDS[], CAMERA_FIELDS[], DECAL_FIELDS[], ENVIRONMENT_FIELDS[],
    EXPOSURE_FIELDS[], FOG_FIELDS[], LIGHT_FIELDS[], MATERIAL_FIELDS[], OBJECT_FIELDS[],
    PROBE_FIELDS[], REFLECTION_FIELDS[], SLOT_FIELDS[], VOLUME_FIELDS[];

typedef struct bake_entry {
    lw_bake_desc desc;
    uint32_t uv;
} bake_entry;

typedef struct exposure_entry {
    lw_exposure_desc desc;
    float aperture, shutter, iso;
    bool automatic;
} exposure_entry;

typedef struct placement {
    float position[3], rotation[3], scale[3];
} placement;

typedef struct object_entry {
    lw_object_desc desc;
    placement placed;
    bool is_static;
} object_entry;

/* A skybox is modelled small: `origin` is where the scene's own lies in it. */
typedef struct skybox_entry {
    float origin[3], scale;
} skybox_entry;

#define DEFAULT_SKYBOX_SCALE 16.0f

/* An item's `entry` is the first of its list plus its position there, or that of a base's object.
 */
enum { BASE_ENTRY = 1, FIRST_ENTRY = 2, FIRST_SKYBOX_ENTRY = 0x40000000 };

/* read.c: loads the text as if it were the file at `path`. `base` may be NULL. */
lw_result scene_load_text(lw_context *context, const char *path, const char *source,
                          const lw_base_desc *base, lw_scene **out, lw_error *err);

/* keys.c */

void note_entry(const pool *items, uint64_t id, uint32_t entry);

/* A key selects all that have its name or, as NAME#N, the Nth of them. Ask of each in turn, with
 * *namesakes starting at 0. */
bool key_selects(const char *key, const char *name, uint32_t *namesakes);
uint32_t key_number(const char *key); /* that N, or 0 */

/* assets.c: `value` is a path, relative to the scene file. Each file is read once. */
lw_result read_model(scene_reader *reader, const json *value, lw_model *out, lw_error *err);
lw_result read_profile(scene_reader *reader, const json *value, lw_profile *out, lw_error *err);
lw_result read_required_texture(scene_reader *reader, const json *value, lw_texture *out,
                                lw_error *err);
/* Also takes a preset's name, or a grade's object. */
lw_result read_table(scene_reader *reader, const json *value, lw_texture *out, lw_error *err);
/* An image that cannot be read is a warning, and gives {0}. */
lw_result read_texture(scene_reader *reader, const json *value, lw_texture *out, lw_error *err);
/* Gives the warnings about the keys of a FIELD_TEXTURE, which reading it does not. */
lw_result check_texture_slot(scene_reader *reader, const json *value, lw_error *err);
/* `path` may be NULL until an entry is imported. End with forget_files. */
scene_reader scene_reader_start(lw_scene *scene, const char *path);
void forget_files(scene_reader *reader);

/* imports.c */
typedef lw_result (*entry_user)(scene_reader *reader, const json *entry, void *target,
                                lw_error *err);
/* Hands `use` the material entry that an importer makes of a file. Meanwhile the reader's paths
 * start from that file. */
lw_result use_imported_entry(scene_reader *reader, const char *path, entry_user use, void *target,
                             lw_error *err);
/* The same for the file that the string `value` names. Does nothing for NULL. */
lw_result use_named_entry(scene_reader *reader, const json *value, entry_user use, void *target,
                          lw_error *err);

/* looks.c: `members` is an object whose keys are parameters of `owner`. */

/* A number, or an array of up to four. */
lw_result read_numbers(const json *value, lw_value *out, lw_error *err);
/* Warns of the keys that are not, but for `id_key`, which may be NULL. */
lw_result check_params(const scene_reader *reader, const json *members, const lw_look *owner,
                       const char *id_key, lw_error *err);
/* Sets those that are: on a material or, for {0}, on the scene. */
lw_result read_params(scene_reader *reader, const json *members, const lw_look *owner,
                      lw_material material_id, lw_error *err);

void warn_of_missing_look(const scene_reader *reader, const json *members);

/* objects.c. `skybox` may be NULL. */
void placement_matrix(const placement *stated, const skybox_entry *skybox, float out[16]);

/* lights.c */

/* An object's key "lights". Does nothing for NULL. */
lw_result read_model_lights(scene_reader *reader, const json *value, const object *placed,
                            lw_error *err);
/* The light that a node of the object's model brought; NULL if none, or if it was destroyed. */
const light *model_light(const lw_scene *scene, const object *placed, uint32_t node_index);
const char *model_light_name(const model_node *node); /* NULL if it has no light */

/* The sections. Each gets the value of its key. */
lw_result read_objects(scene_reader *reader, const json *value, lw_error *err);
lw_result read_skybox(scene_reader *reader, const json *value, lw_error *err);
lw_result read_reflections(scene_reader *reader, const json *value, lw_error *err);
lw_result read_fog(scene_reader *reader, const json *value, lw_error *err);
lw_result read_materials(scene_reader *reader, const json *value, lw_error *err);
lw_result read_decals(scene_reader *reader, const json *value, lw_error *err);
lw_result read_volumes(scene_reader *reader, const json *value, lw_error *err);
lw_result read_lights(scene_reader *reader, const json *value, lw_error *err);
lw_result order_lights(scene_reader *reader, const json *value, lw_error *err);
lw_result read_spare_params(scene_reader *reader, const json *value, lw_error *err);
lw_result read_environment(scene_reader *reader, const json *value, lw_error *err);
lw_result read_bake(scene_reader *reader, const json *value, lw_error *err);
lw_result read_probes(scene_reader *reader, const json *value, lw_error *err);
lw_result read_camera(scene_reader *reader, const json *value, lw_error *err);
lw_result read_exposure(scene_reader *reader, const json *value, lw_error *err);
lw_result read_shading(scene_reader *reader, const json *value, lw_error *err);
lw_result read_tone_map(scene_reader *reader, const json *value, lw_error *err);
lw_result read_post(scene_reader *reader, const json *value, lw_error *err);

/* The name of a material that the scene has, or an object from which to make one. */
lw_result read_own_material(scene_reader *reader, const json *value, lw_material *out,
                            lw_error *err);

/* Fails unless the string `value` names one of the scene's probes. */
lw_result check_probe_name(const scene_reader *reader, const json *value, lw_error *err);

/* The names of lw_light_mode and lw_light_type, ended by NULL. */
extern const char *const LIGHT_MODE_NAMES[], *const LIGHT_TYPE_NAMES[];

/* The sun and the sky of a model file alone. */
lw_result add_daylight(lw_scene *scene, lw_error *err);
