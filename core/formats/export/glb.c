#include "formats/export/glb_private.h"

#include <stdlib.h>

#include "base/json/json.h"

enum { UNSIGNED_INT = 5125, FLOAT = 5126 };

text *glb_next(glb_list *list) {
    if (list->count++) text_append(&list->items, ",");
    return &list->items;
}

void glb_put_name(text *out, const char *name) {
    text_append(out, "\"name\":");
    json_print_string(out, name);
}

uint32_t glb_end_view(glb_writer *writer, size_t start) {
    text_printf(glb_next(&writer->views), "{\"buffer\":0,\"byteOffset\":%zu,\"byteLength\":%zu}",
                start, writer->buffer.size - start);
    put_padding(&writer->buffer, 0);
    return writer->views.count - 1;
}

/* A width of 1 is for indices; the rest are floats. `bounds` may be NULL. */
static uint32_t add_accessor(glb_writer *writer, const void *words, uint32_t count, uint32_t width,
                             const box *bounds) {
    static const char *const types[] = {"SCALAR", "VEC2", "VEC3", "VEC4"};
    const size_t start = writer->buffer.size;
    put_words(&writer->buffer, words, (size_t)count * width);
    text *out = glb_next(&writer->accessors);
    text_printf(out, "{\"bufferView\":%u,\"componentType\":%d,\"count\":%u,\"type\":\"%s\"",
                glb_end_view(writer, start), width == 1 ? UNSIGNED_INT : FLOAT, count,
                types[width - 1]);
    if (bounds) {
        text_printf(out, ",\"min\":[%.9g,%.9g,%.9g],\"max\":[%.9g,%.9g,%.9g]", bounds->min.x,
                    bounds->min.y, bounds->min.z, bounds->max.x, bounds->max.y, bounds->max.z);
    }
    text_append(out, "}");
    return writer->accessors.count - 1;
}

void glb_add_mesh(glb_writer *writer, const glb_mesh *the_mesh) {
    const uint32_t count = the_mesh->vertex_count;
    box bounds = box_empty();
    for (uint32_t i = 0; i < count; i++) bounds = box_grow(bounds, the_mesh->positions[i]);
    text *out = glb_next(&writer->nodes);
    text_printf(out, "{\"mesh\":%u,", writer->meshes.count);
    glb_put_name(out, the_mesh->name);
    text_append(out, "}");

    out = glb_next(&writer->meshes);
    text_append(out, "{");
    glb_put_name(out, the_mesh->name);
    text_printf(out, ",\"primitives\":[{\"material\":%u", glb_material(writer, the_mesh));
    text_printf(out, ",\"indices\":%u",
                add_accessor(writer, the_mesh->indices, the_mesh->index_count, 1, NULL));
    text_printf(out, ",\"attributes\":{\"POSITION\":%u",
                add_accessor(writer, the_mesh->positions, count, 3, &bounds));
    text_printf(out, ",\"NORMAL\":%u", add_accessor(writer, the_mesh->normals, count, 3, NULL));
    text_printf(out, ",\"TANGENT\":%u", add_accessor(writer, the_mesh->tangents, count, 4, NULL));
    for (uint32_t set = 0; set < GLB_UV_SETS && the_mesh->uvs[set]; set++) {
        text_printf(out, ",\"TEXCOORD_%u\":%u", set,
                    add_accessor(writer, the_mesh->uvs[set], count, 2, NULL));
    }
    if (the_mesh->colors) {
        text_printf(out, ",\"COLOR_0\":%u", add_accessor(writer, the_mesh->colors, count, 4, NULL));
    }
    text_append(out, "}}]}");
}

/* Frees the list. glTF allows no empty arrays. */
static void put_list(text *out, const char *key, glb_list *list) {
    out->failed |= list->items.failed;
    if (list->items.chars) text_printf(out, ",\"%s\":[%s]", key, list->items.chars);
    text_free(&list->items);
}

static void write_document(glb_writer *writer, text *out) {
    glb_list extensions = {0};
    if (writer->uses_transform) text_append(glb_next(&extensions), "\"KHR_texture_transform\"");
    if (writer->uses_unlit) text_append(glb_next(&extensions), "\"KHR_materials_unlit\"");
    if (writer->uses_strength) {
        text_append(glb_next(&extensions), "\"KHR_materials_emissive_strength\"");
    }
    glb_list roots = {0};
    for (uint32_t i = 0; i < writer->nodes.count; i++) text_printf(glb_next(&roots), "%u", i);

    text_append(out, "{\"asset\":{\"version\":\"2.0\",\"generator\":\"Lightwarp\"}");
    put_list(out, "extensionsUsed", &extensions);
    text_append(out, ",\"scene\":0,\"scenes\":[{\"name\":\"world\"");
    put_list(out, "nodes", &roots);
    text_append(out, "}]");
    put_list(out, "nodes", &writer->nodes);
    put_list(out, "meshes", &writer->meshes);
    put_list(out, "materials", &writer->materials);
    put_list(out, "textures", &writer->textures);
    put_list(out, "samplers", &writer->samplers);
    put_list(out, "images", &writer->images);
    put_list(out, "accessors", &writer->accessors);
    put_list(out, "bufferViews", &writer->views);
    if (writer->buffer.size) {
        text_printf(out, ",\"buffers\":[{\"byteLength\":%zu}]", writer->buffer.size);
    }
    text_append(out, "}");
    text_printf(out, "%*s", (int)((4 - out->length % 4) % 4), "");
}

static lw_result write_container(const text *document, const bytes_out *buffer, blob *out,
                                 lw_error *err) {
    const size_t size = 20 + document->length + (buffer->size ? 8 + buffer->size : 0);
    if (size > UINT32_MAX) return FAIL(err, LW_ERR_FORMAT, "a .glb file holds at most 4 GiB");
    bytes_out file = {0};
    put_bytes(&file, "glTF", 4);
    put_words(&file, (const uint32_t[]){2, (uint32_t)size, (uint32_t)document->length}, 3);
    put_bytes(&file, "JSON", 4);
    put_bytes(&file, document->chars, document->length);
    if (buffer->size) {
        put_u32(&file, (uint32_t)buffer->size);
        put_bytes(&file, "BIN", 4);
        put_bytes(&file, buffer->bytes, buffer->size);
    }
    *out = (blob){file.bytes, file.size};
    return file.failed ? FAIL_MEMORY(err) : LW_OK;
}

lw_result glb_finish(glb_writer *writer, blob *out, lw_error *err) {
    *out = (blob){0};
    if (!writer->failed) glb_write_images(writer);
    text document = {0};
    write_document(writer, &document);
    const lw_result result = writer->failed || writer->buffer.failed || document.failed
                                 ? FAIL_MEMORY(err)
                                 : write_container(&document, &writer->buffer, out, err);
    text_free(&document);
    free(writer->buffer.bytes);
    free(writer->pending_images.items);
    id_map_free(&writer->written_materials);
    id_map_free(&writer->written_images);
    return result;
}
