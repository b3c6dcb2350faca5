/* The pass before cJSON, which gives no cause for an error and reads numbers in the host's locale.
 */
#pragma once

#include "base/array.h"
#include "base/file.h"
#include "base/json/json.h"

typedef struct json_survey {
    ARRAY(double) numbers; /* in the file's order */
    ARRAY(json_span) spans;
    bool wants_spans;
    size_t value_count;
} json_survey;

/* Checks the syntax of UTF-8 text and rewrites it in place: comments and trailing commas become
 * spaces, and each number moves to the survey and leaves a 0. The caller frees the survey's arrays,
 * on failure too. */
lw_result json_check_syntax(blob *source, lw_json_dialect dialect, json_survey *survey,
                            lw_error *err);
