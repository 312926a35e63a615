#include "msr/exact/line_bound.hpp"

#include "clustering/line.hpp"

namespace circa::msr {
namespace {

/// Each further ball leaves out one gap, and an outlier does so for free.
double bound_on(const engines::Line& line, const ClusteringInstance& instance) {
    const double per_ball = instance.opening_cost - engines::stretch(instance.metric, line.length);
    double bound = line.length / 2 + per_ball;
    for (Index i = 0; i < size_of(line.gaps); ++i) {
        bound -= std::max(0.0, line.gaps[i].width() / 2 -
                                   (i < instance.outliers ? std::min(0.0, per_ball) : per_ball));
    }
    return bound;
}

}  // namespace

double line_bound(const SearchData& data) {
    constexpr int sweeps = 3;  // Each starts at the far end of the last, and so nears a diameter.
    const ClusteringInstance& instance = data.instance;
    const Metric& metric = instance.metric;
    if (instance.power != 1 || !metric.symmetric() || !metric.connected() ||
        metric.triangle_slack() == infinity || instance.outliers >= instance.size()) {
        return 0;
    }
    double bound = 0;
    std::vector<double> places = metric.row(0);
    for (int sweep = 0; sweep < sweeps && !data.context.should_stop(); ++sweep) {
        const auto end = static_cast<Index>(std::ranges::max_element(places) - places.begin());
        engines::Line line =
            engines::line_of(metric.row(end), std::size_t{0} + instance.k - 1 + instance.outliers);
        bound = std::max(bound, bound_on(line, instance));
        places = std::move(line.places);
    }
    return bound;
}

}  // namespace circa::msr
