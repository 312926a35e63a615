/// LEMON's network simplex cannot be interrupted, but it takes any type for its amounts of flow,
/// and tests one with >= in every pivot. This type asks the host there whether to stop.
#pragma once

#include "geometry/domain.hpp"

#include <concepts>
#include <cstdint>
#include <limits>

namespace circa::engines::capacitated {

/// Names the host that the amounts on this thread ask, if any, while it lives.
class StopPoll {
public:
    explicit StopPoll(const std::optional<Context>& context) : context_(context) { current = this; }
    ~StopPoll() { current = nullptr; }
    StopPoll(const StopPoll&) = delete;
    StopPoll& operator=(const StopPoll&) = delete;

    /// Counts a small step of work. Throws GiveUp if it is time to ask, and the host says so.
    static void tick() {
        constexpr unsigned ticks_per_poll = 256;
        if (++current->ticks_ % ticks_per_poll == 0 && current->context_ &&
            current->context_->should_stop()) {
            throw GiveUp{};
        }
    }

private:
    static inline thread_local StopPoll* current = nullptr;
    std::optional<Context> context_;
    unsigned ticks_ = 0;
};

/// A whole number. Comparing two with >= needs a StopPoll.
class PollingAmount {
public:
    // NOLINTBEGIN(*-explicit-*): LEMON mixes amounts with plain numbers.
    constexpr PollingAmount(std::int64_t value = 0) : value_(value) {}
    constexpr operator std::int64_t() const { return value_; }
    // NOLINTEND(*-explicit-*)

    void operator+=(std::int64_t more) { value_ += more; }
    void operator-=(std::int64_t less) { value_ -= less; }

    // Templates, so that mixed operands take the built-in operators.
    template <std::same_as<PollingAmount> Amount>
    friend Amount operator-(Amount a, Amount b) {
        return a.value_ - b.value_;
    }

    template <std::same_as<PollingAmount> Amount>
    friend bool operator>=(Amount a, Amount b) {
        StopPoll::tick();
        return a.value_ >= b.value_;
    }

private:
    std::int64_t value_;
};

}  // namespace circa::engines::capacitated

template <>
struct std::numeric_limits<circa::engines::capacitated::PollingAmount>
    : std::numeric_limits<std::int64_t> {
    static constexpr circa::engines::capacitated::PollingAmount infinity() { return max(); }
};
