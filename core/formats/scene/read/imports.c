/* Material entries that importer plugins make of other files. */
#include <stdlib.h>

#include "formats/scene/read/read.h"
#include "registry/import.h"

static lw_result import_text(const lw_context *context, const char *path, blob *out,
                             lw_error *err) {
    const lw_importer_desc *importer = importer_for(context, LW_IMPORT_MATERIAL, path);
    if (!importer) {
        return FAIL(err, LW_ERR_FORMAT,
                    "%s: no material importer plugin is installed for files with this extension",
                    path);
    }
    blob content;
    TRY(file_read_within(context, path, MOST_TEXT_MIB, &content, err));
    imported made;
    const lw_result result = importer_run(context, importer, path, &content, &made, err);
    free(content.bytes);
    *out = made.content;
    return result;
}

lw_result use_imported_entry(scene_reader *reader, const char *path, entry_user use, void *target,
                             lw_error *err) {
    blob content = {0};
    TRY(import_text(reader->file.context, path, &content, err));
    json *root = NULL;
    lw_result result = json_parse(content.bytes, content.size, LW_JSON_RELAXED, &root, err);
    free(content.bytes);
    if (result == LW_OK) {
        const char *outer = reader->file.path;
        reader->file.path = path;
        result = use(reader, root, target, err);
        reader->file.path = outer;
        json_free(root);
    }
    if (result != LW_OK) error_prefix(err, "%s, as imported", path);
    return result;
}

lw_result use_named_entry(scene_reader *reader, const json *value, entry_user use, void *target,
                          lw_error *err) {
    if (!value) return LW_OK;
    char *path = NULL;
    TRY(read_path(&reader->file, value, &path, err));
    const lw_result result = use_imported_entry(reader, path, use, target, err);
    free(path);
    return with_key_path(value, result, err);
}
