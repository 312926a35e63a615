#include "clustering/components.hpp"

#include <circa/metric_source.hpp>

namespace circa::engines {
namespace {

std::vector<Index> reach_in_graph(const Graph& graph, Index source, std::vector<bool>& seen) {
    std::vector<Index> members{source};
    seen[source] = true;
    for (std::size_t head = 0; head < members.size(); ++head) {
        for (const Index next : graph.neighbours(members[head])) {
            if (!seen[next]) {
                seen[next] = true;
                members.push_back(next);
            }
        }
    }
    std::ranges::sort(members);
    return members;
}

std::vector<Index> reach_in_metric(const Metric& metric, Index source, std::vector<bool>& seen) {
    const std::vector<double> row = metric.row(source);
    std::vector<Index> members;
    for (Index point = source; point < metric.size(); ++point) {
        if (row[point] < infinity) {
            seen[point] = true;
            members.push_back(point);
        }
    }
    return members;
}

std::string why_infeasible(const ClusteringInstance& instance, std::size_t parts, Index left_out) {
    std::string reason = "the input falls into " + std::to_string(parts) +
                         " components that cannot reach each other, but k is " +
                         std::to_string(instance.k);
    if (instance.outliers == 0) {
        return reason;
    }
    return reason + ", and leaving out the smallest takes " + std::to_string(left_out) +
           " outliers, not " + std::to_string(instance.outliers);
}

}  // namespace

std::vector<std::vector<Index>> components(const Metric& metric) {
    if (metric.connected()) {
        return {MetricSource::first_points(metric.size())};
    }
    const std::optional<Graph> graph = metric.graph();
    std::vector<std::vector<Index>> found;
    std::vector<bool> seen(metric.size());
    for (Index point = 0; point < metric.size(); ++point) {
        if (!seen[point]) {
            found.push_back(graph ? reach_in_graph(*graph, point, seen)
                                  : reach_in_metric(metric, point, seen));
        }
    }
    std::ranges::stable_sort(found, std::greater(),
                             [](const auto& members) { return members.size(); });
    return found;
}

std::optional<Solution> cluster_components(const ClusteringInstance& instance,
                                           const Context& context) {
    const std::vector<std::vector<Index>> parts = components(instance.metric);
    if (instance.no_singletons && parts.back().size() == 1) {
        context.state_infeasible("vertex \"" + instance.id(parts.back().front()) +
                                 "\" has no neighbour, and a cluster needs two vertices");
        return std::nullopt;
    }
    Solution solution{std::vector<Index>(instance.size(), outlier), {}};
    Index left_out = instance.size();
    for (Index label = 0; label < std::min(instance.k, size_of(parts)); ++label) {
        for (const Index point : parts[label]) {
            solution.assignment[point] = label;
        }
        solution.centers.push_back(parts[label].front());
        left_out -= size_of(parts[label]);
    }
    if (left_out > instance.outliers) {
        context.state_infeasible(why_infeasible(instance, parts.size(), left_out));
        return std::nullopt;
    }
    return solution;
}

void require_cost_in_range(double cost) {
    constexpr double largest_cost = 1e300;
    if (cost > largest_cost) {
        throw Refusal(
            "the largest distances to this power are beyond floating point; lower --power, or "
            "rescale the input");
    }
}

std::optional<Solution> submit_first_solution(const ClusteringInstance& instance,
                                              Context& context) {
    std::optional<Solution> solution = cluster_components(instance, context);
    if (solution) {
        require_cost_in_range(context.submit(*solution));
    }
    return solution;
}

}  // namespace circa::engines
