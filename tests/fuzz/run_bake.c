/* Bake files. What would stop a mutation at the door is repaired: the size, the checksum and the
 * hashes of the scene. */
#include <stdlib.h>

#include "base/hash.h"
#include "formats/bake/file.h"
#include "fuzz/harness.h"
#include "lighting/light_visibility.h"
#include "lighting/volume.h"
#include "scene/scene.h"

/* A probe is half a megabyte, so a seed leaves its texels out, and states the size with them. */
enum { MOST_PADDED_SIZE = 600000, SIZE_AT = BAKE_HEADER_SIZE - 8, CHUNK_HEADER_SIZE = 16 };

static blob repaired(const harness *rig, const lw_scene *scene) {
    uint64_t inputs[BAKE_INPUT_COUNT];
    const size_t inputs_at = BAKE_HEADER_SIZE + CHUNK_HEADER_SIZE;
    const bool is_long_enough = rig->input_size >= inputs_at + sizeof inputs;
    uint64_t size = rig->input_size;
    if (is_long_enough) {
        memcpy(&size, rig->input + SIZE_AT, sizeof size);
        if (size < rig->input_size + BAKE_CHECKSUM_SIZE || size > MOST_PADDED_SIZE)
            size = rig->input_size + BAKE_CHECKSUM_SIZE;
    }
    const blob file = {array_new(size, 1), size};
    CHECK(file.bytes != NULL);
    memcpy(file.bytes, rig->input, rig->input_size);
    if (!is_long_enough) return file;
    memcpy(file.bytes + SIZE_AT, &size, sizeof size);
    scene_bake_inputs(scene, inputs);
    memcpy(file.bytes + inputs_at, inputs, sizeof inputs);
    const uint64_t checksum = hash_bytes(0, file.bytes, size - BAKE_CHECKSUM_SIZE);
    memcpy(file.bytes + size - BAKE_CHECKSUM_SIZE, &checksum, sizeof checksum);
    return file;
}

void use_bake(const lw_scene *scene) {
    const bake *result = scene->bake;
    lw_bake_info info = {.struct_size = sizeof info};
    CHECK(lw_scene_get_bake_info(scene, &info, NULL) == LW_OK && info.current);
    const vec3s places[] = {v3(0.3f, 0.4f, 0.2f), v3(-1.5f, 0.0f, 9.0f), result->volume.origin,
                            v3_madd(result->volume.origin, result->volume.spacing, 0.5f)};
    for (size_t i = 0; i < LW_COUNT(places); i++) {
        const vec3s dark[6] = {0};
        for (lw_ambient_lookup way = LW_LOOKUP_INTERPOLATED; way <= LW_LOOKUP_NEAREST; way++) {
            vec3s cube[6];
            volume_lookup(&result->volume, places[i], way, dark, cube);
            for (int face = 0; face < 6; face++) CHECK(all_finite(cube[face].raw, 3));
        }
        const box bounds = {places[i], v3_add(places[i], v3(0.5f, 1.0f, 0.5f))};
        for (uint32_t k = 0; k < result->light_count; k++) {
            const float share = light_visibility(&result->lights[k], bounds);
            CHECK(share >= 0.0f && share <= 1.001f);
        }
    }
    blob saved;
    bake *again = NULL;
    CHECK(bake_encode(result, &saved, NULL) == LW_OK);
    CHECK(bake_decode(saved.bytes, saved.size, &again, NULL) == LW_OK);
    bake_free(again);
    free(saved.bytes);
}

bool run_bake(harness *rig) {
    if (!rig->scene) CHECK(lw_scene_load(rig->context, "baked.json", &rig->scene, NULL) == LW_OK);
    const blob file = repaired(rig, rig->scene);
    rig->input = file.bytes;
    rig->input_size = file.size;
    const bool loaded =
        accepted(rig, lw_scene_load_bake(rig->scene, rig->target->path, &rig->error));
    if (loaded) use_bake(rig->scene);
    free(file.bytes);
    return loaded;
}
