#include "viewer/stage/history.h"

#include <stdlib.h>

#include "common/failure.h"

void history_clear(edit_history *history) {
    free(history->changes);
    *history = (edit_history){0};
}

lw_result history_reserve(edit_history *history, lw_error *err) {
    if (history->done < history->capacity) return LW_OK;
    const size_t capacity = 2 * history->capacity + 8;
    history_change *changes = realloc(history->changes, capacity * sizeof *changes);
    if (!changes) return OUT_OF_MEMORY(err);
    history->changes = changes;
    history->capacity = capacity;
    return LW_OK;
}

void history_record(edit_history *history, const setting *before, const setting *after) {
    if (history->saved > history->done) history->saved = SIZE_MAX;
    if (history->open && setting_same_place(&history->changes[history->done - 1].after, after))
        history->changes[history->done - 1].after = *after;
    else
        history->changes[history->done++] = (history_change){*before, *after, !history->open};
    history->count = history->done;
    history->open = true;
}

void history_seal(edit_history *history) {
    history->open = false;
}

/* A light that is made again has a new id, which its other changes must follow. */
static lw_result apply(edit_history *history, lw_scene *scene, setting wanted, lw_error *err) {
    const uint64_t old_id = wanted.id;
    const lw_result result = setting_write(scene, &wanted, err);
    for (size_t i = 0; wanted.id != old_id && i < history->count; i++) {
        history_change *change = &history->changes[i];
        if (change->after.kind == wanted.kind && change->after.id == old_id)
            change->before.id = change->after.id = wanted.id;
    }
    return result;
}

lw_result history_travel(edit_history *history, lw_scene *scene, int direction, lw_error *err) {
    history_seal(history);
    if (history->done == (direction < 0 ? 0 : history->count)) return LW_OK;
    lw_result result = LW_OK;
    do {
        const setting *wanted = direction < 0 ? &history->changes[--history->done].before
                                              : &history->changes[history->done++].after;
        const lw_result applied = apply(history, scene, *wanted, err);
        if (applied != LW_OK) result = applied;
    } while (history->done < history->count && !history->changes[history->done].starts_step);
    return result;
}

void history_mark_saved(edit_history *history) {
    history_seal(history);
    history->saved = history->done;
}

bool history_is_unsaved(const edit_history *history) {
    return history->saved != history->done;
}
