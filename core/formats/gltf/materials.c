/* Materials, and how they read their textures. */
#include "formats/gltf/model_private.h"

#include "base/portable_math.h"
#include "base/text.h"
#include "base/vector.h"

enum { BASE_COLOR, METALLIC_ROUGHNESS, NORMAL, OCCLUSION, EMISSIVE, SLOT_COUNT };
enum { NEAREST = 9728, LINEAR = 9729, REPEAT = 10497, CLAMP = 33071, MIRROR = 33648 };

/* A material that waits for its images. */
typedef struct material_draft {
    bool used;
    const json *source; /* NULL for the default material */
    lw_material_desc desc;
    const json *infos[SLOT_COUNT]; /* NULL where the file asks for no texture */
    uint32_t images[SLOT_COUNT];
    char generated_name[24];
} material_draft;

static lw_texture_slot *slot_of(lw_material_desc *desc, int index) {
    lw_texture_slot *const slots[SLOT_COUNT] = {
        &desc->base_color_texture, &desc->metallic_roughness_texture, &desc->normal_texture,
        &desc->occlusion_texture, &desc->emissive_texture};
    return slots[index];
}

static lw_result read_wrap(const gltf_file *file, const json *sampler, const char *key,
                           lw_wrap *out) {
    uint32_t code = REPEAT;
    TRY(json_get_integer(sampler, key, 0, UINT32_MAX, &code, file->err));
    *out = code == CLAMP ? LW_WRAP_CLAMP : code == MIRROR ? LW_WRAP_MIRROR : LW_WRAP_REPEAT;
    if (code == REPEAT || code == CLAMP || code == MIRROR) return LW_OK;
    return JSON_FAIL(sampler, key, file->err, "expected %d, %d or %d, not %u", REPEAT, CLAMP,
                     MIRROR, code);
}

static lw_result read_sampler(const gltf_file *file, const json *texture, lw_texture_slot *slot) {
    const json *sampler;
    uint32_t magnify = 0;
    uint32_t minify = 0;
    TRY(gltf_follow(file, texture, "sampler", file->samplers, &sampler));
    TRY(json_get_integer(sampler, "magFilter", 0, UINT32_MAX, &magnify, file->err));
    TRY(json_get_integer(sampler, "minFilter", 0, UINT32_MAX, &minify, file->err));
    slot->nearest = magnify == NEAREST;
    slot->no_mipmaps = minify == NEAREST || minify == LINEAR;
    TRY(read_wrap(file, sampler, "wrapS", &slot->wrap_u));
    return read_wrap(file, sampler, "wrapT", &slot->wrap_v);
}

/* Scales, turns, then offsets. With v down, a positive angle turns the UVs anticlockwise. */
static lw_result read_transform(const gltf_file *file, const json *info, lw_texture_slot *slot) {
    const json *source;
    TRY(gltf_get_extension(file, info, "KHR_texture_transform", &source));
    if (!source) return LW_OK;
    float offset[2] = {0.0f, 0.0f};
    float scale[2] = {1.0f, 1.0f};
    float angle = 0.0f;
    TRY(json_get_floats(source, "offset", 2, offset, file->err));
    TRY(json_get_floats(source, "scale", 2, scale, file->err));
    TRY(json_get_float(source, "rotation", &angle, file->err));
    TRY(json_get_integer(source, "texCoord", 0, UINT32_MAX, &slot->uv_set, file->err));
    /* A matrix of zeros would be taken for the identity. */
    if (scale[0] == 0.0f && scale[1] == 0.0f) scale[0] = FLT_EPSILON * FLT_EPSILON;
    const float c = portable_cos(angle);
    const float s = portable_sin(angle);
    const float matrix[6] = {c * scale[0],  s * scale[1], offset[0],
                             -s * scale[0], c * scale[1], offset[1]};
    memcpy(slot->transform, matrix, sizeof matrix);
    return LW_OK;
}

static lw_result read_slot(gltf_file *file, const json *owner, const char *key, int index,
                           material_draft *draft) {
    const json *info, *texture;
    TRY(json_get_object(owner, key, &info, file->err));
    if (!info) return LW_OK;
    draft->infos[index] = info;
    lw_texture_slot *slot = slot_of(&draft->desc, index);
    TRY(gltf_follow_required(file, info, "index", file->textures, &texture));
    TRY(json_get_integer(info, "texCoord", 0, UINT32_MAX, &slot->uv_set, file->err));
    TRY(read_transform(file, info, slot));
    TRY(read_sampler(file, texture, slot));
    TRY(gltf_get_index(file, texture, "source", file->images, &draft->images[index]));
    if (draft->images[index] == GLTF_NONE) {
        gltf_warn(file, texture, "source", "is missing; the texture is left out");
    } else if (slot->uv_set > 1) {
        gltf_warn(file, info, NULL, "only UV sets 0 and 1 are read, not %u; it is left out",
                  slot->uv_set);
        draft->images[index] = GLTF_NONE;
    }
    return LW_OK;
}

/* Exporters stray outside the ranges, and other viewers show such files. */
static lw_result read_factors(gltf_file *file, const json *owner, const char *key, uint32_t count,
                              float max, float *out) {
    TRY(count == 1 ? json_get_float(owner, key, out, file->err)
                   : json_get_floats(owner, key, count, out, file->err));
    for (uint32_t i = 0; i < count; i++) {
        const float allowed = glm_clamp(out[i], 0.0f, max);
        if (fabsf(allowed - out[i]) > 1e-3f) {
            gltf_warn(file, owner, key, "%g is out of range; %g is used", (double)out[i],
                      (double)allowed);
        }
        out[i] = allowed;
    }
    return LW_OK;
}

static lw_result read_emission(gltf_file *file, material_draft *draft) {
    const json *extension;
    float strength = 1.0f;
    float *emissive = draft->desc.emissive;
    TRY(gltf_get_extension(file, draft->source, "KHR_materials_emissive_strength", &extension));
    TRY(read_factors(file, extension, "emissiveStrength", 1, FLT_MAX, &strength));
    TRY(read_factors(file, draft->source, "emissiveFactor", 3, FLT_MAX, emissive));
    v3_store(emissive, v3_scale(v3_load(emissive), strength));
    return read_slot(file, draft->source, "emissiveTexture", EMISSIVE, draft);
}

static lw_result read_lit_properties(gltf_file *file, const json *pbr, material_draft *draft) {
    lw_material_desc *desc = &draft->desc;
    TRY(read_factors(file, pbr, "metallicFactor", 1, 1.0f, &desc->metallic));
    TRY(read_factors(file, pbr, "roughnessFactor", 1, 1.0f, &desc->roughness));
    TRY(read_slot(file, pbr, "metallicRoughnessTexture", METALLIC_ROUGHNESS, draft));
    TRY(read_slot(file, draft->source, "normalTexture", NORMAL, draft));
    TRY(json_get_float(draft->infos[NORMAL], "scale", &desc->normal_scale, file->err));
    TRY(read_slot(file, draft->source, "occlusionTexture", OCCLUSION, draft));
    TRY(read_factors(file, draft->infos[OCCLUSION], "strength", 1, 1.0f,
                     &desc->occlusion_strength));
    return read_emission(file, draft);
}

static lw_result read_alpha(gltf_file *file, const json *source, lw_material_desc *desc) {
    static const char *const modes[] = {
        [LW_ALPHA_OPAQUE] = "OPAQUE", [LW_ALPHA_MASK] = "MASK", [LW_ALPHA_BLEND] = "BLEND"};
    uint32_t mode = LW_ALPHA_OPAQUE;
    TRY(json_get_choice(source, "alphaMode", modes, sizeof modes / sizeof *modes, &mode,
                        file->err));
    desc->alpha_mode = (lw_alpha_mode)mode;
    return read_factors(file, source, "alphaCutoff", 1, FLT_MAX, &desc->alpha_cutoff);
}

static lw_result read_draft(gltf_file *file, uint32_t index, material_draft *draft) {
    const json *source =
        index < json_count(file->materials) ? &file->materials->items[index] : NULL;
    *draft = (material_draft){.used = true, .source = source, .desc = lw_material_defaults()};
    for (int i = 0; i < SLOT_COUNT; i++) draft->images[i] = GLTF_NONE;
    lw_material_desc *desc = &draft->desc;
    desc->metallic = desc->roughness = 1.0f;
    TRY(json_get_string(source, "name", &desc->name, file->err));
    if (!desc->name || !desc->name[0]) {
        text_format(draft->generated_name, sizeof draft->generated_name, "material_%u", index);
        desc->name = source ? draft->generated_name : "default";
    }

    const json *pbr, *unlit;
    TRY(json_get_object(source, "pbrMetallicRoughness", &pbr, file->err));
    TRY(gltf_get_extension(file, source, "KHR_materials_unlit", &unlit));
    TRY(json_get_bool(source, "doubleSided", &desc->double_sided, file->err));
    TRY(read_alpha(file, source, desc));
    TRY(read_factors(file, pbr, "baseColorFactor", 4, 1.0f, desc->base_color));
    TRY(read_slot(file, pbr, "baseColorTexture", BASE_COLOR, draft));
    desc->unlit = unlit != NULL;
    return unlit ? LW_OK : read_lit_properties(file, pbr, draft);
}

/* Without its texture, a factor of one would make the whole surface glow, or turn it to metal. */
static void leave_out_texture(lw_material_desc *desc, int index) {
    *slot_of(desc, index) = (lw_texture_slot){0};
    if (index == EMISSIVE) v3_store(desc->emissive, v3_all(0.0f));
    if (index == METALLIC_ROUGHNESS) desc->metallic = 0.0f;
}

static lw_result create_material(const gltf_model *model, material_draft *draft, lw_material *out) {
    for (int i = 0; i < SLOT_COUNT; i++) {
        lw_texture_slot *slot = slot_of(&draft->desc, i);
        if (draft->images[i] != GLTF_NONE) slot->texture = model->textures[draft->images[i]];
        if (draft->infos[i] && !slot->texture.id) leave_out_texture(&draft->desc, i);
    }
    return with_key_path(draft->source,
                         lw_material_create(model->scene, &draft->desc, out, model->file.err),
                         model->file.err);
}

lw_result gltf_read_materials(gltf_model *model) {
    gltf_file *file = &model->file;
    const uint32_t count = json_count(file->materials) + 1;
    material_draft *drafts;
    bool *wanted_images;
    TRY(GLTF_ALLOCATE(file, file->materials, count, &drafts));
    TRY(GLTF_ALLOCATE(file, file->materials, count, &model->materials));
    TRY(GLTF_ALLOCATE(file, file->images, json_count(file->images), &wanted_images));
    const uint32_t *indices = model->part_materials.items;
    for (uint32_t i = 0; i < model->parts.count; i++) drafts[indices[i]].used = true;

    for (uint32_t i = 0; i < count; i++) {
        if (!drafts[i].used) continue;
        TRY(read_draft(file, i, &drafts[i]));
        for (int slot = 0; slot < SLOT_COUNT; slot++) {
            if (drafts[i].images[slot] != GLTF_NONE) wanted_images[drafts[i].images[slot]] = true;
        }
    }
    TRY(gltf_read_images(model, wanted_images));
    for (uint32_t i = 0; i < count; i++) {
        if (drafts[i].used) TRY(create_material(model, &drafts[i], &model->materials[i]));
    }
    for (uint32_t i = 0; i < model->parts.count; i++) {
        model->parts.items[i].material = model->materials[indices[i]];
    }
    return LW_OK;
}
