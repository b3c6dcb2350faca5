/* What the readers of IES and EULUMDAT files share. */
#pragma once

#include <lightwarp/profile.h>

#include "base/array.h"
#include "base/context.h"

enum { MOST_FILE_ANGLES = 4096, MOST_FILE_VALUES = 1 << 22 };

/* It grows as numbers are read, so a false count allocates nothing. */
typedef ARRAY(float) number_list;

typedef enum photometry_type { TYPE_C = 1, TYPE_B = 2, TYPE_A = 3 } photometry_type;

/* A file's table, as stored. */
typedef struct photometry {
    photometry_type type;
    number_list vertical, horizontal;
    number_list candela;              /* a run of vertical.count for each horizontal angle */
    bool symmetric_c0, symmetric_c90; /* type C: symmetry in the planes C0-C180 and C90-C270 */
    number_list tilt_angles, tilt_factors;
} photometry;

/* A place in a file's UTF-8 text, which a NUL ends. */
typedef struct scanner {
    const lw_context *context;
    const char *path;
    const char *at;
    uint32_t line;
    bool decimal_commas; /* else commas separate numbers */
} scanner;

/* scanner.c. `what` names the thing that is expected, for the message. */

#define SCAN_FAIL(in, err, ...)                                                                    \
    (error_set((err), LW_ERR_FORMAT, __VA_ARGS__), error_prefix((err), "line %u", (in)->line),     \
     LW_ERR_FORMAT)

/* Moves to the start of the next line. False if there is none. */
bool scan_next_line(scanner *in);
lw_result scan_skip_lines(scanner *in, uint32_t count, const char *what, lw_error *err);

/* The next number, on this line or a later one. */
lw_result scan_number(scanner *in, float min, float max, const char *what, float *out,
                      lw_error *err);
lw_result scan_count(scanner *in, uint32_t min, uint32_t max, const char *what, uint32_t *out,
                     lw_error *err);
lw_result scan_numbers(scanner *in, uint32_t count, float min, float max, const char *what,
                       number_list *out, lw_error *err);
/* They must rise. */
lw_result scan_angles(scanner *in, uint32_t count, float min, float max, const char *what,
                      number_list *out, lw_error *err);

/* The values for the table's angles, times `scale`. They end the file's data. */
lw_result scan_candela(scanner *in, float scale, photometry *table, lw_error *err);

/* ies.c */

/* Moves to the value of the TILT= line, which only IES files have. False if there is none. */
bool ies_find_tilt(scanner *in);
lw_result ies_read(scanner *in, photometry *out, lw_error *err);

/* eulumdat.c */

bool eulumdat_recognise(scanner in);
lw_result eulumdat_read(scanner *in, photometry *out, lw_error *err);

/* unfold.c */

/* Fills the angles and candela of `out`, which is then of type C, with no symmetry and in the
 * ranges of lw_profile_desc. False if out of memory. */
bool photometry_unfold(const photometry *table, photometry *out);
