#include <atomic>
#include <cstdlib>
#include <new>

extern "C" {
#include "memory/failing_new.h"

/* Null unless LeakSanitizer is linked. */
__attribute__((weak)) void excuse_leak(void *block) __asm__("__lsan_ignore_object");
}

static std::atomic<long> allocations_left{-1}; /* before the one that fails */

void fail_new_after(long allowed) {
    allocations_left = allowed;
}

bool stop_failing_new(void) {
    return allocations_left.exchange(-1) < 0;
}

/* What a library drops as it unwinds is not ours to free. Nothing of ours comes from here. */
static void *allocate(std::size_t size) noexcept {
    void *block = std::malloc(size ? size : 1);
    if (excuse_leak) excuse_leak(block);
    return block;
}

#pragma GCC visibility push(default)

/* Embree drops some blocks too that it did not get from operator new. */
extern "C" const char *excused_leaks() __asm__("__lsan_default_suppressions");
const char *excused_leaks() {
    return "leak:libembree";
}

void *operator new(std::size_t size) {
    const bool fails = allocations_left >= 0 && allocations_left-- == 0;
    void *block = fails ? nullptr : allocate(size);
    if (!block) throw std::bad_alloc();
    return block;
}

/* The sanitizers bring their own of each form, which would not match. */
void *operator new[](std::size_t size) {
    return operator new(size);
}

void *operator new(std::size_t size, const std::nothrow_t &) noexcept {
    return allocate(size);
}

void operator delete(void *block) noexcept {
    std::free(block);
}

void operator delete[](void *block) noexcept {
    std::free(block);
}

void operator delete(void *block, std::size_t) noexcept {
    std::free(block);
}

void operator delete[](void *block, std::size_t) noexcept {
    std::free(block);
}

#pragma GCC visibility pop
