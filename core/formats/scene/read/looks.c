/* The sections "shading", "tone_map" and "post", and the parameters of any look. */
#include "base/text.h"
#include "formats/scene/param_text.h"
#include "formats/scene/read/read.h"

lw_result check_params(const scene_reader *reader, const json *members, const lw_look *owner,
                       const char *id_key, lw_error *err) {
    TRY(json_get_object(members, NULL, &members, err));
    for (uint32_t i = 0; i < members->count; i++) {
        const json *member = &members->items[i];
        if (param_named(owner, member->key) || text_equal(member->key, id_key)) {
            warn_if_repeated(&reader->file, member);
            continue;
        }
        suggestion best = {member->key, id_key};
        for (uint32_t k = 0; k < owner->param_count; k++) suggest(&best, owner->params[k]->name);
        warn_unknown_key(&reader->file, member, &best);
    }
    return LW_OK;
}

lw_result read_numbers(const json *value, lw_value *out, lw_error *err) {
    if (value->type != LW_JSON_ARRAY) {
        out->count = 1;
        return json_get_float(value, NULL, out->numbers, err);
    }
    if (value->count < 1 || value->count > LW_COUNT(out->numbers)) {
        return JSON_FAIL(value, NULL, err, "expected 1 to 4 numbers, not %u", value->count);
    }
    out->count = value->count;
    return json_get_floats(value, NULL, out->count, out->numbers, err);
}

static lw_result read_value(const json *value, const lw_param *param, lw_value *out,
                            lw_error *err) {
    if (param->type == LW_PARAM_ENUM) return json_get_string(value, NULL, &out->text, err);
    if (param->type != LW_PARAM_BOOL || value->type == LW_JSON_NUMBER) {
        return read_numbers(value, out, err);
    }
    bool on = false;
    TRY(json_get_bool(value, NULL, &on, err));
    *out = (lw_value){.count = 1, .numbers = {on ? 1.0f : 0.0f}};
    return LW_OK;
}

/* A number in quotes is a slip to report, and not the name of a missing image. */
static bool names_a_file(const json *value) {
    lw_value unused;
    return value->type == LW_JSON_STRING && !param_numbers_from_text(value->string, &unused);
}

static lw_result read_param(scene_reader *reader, const json *value, const lw_look *owner,
                            const lw_param *param, lw_material material_id, lw_error *err) {
    lw_value given = {0};
    bool stated = value->type != LW_JSON_NULL;
    const lw_param *image = param_for_image(owner, param);
    if (stated && param->type == LW_PARAM_TABLE) {
        TRY(read_table(reader, value, &given.texture, err));
    } else if (stated && image && (image == param || names_a_file(value))) {
        param = image;
        TRY(read_texture(reader, value, &given.texture, err));
        stated = given.texture.id != 0;
    } else if (stated) {
        TRY(read_value(value, param, &given, err));
    }
    const lw_result result = lw_param_set(reader->scene, material_id, owner->id, param->name,
                                          stated ? &given : NULL, err);
    return with_key_path(value, result, err);
}

lw_result read_params(scene_reader *reader, const json *members, const lw_look *owner,
                      lw_material material_id, lw_error *err) {
    for (uint32_t i = 0; i < members->count; i++) {
        const json *member = &members->items[i];
        const lw_param *param = param_named(owner, member->key);
        if (param) TRY(read_param(reader, member, owner, param, material_id, err));
    }
    return LW_OK;
}

void warn_of_missing_look(const scene_reader *reader, const json *members) {
    suggestion best = {members->key};
    for (lw_look_kind kind = LW_LOOK_TONE_MAP; kind <= LW_LOOK_EFFECT; kind++) {
        const lw_look *known = NULL;
        for (uint32_t i = 0; (known = lw_look_at(reader->file.context, kind, i)); i++)
            suggest(&best, known->id);
    }
    warn_at(&reader->file, members, "no plugin offers this id, so its values are not used%s%s",
            best.nearest ? "; the nearest is " : "", best.nearest ? best.nearest : "");
}

lw_result read_spare_params(scene_reader *reader, const json *value, lw_error *err) {
    TRY(json_get_object(value, NULL, &value, err));
    for (uint32_t i = 0; i < value->count; i++) {
        const json *members = &value->items[i];
        const lw_look *owner = lw_look_find(reader->file.context, members->key);
        if (!owner) {
            warn_of_missing_look(reader, members);
            continue;
        }
        TRY(check_params(reader, members, owner, NULL, err));
        TRY(read_params(reader, members, owner, (lw_material){0}, err));
    }
    return LW_OK;
}

lw_result read_shading(scene_reader *reader, const json *value, lw_error *err) {
    const char *id = NULL;
    if (value->type != LW_JSON_NULL) TRY(json_get_string(value, NULL, &id, err));
    return with_key_path(value, lw_scene_set_shading(reader->scene, id, err), err);
}

/* A look is given as its id, or as an object with the id under `id_key`, beside its parameters. */
static lw_result read_look_id(const json *value, const char *id_key, const json **name,
                              const char **id, lw_error *err) {
    const bool has_params = value->type == LW_JSON_OBJECT;
    if (has_params) TRY(json_require(value, id_key, err));
    *name = has_params ? json_find(value, id_key) : value;
    return json_get_string(*name, NULL, id, err);
}

static lw_result read_look_params(scene_reader *reader, const json *value, const char *id_key,
                                  const char *id, lw_error *err) {
    if (value->type != LW_JSON_OBJECT) return LW_OK;
    const lw_look *owner = lw_look_find(reader->file.context, id);
    TRY(check_params(reader, value, owner, id_key, err));
    return read_params(reader, value, owner, (lw_material){0}, err);
}

lw_result read_tone_map(scene_reader *reader, const json *value, lw_error *err) {
    if (value->type == LW_JSON_NULL) return lw_scene_set_tone_map(reader->scene, NULL, err);
    const json *name = NULL;
    const char *id = NULL;
    TRY(read_look_id(value, "id", &name, &id, err));
    TRY(with_key_path(name, lw_scene_set_tone_map(reader->scene, id, err), err));
    return read_look_params(reader, value, "id", id, err);
}

lw_result read_post(scene_reader *reader, const json *value, lw_error *err) {
    TRY(json_get_array(value, NULL, &value, err));
    if (value->count > LW_MAX_EFFECTS) {
        return JSON_FAIL(value, NULL, err, "expected at most %d effects, not %u", LW_MAX_EFFECTS,
                         value->count);
    }
    TRY(lw_scene_set_effects(reader->scene, NULL, 0, err)); /* a base's */
    const char *ids[LW_MAX_EFFECTS];
    /* The chain grows by one at a time, so that a refusal names the entry at fault. */
    for (uint32_t i = 0; i < value->count; i++) {
        const json *name = NULL;
        TRY(read_look_id(&value->items[i], "effect", &name, &ids[i], err));
        TRY(with_key_path(name, lw_scene_set_effects(reader->scene, ids, i + 1, err), err));
        TRY(read_look_params(reader, &value->items[i], "effect", ids[i], err));
    }
    return LW_OK;
}
