#include "run/clustering_input.hpp"

#include "loader/named_metrics.hpp"
#include "metrics/graph_metric.hpp"
#include "tables/limits.hpp"
#include "text/strings.hpp"

#include <fmt/core.h>
#include <circa/metric_source.hpp>

#include <cmath>

namespace circa::host {
namespace {

struct MeasuredSpace {
    Metric metric;
    std::string description;
};

MeasuredSpace measure(Space& space, const std::string& metric_name, Registry& registry) {
    if (auto* points = std::get_if<PointSet>(&space.data)) {
        const std::string description =
            fmt::format("{}, {}{}", counted(points->size(), "point"),
                        space.detail.empty() ? "" : space.detail + ", ",
                        metric_name.empty() ? formula_name(space.formula) : metric_name);
        return {metric_name.empty() ? coordinate_metric(std::move(*points), space.formula)
                                    : named_metric(registry, metric_name, std::move(*points)),
                description};
    }
    if (!metric_name.empty()) {
        throw Refusal("--metric needs coordinates, but this input gives the distances itself");
    }
    if (auto* matrix = std::get_if<DistanceMatrix>(&space.data)) {
        const Metric metric = matrix_metric(std::move(*matrix));
        return {metric, fmt::format("{}, {}{} matrix", counted(metric.size(), "point"),
                                    space.detail.empty() ? "" : space.detail + ", ",
                                    metric.symmetric() ? "symmetric" : "asymmetric")};
    }
    const Metric metric = graph_metric(std::move(std::get<EdgeList>(space.data)));
    const Graph graph = metric.graph().value_or(Graph{});
    return {metric, fmt::format("{} {}, {}, {} shortest paths", graph.size,
                                graph.size == 1 ? "vertex" : "vertices",
                                counted(graph.offsets[graph.size] / 2, "edge"),
                                graph.unweighted() ? "unweighted" : "weighted")};
}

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

/// Costs that overflow or vanish would make good and bad solutions look alike. Some may vanish, if
/// every solution also has one that does not.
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

}  // namespace

void check_options(Problem problem, const ClusteringOptions& options) {
    if (!options.k && !options.opening_cost) {
        throw Refusal(fmt::format("{} needs -k, the most clusters allowed, or --opening-cost",
                                  name_of(problem)));
    }
    if (options.k && *options.k < 1) {
        throw Refusal(fmt::format("-k must be at least 1, but is {}", *options.k));
    }
    if (!(options.power > 0) || !std::isfinite(options.power)) {
        throw Refusal(
            fmt::format("--power must be a finite number above 0, but is {}", options.power));
    }
    if (const double cost = options.opening_cost.value_or(0);
        !(cost >= 0) || cost > limits::magnitude) {
        throw Refusal(fmt::format("--opening-cost must be from 0 to {:g}, but is {}",
                                  limits::magnitude, cost));
    }
    if (options.outliers < 0) {
        throw Refusal(fmt::format("--outliers must be at least 0, but is {}", options.outliers));
    }
    if (options.no_singletons && problem != Problem::msr) {
        throw Refusal("--no-singletons applies to msr only");
    }
    if (options.no_singletons && (options.power != 1 || options.outliers != 0)) {
        throw Refusal(
            "--no-singletons cannot go with --power or --outliers: it relies on merging "
            "overlapping balls at no cost, and on covering every vertex");
    }
}

Input clustering_input(Problem problem, Space space, const std::string& metric_name,
                       const ClusteringOptions& options, Registry& registry) {
    check_options(problem, options);
    const auto source =
        std::make_shared<SourceData>(SourceData{.rows = space.rows, .crs = space.crs});
    if (const auto* points = std::get_if<PointSet>(&space.data)) {
        keep_places(*source, *points, space.formula, metric_name);
    }
    const auto [metric, description] = measure(space, metric_name, registry);
    if (const auto graph = metric.graph();
        options.no_singletons && !(graph && graph->unweighted())) {
        throw Refusal(
            "--no-singletons needs an unweighted graph: only there can overlapping balls "
            "be merged at no cost");
    }
    const auto ids = std::make_shared<IdList>(std::move(space.ids));
    const std::int64_t size = metric.size();
    const ClusteringInstance instance{
        .metric = metric,
        .k = static_cast<Index>(std::min(options.k.value_or(size), size)),
        .power = options.power,
        .opening_cost = options.opening_cost.value_or(0),
        .outliers = static_cast<Index>(std::min(options.outliers, size)),
        .no_singletons = options.no_singletons,
        .ids = ids->data()};
    check_cost_range(instance);
    return {{problem, instance}, ids, description, std::move(space.notes), source};
}

}  // namespace circa::host
