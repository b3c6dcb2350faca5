/* Lets a host's own functions fail the way the library's do. */
#pragma once

#include <lightwarp/types.h>

/* Writes the message into err, which may be NULL. */
__attribute__((format(printf, 3, 4))) void failure_describe(lw_error *err, lw_result code,
                                                            const char *format, ...);

/* The same, with the value `code`. A macro, so that analysers see that it is not LW_OK. */
#define FAILURE(err, code, ...) (failure_describe((err), (code), __VA_ARGS__), (lw_result)(code))
#define OUT_OF_MEMORY(err) FAILURE((err), LW_ERR_MEMORY, "out of memory")

#define GL_INSTALL_HINT                                                                            \
    "Install your GPU's driver, or Mesa's software one: on Debian and Ubuntu, "                    \
    "apt install libegl-mesa0 libglx-mesa0 libgl1-mesa-dri"
