/* Replaces C++'s operator new for the whole process, so that the libraries' allocations can fail.
 */
#pragma once

#include <stdbool.h>

/* After `allowed` more, one allocation throws std::bad_alloc. */
void fail_new_after(long allowed);

/* Ends that, and tells whether one did. */
bool stop_failing_new(void);
