/* What the kernel knows of this process. */
#pragma once

#include <limits.h>
#include <stdbool.h>

/* Milliseconds since boot. */
double process_now_ms(void);

/* When the process started, on the same clock and before dynamic linking; NaN if unknown. */
double process_start_ms(void);

/* Processor time so far, over all threads. */
double process_cpu_ms(void);

double process_peak_rss_mb(void);

/* The folder above the program's: its installation, or its build tree. Empty if it is unknown. */
void process_prefix(char out[PATH_MAX]);

/* From now on, Ctrl-C and SIGTERM only make process_interrupted true. */
void process_catch_interrupts(void);
bool process_interrupted(void); /* On any thread. */
