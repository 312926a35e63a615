#include "report/picture/profile_chart.hpp"

#include "core/text/strings.hpp"
#include "io/text/escape.hpp"
#include "report/picture/chart.hpp"
#include "report/picture/palette.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

/// The share of the runs whose value is at most each number, on a logarithmic axis.
struct ProfilePanel {
    std::vector<double> SolverProfile::* values;
    double scale;  ///< From a value to its label.
    double first;  ///< The first label. Smaller values stick to it.
    const char* unit;
    const char* title;
};

/// Curves often coincide, so they differ in their dashes too.
std::string stroke_of(Index rank) {
    constexpr std::array dashes{"none", "10 5", "3 4", "12 4 3 4"};
    return fmt::format(R"(fill="none" stroke="{}" stroke-width="3" stroke-dasharray="{}")",
                       colour_of(rank), dashes.at(rank % dashes.size()));
}

std::string panel_markup(std::span<const SolverProfile> profiles, const ProfilePanel& panel,
                         const ChartFrame& frame) {
    constexpr double most_decades = 8;
    const auto decades_of = [&](double value) {
        return std::max(0.0, std::log10(value * panel.scale / panel.first));
    };
    double decades = 1;
    for (const SolverProfile& profile : profiles) {
        for (const double value : profile.*panel.values) {
            decades = value < infinity
                          ? std::clamp(std::floor(decades_of(value)) + 1, decades, most_decades)
                          : decades;
        }
    }
    std::string text =
        frame.grid() + fmt::format(R"(<text x="{}" y="{}" font-weight="bold">{}</text>)",
                                   ChartFrame::left, frame.top - 18, panel.title);
    for (int decade = 0; decade <= decades; ++decade) {
        text += frame.label(decade / decades,
                            fmt::format("{:g}{}", panel.first * std::pow(10, decade), panel.unit));
    }
    for (Index rank = 0; const SolverProfile& profile : profiles) {
        std::vector<double> values = profile.*panel.values;
        std::ranges::sort(values);
        std::string path = fmt::format("M{} {:.1f}", ChartFrame::left, frame.y(0));
        for (Index i = 0; i < size_of(values) && decades_of(values[i]) <= decades; ++i) {
            path += fmt::format("H{:.1f}V{:.1f}", ChartFrame::x(decades_of(values[i]) / decades),
                                frame.y(100.0 * (i + 1) / size_of(values)));
        }
        text += fmt::format("<path d=\"{}H{}\" {}/>\n", path, ChartFrame::right, stroke_of(rank++));
    }
    return text;
}

}  // namespace

std::string profile_chart(std::span<const SolverProfile> profiles) {
    constexpr double line_height = 24;
    constexpr double legend_top = 740;
    constexpr std::size_t longest_name = 90;
    std::string text = ChartFrame::blank(legend_top + line_height * size_of(profiles));
    text += panel_markup(profiles,
                         {&SolverProfile::time_ratios, 1, 1, "×",
                          "Percent of the runs that reach the best cost within this multiple of "
                          "the fastest solver's time"},
                         {{0, 100}, 44, 310});
    text += panel_markup(profiles,
                         {&SolverProfile::excesses, 100, 0.001, "%",
                          "Percent of the runs that end at most this far above the best cost"},
                         {{0, 100}, 410, 676});
    for (Index rank = 0; rank < size_of(profiles); ++rank) {
        text += fmt::format(
            R"(<path d="M{0} {1}h50" {2}/><text x="{0}" y="{1}" dx="62" dy="5">{3}</text>)"
            "\n",
            ChartFrame::left, legend_top + line_height * rank, stroke_of(rank),
            markup_text(shortened(profiles[rank].name, longest_name)));
    }
    return text + "</svg>\n";
}

}  // namespace circa::host
