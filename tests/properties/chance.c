#include "properties/chance.h"

#include <math.h>
#include <stdlib.h>

static uint32_t seed_in_use;
static uint64_t position;

void for_each_seed(uint32_t count, void (*trial)(void *state), void *state) {
    const char *asked = getenv("LW_TEST_SEEDS");
    if (asked) count = (uint32_t)strtoul(asked, NULL, 10);
    assert_true(count > 0);
    for (seed_in_use = 1; seed_in_use <= count; seed_in_use++) {
        position = (uint64_t)seed_in_use << 32U;
        trial(state);
    }
    seed_in_use = 0;
}

int report_seed(void **state) {
    (void)state;
    if (seed_in_use) print_error("The seed was %u.\n", seed_in_use);
    seed_in_use = 0;
    return 0;
}

/* SplitMix64. */
uint32_t any_bits(void) {
    uint64_t bits = position += 0x9E3779B97F4A7C15U;
    bits = (bits ^ bits >> 30U) * 0xBF58476D1CE4E5B9U;
    bits = (bits ^ bits >> 27U) * 0x94D049BB133111EBU;
    return (uint32_t)(bits >> 32U);
}

uint32_t any_below(uint32_t bound) {
    return (uint32_t)((uint64_t)any_bits() * bound >> 32U);
}

bool one_in(uint32_t count) {
    return any_below(count) == 0;
}

float any_between(float min, float max) {
    if (one_in(4)) return one_in(2) ? min : max;
    return (float)(min + ((double)max - min) * any_bits() / UINT32_MAX);
}

void fill_between(float *numbers, size_t count, float min, float max) {
    for (size_t i = 0; i < count; i++) numbers[i] = any_between(min, max);
}

float any_magnitude(float min, float max) {
    return fminf(fmaxf(exp2f(any_between(log2f(min), log2f(max))), min), max);
}
