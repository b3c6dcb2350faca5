/* Reporting a failure through an lw_error, which may always be NULL. */
#pragma once

#include <lightwarp/types.h>

#define PRINTF_LIKE(format_index) __attribute__((format(printf, format_index, (format_index) + 1)))

void error_set(lw_error *err, lw_result code, const char *format, ...) PRINTF_LIKE(3);

/* Puts "PLACE: " before the message. */
void error_prefix(lw_error *err, const char *format, ...) PRINTF_LIKE(2);

/* Sets the error and gives its code. Macros, so that analysers see that it is not LW_OK. */
#define FAIL(err, code, ...) (error_set((err), (code), __VA_ARGS__), (lw_result)(code))
#define FAIL_MEMORY(err) FAIL((err), LW_ERR_MEMORY, "out of memory")

/* Returns from the caller on failure: only where nothing needs freeing. */
#define TRY(call)                                                                                  \
    do {                                                                                           \
        const lw_result tried_ = (call);                                                           \
        if (tried_ != LW_OK) return tried_;                                                        \
    } while (0)

/* Refuses a null argument by name. */
#define REQUIRE(pointer, err)                                                                      \
    do {                                                                                           \
        if (!(pointer)) return FAIL((err), LW_ERR_ARGUMENT, "%s: " #pointer " is NULL", __func__); \
    } while (0)
