/* Seeded random numbers that are the same on every machine, and that favour the ends of a range. */
#pragma once

#include "support/test.h"

/* Runs `trial` for the seeds 1 to `count`, or to $LW_TEST_SEEDS. */
void for_each_seed(uint32_t count, void (*trial)(void *state), void *state);

/* A test's teardown, which names the seed if it failed. */
int report_seed(void **state);

uint32_t any_bits(void);
uint32_t any_below(uint32_t bound);
bool one_in(uint32_t count);

/* One time in four, an end of the range. */
float any_between(float min, float max);
void fill_between(float *numbers, size_t count, float min, float max);

/* Spread evenly over the orders of magnitude. Both are above zero. */
float any_magnitude(float min, float max);
