#pragma once

#include <cstdint>

namespace circa::engines {

/// A size above which a solver takes another path, one for large input.
///
/// Brute force can check only small input, so tests lower these by name. The environment variable
/// CIRCA_THRESHOLDS holds words such as "usual_arcs=12", and must exist before the first solve. If
/// a size is above a threshold named there, the name is added to the file CIRCA_THRESHOLD_LOG.
class Threshold {
public:
    constexpr Threshold(const char* name, std::int64_t usual) : name_(name), usual_(usual) {}

    std::int64_t value() const;

    template <class Size>
    bool is_passed_by(Size size) const {
        const bool passed = static_cast<double>(size) > static_cast<double>(value());
        if (passed) {
            log_passage();
        }
        return passed;
    }

    /// The lesser of `size` and the threshold.
    template <class Size>
    Size cap(Size size) const {
        return is_passed_by(size) ? static_cast<Size>(value()) : size;
    }

private:
    void log_passage() const;

    const char* name_;
    std::int64_t usual_;
};

}  // namespace circa::engines
