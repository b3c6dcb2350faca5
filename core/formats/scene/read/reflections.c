/* The section "reflections". */
#include "formats/scene/read/read.h"

#define REFLECTIONS(member) offsetof(lw_reflections_desc, member)
const field REFLECTION_FIELDS[] = {
    {"screen_space", FIELD_BOOL, REFLECTIONS(screen_space)},
    {"max_roughness", FIELD_POSITIVE, REFLECTIONS(max_roughness), .max = 1},
    {"thickness", FIELD_POSITIVE, REFLECTIONS(thickness), .unit = "m"},
    {NULL},
};

lw_result read_reflections(scene_reader *reader, const json *value, lw_error *err) {
    lw_reflections_desc desc = {.struct_size = sizeof desc};
    TRY(read_fields(&reader->file, value, REFLECTION_FIELDS, &desc, err));
    return with_key_path(value, lw_scene_set_reflections(reader->scene, &desc, err), err);
}
