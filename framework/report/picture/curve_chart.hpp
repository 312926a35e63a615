#pragma once

#include <span>
#include <string>

namespace circa::host {

struct CurvePoint {
    std::string curve;  ///< Its name in the legend; empty for the only one.
    std::string value;  ///< Of the option that runs across.
    double cost = 0;    ///< This and the bound are not finite where there is none.
    double bound = 0;
};

/// An SVG against an option: curves of cost and bound if its values are numbers, and else bars.
std::string curve_chart(const std::string& option, std::span<const CurvePoint> points,
                        const std::string& quantity = "cost");

}  // namespace circa::host
