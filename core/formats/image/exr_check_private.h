/* tinyexr aborts on some damaged files and reads past the end of others, so their structure is
 * checked before it sees them. */
#pragma once

#include <tinyexr.h>

#include "formats/image/image.h"

/* Before the header is parsed. */
lw_result exr_check_attributes(const uint8_t *bytes, size_t size, bool tiled, lw_error *err);

/* Every block of the full-size image must be whole and in its place. */
lw_result exr_check_blocks(const uint8_t *bytes, size_t size, const EXRHeader *header,
                           const lw_image *image, lw_error *err);
