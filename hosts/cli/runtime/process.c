#include "cli/runtime/process.h"

#include <math.h>
#include <signal.h>
#include <stdatomic.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <time.h>
#include <unistd.h>

static double clock_ms(clockid_t clock) {
    struct timespec now = {0};
    clock_gettime(clock, &now);
    return (double)now.tv_sec * 1e3 + (double)now.tv_nsec / 1e6;
}

double process_now_ms(void) {
    return clock_ms(CLOCK_BOOTTIME);
}

double process_cpu_ms(void) {
    return clock_ms(CLOCK_PROCESS_CPUTIME_ID);
}

double process_start_ms(void) {
    enum { NAME_FIELD = 2, START_TIME_FIELD = 22 }; /* proc(5) */
    char line[1024];
    FILE *file = fopen("/proc/self/stat", "r");
    if (!file) return NAN;
    /* The name may hold spaces, so the count starts at its closing bracket. */
    const char *field = fgets(line, sizeof line, file) ? strrchr(line, ')') : NULL;
    fclose(file);
    for (int i = NAME_FIELD; field && i < START_TIME_FIELD; i++) field = strchr(field + 1, ' ');
    return field ? strtod(field, NULL) * 1e3 / (double)sysconf(_SC_CLK_TCK) : NAN;
}

double process_peak_rss_mb(void) {
    struct rusage usage = {0};
    getrusage(RUSAGE_SELF, &usage);
    return (double)usage.ru_maxrss / 1024;
}

void process_prefix(char out[PATH_MAX]) {
    const ssize_t length = readlink("/proc/self/exe", out, PATH_MAX - 1);
    out[length > 0 ? length : 0] = 0;
    for (int step = 0; step < 2; step++) {
        char *slash = strrchr(out, '/');
        if (slash) *slash = 0;
    }
}

/* A signal handler can reach nothing but a global. */
static atomic_bool interrupted;

static void note_interrupt(int number) {
    (void)number;
    atomic_store(&interrupted, true);
}

void process_catch_interrupts(void) {
    struct sigaction action = {.sa_handler = note_interrupt, .sa_flags = SA_RESTART};
    sigemptyset(&action.sa_mask);
    sigaction(SIGINT, &action, NULL);
    sigaction(SIGTERM, &action, NULL);
}

bool process_interrupted(void) {
    return atomic_load(&interrupted);
}
