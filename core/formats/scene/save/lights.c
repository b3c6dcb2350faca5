/* Writes the section "lights", and an object's changes to the lights of its model. */
#include "formats/scene/save/private.h"

/* By lw_light_unit. */
static const char *const UNIT_KEYS[] = {"lumens", "candela", "lux", "luminance", "profile_scale"};

static bool same_profile(const profile *a, const profile *b) {
    if (!a || !b) return a == b;
    return a->polar_count == b->polar_count && a->azimuth_count == b->azimuth_count &&
           a->peak_candela == b->peak_candela && a->solid_angle == b->solid_angle &&
           same_floats(a->values, b->values, (size_t)a->polar_count * a->azimuth_count);
}

static void write_type(json_node *entry, lw_light_type type) {
    node_set_string(node_member(entry, "type"), LIGHT_TYPE_NAMES[type]);
    for (const field *spec = LIGHT_FIELDS; spec->key; spec++) {
        if (!field_applies(spec, type)) node_remove(entry, spec->key);
    }
}

static void write_intensity(json_node *entry, const lw_light_desc *desc) {
    for (uint32_t unit = 0; unit < LW_COUNT(UNIT_KEYS); unit++) {
        if (unit != desc->unit) node_remove(entry, UNIT_KEYS[unit]);
    }
    node_set_floats(node_member(entry, UNIT_KEYS[desc->unit]), &desc->intensity, 1);
}

/* A target stays a target where one gives exactly this direction. */
static void write_direction(json_node *entry, const lw_light_desc *desc) {
    const vec3s position = v3_load(desc->position);
    vec3s target = v3_all(NAN);
    node_get_floats(node_find(entry, "target"), target.raw, 3);
    if (same_floats(v3_sub(target, position).raw, desc->direction, 3)) return;
    target = v3_add(position, v3_load(desc->direction));
    if (node_find(entry, "target") &&
        same_floats(v3_sub(target, position).raw, desc->direction, 3)) {
        node_set_floats(node_member(entry, "target"), target.raw, 3);
    } else {
        node_remove(entry, "target");
        node_set_floats(node_member(entry, "direction"), desc->direction, 3);
    }
}

static void write_light(scene_writer *writer, json_node *entry, const light *live,
                        lw_light_desc then, const profile *saved_profile) {
    lw_light_desc now = live->desc;
    const profile *the_profile = pool_find(&writer->scene->profiles, now.profile.id);
    const bool retyped = now.type != then.type;
    if (retyped) note_difference(writer, entry, "type");
    if (retyped) write_type(entry, now.type);
    const bool reshaped = !same_profile(the_profile, saved_profile);
    if (reshaped && !the_profile) node_remove(entry, "profile");
    if (reshaped && the_profile &&
        !write_asset_path(writer, entry, "profile", &the_profile->item) &&
        now.unit == LW_UNIT_PROFILE) {
        now.unit = LW_UNIT_CANDELA;
        now.intensity *= the_profile->peak_candela;
    }
    const bool rescaled = now.unit != then.unit || now.intensity != then.intensity;
    if (rescaled) note_difference(writer, entry, UNIT_KEYS[now.unit]);
    if (retyped || reshaped || rescaled) write_intensity(entry, &now);
    const bool moved = node_find(entry, "target") && !same_floats(now.position, then.position, 3);
    const bool turned = !same_floats(now.direction, then.direction, 3);
    if (turned) note_difference(writer, entry, "direction");
    if (moved || turned) write_direction(entry, &now);
    then.intensity = now.intensity;
    memcpy(then.direction, now.direction, sizeof now.direction);
    write_fields(writer, entry, LIGHT_FIELDS, now.type, &now, &then);
}

static void write_saved_light(scene_writer *writer, json_node *entry, const light *live,
                              const light *saved) {
    write_light(writer, entry, live, saved->desc,
                pool_find(&writer->saved->profiles, saved->desc.profile.id));
}

static bool is_free(const item *the_item) {
    return !((const light *)the_item)->owner;
}

static void start_light(scene_writer *writer, json_node *entry, const item *added) {
    const light *live = (const light *)added;
    write_type(entry, live->desc.type);
    if (*added->name) node_set_string(node_member(entry, "name"), added->name);
    write_intensity(entry, &live->desc);
    /* Any warning comes again in the last round. */
    const uint32_t warnings = writer->warnings.count;
    write_light(writer, entry, live, lw_light_defaults(live->desc.type), NULL);
    writer->warnings.count = warnings;
}

static const list_kind LIGHTS = {"lights", FIRST_ENTRY, is_free, .start = start_light};

/* A file's own lights are made before those of its models, and a bake depends on the order. */
void list_lights(scene_writer *writer) {
    const pool *lights = &writer->scene->lights;
    write_list(writer, writer->draft.root, &LIGHTS, lights);
    const json_node *list = node_find(writer->draft.root, LIGHTS.key);
    uint32_t place = 0;
    uint32_t next = 0;
    for (uint32_t slot = 0; list && slot < lights->slots.count && next < list->count; slot++) {
        const item *each = pool_at(lights, slot);
        if (!each) continue;
        if (is_free(each)) {
            json_node *entry = list->items[next];
            const json_node *stated = node_find(entry, "order");
            if (stated ? stated->number != place : next != place)
                node_set_double(node_member(entry, "order"), place);
            next++;
        }
        place++;
    }
}

void write_lights(scene_writer *writer) {
    for (uint32_t slot = 0; slot < writer->saved->lights.slots.count; slot++) {
        const light *saved = pool_at(&writer->saved->lights, slot);
        if (!saved || saved->owner || replaces_base(writer, &LIGHTS, &saved->item)) continue;
        json_node *entry = entry_for(writer->draft.root, &LIGHTS, &saved->item);
        write_saved_light(writer, entry, pool_find(&writer->scene->lights, entry->tag), saved);
    }
}

static const char *light_key(scene_writer *writer, const model *source, uint32_t index) {
    const char *name = model_light_name(&source->nodes[index]);
    uint32_t number = 0;
    uint32_t namesakes = 0;
    for (uint32_t i = 0; i < source->node_count; i++) {
        namesakes += text_equal(model_light_name(&source->nodes[i]), name);
        if (i == index) number = namesakes;
    }
    return selecting_key(writer, name, number, namesakes);
}

void write_model_lights(scene_writer *writer, json_node *entry, const object *live,
                        const object *saved) {
    for (uint32_t i = 0; i < saved->lights.count; i++) {
        const light *then = pool_find(&writer->saved->lights, saved->lights.items[i]);
        if (!then) continue;
        const light *now = model_light(writer->scene, live, then->node);
        const char *key = light_key(writer, saved->model, then->node);
        json_node *changes = node_object(entry, "lights");
        if (now) {
            write_saved_light(writer, node_object(changes, key), now, then);
        } else {
            node_clear(node_member(changes, key), LW_JSON_NULL);
        }
    }
}
