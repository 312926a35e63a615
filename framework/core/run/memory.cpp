#include "core/run/memory.hpp"

#include <sys/mman.h>
#include <unistd.h>

#include <atomic>
#include <new>
#include <string_view>

namespace circa::host {
namespace {

std::atomic<std::uint64_t> failed_allocations = 0;
std::atomic<std::uint64_t> halted_threads = 0;

[[noreturn]] void count_failed_allocation() {
    ++failed_allocations;
    throw std::bad_alloc();
}

}  // namespace

MemoryWatch::MemoryWatch() : earlier_failures_(failed_allocations), earlier_halts_(halted_threads) {
    if (std::get_new_handler() == nullptr) {  // A program that embeds the host keeps its own.
        std::set_new_handler(count_failed_allocation);
    }
}

bool MemoryWatch::explains(const std::exception& error) const {
    // The SDK's words for std::bad_alloc, and the exception's own. Callers only add to the front.
    const std::string_view text = error.what();
    // TBB's words, when there is no room for the stack of a thread.
    const bool lacks_stack = text.find("pthread_create has failed") != std::string_view::npos;
    return text.ends_with("it ran out of memory") || text.ends_with(std::bad_alloc().what()) ||
           lacks_stack || saw_failure();
}

bool MemoryWatch::saw_failure() const {
    return failed_allocations > earlier_failures_;
}

bool MemoryWatch::saw_halt() const {
    return halted_threads > earlier_halts_;
}

void halt_thread() {
    ++halted_threads;
    while (true) {
        pause();
    }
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
