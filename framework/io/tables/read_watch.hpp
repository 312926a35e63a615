#pragma once

#include <functional>
#include <stdexcept>
#include <string_view>

namespace circa::host {

/// The time limit or an interrupt has ended the reading.
class ReadingStopped : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// Slow steps of reading call it now and then, on the thread that reads, with a phrase such as
/// "finding the shortest paths" and the share of that step which is done, or 0 if that is not
/// known. It throws to end the reading.
struct ReadWatch {
    std::function<void(std::string_view step, double done)> listener{};

    void operator()(std::string_view step, double done = 0) const {
        if (listener) {
            listener(step, done);
        }
    }
};

}  // namespace circa::host
