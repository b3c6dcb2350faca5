/* Structs that start with their size, as they cross the ABI in either direction. */
#pragma once

#include "base/error.h"

/* Copies the caller's struct over *out, which holds the defaults of any field that an older caller
 * lacks, and sets out's struct_size to `size`. Refuses NULL, a size that cannot be this struct's,
 * and a newer struct that uses fields unknown here. */
lw_result desc_read(void *out, size_t size, size_t alignment, const void *given,
                    const char *type_name, lw_error *err);
#define DESC_READ(type, out, given, err)                                                           \
    desc_read((out), sizeof(type), _Alignof(type), (given), #type, (err))

/* Fills as much of the caller's struct as its struct_size has room for. */
lw_result desc_write(void *given, const void *value, size_t size, const char *type_name,
                     lw_error *err);
#define DESC_WRITE(type, given, value, err) desc_write((given), (value), sizeof(type), #type, (err))

/* desc_read of element `index` of a caller's array, whose stride is its first element's
 * struct_size. */
lw_result desc_read_at(void *out, size_t size, size_t alignment, const void *array, uint32_t index,
                       const char *type_name, lw_error *err);
#define DESC_READ_AT(type, out, array, index, err)                                                 \
    desc_read_at((out), sizeof(type), _Alignof(type), (array), (index), #type, (err))

/* Refuses an enum's value outside 0..last, naming the field. */
lw_result check_enum(int64_t value, int64_t last, const char *field, lw_error *err);

/* Refuse NaN and infinity, and numbers outside min..max, naming the field. */
lw_result check_finite(const float *numbers, size_t count, const char *field, lw_error *err);
lw_result check_range(const float *numbers, size_t count, float min, float max, const char *field,
                      lw_error *err);
