#include "report/picture/history_chart.hpp"

#include "report/picture/chart.hpp"
#include "report/picture/palette.hpp"

#include <fmt/format.h>

#include <cmath>

namespace circa::host {
namespace {

/// The first solution and bound are often so poor that they would flatten all the rest.
ChartAxis cost_axis(const Result& result) {
    const double last = result.objective < infinity ? result.objective : result.lower_bound;
    const double floor =
        std::isfinite(result.lower_bound) ? std::min(result.lower_bound, last) : last;
    const double reach = std::max(0.25 * last, 3 * (last - floor));
    double low = floor;
    double high = last;
    for (const Progress& moment : result.history) {
        low = std::isfinite(moment.lower_bound) ? std::min(low, moment.lower_bound) : low;
        high = std::isfinite(moment.objective) ? std::max(high, moment.objective) : high;
    }
    return last > 0 ? ChartAxis(std::max(low, floor - reach), std::min(high, last + reach))
                    : ChartAxis(0, 1);
}

}  // namespace

std::string history_chart(const Result& result) {
    if (!std::isfinite(result.objective) && !std::isfinite(result.lower_bound)) {
        return "";
    }
    const ChartAxis time(0, result.seconds);
    const ChartFrame frame{cost_axis(result), 36, 260};
    const auto x = [&](double seconds) { return ChartFrame::x(time.share(seconds)); };
    std::string text = frame.opening(300);
    for (int i = 0; i <= time.steps(); ++i) {
        text += frame.label(time.share(time.tick(i)), fmt::format("{:.4g} s", time.tick(i)));
    }
    const auto add_steps = [&](double Progress::* figure, const char* name, Index rank) {
        std::string path;
        for (const Progress& moment : result.history) {
            if (std::isfinite(moment.*figure)) {
                path +=
                    fmt::format(fmt::runtime(path.empty() ? "M{:.1f} {:.1f}" : "H{:.1f}V{:.1f}"),
                                x(moment.seconds), frame.y(moment.*figure));
            }
        }
        if (!path.empty()) {
            text += fmt::format(
                R"(<path d="{0}H{1:.1f}" fill="none" stroke="{2}" stroke-width="2.5" stroke-linecap="round"/><text x="{3}" y="18" fill="{2}" font-weight="bold">{4}</text>)"
                "\n",
                path, x(result.seconds), colour_of(rank), ChartFrame::left + 120 * rank, name);
        }
    };
    add_steps(&Progress::objective, "best plan", 0);
    add_steps(&Progress::lower_bound, "lower bound", 1);
    return text + "</svg>\n";
}

}  // namespace circa::host
