#include "report/picture/curve_chart.hpp"

#include "core/text/strings.hpp"
#include "io/text/escape.hpp"
#include "report/picture/chart.hpp"
#include "report/picture/palette.hpp"

#include <fmt/format.h>

#include <cmath>
#include <map>

namespace circa::host {
namespace {

using Positions = std::map<std::string, double>;

/// Each value's place across the chart, from 0 to 1.
Positions positions_of(std::span<const CurvePoint> points) {
    const bool are_numbers = std::ranges::all_of(points, [](const CurvePoint& point) {
        return std::isfinite(parse_real(point.value).value_or(NAN));
    });
    Positions positions;
    double low = infinity;
    double high = -infinity;
    for (const CurvePoint& point : points) {
        const double place = are_numbers ? parse_real(point.value).value_or(0) : size_of(positions);
        const double kept = positions.emplace(point.value, place).first->second;
        low = std::min(low, kept);
        high = std::max(high, kept);
    }
    for (auto& [value, place] : positions) {
        place = high > low ? (place - low) / (high - low) : 0.5;
    }
    return positions;
}

ChartAxis axis_of(std::span<const CurvePoint> points) {
    double low = infinity;
    double high = 0;
    for (const CurvePoint& point : points) {
        for (const double value : {point.cost, point.bound}) {
            low = std::isfinite(value) ? std::min(low, value) : low;
            high = std::isfinite(value) ? std::max(high, value) : high;
        }
    }
    return high > 0 ? ChartAxis(low < high ? low : 0, high) : ChartAxis(0, 1);
}

/// As many as have room.
std::string value_labels(const ChartFrame& frame, const Positions& positions) {
    constexpr double letter_width = 9;
    constexpr std::size_t longest_value = 16;
    std::map<double, std::string> in_order;
    for (const auto& [value, place] : positions) {
        in_order[place] = shortened(value, longest_value);
    }
    std::string text;
    double free_from = -infinity;
    for (const auto& [place, value] : in_order) {
        const double half = letter_width * (size_of(value) + 1) / 2;
        if (ChartFrame::x(place) - half >= free_from) {
            text += frame.label(place, value);
            free_from = ChartFrame::x(place) + half;
        }
    }
    return text;
}

/// A scenario without a value leaves a gap in the line.
std::string curve_of(const ChartFrame& frame, const std::map<double, CurvePoint>& points,
                     const char* colour) {
    std::string text;
    for (const auto figure : {&CurvePoint::bound, &CurvePoint::cost}) {
        std::string path;
        char command = 'M';
        for (const auto& [place, point] : points) {
            const bool known = std::isfinite(point.*figure);
            path += known ? fmt::format("{}{:.1f} {:.1f}", command, ChartFrame::x(place),
                                        frame.y(point.*figure))
                          : "";
            command = known ? 'L' : 'M';
        }
        text += fmt::format(
            R"(<path d="{}" fill="none" stroke="{}" {}/>)"
            "\n",
            path, colour,
            figure == &CurvePoint::cost ? R"(stroke-width="2.5")" : R"(stroke-dasharray="5 4")");
    }
    for (const auto& [place, point] : points) {
        if (std::isfinite(point.cost)) {
            text += fmt::format(
                R"(<circle cx="{:.1f}" cy="{:.1f}" r="4.5" fill="{}"><title>{}: {}</title></circle>)"
                "\n",
                ChartFrame::x(place), frame.y(point.cost), colour, markup_text(point.value),
                readable(point.cost));
        }
    }
    return text;
}

}  // namespace

std::string curve_chart(const std::string& option, std::span<const CurvePoint> points) {
    constexpr double line_height = 22;
    constexpr std::size_t longest_name = 100;
    const Positions positions = positions_of(points);
    std::vector<std::string> names;
    std::map<std::string, std::map<double, CurvePoint>> curves;
    for (const CurvePoint& point : points) {
        if (!curves.contains(point.curve)) {
            names.push_back(point.curve);
        }
        curves[point.curve][positions.at(point.value)] = point;
    }
    const ChartFrame frame{axis_of(points), 44, 400};
    const double legend_top = frame.bottom + 76;
    const Index named = names.size() > 1 ? size_of(names) : 0;
    std::string text =
        frame.opening(legend_top - 10 + line_height * named) + value_labels(frame, positions);
    text += fmt::format(
        R"(<text x="{}" y="24">cost, and dashed its lower bound</text><text x="{}" y="{}" text-anchor="middle">{}</text>)"
        "\n",
        ChartFrame::left, ChartFrame::x(0.5), frame.bottom + 50, markup_text(option));
    for (Index rank = 0; rank < size_of(names); ++rank) {
        text += curve_of(frame, curves[names[rank]], colour_of(rank));
        if (rank < named) {
            text += fmt::format(R"(<text x="{}" y="{}" fill="{}" font-weight="bold">● {}</text>)"
                                "\n",
                                ChartFrame::left, legend_top + line_height * rank, colour_of(rank),
                                markup_text(shortened(names[rank], longest_name)));
        }
    }
    return text + "</svg>\n";
}

}  // namespace circa::host
