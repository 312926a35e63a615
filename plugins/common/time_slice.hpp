#pragma once

#include <chrono>
#include <functional>

namespace circa::common {

using ShouldStop = std::function<bool()>;

/// Wall time since it was made.
class Stopwatch {
public:
    double seconds() const { return std::chrono::duration<double>(Clock::now() - start_).count(); }

private:
    using Clock = std::chrono::steady_clock;
    Clock::time_point start_ = Clock::now();
};

/// True after that many seconds from now, or once `outer` is.
inline ShouldStop time_slice(double seconds, ShouldStop outer) {
    return [seconds, outer = std::move(outer), watch = Stopwatch()] {
        return watch.seconds() > seconds || outer();
    };
}

}  // namespace circa::common
