#include "report/picture/history_chart.hpp"

#include "report/picture/palette.hpp"

#include <fmt/core.h>

namespace circa::host {
namespace {

constexpr double chart_left = 110;
constexpr double chart_right = 980;
constexpr double chart_top = 36;
constexpr double chart_bottom = 260;

/// A range that ends on round numbers.
class ChartAxis {
public:
    ChartAxis(double low, double high) {
        const double rough = std::max({high - low, 1e-4 * high, 1e-290}) / 5;
        const double power = std::pow(10, std::floor(std::log10(rough)));
        step_ = power * (rough > 5 * power ? 10 : (rough > 2 * power ? 5 : 2));
        first_ = std::floor(low / step_);
        steps_ = std::max(1, static_cast<int>(std::ceil(high / step_ - first_)));
    }

    int steps() const { return steps_; }
    double tick(int i) const { return (first_ + i) * step_; }

    /// From 0 at the first tick to 1 at the last; values outside stick to the ends.
    double share(double value) const {
        return std::clamp((value / step_ - first_) / steps_, 0.0, 1.0);
    }

private:
    double step_;
    double first_;
    int steps_;
};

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
    const ChartAxis cost = cost_axis(result);
    const auto x = [&](double seconds) {
        return chart_left + time.share(seconds) * (chart_right - chart_left);
    };
    const auto y = [&](double value) {
        return chart_bottom - cost.share(value) * (chart_bottom - chart_top);
    };
    std::string text = R"(<svg viewBox="0 0 1000 300" role="img" font-size="15" fill="#59626b">)"
                       "\n";
    for (int i = 0; i <= cost.steps(); ++i) {
        text += fmt::format(
            R"(<path d="M{0} {1:.1f}H{2}" stroke="#e3e6ea"/><text x="{0}" y="{1:.1f}" dx="-8" dy="5" text-anchor="end">{3:.7g}</text>)"
            "\n",
            chart_left, y(cost.tick(i)), chart_right, cost.tick(i));
    }
    for (int i = 0; i <= time.steps(); ++i) {
        text += fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="{}">{:.4g} s</text>)"
                            "\n",
                            x(time.tick(i)), chart_bottom + 24,
                            i == time.steps() ? "end" : "middle", time.tick(i));
    }
    const auto add_steps = [&](double Progress::* figure, const char* name, Index rank) {
        std::string path;
        for (const Progress& moment : result.history) {
            if (std::isfinite(moment.*figure)) {
                path +=
                    fmt::format(fmt::runtime(path.empty() ? "M{:.1f} {:.1f}" : "H{:.1f}V{:.1f}"),
                                x(moment.seconds), y(moment.*figure));
            }
        }
        if (!path.empty()) {
            text += fmt::format(
                R"(<path d="{0}H{1:.1f}" fill="none" stroke="{2}" stroke-width="2.5" stroke-linecap="round"/><text x="{3}" y="18" fill="{2}" font-weight="bold">{4}</text>)"
                "\n",
                path, x(result.seconds), colour_of(rank), chart_left + 120 * rank, name);
        }
    };
    add_steps(&Progress::objective, "best cost", 0);
    add_steps(&Progress::lower_bound, "lower bound", 1);
    return text + "</svg>\n";
}

}  // namespace circa::host
