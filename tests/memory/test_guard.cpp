/* Each kind of exception becomes a result. */
#include <lightwarp/lightwarp.h>
#include <new>
#include <stdexcept>

extern "C" {
#include "base/guard.h"
#include "support/test.h"
}

static lw_result guarded(void (*act)(), lw_error *err) {
    const auto run = [](void *user, lw_error *) {
        (*static_cast<void (**)()>(user))();
        return LW_OK;
    };
    return call_guarded(run, static_cast<void *>(&act), LW_ERR_PLUGIN, err);
}

static void expect(void (*act)(), lw_result code, const char *message) {
    lw_error err = {LW_OK};
    assert_int_equal(guarded(act, &err), code);
    assert_contains(err.message, message);
}

static void exceptions_become_results(void **) {
    expect([] {}, LW_OK, "");
    expect([] { throw std::bad_alloc(); }, LW_ERR_MEMORY, "out of memory");
    expect([] { throw std::range_error("too far"); }, LW_ERR_PLUGIN, "too far");
    expect([] { throw 7; }, LW_ERR_PLUGIN, "exception");
}

int main() {
    const CMUnitTest tests[] = {cmocka_unit_test(exceptions_become_results)};
    return cmocka_run_group_tests(tests, nullptr, nullptr);
}
