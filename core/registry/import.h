/* Running importer plugins. Safe on any thread, while no plugin is being loaded or unloaded. */
#pragma once

#include <lightwarp/image.h>

#include "base/file.h"

/* The importer of this kind that claims the path's extension; NULL if none does. */
const lw_importer_desc *importer_for(const lw_context *context, lw_import_kind kind,
                                     const char *path);

/* What an importer gave: an image, or else text or bytes. The caller frees the one of its kind. */
typedef struct imported {
    lw_image image;
    blob content;
} imported;

/* Messages start with the path. A failure leaves nothing to free. */
lw_result importer_run(const lw_context *context, const lw_importer_desc *importer,
                       const char *path, const blob *file, imported *out, lw_error *err);
