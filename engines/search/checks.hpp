/// For assertions on incremental state. They are active in the sanitize build.
#pragma once

#include <cmath>

namespace circa::engines {

/// Guards work that only an assertion needs, such as a recount before a move.
#ifdef NDEBUG
inline constexpr bool checks_enabled = false;
#else
inline constexpr bool checks_enabled = true;
#endif

/// Whether a value that was kept up to date equals its recount, but for the rounding of sums whose
/// terms are as large as `magnitude`. Equal infinities agree.
inline bool agrees(double kept, double recounted, double magnitude) {
    constexpr double tolerance = 1e-7;  // Far above the drift of millions of updates.
    return kept == recounted || std::abs(kept - recounted) <= tolerance * magnitude;
}

}  // namespace circa::engines
