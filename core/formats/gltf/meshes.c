/* Turns the meshes of nodes into parts. Primitives with the same accessors share one lw_mesh, so
 * that they can be drawn as instances. */
#include "formats/gltf/model_private.h"

#include "base/hash.h"
#include "base/text.h"

/* What one part costs the scene and a renderer, roughly. */
enum { PART_COST = 256 };

typedef struct primitive {
    const gltf_geometry *geometry;
    uint32_t material;
} primitive;

typedef struct mesh_entry {
    primitive *primitives; /* NULL until a node needs the mesh */
    uint32_t primitive_count, morph_count;
    const json *weights;
} mesh_entry;

static const char *const geometry_keys[] = {"attributes", "indices", "mode", "targets"};
enum { GEOMETRY_KEY_COUNT = sizeof geometry_keys / sizeof *geometry_keys };

/* The order of an object's members does not count. */
static uint64_t hash_value(const json *value) {
    if (!value) return 0;
    uint64_t sum = hash_bytes(value->type, &value->number, sizeof value->number);
    for (uint32_t i = 0; i < value->count; i++) {
        const json *item = &value->items[i];
        sum += hash_text(hash_value(item) + (item->key ? 0 : i), item->key);
    }
    return sum;
}

static bool same_value(const json *a, const json *b) {
    if (!a || !b) return a == b;
    if (a->type != b->type || a->number != b->number || a->count != b->count) return false;
    for (uint32_t i = 0; i < a->count; i++) {
        const char *key = a->items[i].key;
        const bool in_step = text_equal(key, b->items[i].key);
        if (!same_value(&a->items[i], in_step ? &b->items[i] : json_find(b, key))) return false;
    }
    return true;
}

/* NULL for a key that is absent or states its default. */
static const json *geometry_member(const json *source, const char *key) {
    const json *member = json_find(source, key);
    const bool is_default =
        member && text_equal(key, "mode") && member->number == (double)GLTF_TRIANGLES;
    return is_default ? NULL : member;
}

static bool same_geometry(const json *a, const json *b) {
    for (size_t i = 0; i < GEOMETRY_KEY_COUNT; i++) {
        const char *key = geometry_keys[i];
        if (!same_value(geometry_member(a, key), geometry_member(b, key))) return false;
    }
    return true;
}

static lw_result share_geometry(gltf_model *model, const json *source, const char *name,
                                const gltf_geometry **out) {
    uint64_t hash = 0;
    for (size_t i = 0; i < GEOMETRY_KEY_COUNT; i++) {
        const uint64_t member = hash_value(geometry_member(source, geometry_keys[i]));
        hash = hash_bytes(hash, &member, sizeof member);
    }
    for (uint64_t place = hash;; place++) {
        gltf_geometry *entry = &model->geometries[place % model->geometry_capacity];
        *out = entry;
        if (!entry->primitive) {
            *entry = (gltf_geometry){.primitive = source, .hash = hash};
            return gltf_read_geometry(model, name, entry);
        }
        if (entry->hash == hash && same_geometry(entry->primitive, source)) return LW_OK;
    }
}

static lw_result read_mesh(gltf_model *model, const json *source, mesh_entry *out) {
    gltf_file *file = &model->file;
    const json *primitives;
    const char *name = NULL;
    TRY(json_get_string(source, "name", &name, file->err));
    TRY(json_get_array(source, "weights", &out->weights, file->err));
    TRY(json_require(source, "primitives", file->err));
    TRY(gltf_get_objects(file, source, "primitives", &primitives));
    TRY(GLTF_ALLOCATE(file, source, json_count(primitives), &out->primitives));
    for (uint32_t i = 0; i < json_count(primitives); i++) {
        const json *item = &primitives->items[i];
        primitive read = {0};
        TRY(gltf_get_index(file, item, "material", file->materials, &read.material));
        if (read.material == GLTF_NONE) read.material = json_count(file->materials);
        TRY(share_geometry(model, item, name, &read.geometry));
        if (read.geometry->mesh.id) out->primitives[out->primitive_count++] = read;
        const uint32_t morph_count = json_count(json_find(item, "targets"));
        if (morph_count > out->morph_count) out->morph_count = morph_count;
    }
    return LW_OK;
}

static lw_result read_morph_weights(gltf_file *file, const json *source, const mesh_entry *mesh,
                                    lw_node_desc *node) {
    if (mesh->morph_count == 0) return LW_OK;
    float *weights;
    TRY(GLTF_ALLOCATE(file, source, mesh->morph_count, &weights));
    node->morph_count = mesh->morph_count;
    node->morph_weights = weights;
    const json *own = json_find(source, "weights");
    return json_get_floats(own ? own : mesh->weights, NULL, mesh->morph_count, weights, file->err);
}

static lw_result add_parts(gltf_model *model, const json *node, const mesh_entry *mesh) {
    gltf_file *file = &model->file;
    uint32_t skin;
    TRY(gltf_get_index(file, node, "skin", file->skins, &skin));
    TRY(gltf_spend(file, node, mesh->primitive_count, PART_COST));
    for (uint32_t i = 0; i < mesh->primitive_count; i++) {
        const gltf_geometry *geometry = mesh->primitives[i].geometry;
        const bool skinned = skin != GLTF_NONE && geometry->joint_count > 0;
        if (skinned && geometry->joint_count > model->skins[skin].joint_count) {
            return JSON_FAIL(node, "skin", file->err, "the mesh uses joint %u, but the skin has %u",
                             geometry->joint_count - 1, model->skins[skin].joint_count);
        }
        const lw_part_desc part = {.struct_size = sizeof part,
                                   .node = json_position(node),
                                   .mesh = geometry->mesh,
                                   .skinned = skinned,
                                   .skin = skinned ? skin : 0};
        if (!ARRAY_PUSH(&model->parts, part) ||
            !ARRAY_PUSH(&model->part_materials, mesh->primitives[i].material)) {
            return FAIL_MEMORY(file->err);
        }
    }
    return LW_OK;
}

lw_result gltf_read_meshes(gltf_model *model) {
    gltf_file *file = &model->file;
    mesh_entry *meshes;
    TRY(GLTF_ALLOCATE(file, file->meshes, json_count(file->meshes), &meshes));
    model->geometry_capacity = 1;
    for (uint32_t i = 0; i < json_count(file->meshes); i++) {
        const json *primitives = json_find(&file->meshes->items[i], "primitives");
        model->geometry_capacity += (size_t)2 * json_count(primitives);
    }
    TRY(GLTF_ALLOCATE(file, file->meshes, model->geometry_capacity, &model->geometries));

    for (uint32_t i = 0; i < json_count(file->nodes); i++) {
        const json *node = &file->nodes->items[i];
        const json *source;
        TRY(gltf_follow(file, node, "mesh", file->meshes, &source));
        if (!source || !model->shown[i]) continue;
        mesh_entry *mesh = &meshes[json_position(source)];
        if (!mesh->primitives) TRY(read_mesh(model, source, mesh));
        TRY(read_morph_weights(file, node, mesh, &model->nodes[i]));
        TRY(add_parts(model, node, mesh));
    }
    return LW_OK;
}
