/// What the charts share: axes, and a frame with the costs upwards.
#pragma once

#include <string>

namespace circa::host {

/// A range that ends on round numbers.
class ChartAxis {
public:
    ChartAxis(double low, double high, int about_steps = 5);

    int steps() const { return steps_; }
    double tick(int i) const { return (first_ + i) * step_; }

    /// From 0 at the first tick to 1 at the last; values outside stick to the ends.
    double share(double value) const;

private:
    double step_;
    double first_;
    int steps_;
};

struct ChartFrame {
    static constexpr double left = 130;
    static constexpr double right = 970;

    ChartAxis cost{0, 1};
    double top = 0;
    double bottom = 0;

    static double x(double share) { return left + share * (right - left); }
    double y(double value) const { return bottom - cost.share(value) * (bottom - top); }

    /// The start of an SVG of that height.
    static std::string blank(double height);

    /// A line for each tick of the cost.
    std::string grid() const;

    std::string opening(double height) const { return blank(height) + grid(); }

    /// Below the frame.
    std::string label(double share, std::string_view text) const;
};

}  // namespace circa::host
