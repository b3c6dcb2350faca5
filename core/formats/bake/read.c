/* Reads a bake file, trusting nothing in it: a checksum is easily made to match. */
#include <stdlib.h>

#include "base/array.h"
#include "base/hash.h"
#include "formats/bake/file.h"

#define NEWER "the bake is from a newer release of Lightwarp"

/* Far past any scene, and short of where their sums, squares and ratios overflow. */
#define FARTHEST 1e18f
#define BRIGHTEST 1e30f

/* The least that one of each takes in a file. */
enum { PART_BYTES = 12, LIGHT_BYTES = 56, SAMPLE_BYTES = 88 + REACH_NODES };
enum { PROBE_BYTES = 16 + 4 * PROBE_TEXELS };

/* The unread bytes of the file or of a chunk. */
typedef struct reader {
    const uint8_t *file;
    size_t at, end;
    lw_error *err;
} reader;

#define DAMAGED(in, cause)                                                                         \
    FAIL((in)->err, LW_ERR_FORMAT, "byte %zu: the bake is damaged: %s", (in)->at, (cause))

static uint64_t load(const uint8_t *bytes, size_t size) {
    uint64_t number = 0;
    for (size_t i = 0; i < size; i++) number |= (uint64_t)bytes[i] << 8 * i;
    return number;
}

/* The count is a double so that a product of counts cannot wrap around. */
static lw_result expect(const reader *in, double count, size_t item_size) {
    if (count * (double)item_size <= (double)(in->end - in->at)) return LW_OK;
    return DAMAGED(in, "a count asks for more data than there is");
}

static lw_result get_words(reader *in, void *out, size_t count) {
    TRY(expect(in, (double)count, 4));
    for (size_t i = 0; i < count; i++, in->at += 4) {
        const uint32_t word = (uint32_t)load(in->file + in->at, 4);
        memcpy((uint8_t *)out + 4 * i, &word, 4);
    }
    return LW_OK;
}

static lw_result get_u64(reader *in, uint64_t *out) {
    TRY(expect(in, 1, 8));
    *out = load(in->file + in->at, 8);
    in->at += 8;
    return LW_OK;
}

static lw_result get_floats(reader *in, void *out, size_t count, float min, float max) {
    TRY(get_words(in, out, count));
    const size_t size = count * sizeof(float);
    const size_t stray = find_float_outside(out, size, min, max);
    in->at -= size - stray;
    return stray == size ? LW_OK : DAMAGED(in, "a number is out of range");
}

/* Allocates only what the rest of the chunk could fill. `out` is the address of a pointer. */
static lw_result allocate(const reader *in, double count, size_t file_size, size_t item_size,
                          void *out) {
    TRY(expect(in, count, file_size));
    void *items = array_new((size_t)count, item_size);
    memcpy(out, &items, sizeof items);
    return items ? LW_OK : FAIL_MEMORY(in->err);
}

static lw_result get_word_array(reader *in, double count, uint32_t **out) {
    TRY(allocate(in, count, 4, 4, out));
    return get_words(in, *out, (size_t)count);
}

static lw_result read_summary(reader *in, bake *the_bake) {
    for (int i = 0; i < BAKE_INPUT_COUNT; i++) TRY(get_u64(in, &the_bake->inputs[i]));
    TRY(get_words(in, &the_bake->samples, 1));
    TRY(get_words(in, &the_bake->luxels, 1));
    return get_words(in, &the_bake->skipped_faces, 1);
}

static lw_result read_parts(reader *in, bake *the_bake) {
    TRY(get_words(in, &the_bake->part_count, 1));
    TRY(allocate(in, the_bake->part_count, PART_BYTES, sizeof(baked_part), &the_bake->parts));
    for (uint32_t i = 0; i < the_bake->part_count; i++) {
        baked_part *baked = &the_bake->parts[i];
        TRY(get_words(in, &baked->vertex_count, 1));
        TRY(get_words(in, &baked->index_count, 1));
        TRY(get_words(in, &baked->first_back_vertex, 1));
        TRY(get_word_array(in, baked->vertex_count, &baked->sources));
        TRY(allocate(in, baked->vertex_count, 12, sizeof(vec3s), &baked->uvs));
        TRY(get_floats(in, baked->uvs, 3 * (size_t)baked->vertex_count, 0.0f, FLT_MAX));
        TRY(get_word_array(in, baked->index_count, &baked->indices));
    }
    return LW_OK;
}

static lw_result read_lightmaps(reader *in, bake *the_bake) {
    baked_lightmaps *maps = &the_bake->lightmaps;
    TRY(get_words(in, &maps->width, 1));
    TRY(get_words(in, &maps->height, 1));
    TRY(get_words(in, &maps->page_count, 1));
    if (maps->page_count && !(maps->width && maps->height)) return DAMAGED(in, "a page is empty");
    TRY(get_floats(in, &maps->scale, 1, 0.0f, BRIGHTEST));
    return get_word_array(
        in, (double)maps->width * maps->height * maps->page_count * LIGHTMAP_LAYERS, &maps->texels);
}

static lw_result read_sample(reader *in, volume_sample *sample) {
    TRY(get_floats(in, &sample->position, 3, -FARTHEST, FARTHEST));
    TRY(get_floats(in, sample->cube, 18, -BRIGHTEST, BRIGHTEST));
    TRY(expect(in, REACH_NODES, 1));
    memcpy(sample->reach, in->file + in->at, REACH_NODES);
    in->at += REACH_NODES;
    return get_words(in, &sample->valid, 1);
}

static lw_result read_volume(reader *in, bake *the_bake) {
    baked_volume *volume = &the_bake->volume;
    TRY(get_floats(in, &volume->origin, 3, -FARTHEST, FARTHEST));
    TRY(get_floats(in, &volume->spacing, 3, 0.0f, FARTHEST));
    TRY(get_words(in, volume->counts, 3));
    const double count = (double)volume->counts[0] * volume->counts[1] * volume->counts[2];
    if (count > 0.0 && glms_vec3_min(volume->spacing) < 1.0f / FARTHEST) {
        return DAMAGED(in, "the volume has no spacing");
    }
    TRY(allocate(in, count, SAMPLE_BYTES, sizeof(volume_sample), &volume->samples));
    for (size_t i = 0; i < (size_t)count; i++) TRY(read_sample(in, &volume->samples[i]));
    return LW_OK;
}

static lw_result read_lights(reader *in, bake *the_bake) {
    TRY(get_words(in, &the_bake->light_count, 1));
    TRY(allocate(in, the_bake->light_count, LIGHT_BYTES, sizeof(baked_light), &the_bake->lights));
    for (uint32_t i = 0; i < the_bake->light_count; i++) {
        baked_light *map = &the_bake->lights[i];
        TRY(get_words(in, &map->size, 1));
        TRY(get_words(in, &map->is_sun, 1));
        TRY(get_floats(in, &map->origin, 3, -FARTHEST, FARTHEST));
        TRY(get_floats(in, map->axes, 9, -FARTHEST, FARTHEST));
        TRY(allocate(in, (double)map->size * map->size, 4, sizeof(float), &map->depths));
        TRY(get_floats(in, map->depths, (size_t)map->size * map->size, -FLT_MAX, FLT_MAX));
    }
    return LW_OK;
}

static lw_result read_probes(reader *in, bake *the_bake) {
    TRY(get_words(in, &the_bake->probe_count, 1));
    TRY(allocate(in, the_bake->probe_count, PROBE_BYTES, sizeof(baked_probe), &the_bake->probes));
    for (uint32_t i = 0; i < the_bake->probe_count; i++) {
        TRY(get_floats(in, &the_bake->probes[i].position, 3, -FARTHEST, FARTHEST));
        TRY(get_floats(in, &the_bake->probes[i].scale, 1, 0.0f, BRIGHTEST));
        TRY(get_word_array(in, PROBE_TEXELS, &the_bake->probes[i].texels));
    }
    return LW_OK;
}

static const struct {
    const char *tag;
    lw_result (*read)(reader *in, bake *the_bake);
} CHUNKS[] = {{"INFO", read_summary}, {"MESH", read_parts},  {"LMAP", read_lightmaps},
              {"VOLU", read_volume},  {"LITE", read_lights}, {"PROB", read_probes}};
enum { CHUNK_KINDS = sizeof CHUNKS / sizeof *CHUNKS };

static lw_result read_chunk(reader *in, bool seen[CHUNK_KINDS], bake *the_bake) {
    const size_t start = in->at;
    uint32_t tag_and_flags[2];
    uint64_t size = 0;
    TRY(get_words(in, tag_and_flags, 2));
    TRY(get_u64(in, &size));
    TRY(expect(in, (double)size, 1));
    reader data = {in->file, in->at, in->at + size, in->err};
    in->at = data.end;
    for (size_t kind = 0; kind < CHUNK_KINDS; kind++) {
        if (memcmp(in->file + start, CHUNKS[kind].tag, 4) != 0) continue;
        if (seen[kind]) return DAMAGED(&data, "a chunk appears twice");
        seen[kind] = true;
        return CHUNKS[kind].read(&data, the_bake);
    }
    if (!(tag_and_flags[1] & BAKE_CHUNK_REQUIRED)) return LW_OK;
    return FAIL(in->err, LW_ERR_FORMAT,
                "byte %zu: " NEWER ", and needs a chunk unknown to this one", start);
}

static lw_result read_chunks(reader *in, bake *the_bake) {
    bool seen[CHUNK_KINDS] = {false};
    while (in->at < in->end) TRY(read_chunk(in, seen, the_bake));
    for (size_t kind = 0; kind < CHUNK_KINDS; kind++) {
        if (seen[kind]) continue;
        return FAIL(in->err, LW_ERR_FORMAT, "the bake is damaged: it has no %s chunk",
                    CHUNKS[kind].tag);
    }
    return LW_OK;
}

/* The checksum comes before the version, so that damage is never taken for a newer release. */
static lw_result check_envelope(const uint8_t *bytes, size_t size, lw_error *err) {
    if (size < BAKE_MAGIC_SIZE || memcmp(bytes, BAKE_FILE_MAGIC, BAKE_MAGIC_SIZE) != 0) {
        return FAIL(err, LW_ERR_FORMAT, "not a Lightwarp bake file");
    }
    if (size < BAKE_HEADER_SIZE + BAKE_CHECKSUM_SIZE) {
        return FAIL(err, LW_ERR_FORMAT, "the bake is damaged: it is cut short");
    }
    const unsigned long long stated = load(bytes + BAKE_HEADER_SIZE - 8, 8);
    if (stated != size) {
        return FAIL(err, LW_ERR_FORMAT,
                    "the bake is damaged: it has %zu bytes and should have %llu", size, stated);
    }
    const size_t checked = size - BAKE_CHECKSUM_SIZE;
    if (hash_bytes(0, bytes, checked) != load(bytes + checked, BAKE_CHECKSUM_SIZE)) {
        return FAIL(err, LW_ERR_FORMAT, "the bake is damaged: its checksum does not match");
    }
    const uint32_t version = (uint32_t)load(bytes + BAKE_MAGIC_SIZE, 4);
    if (version == 0) return FAIL(err, LW_ERR_FORMAT, "the bake is damaged: its version is 0");
    if (version <= BAKE_FILE_VERSION) return LW_OK;
    return FAIL(err, LW_ERR_FORMAT, NEWER ": it has version %u, and this one reads up to %d",
                version, BAKE_FILE_VERSION);
}

lw_result bake_decode(const uint8_t *bytes, size_t size, bake **out, lw_error *err) {
    *out = NULL;
    TRY(check_envelope(bytes, size, err));
    bake *made = array_new(1, sizeof *made);
    if (!made) return FAIL_MEMORY(err);
    reader in = {bytes, BAKE_HEADER_SIZE, size - BAKE_CHECKSUM_SIZE, err};
    const lw_result result = read_chunks(&in, made);
    if (result == LW_OK) {
        *out = made;
    } else {
        bake_free(made);
    }
    return result;
}
