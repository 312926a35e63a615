/// What lets a solve end with its best solution when memory runs out.
#pragma once

#include <cstddef>
#include <cstdint>
#include <exception>

namespace circa::host {

/// Tells a lack of memory from a solver's fault. The plugin boundary has one code for both, and a
/// metric fails without a message, so this also counts the allocations that fail in the process.
class MemoryWatch {
public:
    MemoryWatch();

    /// Whether the error says that memory ran out, or an allocation has failed under this watch.
    bool explains(const std::exception& error) const;
    bool saw_failure() const;

    /// Whether halt_thread() has been called under this watch.
    bool saw_halt() const;

private:
    std::uint64_t earlier_failures_;
    std::uint64_t earlier_halts_;
};

/// For a solver's thread that ran out of memory where no exception can pass. It sleeps for ever,
/// and the solve ends with its best solution.
[[noreturn]] void halt_thread();

/// Address space that is kept from a solver, so that its result can still be written. It is never
/// touched, and so takes no physical memory. If there is not that much, it holds none.
class MemoryReserve {
public:
    explicit MemoryReserve(std::size_t bytes);
    MemoryReserve(const MemoryReserve&) = delete;
    MemoryReserve& operator=(const MemoryReserve&) = delete;
    ~MemoryReserve();

private:
    std::size_t bytes_;
    void* start_;
};

}  // namespace circa::host
