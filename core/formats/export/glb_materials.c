/* The materials, textures and images of a written .glb. */
#include <stdlib.h>

#include "base/jobs.h"
#include "base/srgb.h"
#include "formats/export/glb_private.h"
#include "formats/image/image.h"

enum { NEAREST = 9728, LINEAR = 9729, TRILINEAR = 9987 };

/* A key for one of up to eight variants of a thing. */
static uint64_t variant_key(const item *the_item, uint32_t variant) {
    return 8 * ((uint64_t)the_item->slot + 1) + variant;
}

/* Whether the key was seen before. If not, it is given `next` as its index. */
static bool look_up(glb_writer *writer, id_map *seen, uint64_t key, uint32_t next,
                    uint32_t *index) {
    const uintptr_t found = (uintptr_t)id_map_find(seen, key);
    *index = found ? (uint32_t)(found - 1) : next;
    if (!found && !id_map_add(seen, key, (void *)((uintptr_t)next + 1))) writer->failed = true;
    return found != 0;
}

static uint32_t add_texture(glb_writer *writer, const lw_texture_slot *slot, bool is_color) {
    static const int wraps[] = {
        [LW_WRAP_REPEAT] = 10497, [LW_WRAP_CLAMP] = 33071, [LW_WRAP_MIRROR] = 33648};
    const texture *source = pool_find(&writer->scene->textures, slot->texture.id);
    const bool encoded_for_color = is_color && source->image.format != LW_PIXEL_RGBA8;
    uint32_t image = 0;
    if (!look_up(writer, &writer->written_images, variant_key(&source->item, encoded_for_color),
                 writer->pending_images.count, &image)) {
        writer->failed |= !ARRAY_PUSH(&writer->pending_images, (glb_image){source, is_color});
    }
    text_printf(glb_next(&writer->samplers),
                "{\"magFilter\":%d,\"minFilter\":%d,\"wrapS\":%d,\"wrapT\":%d}",
                slot->nearest ? NEAREST : LINEAR, slot->no_mipmaps ? LINEAR : TRILINEAR,
                wraps[slot->wrap_u], wraps[slot->wrap_v]);
    text_printf(glb_next(&writer->textures), "{\"source\":%u,\"sampler\":%u}", image,
                writer->samplers.count - 1);
    return writer->textures.count - 1;
}

/* glTF has no shear, so any is lost. */
static void put_transform(glb_writer *writer, const float m[6]) {
    if (m[0] == 1 && m[1] == 0 && m[2] == 0 && m[3] == 0 && m[4] == 1 && m[5] == 0) return;
    const double angle = atan2(-(double)m[3], (double)m[0]);
    text_printf(&writer->materials.items,
                ",\"extensions\":{\"KHR_texture_transform\":{\"offset\":[%.9g,%.9g],"
                "\"rotation\":%.9g,\"scale\":[%.9g,%.9g]}}",
                m[2], m[5], angle, hypot((double)m[0], (double)m[3]),
                m[1] * sin(angle) + m[4] * cos(angle));
    writer->uses_transform = true;
}

typedef struct slot_use {
    const char *key;
    const lw_texture_slot *slot;
    bool is_color;
    const char *factor_key; /* may be NULL */
    float factor;
} slot_use;

static void put_slot(glb_writer *writer, const glb_mesh *the_mesh, slot_use use) {
    if (!use.slot->texture.id) return;
    text *out = &writer->materials.items;
    text_printf(out, ",\"%s\":{\"index\":%u,\"texCoord\":%u", use.key,
                add_texture(writer, use.slot, use.is_color),
                use.slot->uv_set ? the_mesh->second_uv_set : 0);
    if (use.factor_key) text_printf(out, ",\"%s\":%.9g", use.factor_key, use.factor);
    put_transform(writer, use.slot->transform);
    text_append(out, "}");
}

static void put_emission(glb_writer *writer, const lw_material_desc *desc) {
    text *out = &writer->materials.items;
    const float strength = fmaxf(glms_vec3_max(v3_load(desc->emissive)), 1.0f);
    text_printf(out, ",\"emissiveFactor\":[%.9g,%.9g,%.9g]", desc->emissive[0] / strength,
                desc->emissive[1] / strength, desc->emissive[2] / strength);
    if (desc->unlit) {
        text_append(out, ",\"extensions\":{\"KHR_materials_unlit\":{}}");
        writer->uses_unlit = true;
    } else if (strength > 1.0f) {
        text_printf(
            out,
            ",\"extensions\":{\"KHR_materials_emissive_strength\":{\"emissiveStrength\":%.9g}}",
            strength);
        writer->uses_strength = true;
    }
}

uint32_t glb_material(glb_writer *writer, const glb_mesh *the_mesh) {
    static const char *const modes[] = {
        [LW_ALPHA_OPAQUE] = "OPAQUE", [LW_ALPHA_MASK] = "MASK", [LW_ALPHA_BLEND] = "BLEND"};
    const uint64_t key = variant_key(&the_mesh->material->item,
                                     2 * the_mesh->second_uv_set + the_mesh->double_sided);
    uint32_t index = 0;
    if (look_up(writer, &writer->written_materials, key, writer->materials.count, &index)) {
        return index;
    }
    const lw_material_desc *desc = &the_mesh->material->desc;
    text *out = glb_next(&writer->materials);
    text_append(out, "{");
    glb_put_name(out, the_mesh->material->item.name);
    text_printf(out, ",\"doubleSided\":%s,\"alphaMode\":\"%s\"",
                the_mesh->double_sided ? "true" : "false", modes[desc->alpha_mode]);
    if (desc->alpha_mode == LW_ALPHA_MASK) {
        text_printf(out, ",\"alphaCutoff\":%.9g", desc->alpha_cutoff);
    }
    text_printf(out,
                ",\"pbrMetallicRoughness\":{\"baseColorFactor\":[%.9g,%.9g,%.9g,%.9g],"
                "\"metallicFactor\":%.9g,\"roughnessFactor\":%.9g",
                saturate(desc->base_color[0]), saturate(desc->base_color[1]),
                saturate(desc->base_color[2]), saturate(desc->base_color[3]), desc->metallic,
                desc->roughness);
    put_slot(writer, the_mesh, (slot_use){"baseColorTexture", &desc->base_color_texture, true});
    put_slot(writer, the_mesh,
             (slot_use){"metallicRoughnessTexture", &desc->metallic_roughness_texture});
    text_append(out, "}");
    put_slot(
        writer, the_mesh,
        (slot_use){"normalTexture", &desc->normal_texture, false, "scale", desc->normal_scale});
    put_slot(writer, the_mesh,
             (slot_use){"occlusionTexture", &desc->occlusion_texture, false, "strength",
                        desc->occlusion_strength});
    put_slot(writer, the_mesh, (slot_use){"emissiveTexture", &desc->emissive_texture, true});
    put_emission(writer, desc);
    text_append(out, "}");
    return index;
}

/* glTF has only 8-bit images. NULL if out of memory. */
static uint8_t *quantise(const lw_image *image, bool is_color) {
    const size_t count = 4 * (size_t)image->width * image->height;
    const float *numbers = image->pixels;
    uint8_t *bytes = array_new(count, 1);
    for (size_t i = 0; bytes && i < count; i++) {
        const float x = saturate(numbers[i]);
        bytes[i] = (uint8_t)lroundf(255.0f * (is_color && i % 4 != 3 ? srgb_encode(x) : x));
    }
    return bytes;
}

static void encode_image(void *user, uint32_t index, uint32_t worker) {
    (void)worker;
    glb_image *image = (glb_image *)user + index;
    lw_image pixels = image->source->image;
    uint8_t *quantised = NULL;
    if (pixels.format != LW_PIXEL_RGBA8) {
        pixels.pixels = quantised = quantise(&pixels, image->is_color);
    }
    if (!pixels.pixels || image_encode_png_with_alpha(&pixels, &image->png, NULL) != LW_OK) {
        image->png.size = 0;
    }
    free(quantised);
}

void glb_write_images(glb_writer *writer) {
    jobs_run(writer->scene->context->threads, writer->pending_images.count, encode_image,
             writer->pending_images.items);
    for (uint32_t i = 0; i < writer->pending_images.count; i++) {
        const glb_image *image = &writer->pending_images.items[i];
        const size_t start = writer->buffer.size;
        writer->failed |= image->png.size == 0;
        put_bytes(&writer->buffer, image->png.bytes, image->png.size);
        free(image->png.bytes);
        text_printf(glb_next(&writer->images), "{\"mimeType\":\"image/png\",\"bufferView\":%u}",
                    glb_end_view(writer, start));
    }
}
