/* Random bytes seldom leave a text file well formed, so half of its mutations replace one whole
 * number or string. libFuzzer does the rest. */
#include <stdio.h>
#include <string.h>

#include <lightwarp/types.h>

size_t LLVMFuzzerMutate(uint8_t *input, size_t size, size_t capacity);
size_t LLVMFuzzerCustomMutator(uint8_t *input, size_t size, size_t capacity, unsigned seed);

typedef struct span {
    size_t start, end;
} span;

static uint32_t draw(uint64_t *state, size_t count) {
    *state = *state * 6364136223846793005U + 1442695040888963407U;
    return (uint32_t)((*state >> 33U) % count);
}

static bool is_digit(uint8_t byte) {
    return byte >= '0' && byte <= '9';
}

static bool is_numeric(uint8_t byte) {
    return is_digit(byte) || byte == '.' || byte == '-' || byte == 'e';
}

/* Any one of the strings, with its quotes, or of the numbers outside them. Empty if there is none.
 */
static span pick_token(const uint8_t *input, size_t size, bool wants_string, uint64_t *state) {
    span picked = {0};
    size_t seen = 0;
    for (size_t at = 0; at < size;) {
        const size_t start = at++;
        const bool is_string = input[start] == '"';
        if (is_string) {
            while (at < size && input[at++] != '"') {
            }
        } else if (is_digit(input[start]) || input[start] == '-') {
            while (at < size && is_numeric(input[at])) at++;
        } else {
            continue;
        }
        if (is_string == wants_string && draw(state, ++seen) == 0) picked = (span){start, at};
    }
    return picked;
}

static void make_value(const uint8_t *input, size_t size, bool is_string, uint64_t *state,
                       char out[64]) {
    static const char *const VALUES[] = {
        "0",     "0",    "1",     "-1",    "0.5",   "90",         "180",        "270",  "360",
        "255",   "4096", "65536", "1e9",   "-1e9",  "2147483647", "4294967295", "1e19", "3e38",
        "-3e38", "1e39", "1e-9",  "1e-20", "1e-38", "1e-45",      "null",       "[]",   "{}"};
    const span other = is_string ? pick_token(input, size, true, state) : (span){0};
    if (other.end && draw(state, 4)) {
        (void)snprintf(out, 64, "%.*s", (int)(other.end - other.start), input + other.start);
    } else if (draw(state, 3)) {
        (void)snprintf(out, 64, "%s", VALUES[draw(state, sizeof VALUES / sizeof *VALUES)]);
    } else {
        (void)snprintf(out, 64, "%u", draw(state, 12));
    }
}

size_t LLVMFuzzerCustomMutator(uint8_t *input, size_t size, size_t capacity, unsigned seed) {
    uint64_t state = seed;
    if (memchr(input, 0, size) || draw(&state, 2)) return LLVMFuzzerMutate(input, size, capacity);
    const bool is_string = draw(&state, 4) == 0;
    const span old = pick_token(input, size, is_string, &state);
    char value[64];
    make_value(input, size, is_string, &state, value);
    const size_t length = strlen(value);
    const size_t changed_size = size - (old.end - old.start) + length;
    if (!old.end || changed_size > capacity) return LLVMFuzzerMutate(input, size, capacity);
    memmove(input + old.start + length, input + old.end, size - old.end);
    for (size_t i = 0; i < length; i++) input[old.start + i] = (uint8_t)value[i];
    return changed_size;
}
