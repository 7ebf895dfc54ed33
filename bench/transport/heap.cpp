#include "load.hpp"

#include <malloc.h>

#ifndef MUSTER_SANITIZED

namespace {

// The benchmark has one thread.
std::size_t allocation_count = 0;

} // namespace

// Replacing malloc, not operator new, counts OpenSSL, nghttp2 and libcurl too.
// NOLINTBEGIN(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name):
// glibc's names.
extern "C" {

void* __libc_malloc(std::size_t size);
void* __libc_calloc(std::size_t count, std::size_t size);
void* __libc_realloc(void* block, std::size_t size);

void* malloc(std::size_t size) noexcept {
    ++allocation_count;
    return __libc_malloc(size);
}

void* calloc(std::size_t count, std::size_t size) noexcept {
    ++allocation_count;
    return __libc_calloc(count, size);
}

void* realloc(void* block, std::size_t size) noexcept {
    ++allocation_count;
    return __libc_realloc(block, size);
}
}
// NOLINTEND(bugprone-reserved-identifier, readability-inconsistent-declaration-parameter-name)

#endif

namespace muster::bench {

std::optional<std::size_t> allocations() {
#ifdef MUSTER_SANITIZED
    return std::nullopt;
#else
    return allocation_count;
#endif
}

std::size_t heap_bytes() {
    const auto heap = mallinfo2();
    return heap.uordblks + heap.hblkhd;
}

} // namespace muster::bench
