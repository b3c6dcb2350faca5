/* What the kernel knows of this process. */
#pragma once

/* Milliseconds since boot. */
double process_now_ms(void);

/* When the process started, on the same clock and before dynamic linking; NaN if unknown. */
double process_start_ms(void);

double process_peak_rss_mb(void);
