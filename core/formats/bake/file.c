#include "formats/bake/file.h"

#include <stdlib.h>

#include "base/hash.h"
#include "formats/bytes_out.h"
#include "scene/scene.h"

/* Gives the place of the chunk's data, for end_chunk. */
static size_t begin_chunk(bytes_out *out, const char *tag) {
    put_bytes(out, tag, 4);
    put_u32(out, BAKE_CHUNK_REQUIRED);
    put_u64(out, 0);
    return out->size;
}

static void end_chunk(bytes_out *out, size_t start) {
    patch_u64(out, start - 8, out->size - start);
}

static void put_summary(bytes_out *out, const bake *the_bake) {
    const size_t start = begin_chunk(out, "INFO");
    for (int i = 0; i < BAKE_INPUT_COUNT; i++) put_u64(out, the_bake->inputs[i]);
    put_u32(out, the_bake->samples);
    put_u32(out, the_bake->luxels);
    put_u32(out, the_bake->skipped_faces);
    end_chunk(out, start);
}

static void put_parts(bytes_out *out, const bake *the_bake) {
    const size_t start = begin_chunk(out, "MESH");
    put_u32(out, the_bake->part_count);
    for (uint32_t i = 0; i < the_bake->part_count; i++) {
        const baked_part *baked = &the_bake->parts[i];
        put_u32(out, baked->vertex_count);
        put_u32(out, baked->index_count);
        put_u32(out, baked->first_back_vertex);
        put_words(out, baked->sources, baked->vertex_count);
        put_words(out, baked->uvs, 3 * (size_t)baked->vertex_count);
        put_words(out, baked->indices, baked->index_count);
    }
    end_chunk(out, start);
}

static void put_lightmaps(bytes_out *out, const baked_lightmaps *maps) {
    const size_t start = begin_chunk(out, "LMAP");
    put_u32(out, maps->width);
    put_u32(out, maps->height);
    put_u32(out, maps->page_count);
    put_words(out, &maps->scale, 1);
    put_words(out, maps->texels,
              (size_t)maps->width * maps->height * maps->page_count * LIGHTMAP_LAYERS);
    end_chunk(out, start);
}

static void put_volume(bytes_out *out, const baked_volume *volume) {
    const size_t start = begin_chunk(out, "VOLU");
    put_words(out, &volume->origin, 3);
    put_words(out, &volume->spacing, 3);
    put_words(out, volume->counts, 3);
    for (size_t i = 0; i < (size_t)volume->counts[0] * volume->counts[1] * volume->counts[2]; i++) {
        const volume_sample *sample = &volume->samples[i];
        put_words(out, &sample->position, 3);
        put_words(out, sample->cube, 18);
        put_bytes(out, sample->reach, REACH_NODES);
        put_u32(out, sample->valid);
    }
    end_chunk(out, start);
}

static void put_lights(bytes_out *out, const bake *the_bake) {
    const size_t start = begin_chunk(out, "LITE");
    put_u32(out, the_bake->light_count);
    for (uint32_t i = 0; i < the_bake->light_count; i++) {
        const baked_light *map = &the_bake->lights[i];
        put_u32(out, map->size);
        put_u32(out, map->is_sun);
        put_words(out, &map->origin, 3);
        put_words(out, map->axes, 9);
        put_words(out, map->depths, (size_t)map->size * map->size);
    }
    end_chunk(out, start);
}

static void put_probes(bytes_out *out, const bake *the_bake) {
    const size_t start = begin_chunk(out, "PROB");
    put_u32(out, the_bake->probe_count);
    for (uint32_t i = 0; i < the_bake->probe_count; i++) {
        put_words(out, &the_bake->probes[i].position, 3);
        put_words(out, &the_bake->probes[i].scale, 1);
        put_words(out, the_bake->probes[i].texels, PROBE_TEXELS);
    }
    end_chunk(out, start);
}

lw_result bake_encode(const bake *the_bake, blob *out, lw_error *err) {
    bytes_out file = {0};
    put_bytes(&file, BAKE_FILE_MAGIC, BAKE_MAGIC_SIZE);
    put_u32(&file, BAKE_FILE_VERSION);
    put_u64(&file, 0);
    put_summary(&file, the_bake);
    put_parts(&file, the_bake);
    put_lightmaps(&file, &the_bake->lightmaps);
    put_volume(&file, &the_bake->volume);
    put_lights(&file, the_bake);
    put_probes(&file, the_bake);
    patch_u64(&file, BAKE_HEADER_SIZE - 8, file.size + BAKE_CHECKSUM_SIZE);
    put_u64(&file, hash_bytes(0, file.bytes, file.size));
    *out = (blob){file.bytes, file.size};
    return file.failed ? FAIL_MEMORY(err) : LW_OK;
}

lw_result lw_scene_save_bake(const lw_scene *scene, const char *path, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(path, err);
    if (!scene->bake) return FAIL(err, LW_ERR_NOT_FOUND, "%s: the scene has no bake to save", path);
    blob content;
    lw_result result = bake_encode(scene->bake, &content, err);
    if (result == LW_OK) result = file_write(path, content.bytes, content.size, err);
    free(content.bytes);
    return result;
}

lw_result lw_scene_load_bake(lw_scene *scene, const char *path, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(path, err);
    blob content;
    TRY(file_read(scene->context, path, &content, err));
    bake *loaded = NULL;
    lw_result result = bake_decode(content.bytes, content.size, &loaded, err);
    free(content.bytes);
    if (result == LW_OK) result = scene_adopt_bake(scene, loaded, err);
    if (result == LW_OK) return LW_OK;
    bake_free(loaded);
    error_prefix(err, "%s", path);
    return result;
}
