#include "run/memory.hpp"

#include <sys/mman.h>

#include <atomic>
#include <new>
#include <string_view>

namespace circa::host {
namespace {

std::atomic<std::uint64_t> failed_allocations = 0;

[[noreturn]] void count_failed_allocation() {
    ++failed_allocations;
    throw std::bad_alloc();
}

}  // namespace

MemoryWatch::MemoryWatch() : earlier_failures_(failed_allocations) {
    if (std::get_new_handler() == nullptr) {  // A program that embeds the host keeps its own.
        std::set_new_handler(count_failed_allocation);
    }
}

bool MemoryWatch::explains(const std::exception& error) const {
    // The SDK's words for std::bad_alloc, and the exception's own. Callers only add to the front.
    const std::string_view text = error.what();
    return text.ends_with("it ran out of memory") || text.ends_with(std::bad_alloc().what()) ||
           failed_allocations > earlier_failures_;
}

MemoryReserve::MemoryReserve(std::size_t bytes)
    : bytes_(bytes),
      start_(mmap(nullptr, bytes, PROT_READ | PROT_WRITE, MAP_PRIVATE | MAP_ANONYMOUS, -1, 0)) {}

MemoryReserve::~MemoryReserve() {
    if (start_ != MAP_FAILED) {
        munmap(start_, bytes_);
    }
}

}  // namespace circa::host
