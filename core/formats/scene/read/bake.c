/* The sections "bake" and "probes". */
#include <stdlib.h>

#include "base/text.h"
#include "formats/scene/read/read.h"
#include "scene/scene.h"

static const char *const UV_NAMES[] = {"auto", "file", NULL};
static const char *const ALBEDO_NAMES[] = {"base_color", "standard", NULL};
static const char *const LOOKUP_NAMES[] = {"interpolated", "nearest", NULL};

#define BAKE(member) offsetof(bake_entry, member)
const field BAKE_FIELDS[] = {
    {"luxel_size", FIELD_POSITIVE, BAKE(desc.luxel_size), .unit = "m"},
    {"samples", FIELD_INTEGER, BAKE(desc.samples), .min = 1, .max = MOST_BAKE_SAMPLES},
    {"bounces", FIELD_INTEGER, BAKE(desc.bounces), .max = MOST_BAKE_BOUNCES},
    {"uv", FIELD_CHOICE, BAKE(uv), .choices = UV_NAMES},
    {"atlas_size", FIELD_INTEGER, BAKE(desc.atlas_size), .min = SMALLEST_ATLAS,
     .max = LARGEST_ATLAS},
    {"filter", FIELD_NOT, BAKE(desc.no_filter)},
    {"volume_spacing", FIELD_TRIPLE, BAKE(desc.volume_spacing), NOT_NEGATIVE, .unit = "m"},
    {"lookup", FIELD_CHOICE, BAKE(desc.lookup), .choices = LOOKUP_NAMES},
    {"albedo", FIELD_CHOICE, BAKE(desc.albedo), .choices = ALBEDO_NAMES},
    {"memory_limit_mb", FIELD_INTEGER, BAKE(desc.memory_limit_mb), .max = 1e9f, .unit = "MB"},
    {NULL},
};

const field PROBE_FIELDS[] = {
    {"name", FIELD_STRING, offsetof(lw_probe_desc, name)},
    {"position", FIELD_VECTOR, offsetof(lw_probe_desc, position), .unit = "m"},
    {"box", FIELD_TRIPLE, offsetof(lw_probe_desc, size), NOT_NEGATIVE, .unit = "m"},
    {"radius", FIELD_POSITIVE, offsetof(lw_probe_desc, radius), .unit = "m"},
    {"offset", FIELD_VECTOR, offsetof(lw_probe_desc, offset), .unit = "m"},
    {"rotation", FIELD_VECTOR, offsetof(lw_probe_desc, rotation), .unit = "°"},
    {"fade", FIELD_POSITIVE, offsetof(lw_probe_desc, fade), .unit = "m"},
    {NULL},
};

lw_result read_bake(scene_reader *reader, const json *value, lw_error *err) {
    bake_entry entry = {.desc = lw_bake_defaults()};
    TRY(read_fields(&reader->file, value, BAKE_FIELDS, &entry, err));
    entry.desc.file_uvs = entry.uv != 0;
    return with_key_path(value, lw_scene_set_bake_settings(reader->scene, &entry.desc, err), err);
}

static lw_result read_probe_list(scene_reader *reader, const json *list, lw_probe_desc *probes,
                                 lw_error *err) {
    for (uint32_t i = 0; i < list->count; i++) {
        probes[i].struct_size = sizeof *probes;
        TRY(read_fields(&reader->file, &list->items[i], PROBE_FIELDS, &probes[i], err));
        TRY(json_require(&list->items[i], "position", err));
        TRY(refuse_both(&list->items[i], "box", "radius", err));
        if (json_find(&list->items[i], "box")) probes[i].shape = LW_PROBE_BOX;
        if (json_find(&list->items[i], "radius")) probes[i].shape = LW_PROBE_SPHERE;
    }
    return with_key_path(list, lw_scene_set_probes(reader->scene, probes, list->count, err), err);
}

lw_result read_probes(scene_reader *reader, const json *value, lw_error *err) {
    TRY(json_get_array(value, NULL, &value, err));
    lw_probe_desc *probes = array_new(value->count, sizeof *probes);
    if (!probes) return FAIL_MEMORY(err);
    const lw_result result = read_probe_list(reader, value, probes, err);
    free(probes);
    return result;
}

lw_result check_probe_name(const scene_reader *reader, const json *value, lw_error *err) {
    suggestion best = {value->string};
    for (uint32_t i = 0; i < reader->scene->probes.count; i++) {
        const char *name = reader->scene->probes.items[i].name;
        if (*name) suggest(&best, name);
    }
    if (text_equal(best.nearest, best.word)) return LW_OK;
    if (!best.nearest) {
        return JSON_FAIL(value, NULL, err, "no probe is named \"%.100s\": \"probes\" names none",
                         best.word);
    }
    return JSON_FAIL(value, NULL, err, "no probe is named \"%.100s\"; the nearest is \"%.100s\"",
                     best.word, best.nearest);
}
