#pragma once

#include <circa/basics.hpp>

#include <atomic>
#include <functional>
#include <mutex>
#include <optional>
#include <utility>

namespace circa::common {

/// The cheapest solution so far, in a solver's own form. Safe to use from any thread.
template <class Value>
class Incumbent {
public:
    /// Hears of each improvement before it is kept, one at a time. It must not call this object.
    using Listener = std::function<void(const Value&)>;

    /// Only solutions that cost less than `to_beat` count.
    explicit Incumbent(double to_beat = infinity, Listener improved = {})
        : cost_(to_beat), improved_(std::move(improved)) {}

    Incumbent(Value first, double cost) : cost_(cost), best_(std::move(first)) {}

    /// Returns whether it was cheaper.
    bool keep_if_cheaper(const Value& value, double cost) {
        const std::scoped_lock lock(mutex_);
        const bool cheaper = cost < cost_;
        if (cheaper) {
            if (improved_) {
                improved_(value);
            }
            best_ = value;
            cost_ = cost;
        }
        return cheaper;
    }

    /// Takes no lock, so a search may ask at every node.
    double cost() const { return cost_; }

    std::optional<Value> best() const {
        const std::scoped_lock lock(mutex_);
        return best_;
    }

private:
    std::atomic<double> cost_;
    Listener improved_;
    mutable std::mutex mutex_;
    std::optional<Value> best_;
};

}  // namespace circa::common
