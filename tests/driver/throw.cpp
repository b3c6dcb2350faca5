#include <new>

extern "C" void throw_bad_alloc() {
    throw std::bad_alloc();
}
