#pragma once

#include <circa/metric.hpp>

#include <vector>

namespace circa::engines {

/// Two neighbours among the distances from one point.
struct Gap {
    double low = 0;
    double high = 0;

    double width() const { return high - low; }
};

/// In a metric, the distance from a fixed point maps the input to a line without stretching any
/// pair. Sets that cover the points therefore cover that line, but for some gaps.
struct Line {
    std::vector<double> places{};  ///< By point.
    std::vector<Gap> gaps{};       ///< The widest, in falling order.
    double length = 0;
};

/// Between neighbours among `places`, which it sorts; none of width 0.
std::vector<Gap> gaps_between(std::vector<double>& places);

/// By how much a set's span on a line of that length may exceed its diameter, through the metric's
/// slack and through rounding.
inline double stretch(const Metric& metric, double length) {
    return metric.triangle_slack() + 2 * CIRCA_TRIANGLE_TOLERANCE * length;
}

/// Of some points' distances from one of them, with up to `most_gaps`.
Line line_of(std::vector<double> places, std::size_t most_gaps);

}  // namespace circa::engines
