#include "io/points/cost_range.hpp"

#include <fmt/format.h>
#include <circa/metric_source.hpp>

#include <cmath>

namespace circa::host {
namespace {

/// Below this a cost, and the small shares of it that solvers work with, lose their digits.
constexpr double least_cost = 1e-300;

/// No distance is above 0 and below this, as far as can be told without measuring any.
double finest_distance(const Metric& metric) {
    const auto least_positive = [](const double* values, std::int64_t count) {
        double least = infinity;
        for (const double value : std::span(values, count)) {
            least = value != 0 ? std::min(least, std::abs(value)) : least;
        }
        return least;
    };
    if (metric.integral()) {
        return 1;
    }
    if (const auto graph = metric.graph(); graph && !graph->unweighted()) {
        return least_positive(graph->lengths, graph->offsets[graph->size]);
    }
    if (const auto points = metric.coordinates(); points && points->geometry != Geometry::other) {
        // Two numbers that differ do so by at least their last digit.
        return least_positive(points->values, std::int64_t{points->size} * points->dimension) *
               std::numeric_limits<double>::epsilon() / 2;
    }
    return 0;
}

/// A distance above 0 and below `limit`, unless the optimum is shown to need a wider cluster. It
/// does if more than k + outliers points lie so far apart that no point is that near to two of
/// them.
std::optional<double> vanishing_distance(const ClusteringInstance& instance, double limit) {
    const std::vector<Index> points = MetricSource::first_points(instance.size());
    std::vector<double> distances(points.size());
    std::vector<bool> taken(points.size());
    std::optional<double> vanishing;
    Index apart = 0;
    for (const Index point : points) {
        // In a true metric, a repeat of an earlier point has nothing to add.
        if (taken[point] && (vanishing || instance.metric.triangle_slack() == 0)) {
            continue;
        }
        instance.metric.distances_to(points, point, distances.data());
        bool alone = true;
        for (const Index other : points) {
            if (distances[other] < limit) {
                alone = alone && !taken[other];
                taken[other] = true;
                vanishing = distances[other] > 0 ? distances[other] : vanishing;
            }
        }
        apart += alone ? 1 : 0;
        if (apart > instance.k + instance.outliers) {
            return std::nullopt;
        }
    }
    return vanishing;
}

[[noreturn]] void refuse_power(double distance, double power) {
    throw Refusal(
        fmt::format("distances near {:.3g} to the power {} are beyond floating point; "
                    "lower --power, or rescale the input",
                    distance, power));
}

}  // namespace

void check_cost_range(const ClusteringInstance& instance) {
    if (instance.power <= 1) {
        return;
    }
    double reach = 0;
    for (const double distance : instance.metric.row(0)) {
        reach = distance < infinity ? std::max(reach, distance) : reach;
    }
    constexpr double most_digits = 250;
    if (reach > 0 && std::abs(std::log10(reach)) * instance.power > most_digits) {
        refuse_power(reach, instance.power);
    }
    const double limit = std::pow(least_cost, 1 / instance.power);
    if (instance.opening_cost < least_cost && finest_distance(instance.metric) < limit) {
        if (const std::optional<double> distance = vanishing_distance(instance, limit)) {
            refuse_power(*distance, instance.power);
        }
    }
}

}  // namespace circa::host
