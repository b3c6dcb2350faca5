/* libFuzzer's entry points. It leaves --parser=NAME alone, as it does any flag with two dashes. */
#include <stdlib.h>

#include "fuzz/harness.h"

int LLVMFuzzerInitialize(const int *count, char **const *arguments);
int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size);

static harness rig;

static void close_rig(void) {
    harness_close(&rig);
}

int LLVMFuzzerInitialize(const int *count, char **const *arguments) {
    static const char FLAG[] = "--parser=";
    const char *name = NULL;
    for (int i = 1; i < *count; i++) {
        const char *argument = (*arguments)[i];
        if (strncmp(argument, FLAG, strlen(FLAG)) == 0) name = argument + strlen(FLAG);
    }
    harness_open(&rig, name);
    return atexit(close_rig);
}

int LLVMFuzzerTestOneInput(const uint8_t *input, size_t size) {
    harness_run(&rig, input, size);
    return 0;
}
