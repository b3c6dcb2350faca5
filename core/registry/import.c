#include "registry/import.h"

#include <stdlib.h>

#include "base/guard.h"
#include "registry/plugins_private.h"

enum { LARGEST_EDGE = 16384 };

const lw_importer_desc *importer_for(const lw_context *context, lw_import_kind kind,
                                     const char *path) {
    const lw_importer_desc *found = NULL;
    uint32_t order = 0;
    for (uint32_t i = 0; i < context->registry->plugins.count; i++) {
        const plugin *each = context->registry->plugins.items[i];
        for (uint32_t k = 0; k < each->importers.count && (!found || each->order < order); k++) {
            const lw_importer_desc *offered = each->importers.items[k];
            if (offered->kind != kind || !path_has_extension(path, offered->extension)) continue;
            found = offered;
            order = each->order;
        }
    }
    return found;
}

typedef struct import_state {
    const lw_context *context;
    const lw_importer_desc *importer;
    imported *out;
    lw_error refusal;
    ARRAY(void *) lent;
} import_state;

typedef struct import_link {
    lw_import table;
    import_state *state;
} import_link;

static import_state *state_of(const lw_import *job) {
    return ((const import_link *)job)->state;
}

static void import_warn(const lw_import *job, const char *message) {
    if (message) log_warning(state_of(job)->context, "%s: %s", job->path, message);
}

static void import_refuse(const lw_import *job, const char *message) {
    if (message) error_set(&state_of(job)->refusal, LW_ERR_FORMAT, "%s", message);
}

static void *lend(import_state *state, void *block) {
    if (block && ARRAY_PUSH(&state->lent, block)) return block;
    free(block);
    error_set(&state->refusal, LW_ERR_MEMORY, "out of memory");
    return NULL;
}

static const char *import_find_file(const lw_import *job, const char *reference) {
    import_state *state = state_of(job);
    if (!reference) return NULL;
    const char *path = lend(state, path_resolve(state->context, job->path, reference));
    return path && file_exists(state->context, path) ? path : NULL;
}

static const char *import_read_file(const lw_import *job, const char *path, bool is_text,
                                    size_t *size) {
    import_state *state = state_of(job);
    blob content = {0};
    const uint32_t most_mib = is_text ? MOST_TEXT_MIB : MOST_FILE_MIB;
    if (file_read_within(state->context, path, most_mib, &content, NULL) != LW_OK) return NULL;
    if (is_text && file_decode_text(&content, NULL) != LW_OK) {
        free(content.bytes);
        return NULL;
    }
    if (size) *size = content.size;
    return lend(state, content.bytes);
}

static void *import_give_image(const lw_import *job, uint32_t width, uint32_t height,
                               lw_pixel_format format) {
    import_state *state = state_of(job);
    if (width - 1 >= LARGEST_EDGE || height - 1 >= LARGEST_EDGE ||
        (format != LW_PIXEL_RGBA8 && format != LW_PIXEL_RGBA32F)) {
        error_set(&state->refusal, LW_ERR_FORMAT,
                  "the image is %ux%u; each side must be from 1 to %d", width, height,
                  LARGEST_EDGE);
        return NULL;
    }
    free(state->out->image.pixels);
    void *pixels = array_new((size_t)width * height, bytes_per_pixel(format));
    state->out->image = (lw_image){width, height, format, pixels};
    if (!pixels) error_set(&state->refusal, LW_ERR_MEMORY, "out of memory");
    return pixels;
}

static bool import_give(const lw_import *job, const void *bytes, size_t size) {
    import_state *state = state_of(job);
    free(state->out->content.bytes);
    state->out->content = (blob){bytes && size < SIZE_MAX ? calloc(size + 1, 1) : NULL, size};
    if (state->out->content.bytes)
        memcpy(state->out->content.bytes, bytes, size);
    else
        error_set(&state->refusal, LW_ERR_MEMORY, "out of memory");
    return state->out->content.bytes;
}

/* What the importer has to say of a failure, it has said through the job. */
static lw_result call_importer(void *job, lw_error *err) {
    (void)err;
    const lw_importer_desc *importer = state_of(job)->importer;
    return importer->import(importer->user, job) ? LW_OK : LW_ERR_FORMAT;
}

lw_result importer_run(const lw_context *context, const lw_importer_desc *importer,
                       const char *path, const blob *file, imported *out, lw_error *err) {
    *out = (imported){0};
    import_state state = {context, importer, out};
    import_link link = {{sizeof link.table, path, file->bytes, file->size, import_warn,
                         import_refuse, import_find_file, import_read_file, import_give_image,
                         import_give},
                        &state};
    const bool finished =
        call_guarded(call_importer, &link.table, LW_ERR_FORMAT, &state.refusal) == LW_OK;
    for (uint32_t i = 0; i < state.lent.count; i++) free(state.lent.items[i]);
    free(state.lent.items);
    const bool is_image = importer->kind == LW_IMPORT_IMAGE;
    const bool gave = is_image ? out->image.pixels && !out->content.bytes
                               : out->content.bytes && !out->image.pixels;
    if (finished && gave && state.refusal.code == LW_OK) return LW_OK;
    free(out->image.pixels);
    free(out->content.bytes);
    *out = (imported){0};
    if (state.refusal.code == LW_ERR_MEMORY) return FAIL_MEMORY(err);
    return FAIL(err, LW_ERR_FORMAT, "%s: %s", path,
                state.refusal.code ? state.refusal.message : "its importer gave nothing");
}
