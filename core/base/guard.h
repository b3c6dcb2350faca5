/* Keeps a C++ library's exceptions from reaching the host, or from ending one of our threads. */
#pragma once

#include <lightwarp/types.h>

/* Gives what `run` gives. If it throws, gives LW_ERR_MEMORY for a failed allocation, and
 * `otherwise` for anything else. `run` is then left midway, so whatever it allocates must be kept
 * in `user`, for the caller to free. */
lw_result call_guarded(lw_result (*run)(void *user, lw_error *err), void *user, lw_result otherwise,
                       lw_error *err);
