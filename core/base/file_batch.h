/* Files that belong together, as an export's do. They wait in a hidden folder until all are
 * written, so a failure or a kill on the way leaves an earlier set as it was. */
#pragma once

#include "base/context.h"
#include "base/text.h"

typedef struct file_batch {
    const char *folder; /* borrowed */
    text waiting;       /* the hidden folder */
    path_list names;
} file_batch;

/* Makes the folder, and clears what a killed run left in it. End the batch even if this fails. */
lw_result file_batch_begin(file_batch *batch, const char *folder, lw_error *err);

/* Each name once. */
lw_result file_batch_add(file_batch *batch, const char *name, const void *bytes, size_t size,
                         lw_error *err);

/* If `so_far` is LW_OK, moves the files into place in the order given; else drops them, and returns
 * it. Frees the batch. */
lw_result file_batch_end(file_batch *batch, lw_result so_far, lw_error *err);
