#include "base/file_batch.h"

#include <stdlib.h>

#include "base/file.h"
#include "base/os.h"

static text joined(const char *folder, const char *name) {
    text path = {0};
    text_printf(&path, "%s/%s", folder, name);
    return path;
}

lw_result file_batch_begin(file_batch *batch, const char *folder, lw_error *err) {
    *batch = (file_batch){folder, joined(folder, ".lightwarp-unfinished")};
    if (batch->waiting.failed) return FAIL_MEMORY(err);
    TRY(file_make_folder(folder, err));
    os_remove_folder(batch->waiting.chars);
    const lw_result result = os_make_folder(batch->waiting.chars, err);
    if (result != LW_OK) error_prefix(err, "%s: cannot write", folder);
    return result;
}

static bool note_name(file_batch *batch, const char *name) {
    char *copy = text_copy(name);
    if (copy && ARRAY_PUSH(&batch->names, copy)) return true;
    free(copy);
    return false;
}

lw_result file_batch_add(file_batch *batch, const char *name, const void *bytes, size_t size,
                         lw_error *err) {
    text draft = joined(batch->waiting.chars, name);
    text target = joined(batch->folder, name);
    lw_result result = draft.failed || target.failed || !note_name(batch, name)
                           ? FAIL_MEMORY(err)
                           : os_check_replaceable(target.chars, err);
    if (result == LW_OK) result = os_replace_file(draft.chars, bytes, size, OS_DURABLE, err);
    if (result != LW_OK) error_prefix(err, "%s/%s: cannot write", batch->folder, name);
    text_free(&draft);
    text_free(&target);
    return result;
}

static lw_result move_into_place(const file_batch *batch, const char *name, lw_error *err) {
    text draft = joined(batch->waiting.chars, name);
    text target = joined(batch->folder, name);
    const lw_result result = draft.failed || target.failed
                                 ? FAIL_MEMORY(err)
                                 : os_rename(draft.chars, target.chars, err);
    if (result != LW_OK) error_prefix(err, "%s/%s: cannot write", batch->folder, name);
    text_free(&draft);
    text_free(&target);
    return result;
}

lw_result file_batch_end(file_batch *batch, lw_result so_far, lw_error *err) {
    for (uint32_t i = 0; i < batch->names.count; i++) {
        if (so_far == LW_OK) so_far = move_into_place(batch, batch->names.items[i], err);
        free(batch->names.items[i]);
    }
    if (batch->waiting.chars) os_remove_folder(batch->waiting.chars);
    text_free(&batch->waiting);
    free((void *)batch->names.items);
    *batch = (file_batch){0};
    return so_far;
}
