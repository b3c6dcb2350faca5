/* Writes the sections of which a scene has one: the camera, the exposure, the environment, the fog,
 * the reflections, the bake and its probes. */
#include "formats/scene/save/private.h"

static bool is_stated(const scene_writer *writer, const char *key) {
    const json_node *value = node_find(writer->draft.root, key);
    return value && value->type != LW_JSON_NULL;
}

/* Writes what differs in a section that replaces all that a base has. Where the section is missing,
 * that is whatever differs from its defaults. */
static void write_section(scene_writer *writer, const char *key, const field *fields,
                          const void *live, const void *saved, const void *defaults) {
    if (!fields_differ(fields, 0, live, saved)) return;
    if (!is_stated(writer, key)) {
        node_clear(node_member(writer->draft.root, key), LW_JSON_OBJECT);
        saved = defaults;
    }
    write_fields(writer, node_find(writer->draft.root, key), fields, 0, live, saved);
}

static void write_camera(scene_writer *writer) {
    json_node *root = writer->draft.root;
    if (!writer->scene->has_camera) {
        if (writer->saved->has_camera) write_none(root, "camera");
        return;
    }
    const lw_camera_desc *live = &writer->scene->camera;
    lw_camera_desc saved = writer->saved->camera;
    /* Loading scales it to unit length once more. */
    if (v3_length(v3_sub(v3_load(live->up), v3_load(saved.up))) < 1e-6f)
        memcpy(saved.up, live->up, sizeof saved.up);
    if (!fields_differ(CAMERA_FIELDS, 0, live, &saved)) return;
    json_node *entry = node_object(root, "camera");
    if (!node_find(entry, "position")) {
        node_set_floats(node_member(entry, "position"), live->position, 3);
        node_set_floats(node_member(entry, "target"), live->target, 3);
    }
    if (!writer->saved->has_camera)
        saved = (lw_camera_desc){.up = {0.0f, 1.0f, 0.0f}, .fov_y = 45.0f};
    write_fields(writer, entry, CAMERA_FIELDS, 0, live, &saved);
}

/* A photographer's settings stay, where some shutter time gives exactly this EV100. */
static bool write_shutter(json_node *entry, float ev100) {
    float aperture = 0.0f;
    float iso = 100.0f;
    node_get_floats(node_find(entry, "aperture"), &aperture, 1);
    node_get_floats(node_find(entry, "iso"), &iso, 1);
    const double exact = 100.0 * aperture * aperture / (iso * exp2((double)ev100));
    for (int digits = 0; aperture > 0.0f && digits < 9; digits++) {
        const double unit = pow(10.0, floor(log10(exact)) - digits);
        const float shutter = (float)(round(exact / unit) * unit);
        if (lw_ev100(aperture, shutter, iso) != ev100) continue;
        node_set_floats(node_member(entry, "shutter"), &shutter, 1);
        return true;
    }
    return false;
}

static void write_exposure(scene_writer *writer) {
    const lw_exposure_desc *desc = &writer->scene->exposure;
    exposure_entry live = {*desc};
    exposure_entry saved = {writer->saved->exposure};
    const bool relevelled =
        desc->manual != saved.desc.manual || (desc->manual && desc->ev100 != saved.desc.ev100);
    live.desc.ev100 = saved.desc.ev100 = 0.0f;
    if (!relevelled && !fields_differ(EXPOSURE_FIELDS, 0, &live, &saved)) return;
    const bool stated = is_stated(writer, "exposure");
    json_node *entry = node_object(writer->draft.root, "exposure");
    if (!stated) saved.desc = lw_exposure_defaults();
    if ((relevelled || !stated) && !(desc->manual && write_shutter(entry, desc->ev100))) {
        static const char *const keys[] = {"aperture", "shutter", "iso"};
        for (uint32_t i = 0; i < LW_COUNT(keys); i++) node_remove(entry, keys[i]);
        node_remove(entry, desc->manual ? "auto" : "ev100");
        if (desc->manual) {
            node_set_floats(node_member(entry, "ev100"), &desc->ev100, 1);
        } else {
            node_set_bool(node_member(entry, "auto"), true);
        }
    }
    write_fields(writer, entry, EXPOSURE_FIELDS, 0, &live, &saved);
}

/* The key that chooses the kind, in place of the others and of what goes with them. */
static void write_environment_kind(scene_writer *writer, const lw_environment_desc *desc) {
    json_node *entry = node_find(writer->draft.root, "environment");
    if (desc->type == LW_ENVIRONMENT_SKY && !(entry && entry->count)) {
        node_set_string(node_member(writer->draft.root, "environment"), "sky");
        return;
    }
    entry = node_object(writer->draft.root, "environment");
    const item *image = pool_find(&writer->scene->textures, desc->image.id);
    if (image && !write_asset_path(writer, entry, "image", image)) return;
    static const char *const kinds[] = {"", "luminance", "ambient_cube", "image", "sky"};
    for (uint32_t kind = 1; kind < LW_COUNT(kinds); kind++) {
        if (kind != desc->type) node_remove(entry, kinds[kind]);
    }
    for (const field *spec = ENVIRONMENT_FIELDS; spec->key; spec++) {
        if (!field_applies(spec, desc->type)) node_remove(entry, spec->key);
    }
    if (image) return;
    json_node *value = node_member(entry, kinds[desc->type]);
    if (desc->type == LW_ENVIRONMENT_SKY) node_set_bool(value, true);
    if (desc->type == LW_ENVIRONMENT_UNIFORM) write_triple(value, desc->luminance);
    if (desc->type != LW_ENVIRONMENT_AMBIENT_CUBE) return;
    node_clear(value, LW_JSON_ARRAY);
    for (uint32_t face = 0; face < 6; face++)
        write_triple(node_append(value), desc->ambient_cube[face]);
}

static bool same_kind(const scene_writer *writer, const lw_environment_desc *live,
                      const lw_environment_desc *saved) {
    if (live->type != saved->type) return false;
    if (live->type == LW_ENVIRONMENT_UNIFORM)
        return same_floats(live->luminance, saved->luminance, 3);
    for (uint32_t face = 0; live->type == LW_ENVIRONMENT_AMBIENT_CUBE && face < 6; face++) {
        if (!same_floats(live->ambient_cube[face], saved->ambient_cube[face], 3)) return false;
    }
    return same_texture(writer, live->image, saved->image);
}

static void write_environment(scene_writer *writer) {
    json_node *root = writer->draft.root;
    const lw_environment_desc *live = &writer->scene->environment.desc;
    lw_environment_desc saved = writer->saved->environment.desc;
    if (live->type == LW_ENVIRONMENT_NONE) {
        if (saved.type != live->type) write_none(root, "environment");
    } else if (!same_kind(writer, live, &saved)) {
        write_environment_kind(writer, live);
    } else {
        memcpy(saved.luminance, live->luminance, sizeof saved.luminance);
        if (!fields_differ(ENVIRONMENT_FIELDS, live->type, live, &saved)) return;
        json_node *entry = node_object(root, "environment");
        if (live->type == LW_ENVIRONMENT_SKY) node_set_bool(node_member(entry, "sky"), true);
        write_fields(writer, entry, ENVIRONMENT_FIELDS, live->type, live, &saved);
    }
}

static void write_fog(scene_writer *writer) {
    const lw_fog_desc *live = &writer->scene->fog;
    lw_fog_desc saved = writer->saved->fog;
    if (live->end == 0.0f) {
        if (saved.end != 0.0f) write_none(writer->draft.root, "fog");
        return;
    }
    const bool recolored =
        live->own_luminance != saved.own_luminance ||
        (live->own_luminance && !same_floats(live->luminance, saved.luminance, 3));
    memcpy(saved.luminance, live->luminance, sizeof saved.luminance);
    if (!recolored && !fields_differ(FOG_FIELDS, 0, live, &saved)) return;
    if (!is_stated(writer, "fog")) {
        saved.start = saved.end = 0.0f;
        saved.max_density = 1.0f;
    }
    json_node *entry = node_object(writer->draft.root, "fog");
    write_fields(writer, entry, FOG_FIELDS, 0, live, &saved);
    if (live->own_luminance) {
        write_triple(node_member(entry, "luminance"), live->luminance);
    } else {
        node_remove(entry, "luminance");
    }
}

/* What the shape does not use is not written, since "box" and "radius" choose it. */
static lw_probe_desc probe_as_stated(lw_probe_desc desc) {
    if (desc.shape != LW_PROBE_BOX) memset(desc.size, 0, sizeof desc.size);
    if (desc.shape != LW_PROBE_SPHERE) desc.radius = 0.0f;
    return desc;
}

static bool same_probes(const lw_scene *a, const lw_scene *b) {
    for (uint32_t i = 0; i < a->probes.count && i < b->probes.count; i++) {
        const lw_probe_desc first = probe_as_stated(a->probes.items[i].desc);
        const lw_probe_desc second = probe_as_stated(b->probes.items[i].desc);
        if (fields_differ(PROBE_FIELDS, 0, &first, &second)) return false;
    }
    return a->probes.count == b->probes.count;
}

static void write_probes(scene_writer *writer) {
    if (same_probes(writer->scene, writer->saved)) return;
    const uint32_t count = writer->scene->probes.count;
    json_node *list = node_member(writer->draft.root, "probes");
    json_node **entries = (json_node **)draft_allocate(&writer->draft, count, sizeof(json_node *));
    if (!list || !entries) return;
    if (list->type != LW_JSON_ARRAY) node_clear(list, LW_JSON_ARRAY);
    const uint32_t stated = list->count;
    for (uint32_t i = 0; i < count && i < stated; i++) entries[i] = list->items[i];
    node_set_items(list, entries, count);
    for (uint32_t i = 0; i < count; i++) {
        const lw_probe_desc live = probe_as_stated(writer->scene->probes.items[i].desc);
        lw_probe_desc saved = {.position = {NAN}, .fade = live.fade};
        if (i < stated) {
            saved = probe_as_stated(writer->saved->probes.items[i].desc);
        } else {
            node_clear(entries[i], LW_JSON_OBJECT);
        }
        write_fields(writer, entries[i], PROBE_FIELDS, 0, &live, &saved);
        if (live.shape != LW_PROBE_BOX) node_remove(entries[i], "box");
    }
}

void write_settings(scene_writer *writer) {
    write_camera(writer);
    write_exposure(writer);
    write_environment(writer);
    write_fog(writer);
    const lw_scene *live = writer->scene;
    const lw_scene *saved = writer->saved;
    lw_reflections_desc unreflected = live->reflections;
    unreflected.screen_space = false;
    write_section(writer, "reflections", REFLECTION_FIELDS, &live->reflections, &saved->reflections,
                  &unreflected);
    write_section(writer, "bake", BAKE_FIELDS,
                  &(bake_entry){live->bake_settings, live->bake_settings.file_uvs},
                  &(bake_entry){saved->bake_settings, saved->bake_settings.file_uvs},
                  &(bake_entry){lw_bake_defaults()});
    write_probes(writer);
}
