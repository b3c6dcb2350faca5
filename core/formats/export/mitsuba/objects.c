/* Each part of each object as a PLY mesh with a constant material. */
#include <stdlib.h>

#include "formats/export/mitsuba/ply_private.h"
#include "formats/export/mitsuba/private.h"
#include "scene/texels.h"

typedef struct plain_material {
    bool known;
    vec3s color, emissive;
    float opacity, metallic, roughness;
} plain_material;

static vec4s slot_mean(const lw_scene *scene, const lw_texture_slot *slot, bool srgb) {
    const map_reader map = map_reader_for(scene, slot, srgb);
    return map_mean(&map);
}

static plain_material plain_from(mitsuba_writer *out, const material *source) {
    const lw_material_desc *desc = &source->desc;
    const bool textured = desc->base_color_texture.texture.id ||
                          desc->emissive_texture.texture.id ||
                          desc->metallic_roughness_texture.texture.id ||
                          desc->normal_texture.texture.id || desc->occlusion_texture.texture.id;
    mitsuba_lose(out, LOSS_TEXTURES, textured, desc->name);
    mitsuba_lose(out, LOSS_UNLIT, desc->unlit, desc->name);
    const vec4s color = slot_mean(out->scene, &desc->base_color_texture, true);
    const vec4s finish = slot_mean(out->scene, &desc->metallic_roughness_texture, false);
    const vec4s glow = slot_mean(out->scene, &desc->emissive_texture, true);
    float opacity = desc->base_color[3] * color.w;
    if (desc->alpha_mode == LW_ALPHA_OPAQUE) opacity = 1.0f;
    /* A cut-out's mean alpha stands for the share of it that is left. */
    if (desc->alpha_mode == LW_ALPHA_MASK)
        opacity = desc->base_color[3] >= desc->alpha_cutoff ? color.w : 0.0f;
    return (plain_material){true,
                            v3_mul(v3_load(desc->base_color), glms_vec3(color)),
                            v3_mul(v3_load(desc->emissive), glms_vec3(glow)),
                            saturate(opacity),
                            saturate(desc->metallic * finish.z),
                            saturate(desc->roughness * finish.y)};
}

static vec3s mean_vertex_color(const mesh *the_mesh) {
    if (!the_mesh->colors) return v3_all(1.0f);
    double sums[3] = {0};
    for (size_t i = 0; i < 3 * (size_t)the_mesh->vertex_count; i++)
        sums[i % 3] += the_mesh->colors[i / 3 * 4 + i % 3];
    return v3_scale(v3((float)sums[0], (float)sums[1], (float)sums[2]),
                    1.0f / (float)the_mesh->vertex_count);
}

static void open_bsdf(mitsuba_writer *out, int *depth, const char *type) {
    text_printf(&out->xml, "%*s<bsdf type=\"%s\">\n", 2 * ++*depth, "", type);
}

static void close_bsdf(mitsuba_writer *out, int *depth) {
    text_printf(&out->xml, "%*s</bsdf>\n", 2 * (*depth)--, "");
}

/* Fully metallic, `principled` is a GGX conductor with Schlick's Fresnel itself, which no eta and k
 * of `roughconductor` give. */
static void add_metal(mitsuba_writer *out, int depth, const plain_material *plain) {
    open_bsdf(out, &depth, "principled");
    mitsuba_rgb(out, depth, "base_color", plain->color);
    mitsuba_float(out, depth, "metallic", 1.0f);
    mitsuba_float(out, depth, "roughness", plain->roughness);
    close_bsdf(out, &depth);
}

static void add_dielectric(mitsuba_writer *out, int depth, const plain_material *plain,
                           float reflectance) {
    open_bsdf(out, &depth, reflectance > 0.0f ? "principled" : "diffuse");
    if (reflectance > 0.0f) {
        /* Its diffuse term is Disney's, which Frostbite renormalises (section 3.1.3). */
        const float energy = glm_lerp(1.0f, 1.0f / 1.51f, plain->roughness);
        const float root_f0 = fmaxf(0.4f * reflectance, 1e-3f);
        mitsuba_rgb(out, depth, "base_color", v3_scale(plain->color, energy));
        mitsuba_float(out, depth, "roughness", plain->roughness);
        mitsuba_float(out, depth, "eta", (1.0f + root_f0) / (1.0f - root_f0));
    } else {
        mitsuba_rgb(out, depth, "reflectance", plain->color);
    }
    close_bsdf(out, &depth);
}

static void add_material(mitsuba_writer *out, const plain_material *plain,
                         const lw_material_desc *desc) {
    int depth = 1;
    if (plain->opacity < 1.0f) {
        open_bsdf(out, &depth, "mask");
        mitsuba_float(out, depth, "opacity", plain->opacity);
    }
    if (desc->double_sided) open_bsdf(out, &depth, "twosided");
    if (plain->metallic > 0.0f && plain->metallic < 1.0f) {
        open_bsdf(out, &depth, "blendbsdf");
        mitsuba_float(out, depth, "weight", plain->metallic);
    }
    if (plain->metallic < 1.0f) add_dielectric(out, depth, plain, desc->reflectance);
    if (plain->metallic > 0.0f) add_metal(out, depth, plain);
    while (depth > 1) close_bsdf(out, &depth);
}

/* False if the mesh has no area, which Mitsuba refuses in an emitter. */
static bool put_ply(bytes_out *file, const object *owner, const part *the_part) {
    const mesh *the_mesh = the_part->mesh;
    ply_begin(file, the_mesh->vertex_count, the_mesh->index_count / 3);
    for (size_t i = 0; i < the_mesh->vertex_count; i++) {
        const posed_vertex vertex = part_posed_vertex(owner, the_part, i);
        ply_put_vertex(file, vertex.position, vertex.normal);
    }
    const bool mirrored = part_is_mirrored(owner, the_part);
    bool has_area = false;
    for (size_t i = 0; i < the_mesh->index_count; i += 3) {
        const uint32_t *given = the_mesh->indices + i;
        ply_put_triangle(file, given[0], given[mirrored ? 2 : 1], given[mirrored ? 1 : 2]);
        if (has_area) continue;
        vec3s at[3];
        for (uint32_t c = 0; c < 3; c++)
            at[c] = part_posed_vertex(owner, the_part, given[c]).position;
        has_area = v3_length(v3_cross(v3_sub(at[1], at[0]), v3_sub(at[2], at[0]))) > 0.0f;
    }
    return has_area;
}

static bool holds_a_lamp(const lw_scene *scene, const object *owner, uint32_t index) {
    const part *the_part = &owner->model->parts[index];
    if (!mesh_is_bulb(the_part->mesh, the_part->material)) return false;
    for (uint32_t slot = 0; slot < scene->lights.slots.count; slot++) {
        const light *the_light = pool_at(&scene->lights, slot);
        if (the_light && light_is_on(the_light) && the_light->emitter.type != LW_LIGHT_SUN &&
            box_distance(owner->part_bounds[index], the_light->emitter.position) == 0.0f)
            return true;
    }
    return false;
}

static lw_result add_part(mitsuba_writer *out, const object *owner, const part *the_part,
                          plain_material plain, lw_error *err) {
    bytes_out file = {0};
    const bool has_area = put_ply(&file, owner, the_part);
    lw_result result = file.failed ? FAIL_MEMORY(err) : LW_OK;
    if (result == LW_OK && has_area) {
        const char *name = *owner->item.name ? owner->item.name : the_part->material->item.name;
        mitsuba_lose(out, LOSS_VERTEX_COLORS, the_part->mesh->colors, name);
        mitsuba_open(out, "shape", "ply", name);
        result = mitsuba_file(out, 1, "ply", file.bytes, file.size, err);
        plain.color =
            glms_vec3_clamp(v3_mul(plain.color, mean_vertex_color(the_part->mesh)), 0.0f, 1.0f);
        add_material(out, &plain, &the_part->material->desc);
        mitsuba_close_shape(out, v3_scale(plain.emissive, plain.opacity));
    }
    free(file.bytes);
    return result;
}

/* `plains` has a place for each material, by its slot. */
static lw_result add_object(mitsuba_writer *out, const object *owner, plain_material *plains,
                            lw_error *err) {
    mitsuba_lose(out, LOSS_SKYBOX, owner->desc.skybox, owner->item.name);
    if (owner->desc.skybox) return LW_OK;
    mitsuba_lose(out, LOSS_SHADOWLESS, owner->desc.no_shadows, owner->item.name);
    for (uint32_t i = 0; i < owner->model->part_count; i++) {
        const part *the_part = &owner->model->parts[i];
        plain_material *plain = &plains[the_part->material->item.slot];
        if (!plain->known) *plain = plain_from(out, the_part->material);
        const bool is_bulb = holds_a_lamp(out->scene, owner, i);
        mitsuba_lose(out, LOSS_BULB, is_bulb, the_part->material->item.name);
        if (!is_bulb && plain->opacity > 0.0f) TRY(add_part(out, owner, the_part, *plain, err));
    }
    return LW_OK;
}

lw_result mitsuba_add_objects(mitsuba_writer *out, lw_error *err) {
    const lw_scene *scene = out->scene;
    plain_material *plains = array_new(scene->materials.slots.count, sizeof *plains);
    if (!plains) return FAIL_MEMORY(err);
    lw_result result = LW_OK;
    for (uint32_t slot = 0; slot < scene->objects.slots.count && result == LW_OK; slot++) {
        const object *owner = pool_at(&scene->objects, slot);
        if (owner && !owner->desc.hidden) result = add_object(out, owner, plains, err);
    }
    free(plains);
    return result;
}
