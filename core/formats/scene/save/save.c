/* Saving in rounds, as private.h describes. */
#include "formats/scene/save/private.h"

#include <stdlib.h>

#include "base/file.h"
#include "registry/import.h"

/* The longest chain of keys that follow one another is four. */
enum { MOST_ROUNDS = 6 };

static bool holds_scene_or_nothing(const char *path) {
    blob content = {0};
    if (os_read_file(path, &content.bytes, &content.size, NULL) != LW_OK) return true;
    const bool fits = content.size == 0 || (file_decode_text(&content, NULL) == LW_OK &&
                                            strstr((const char *)content.bytes, "\"lightwarp\""));
    free(content.bytes);
    return fits;
}

static lw_result check_target(const lw_scene *scene, const char *path, lw_error *err) {
    if (scene->source.path && os_same_file(path, scene->source.path)) return LW_OK;
    bool is_model = path_has_extension(path, ".gltf") || path_has_extension(path, ".glb") ||
                    importer_for(scene->context, LW_IMPORT_MODEL, path);
    for (uint32_t slot = 0; slot < scene->models.slots.count; slot++) {
        const item *each = pool_at(&scene->models, slot);
        is_model = is_model || (each && each->loaded && os_same_file(path, each->name));
    }
    if (is_model)
        return FAIL(err, LW_ERR_ARGUMENT, "%s: that is a model's name; end a scene file's in .json",
                    path);
    if (holds_scene_or_nothing(path)) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "%s: it is not a scene file, so it is not replaced", path);
}

static lw_result start_draft(scene_writer *writer, const char *path, lw_error *err) {
    const scene_source *source = &writer->scene->source;
    json_draft *draft = &writer->draft;
    TRY(draft_parse(source->text ? source->text : "{\n  \"lightwarp\": 1\n}\n", draft, err));
    writer->folder = folder_of(draft, path);
    if (draft->failed) return FAIL_MEMORY(err);
    if (!writer->folder)
        return FAIL(err, LW_ERR_FILE, "%s: cannot write: there is no such folder", path);
    if (source->base.name) node_set_string(node_member(draft->root, "base"), source->base.name);
    if (source->path) rebase_paths(writer);
    list_objects(writer);
    list_lights(writer);
    list_decals_and_volumes(writer);
    return LW_OK;
}

static void check_bake(scene_writer *writer) {
    if (!writer->scene->bake) return;
    uint64_t live[BAKE_INPUT_COUNT];
    uint64_t saved[BAKE_INPUT_COUNT];
    scene_bake_inputs(writer->scene, live);
    scene_bake_inputs(writer->saved, saved);
    if (memcmp(live, saved, sizeof live) != 0)
        warn_unsaved(writer, "the saved scene needs a bake of its own");
}

/* Where two parts of the scene want different things of one key, each round undoes the last. */
static void warn_unsettled(scene_writer *writer, const char *present, const char *next) {
    uint32_t line = 1;
    const char *start = present;
    for (; *present && *present == *next; present++, next++) {
        if (*present != '\n') continue;
        line++;
        start = present + 1;
    }
    start += strspn(start, " \t");
    warn_unsaved(writer,
                 "the file does not load exactly as the scene is: %d rounds of corrections did not "
                 "settle. The first line still in doubt is line %u: %.200s",
                 MOST_ROUNDS, line,
                 draft_format(&writer->draft, "%.*s", (int)strcspn(start, "\r\n"), start));
}

/* Brings the draft nearer to the scene, given its present text. Leaves `next` empty when done. */
static lw_result run_round(scene_writer *writer, const char *path, const text *present, bool last,
                           text *next, lw_error *err) {
    /* The file's own warnings were given when it was loaded. */
    lw_context quiet = *writer->scene->context;
    quiet.log = NULL;
    const lw_base_desc *base = &writer->scene->source.base;
    lw_scene *saved = NULL;
    const lw_result result =
        scene_load_text(&quiet, path, present->chars, base->name ? base : NULL, &saved, err);
    if (result != LW_OK) {
        error_prefix(err, "not saved, because it would not load");
        return result;
    }
    writer->saved = saved;
    write_looks(writer);
    write_settings(writer);
    write_lights(writer);
    write_objects(writer);
    write_decals_and_volumes(writer);
    draft_print(&writer->draft, next);
    const bool failed = next->failed;
    const bool settled = !failed && text_equal(next->chars, present->chars);
    if (last && !failed && !settled) warn_unsettled(writer, present->chars, next->chars);
    if (failed || last || settled) {
        text_free(next);
        check_bake(writer);
    }
    writer->saved = NULL;
    lw_scene_destroy(saved);
    return failed || writer->draft.failed ? FAIL_MEMORY(err) : LW_OK;
}

static lw_result settle(scene_writer *writer, const char *path, text *out, lw_error *err) {
    const uint32_t lasting = writer->warnings.count;
    draft_print(&writer->draft, out);
    if (out->failed) return FAIL_MEMORY(err);
    for (uint32_t round = 1;; round++) {
        writer->warnings.count = lasting;
        text next = {0};
        const lw_result result = run_round(writer, path, out, round == MOST_ROUNDS, &next, err);
        if (!next.chars) return result;
        text_free(out);
        *out = next;
        TRY(result);
    }
}

lw_result lw_scene_save(const lw_scene *scene, const char *path, lw_error *err) {
    REQUIRE(scene, err);
    REQUIRE(path, err);
    TRY(check_target(scene, path, err));
    scene_writer writer = {.scene = scene};
    text content = {0};
    lw_result result = start_draft(&writer, path, err);
    if (result == LW_OK) result = settle(&writer, path, &content, err);
    if (result == LW_OK) result = file_write(path, content.chars, content.length, err);
    for (uint32_t i = 0; result == LW_OK && i < writer.warnings.count; i++)
        log_warning(scene->context, "%s: %s", path, writer.warnings.items[i]);
    text_free(&content);
    free((void *)writer.warnings.items);
    draft_free(&writer.draft);
    return result;
}
