#include "io/input/measuring.hpp"

#include "core/loader/named_metrics.hpp"
#include "core/metrics/derived_metrics.hpp"
#include "core/metrics/graph_metric.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>

namespace circa::host {
namespace {

Measured measure_exactly(Space& space, const std::string& metric_name, Registry& registry) {
    if (auto* points = std::get_if<PointSet>(&space.data)) {
        if (metric_name.empty()) {
            return {coordinate_metric(std::move(*points), space.formula),
                    formula_name(space.formula)};
        }
        return {named_metric(registry, metric_name, std::move(*points)), metric_name};
    }
    if (!metric_name.empty()) {
        throw Refusal("--metric needs coordinates, but this input gives the distances itself");
    }
    if (auto* matrix = std::get_if<DistanceMatrix>(&space.data)) {
        const Metric metric = matrix_metric(std::move(*matrix));
        return {metric, metric.symmetric() ? "symmetric matrix" : "asymmetric matrix"};
    }
    const Metric metric = graph_metric(std::move(std::get<EdgeList>(space.data)));
    const Graph graph = metric.graph().value_or(Graph{});
    return {metric,
            fmt::format("{}, {} shortest paths", counted(graph.offsets[graph.size] / 2, "edge"),
                        graph.unweighted() ? "unweighted" : "weighted")};
}

}  // namespace

bool rounds_down(const OptionValues& options) {
    if (options.has("round") && options.text("round") != "down") {
        throw Refusal("--round takes only down, but got " + in_quotes(options.text("round")));
    }
    return options.has("round");
}

Measured measure(Space& space, const OptionValues& options, Registry& registry) {
    const bool rounded = rounds_down(options);
    Measured measured = measure_exactly(space, options.text("metric"), registry);
    if (rounded && !measured.metric.integral()) {
        return {rounded_down(measured.metric), measured.kind + ", rounded down"};
    }
    return measured;
}

}  // namespace circa::host
