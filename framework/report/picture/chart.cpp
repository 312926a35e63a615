#include "report/picture/chart.hpp"

#include "core/text/strings.hpp"
#include "io/text/escape.hpp"

#include <fmt/format.h>

#include <algorithm>
#include <cmath>

namespace circa::host {

ChartAxis::ChartAxis(double low, double high, int about_steps) {
    const double rough = std::max({high - low, 1e-4 * high, 1e-290}) / about_steps;
    const double power = std::pow(10, std::floor(std::log10(rough)));
    step_ = power * (rough > 5 * power ? 10 : (rough > 2 * power ? 5 : 2));
    first_ = std::floor(low / step_);
    steps_ = std::max(1, static_cast<int>(std::ceil(high / step_ - first_)));
}

double ChartAxis::share(double value) const {
    return std::clamp((value / step_ - first_) / steps_, 0.0, 1.0);
}

std::string ChartFrame::blank(double height) {
    return fmt::format(
        R"(<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 1000 {}" class="chart" role="img" font-family="sans-serif" font-size="15" fill="#59626b"><rect width="100%" height="100%" fill="#fff"/>)"
        "\n",
        height);
}

std::string ChartFrame::grid() const {
    std::string text;
    for (int i = 0; i <= cost.steps(); ++i) {
        text += fmt::format(
            R"(<path d="M{0} {1:.1f}H{2}" stroke="#e3e6ea"/><text x="{0}" y="{1:.1f}" dx="-12" dy="5" text-anchor="end">{3}</text>)"
            "\n",
            left, y(cost.tick(i)), right, readable(cost.tick(i), 7));
    }
    return text;
}

std::string ChartFrame::label(double share, std::string_view text) const {
    return fmt::format(R"(<text x="{:.1f}" y="{}" text-anchor="middle">{}</text>)"
                       "\n",
                       x(share), bottom + 24, markup_text(text));
}

}  // namespace circa::host
