/* EULUMDAT: one item a line. */
#include <stdlib.h>
#include <string.h>

#include "formats/photometry/private.h"

typedef enum symmetry { NONE, AXIAL, PLANE_C0, PLANE_C90, BOTH_PLANES } symmetry;

enum { MOST_LAMP_SETS = 1000, LAMP_SET_LINES = 6, RATIO_LINES = 10 };

typedef struct eulumdat_header {
    uint32_t symmetry, plane_count, gamma_count;
    float scale;
} eulumdat_header;

/* Moves on by `lines`, to a line that must not be empty. */
static lw_result go_to_item(scanner *in, uint32_t lines, const char *what, lw_error *err) {
    TRY(scan_skip_lines(in, lines, what, err));
    const char first = in->at[strspn(in->at, " \t")];
    if (first != '\r' && first != '\n') return LW_OK;
    return SCAN_FAIL(in, err, "expected %s, not an empty line", what);
}

static lw_result read_count(scanner *in, uint32_t lines, uint32_t min, uint32_t max,
                            const char *what, uint32_t *out, lw_error *err) {
    TRY(go_to_item(in, lines, what, err));
    return scan_count(in, min, max, what, out, err);
}

static lw_result read_amount(scanner *in, uint32_t lines, const char *what, float *out,
                             lw_error *err) {
    TRY(go_to_item(in, lines, what, err));
    return scan_number(in, 0.0f, 1e9f, what, out, err);
}

bool eulumdat_recognise(scanner in) {
    in.decimal_commas = true;
    uint32_t type = 0;
    return read_count(&in, 1, 0, 9, "", &type, NULL) == LW_OK;
}

/* Lamp sets are alternatives, and the first is the standard one. Intensities are per 1000 of its
 * lumens, which in absolute photometry are the luminaire's own. */
static lw_result read_header(scanner *in, eulumdat_header *out, lw_error *err) {
    TRY(read_count(in, 2, NONE, BOTH_PLANES, "the symmetry", &out->symmetry, err));
    TRY(read_count(in, 1, out->symmetry == AXIAL ? 0 : 1, MOST_FILE_ANGLES,
                   "the number of C planes", &out->plane_count, err));
    TRY(read_count(in, 2, 2, MOST_FILE_ANGLES, "the number of gamma angles", &out->gamma_count,
                   err));
    float factor = 0.0f;
    TRY(read_amount(in, 18, "the conversion factor", &factor, err));
    uint32_t sets = 0;
    TRY(read_count(in, 2, 1, MOST_LAMP_SETS, "the number of lamp sets", &sets, err));
    float lumens = 0.0f;
    TRY(read_amount(in, 3, "the lamps' lumens", &lumens, err));
    if (lumens == 0.0f) return SCAN_FAIL(in, err, "the lamps' lumens are 0");
    out->scale = (factor > 0.0f ? factor : 1.0f) * lumens / 1000.0f;
    return scan_skip_lines(in, sets * LAMP_SET_LINES - 3 + RATIO_LINES + 1, "the C angles", err);
}

/* The file lists every plane's angle, but stores only those that its symmetry does not give. */
static lw_result keep_stored_planes(const scanner *in, symmetry kind, const number_list *listed,
                                    photometry *out, lw_error *err) {
    if (kind == AXIAL) return ARRAY_PUSH(&out->horizontal, 0.0f) ? LW_OK : FAIL_MEMORY(err);
    out->symmetric_c0 = kind == PLANE_C0 || kind == BOTH_PLANES;
    out->symmetric_c90 = kind == PLANE_C90 || kind == BOTH_PLANES;
    uint32_t around = listed->count;
    if (kind != NONE && around > 1 && listed->items[around - 1] == 360.0f) around--;
    const uint32_t first = kind == PLANE_C90 ? 3 * around / 4 : 0;
    const uint32_t count = kind == NONE ? around : around / (kind == BOTH_PLANES ? 4 : 2) + 1;
    for (uint32_t i = 0; i < count; i++) {
        const float angle = listed->items[(first + i) % around];
        const bool is_stored = (!out->symmetric_c0 || angle <= 180.0f) &&
                               (!out->symmetric_c90 || angle <= 90.0f || angle >= 270.0f);
        if (!is_stored) {
            return SCAN_FAIL(in, err, "the C angles do not have symmetry %d: it would store C%g",
                             (int)kind, angle);
        }
        if (!ARRAY_PUSH(&out->horizontal, angle)) return FAIL_MEMORY(err);
    }
    return LW_OK;
}

lw_result eulumdat_read(scanner *in, photometry *out, lw_error *err) {
    in->decimal_commas = true;
    out->type = TYPE_C;
    eulumdat_header header = {0};
    TRY(read_header(in, &header, err));
    number_list listed = {0};
    lw_result result = scan_angles(in, header.plane_count, 0.0f, 360.0f, "a C angle", &listed, err);
    if (result == LW_OK)
        result = keep_stored_planes(in, (symmetry)header.symmetry, &listed, out, err);
    free(listed.items);
    TRY(result);
    TRY(scan_angles(in, header.gamma_count, 0.0f, 180.0f, "a gamma angle", &out->vertical, err));
    return scan_candela(in, header.scale, out, err);
}
