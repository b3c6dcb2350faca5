#include "embed/misuse.h"

static bool is_due(sweep *run, const char *how, lw_result expected, const char *name,
                   const char *cause) {
    if (run->seen++ != run->due) return false;
    run->how = how;
    run->expected = expected;
    run->words[0] = name;
    run->words[1] = cause;
    return true;
}

static void *copy_of(sweep *run, const void *given, size_t size) {
    assert_true(run->copy_count < LW_COUNT(run->copies) && size <= sizeof run->copies[0]);
    return memcpy(run->copies[run->copy_count++], given, size);
}

bool spoil_pointer(sweep *run, const char *name) {
    return is_due(run, "NULL", LW_ERR_ARGUMENT, name, "NULL");
}

uint64_t spoil_id(sweep *run, const char *name, uint64_t id, uint64_t stale) {
    return is_due(run, "stale", LW_ERR_STALE, name, "stale") ? stale : id;
}

float spoil_number(sweep *run, const char *name, float number) {
    if (is_due(run, "NaN", LW_ERR_ARGUMENT, name, "")) return NAN;
    return is_due(run, "infinite", LW_ERR_ARGUMENT, name, "") ? INFINITY : number;
}

const float *spoil_numbers(sweep *run, const char *name, const float *numbers, size_t count) {
    float *copy = copy_of(run, numbers, count * sizeof *numbers);
    copy[count - 1] = spoil_number(run, name, copy[count - 1]);
    return copy;
}

void *spoil_struct(sweep *run, const void *given, size_t size, bool optional,
                   const float_field *fields) {
    static const uint32_t wrong_sizes[] = {0, 13, 1U << 20U};
    uint8_t *copy = copy_of(run, given, size);
    for (uint32_t i = 0; i < LW_COUNT(wrong_sizes); i++) {
        if (is_due(run, "of a wrong size", LW_ERR_ARGUMENT, "struct_size", ""))
            memcpy(copy, &wrong_sizes[i], sizeof wrong_sizes[i]);
    }
    for (; fields && fields->name; fields++) {
        float number = 0;
        memcpy(&number, copy + fields->offset, sizeof number);
        number = spoil_number(run, fields->name, number);
        memcpy(copy + fields->offset, &number, sizeof number);
    }
    return !optional && spoil_pointer(run, "") ? NULL : copy;
}

bool sweep_judge(sweep *run, const char *call, lw_result result, const lw_error *err,
                 bool changed) {
    if (run->expected == LW_OK) {
        if (result != LW_OK) fail_msg("%s fails unspoiled: %s", call, err->message);
        return false;
    }
    if (result != run->expected || err->code != result || changed ||
        !strstr(err->message, run->words[0]) || !strstr(err->message, run->words[1])) {
        fail_msg("%s with \"%s\" %s gave %d, \"%s\"%s", call, run->words[0], run->how, result,
                 err->message, changed ? ", and changed the scene" : "");
    }
    *run = (sweep){.due = run->due + 1};
    return true;
}
