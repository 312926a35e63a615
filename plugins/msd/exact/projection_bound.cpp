#include "msd/exact/projection_bound.hpp"

#include <numeric>

namespace circa::msd {

double projection_bound(const Landscape& landscape, std::span<const Index> origins) {
    const ClusteringInstance& instance = landscape.instance;
    const Metric& metric = instance.metric;
    if (metric.triangle_slack() == infinity || !metric.connected()) {
        return 0;
    }
    const std::size_t cuts =
        instance.k - 1 + instance.outliers;  // An outlier saves no more than a cluster.
    double length = 0;
    for (const Index origin : origins) {
        if (landscape.context.should_stop()) {
            break;
        }
        std::vector<double> gaps = metric.row(origin);
        std::ranges::sort(gaps);
        const double error =
            instance.k * (metric.triangle_slack() + 4 * CIRCA_TRIANGLE_TOLERANCE * gaps.back()) +
            1e-9 * gaps.back();
        std::adjacent_difference(gaps.begin(), gaps.end(), gaps.begin());
        const auto kept = gaps.begin() + static_cast<std::ptrdiff_t>(std::min(cuts, gaps.size()));
        std::ranges::nth_element(gaps, kept, std::greater());
        length = std::max(length, std::accumulate(kept, gaps.end(), 0.0) - error);
    }
    // A given sum of diameters costs least in one cluster for a power up to 1, else in k equal
    // ones.
    const double shares = instance.power > 1 ? instance.k : 1;
    return shares * std::pow(length / shares, instance.power);
}

}  // namespace circa::msd
