/* The core's only C++, since C cannot catch. */
#include <exception>
#include <lightwarp/types.h>
#include <new>

extern "C" {
#include "base/error.h"
#include "base/guard.h"
}

lw_result call_guarded(lw_result (*run)(void *user, lw_error *err), void *user, lw_result otherwise,
                       lw_error *err) {
    try {
        return run(user, err);
    } catch (const std::bad_alloc &) {
        return FAIL_MEMORY(err);
    } catch (const std::exception &thrown) {
        return FAIL(err, otherwise, "a library threw an exception: %s", thrown.what());
    } catch (...) {
        if (!std::current_exception()) throw; /* not C++'s: the thread is being cancelled */
        return FAIL(err, otherwise, "a library threw an exception");
    }
}
