#include "base/desc.h"

#include <float.h>
#include <math.h>
#include <string.h>

#include "base/text.h"

/* Outside these, a struct_size was never set. */
enum { SMALLEST_STRUCT = 8, LARGEST_STRUCT = 4096 };

static uint32_t stated_size(const void *given) {
    uint32_t size = 0;
    memcpy(&size, given, sizeof size);
    return size;
}

static lw_result check_size(const void *given, size_t alignment, const char *type_name,
                            lw_error *err) {
    if (!given) return FAIL(err, LW_ERR_ARGUMENT, "the %s is NULL", type_name);
    const uint32_t size = stated_size(given);
    if (size >= SMALLEST_STRUCT && size <= LARGEST_STRUCT && size % alignment == 0) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "%s.struct_size is %u; set it to sizeof(%s)", type_name, size,
                type_name);
}

lw_result desc_read(void *out, size_t size, size_t alignment, const void *given,
                    const char *type_name, lw_error *err) {
    return desc_read_at(out, size, alignment, given, 0, type_name, err);
}

lw_result desc_read_at(void *out, size_t size, size_t alignment, const void *array, uint32_t index,
                       const char *type_name, lw_error *err) {
    TRY(check_size(array, alignment, type_name, err));
    const size_t given_size = stated_size(array);
    const uint8_t *given = (const uint8_t *)array + (size_t)index * given_size;
    for (size_t i = size; i < given_size; i++) {
        if (given[i] == 0) continue;
        return FAIL(err, LW_ERR_ARGUMENT,
                    "%s.struct_size is %zu, not %zu, and it uses fields that only a newer "
                    "Lightwarp knows",
                    type_name, given_size, size);
    }
    const uint32_t own_size = (uint32_t)size;
    memmove(out, given, given_size < size ? given_size : size);
    memcpy(out, &own_size, sizeof own_size);
    return LW_OK;
}

lw_result desc_write(void *given, const void *value, size_t size, const char *type_name,
                     lw_error *err) {
    TRY(check_size(given, sizeof(uint32_t), type_name, err));
    const uint32_t given_size = stated_size(given);
    memset(given, 0, given_size);
    memcpy(given, value, given_size < size ? given_size : size);
    memcpy(given, &given_size, sizeof given_size);
    return LW_OK;
}

lw_result check_enum(int64_t value, int64_t last, const char *field, lw_error *err) {
    if (value >= 0 && value <= last) return LW_OK;
    return FAIL(err, LW_ERR_ARGUMENT, "%s is %lld; it must be from 0 to %lld", field,
                (long long)value, (long long)last);
}

lw_result check_finite(const float *numbers, size_t count, const char *field, lw_error *err) {
    return check_range(numbers, count, -FLT_MAX, FLT_MAX, field, err);
}

lw_result check_range(const float *numbers, size_t count, float min, float max, const char *field,
                      lw_error *err) {
    size_t i = 0;
    while (i < count && isfinite(numbers[i]) && numbers[i] >= min && numbers[i] <= max) i++;
    if (i == count) return LW_OK;

    char index[32] = "";
    char expected[64];
    if (count > 1) text_format(index, sizeof index, "[%zu]", i);
    if (!isfinite(numbers[i])) {
        text_format(expected, sizeof expected, "a finite number");
    } else if (max >= FLT_MAX) {
        text_format(expected, sizeof expected, "at least %g", min);
    } else if (min <= -FLT_MAX) {
        text_format(expected, sizeof expected, "at most %g", max);
    } else {
        text_format(expected, sizeof expected, "from %g to %g", min, max);
    }
    return FAIL(err, LW_ERR_ARGUMENT, "%s%s is %.7g; it must be %s", field, index, numbers[i],
                expected);
}
