/* Profiles from photometric files. */
#include "formats/photometry/private.h"

#include <stdlib.h>

#include <lightwarp/load.h>

#include "base/file.h"
#include "scene/adopt.h"
#include "scene/scene.h"

static void photometry_free(photometry *table) {
    free(table->vertical.items);
    free(table->horizontal.items);
    free(table->candela.items);
    free(table->tilt_angles.items);
    free(table->tilt_factors.items);
}

/* A NUL before the padding at the end must not pass for the end of the file. As a question mark it
 * is harmless in a description, and an error in a number. */
static const char *without_nuls(blob *content) {
    while (content->size > 0 && content->bytes[content->size - 1] == 0) content->size--;
    for (size_t i = 0; i < content->size; i++) {
        if (content->bytes[i] == 0) content->bytes[i] = '?';
    }
    return (const char *)content->bytes;
}

static lw_result parse(scanner in, photometry *out, lw_error *err) {
    scanner ahead = in;
    if (ies_find_tilt(&ahead)) return ies_read(&in, out, err);
    if (eulumdat_recognise(in)) return eulumdat_read(&in, out, err);
    /* It is damaged. Its name tells which reader can say how. */
    if (path_has_extension(in.path, ".ies")) return ies_read(&in, out, err);
    if (path_has_extension(in.path, ".ldt")) return eulumdat_read(&in, out, err);
    return FAIL(err, LW_ERR_FORMAT,
                "neither IES, with a TILT= line, nor EULUMDAT, with its type in line 2");
}

static lw_result create(lw_scene *scene, const char *path, const photometry *stored,
                        lw_profile *out, lw_error *err) {
    photometry whole = {0};
    const bool unfolded = photometry_unfold(stored, &whole);
    const lw_profile_desc desc = {.struct_size = sizeof desc,
                                  .name = path,
                                  .polar_count = whole.vertical.count,
                                  .azimuth_count = whole.horizontal.count,
                                  .polar_angles = whole.vertical.items,
                                  .azimuths = whole.horizontal.items,
                                  .candela = whole.candela.items,
                                  .tilt_count = stored->tilt_angles.count,
                                  .tilt_angles = stored->tilt_angles.items,
                                  .tilt_factors = stored->tilt_factors.items};
    const lw_result result =
        unfolded ? lw_profile_create(scene, &desc, out, err) : FAIL_MEMORY(err);
    photometry_free(&whole);
    if (result != LW_ERR_ARGUMENT) return result;
    if (err) err->code = LW_ERR_FORMAT;
    return LW_ERR_FORMAT;
}

lw_result lw_profile_load(lw_scene *scene, const char *path, lw_profile *out, lw_error *err) {
    REQUIRE(out, err);
    *out = (lw_profile){0};
    REQUIRE(scene, err);
    REQUIRE(path, err);
    blob content = {0};
    TRY(file_read_within(scene->context, path, MOST_TEXT_MIB, &content, err));
    photometry stored = {0};
    lw_result result = file_decode_text(&content, err);
    if (result == LW_OK)
        result = parse((scanner){scene->context, path, without_nuls(&content), 1}, &stored, err);
    free(content.bytes);
    if (result == LW_OK) result = create(scene, path, &stored, out, err);
    mark_loaded(&scene->profiles, out->id);
    photometry_free(&stored);
    if (result != LW_OK) error_prefix(err, "%s", path);
    return result;
}
