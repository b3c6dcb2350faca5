#include <math.h>
#include <string.h>

#include "support/test.h"

void check_ok(lw_result result, const lw_error *err, const char *call, const char *file, int line) {
    if (result == LW_OK) return;
    print_error("%s failed with code %d: %s\n", call, (int)result, err->message);
    _fail(file, line);
}

void check_fails(lw_result result, lw_result expected, const lw_error *err,
                 const char *const *parts, const char *file, int line) {
    if (result != expected || err->code != expected) {
        print_error("expected code %d, got %d (%d in the error): %s\n", (int)expected, (int)result,
                    (int)err->code, err->message);
        _fail(file, line);
    }
    for (; *parts; parts++) check_contains(err->message, *parts, file, line);
}

void check_near(double actual, double expected, double tolerance, const char *what,
                const char *file, int line) {
    if (fabs(actual - expected) <= tolerance) return;
    print_error("%s is %.9g, not within %.3g of %.9g\n", what, actual, tolerance, expected);
    _fail(file, line);
}

void check_contains(const char *string, const char *part, const char *file, int line) {
    if (string && strstr(string, part)) return;
    print_error("\"%s\" is not in: %s\n", part, string ? string : "NULL");
    _fail(file, line);
}

bool needs_missing_extension(const lw_error *refusal) {
    static const char *const missing[] = {"KHR_draco_mesh_compression is not supported",
                                          "KHR_materials_clearcoat is not supported",
                                          "KHR_materials_iridescence is not supported"};
    for (uint32_t i = 0; i < LW_COUNT(missing); i++) {
        if (!strstr(refusal->message, "extensionsRequired[") ||
            !strstr(refusal->message, missing[i]))
            continue;
        print_message("    skipped %s\n", refusal->message);
        return true;
    }
    return false;
}
