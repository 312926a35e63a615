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
    Positions positions;
    double low = infinity;
    double high = -infinity;
    for (const CurvePoint& point : points) {
        const double place = parse_real(point.value).value_or(0);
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

/// From 0, so that their lengths compare.
std::string bar_chart(const std::string& option, std::span<const CurvePoint> points,
                      const std::string& quantity) {
    constexpr double line = 32;
    constexpr double left = 300;
    constexpr double width = 540;
    constexpr std::size_t longest_name = 34;
    double low = 0;
    double high = std::numeric_limits<double>::min();
    for (const CurvePoint& point : points) {
        low = std::isfinite(point.cost) ? std::min(low, point.cost) : low;
        high = std::isfinite(point.cost) ? std::max(high, point.cost) : high;
    }
    const auto x = [&](double value) { return left + width * (value - low) / (high - low); };
    std::string text = ChartFrame::blank(line * (size_of(points) + 2)) +
                       fmt::format(R"(<text x="{}" y="24">{}, by {}</text>)", left,
                                   markup_text(quantity), markup_text(option));
    double y = line + 10;
    for (const auto& [curve, value, cost, bound] : points) {
        const double end = x(std::isfinite(cost) ? cost : 0);
        text += fmt::format(
            R"(<text x="{0}" y="{1}" dx="-10" dy="17" text-anchor="end">{2}</text><rect x="{3:.1f}" y="{1}" width="{4:.1f}" height="22" fill="{5}"/><text x="{6:.1f}" y="{1}" dx="8" dy="17">{7}</text>)"
            "\n",
            left, y,
            markup_text(shortened(curve.empty() ? value : value + ", " + curve, longest_name)),
            std::min(x(0), end), std::abs(end - x(0)), colour_of(0), std::max(x(0), end),
            std::isfinite(cost) ? readable(cost) : "no plan");
        y += line;
    }
    return text + "</svg>\n";
}

}  // namespace

std::string curve_chart(const std::string& option, std::span<const CurvePoint> points,
                        const std::string& quantity) {
    if (!std::ranges::all_of(points, [](const CurvePoint& point) {
            return std::isfinite(parse_real(point.value).value_or(NAN));
        })) {
        return bar_chart(option, points, quantity);
    }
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
        R"(<text x="{}" y="24">{}, and dashed its bound</text><text x="{}" y="{}" text-anchor="middle">{}</text>)"
        "\n",
        ChartFrame::left, markup_text(quantity), ChartFrame::x(0.5), frame.bottom + 50,
        markup_text(option));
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
