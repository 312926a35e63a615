#include "report/picture/flat_map.hpp"

#include "core/metrics/kernels.hpp"

#include <numbers>

namespace circa::host {
namespace {

constexpr double one_degree = std::numbers::pi / 180;

}  // namespace

FlatMap::FlatMap(const Coordinates& degrees) {
    std::array low{infinity, infinity, infinity};
    std::array high{-infinity, -infinity, -infinity};
    for (Index i = 0; i < degrees.size; ++i) {
        const std::array values{degrees[i][0], std::remainder(degrees[i][1], 360.0),
                                std::remainder(degrees[i][1] - 180, 360.0)};
        std::ranges::transform(low, values, low.begin(), std::ranges::min);
        std::ranges::transform(high, values, high.begin(), std::ranges::max);
    }
    middle_ = high[2] - low[2] < 0.7 * (high[1] - low[1]) ? 180 : 0;
    squeeze_ = std::max(0.2, std::cos((low[0] + high[0]) / 2 * one_degree));
}

std::vector<Spot> FlatMap::ball(const Spot& center, double kilometres) const {
    const double reach = kilometres / earth_radius_km;
    const double latitude = center.y * one_degree;
    std::vector<Spot> corners;
    for (int i = 0; i < ball_corners && std::abs(latitude) + reach < 90 * one_degree; ++i) {
        const double bearing = 360 * one_degree * i / ball_corners;
        const double height = std::sin(latitude) * std::cos(reach) +
                              std::cos(latitude) * std::sin(reach) * std::cos(bearing);
        const double east = std::atan2(std::sin(bearing) * std::sin(reach) * std::cos(latitude),
                                       std::cos(reach) - std::sin(latitude) * height);
        corners.push_back(
            {center.x + east / one_degree * squeeze_, std::asin(height) / one_degree});
    }
    return corners;
}

}  // namespace circa::host
