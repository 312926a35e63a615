#pragma once

#include <atomic>
#include <memory>
#include <mutex>

namespace circa::engines {

/// A value that threads share, and replace as a whole.
template <class Value>
class Latest {
public:
    /// Null if there is none.
    std::shared_ptr<Value> get() const {
        const std::scoped_lock lock(mutex_);
        return value_;
    }

    void set(std::shared_ptr<Value> value) {
        const std::scoped_lock lock(mutex_);
        value_.swap(value);
    }

private:
    mutable std::mutex mutex_;
    std::shared_ptr<Value> value_;
};

/// Raises a value that threads share.
inline void raise_to(std::atomic<double>& value, double least) {
    for (double seen = value; seen < least && !value.compare_exchange_weak(seen, least);) {
    }
}

}  // namespace circa::engines
