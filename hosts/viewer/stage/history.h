/* Undo and redo. All that is recorded between two seals is one step. */
#pragma once

#include "viewer/stage/setting.h"

typedef struct history_change {
    setting before, after;
    bool starts_step;
} history_change;

/* Start from {0}. */
typedef struct edit_history {
    history_change *changes;
    size_t count, capacity;
    size_t done;  /* The changes from here on have been undone. */
    size_t saved; /* `done` as of the last save; SIZE_MAX if no undo leads back there. */
    bool open;    /* The last step still takes changes. */
} edit_history;

void history_clear(edit_history *history);

/* Makes room for one history_record, which then cannot fail. */
lw_result history_reserve(edit_history *history, lw_error *err);

/* Of a change that the scene has taken. It drops what could be redone. */
void history_record(edit_history *history, const setting *before, const setting *after);
void history_seal(edit_history *history);

/* Undoes a step for direction -1, and redoes one for 1, if there is one. A change that the scene
 * refuses, as when its plugin is gone, is reported and passed over. */
lw_result history_travel(edit_history *history, lw_scene *scene, int direction, lw_error *err);

void history_mark_saved(edit_history *history);
bool history_is_unsaved(const edit_history *history);
