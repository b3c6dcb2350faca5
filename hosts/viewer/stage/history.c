#include "viewer/stage/history.h"

#include <stdlib.h>

#include "common/failure.h"

void history_clear(history *edits) {
    free(edits->changes);
    *edits = (history){0};
}

lw_result history_reserve(history *edits, lw_error *err) {
    if (edits->done < edits->capacity) return LW_OK;
    const size_t capacity = 2 * edits->capacity + 8;
    history_change *changes = realloc(edits->changes, capacity * sizeof *changes);
    if (!changes) return OUT_OF_MEMORY(err);
    edits->changes = changes;
    edits->capacity = capacity;
    return LW_OK;
}

void history_record(history *edits, const setting *before, const setting *after) {
    if (edits->saved > edits->done) edits->saved = SIZE_MAX;
    if (edits->open && setting_same_place(&edits->changes[edits->done - 1].after, after))
        edits->changes[edits->done - 1].after = *after;
    else
        edits->changes[edits->done++] = (history_change){*before, *after, !edits->open};
    edits->count = edits->done;
    edits->open = true;
}

void history_seal(history *edits) {
    edits->open = false;
}

/* A light that is made again has a new id, which its other changes must follow. */
static lw_result apply(history *edits, lw_scene *scene, setting wanted, lw_error *err) {
    const uint64_t old_id = wanted.id;
    const lw_result result = setting_write(scene, &wanted, err);
    for (size_t i = 0; wanted.id != old_id && i < edits->count; i++) {
        history_change *change = &edits->changes[i];
        if (change->after.kind == wanted.kind && change->after.id == old_id)
            change->before.id = change->after.id = wanted.id;
    }
    return result;
}

lw_result history_travel(history *edits, lw_scene *scene, int direction, lw_error *err) {
    history_seal(edits);
    if (edits->done == (direction < 0 ? 0 : edits->count)) return LW_OK;
    lw_result result = LW_OK;
    do {
        const setting *wanted = direction < 0 ? &edits->changes[--edits->done].before
                                              : &edits->changes[edits->done++].after;
        const lw_result applied = apply(edits, scene, *wanted, err);
        if (applied != LW_OK) result = applied;
    } while (edits->done < edits->count && !edits->changes[edits->done].starts_step);
    return result;
}

void history_mark_saved(history *edits) {
    history_seal(edits);
    edits->saved = edits->done;
}

bool history_is_unsaved(const history *edits) {
    return edits->saved != edits->done;
}
