/* The section "fog". */
#include "formats/scene/read/read.h"

#define FOG(member) offsetof(lw_fog_desc, member)
const field FOG_FIELDS[] = {
    {"start", FIELD_NUMBER, FOG(start), NOT_NEGATIVE, .unit = "m"},
    {"end", FIELD_POSITIVE, FOG(end), .unit = "m"},
    {"max_density", FIELD_POSITIVE, FOG(max_density), .max = 1},
    {"luminance", FIELD_TRIPLE, FOG(luminance), NOT_NEGATIVE, .unit = "cd/m²",
     .shown_as = LW_PARAM_COLOR},
    {NULL},
};

lw_result read_fog(scene_reader *reader, const json *value, lw_error *err) {
    if (value->type == LW_JSON_NULL) return lw_scene_set_fog(reader->scene, NULL, err);
    lw_fog_desc desc = {.struct_size = sizeof desc};
    TRY(read_fields(&reader->file, value, FOG_FIELDS, &desc, err));
    TRY(json_require(value, "end", err));
    desc.own_luminance = json_find(value, "luminance") != NULL;
    return with_key_path(value, lw_scene_set_fog(reader->scene, &desc, err), err);
}
