#pragma once

#include <algorithm>
#include <cmath>
#include <span>

namespace circa::engines {

/// `sum` has terms of up to this size that cancel, and may have left their rounding errors.
inline double less_rounding(double sum, double size) {
    constexpr double rounding = 1e-12;
    return std::isfinite(sum) ? sum - rounding * size : sum;
}

/// Infinity counts as whole.
inline bool is_whole(double value) {
    return value == std::floor(value);
}

inline bool all_whole(std::span<const double> values) {
    return std::ranges::all_of(values, is_whole);
}

}  // namespace circa::engines
