#pragma once

#include <sys/mman.h>

#include <memory>
#include <span>

namespace circa::engines {

/// Numbers that start with no value, in large pages where the system has them. Touching small pages
/// for the first time takes longer than most passes over a table.
template <class Number>
class LargeArray {
public:
    LargeArray() = default;

    explicit LargeArray(std::size_t size)
        : owner_(std::make_unique_for_overwrite<Number[]>(size)),
          values_(owner_.get(), size) {  // NOLINT(*-avoid-c-arrays)
        constexpr std::size_t page = 4096;
        void* start = owner_.get();
        if (std::size_t bytes = values_.size_bytes();
            std::align(page, page, start, bytes) != nullptr) {
            madvise(start, bytes / page * page, MADV_HUGEPAGE);  // Only advice.
        }
    }

    std::span<Number> values() const { return values_; }

private:
    std::unique_ptr<Number[]> owner_;  // NOLINT(*-avoid-c-arrays)
    std::span<Number> values_;
};

}  // namespace circa::engines
