/* Giving a scene a finished bake, and taking it away. */
#include <stdlib.h>

#include "base/text.h"
#include "scene/edit.h"

#define FAIL_MISFIT(err, what) FAIL((err), LW_ERR_FORMAT, "the bake is damaged: %s", (what))

void bake_free(bake *result) {
    if (!result) return;
    for (uint32_t i = 0; result->parts && i < result->part_count; i++) {
        free(result->parts[i].sources);
        free(result->parts[i].uvs);
        free(result->parts[i].indices);
    }
    for (uint32_t i = 0; result->lights && i < result->light_count; i++) {
        free(result->lights[i].depths);
    }
    for (uint32_t i = 0; result->probes && i < result->probe_count; i++) {
        free(result->probes[i].texels);
    }
    free(result->parts);
    free(result->lights);
    free(result->probes);
    free(result->lightmaps.texels);
    free(result->volume.samples);
    free(result);
}

static lw_result check_inputs(const lw_scene *scene, const bake *result, lw_error *err) {
    static const char *const NAMES[BAKE_INPUT_COUNT] = {"the static geometry", "the materials",
                                                        "the lights", "the environment",
                                                        "the bake settings or probes"};
    uint64_t inputs[BAKE_INPUT_COUNT];
    scene_bake_inputs(scene, inputs);
    const bool moved = inputs[BAKE_GEOMETRY] != result->inputs[BAKE_GEOMETRY];
    char changed[160] = "";
    for (uint32_t i = 0; i < BAKE_INPUT_COUNT; i++) {
        /* These are listed by part, so they say nothing once the parts differ. */
        const bool implied = moved && (i == BAKE_MATERIALS || i == BAKE_SETTINGS);
        if (implied || inputs[i] == result->inputs[i]) continue;
        const size_t used = strlen(changed);
        text_format(changed + used, sizeof changed - used, "%s%s", used ? " and " : "", NAMES[i]);
    }
    if (!*changed) return LW_OK;
    return FAIL(err, LW_ERR_STALE, "the bake is stale: %s changed since it was made", changed);
}

static bool all_below(const uint32_t *numbers, uint32_t count, uint32_t limit) {
    for (uint32_t i = 0; i < count; i++) {
        if (numbers[i] >= limit) return false;
    }
    return true;
}

static bool part_fits(const baked_part *baked, const mesh *the_mesh, uint32_t page_count) {
    if (baked->index_count == 0) return true;
    const uint64_t sides = baked->first_back_vertex < baked->vertex_count ? 2 : 1;
    if (baked->first_back_vertex > baked->vertex_count ||
        baked->index_count != sides * the_mesh->index_count) {
        return false;
    }
    for (uint32_t i = 0; i < baked->vertex_count; i++) {
        const vec3s uv = baked->uvs[i];
        if (!isfinite(uv.x) || !isfinite(uv.y)) return false;
        if (!(uv.z >= 0.0f && uv.z < fmaxf((float)page_count, 1.0f))) return false;
    }
    return all_below(baked->sources, baked->vertex_count, the_mesh->vertex_count) &&
           all_below(baked->indices, baked->index_count, baked->vertex_count);
}

static bool light_is_baked(const light *source) {
    return source && light_is_on(source) && light_bake_mode(source) != LW_MODE_DYNAMIC;
}

static lw_result check_counts(const lw_scene *scene, const bake *result, lw_error *err) {
    uint32_t lights = 0;
    for (uint32_t slot = 0; slot < scene->lights.slots.count; slot++) {
        lights += light_is_baked(pool_at(&scene->lights, slot));
    }
    if (lights != result->light_count) return FAIL_MISFIT(err, "its lights are not the scene's");
    if (scene->probes.count && result->probe_count && result->probe_count != scene->probes.count) {
        return FAIL_MISFIT(err, "its probes are not the scene's");
    }
    return LW_OK;
}

/* What object.baked is to be. */
typedef struct part_table {
    const baked_part **parts;
} part_table;

/* Fills a table per object slot, without touching the scene. */
static lw_result match_parts(const lw_scene *scene, const bake *result, part_table *tables,
                             lw_error *err) {
    uint32_t next = 0;
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        const object *placed = pool_at(&scene->objects, slot);
        for (uint32_t i = 0; placed && !placed->desc.hidden && i < placed->model->part_count; i++) {
            const part *the_part = &placed->model->parts[i];
            if (!part_is_static(placed, the_part)) continue;
            if (next == result->part_count) return FAIL_MISFIT(err, "it has too few meshes");
            const baked_part *baked = &result->parts[next++];
            if (!part_fits(baked, the_part->mesh, result->lightmaps.page_count)) {
                return FAIL_MISFIT(err, "one of its meshes does not fit the scene's");
            }
            if (baked->index_count == 0 || result->lightmaps.page_count == 0) continue;
            part_table *table = &tables[slot];
            if (!table->parts) table->parts = array_new(placed->model->part_count, sizeof(void *));
            if (!table->parts) return FAIL_MEMORY(err);
            table->parts[i] = baked;
        }
    }
    return next == result->part_count ? LW_OK : FAIL_MISFIT(err, "it has too many meshes");
}

/* Both are NULL for no bake. */
static void replace_bake(lw_scene *scene, bake *result, const part_table *tables) {
    scene_restructured(scene);
    scene->bake_revision = scene->revision;
    for (uint32_t slot = 0; slot < scene->objects.slots.count; slot++) {
        object *placed = pool_at(&scene->objects, slot);
        if (!placed) continue;
        free(placed->baked);
        placed->baked = tables ? tables[slot].parts : NULL;
        placed->item.revision = scene->revision;
    }
    uint32_t next = 0;
    for (uint32_t slot = 0; slot < scene->lights.slots.count; slot++) {
        light *source = pool_at(&scene->lights, slot);
        if (!source) continue;
        source->baked = result && light_is_baked(source) ? &result->lights[next++] : NULL;
        source->item.revision = scene->revision;
    }
    bake_free(scene->bake);
    scene->bake = result;
}

lw_result scene_adopt_bake(lw_scene *scene, bake *result, lw_error *err) {
    TRY(check_inputs(scene, result, err));
    TRY(check_counts(scene, result, err));
    const uint32_t count = scene->objects.slots.count;
    part_table *tables = array_new(count, sizeof *tables);
    if (!tables) return FAIL_MEMORY(err);
    const lw_result matched = match_parts(scene, result, tables, err);
    if (matched == LW_OK) replace_bake(scene, result, tables);
    for (uint32_t slot = 0; matched != LW_OK && slot < count; slot++) free(tables[slot].parts);
    free(tables);
    return matched;
}

void lw_scene_clear_bake(lw_scene *scene) {
    if (scene && scene->bake) replace_bake(scene, NULL, NULL);
}

static uint32_t count_valid_samples(const baked_volume *volume) {
    const size_t count = (size_t)volume->counts[0] * volume->counts[1] * volume->counts[2];
    uint32_t valid = 0;
    for (size_t i = 0; i < count; i++) valid += volume->samples[i].valid != 0;
    return valid;
}

lw_result lw_scene_get_bake_info(const lw_scene *scene, lw_bake_info *out, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(out, err);
    const bake *result = scene->bake;
    if (!result) return FAIL(err, LW_ERR_NOT_FOUND, "the scene has no bake");
    const lw_bake_info info = {.struct_size = sizeof info,
                               .current = check_inputs(scene, result, NULL) == LW_OK,
                               .width = result->lightmaps.width,
                               .height = result->lightmaps.height,
                               .pages = result->lightmaps.page_count,
                               .luxels = result->luxels,
                               .skipped_faces = result->skipped_faces,
                               .volume_samples = count_valid_samples(&result->volume),
                               .probes = result->probe_count,
                               .samples = result->samples};
    return DESC_WRITE(lw_bake_info, out, &info, err);
}
