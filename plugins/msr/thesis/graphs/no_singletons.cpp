#include "msr/thesis/graphs/no_singletons.hpp"

#include "msr/thesis/graphs/subgraph.hpp"

#include <circa/metric_source.hpp>

namespace circa::msr {
namespace {

void shorten(double* distances, Index count) {
    std::transform(distances, distances + count, distances,
                   [](double distance) { return std::max(0.0, distance - 1); });
}

class Shortened final : public MetricSource {
public:
    explicit Shortened(Metric graph) : graph_(std::move(graph)) {}

    Index size() const override { return graph_.size(); }

    MetricTraits traits() const override {
        return {.symmetric = true,
                .integral = true,
                .connected = graph_.connected(),
                .whole_rows = graph_.computes_whole_rows(),
                .triangle_slack = 1};
    }

    void distances(Index from, std::span<const Index> to, double* out) const override {
        graph_.distances(from, to, out);
        shorten(out, size_of(to));
    }

    std::unique_ptr<PreparedTargets> prepare(std::span<const Index> to) const override {
        return std::make_unique<Prepared>(Targets(graph_, {to.begin(), to.end()}));
    }

private:
    class Prepared final : public PreparedTargets {
    public:
        explicit Prepared(Targets targets) : targets_(std::move(targets)) {}

        void distances(Index from, double* out) const override {
            targets_.distances(from, out);
            shorten(out, targets_.size());
        }

    private:
        Targets targets_;
    };

    Metric graph_;
};

/// The smallest ball around both, with its centre on a shortest path between theirs.
Ball merged(const Graph& graph, const Ball& a, std::span<const double> from_a, Ball b) {
    const double apart = from_a[b.center];
    const double radius =
        std::max({a.radius, b.radius, std::ceil((a.radius + apart + b.radius) / 2)});
    while (from_a[b.center] + a.radius > radius) {
        b.center = *std::ranges::min_element(graph.neighbours(b.center), {},
                                             [&](Index vertex) { return from_a[vertex]; });
    }
    return {b.center, radius};
}

}  // namespace

void check_singleton_rule(const ClusteringInstance& instance, const Arguments& /*arguments*/) {
    if (instance.no_singletons) {
        unweighted_graph_of(instance);
        if (instance.power != 1 || instance.outliers != 0) {
            throw Refusal("it cannot forbid singletons together with --power or --outliers");
        }
    }
}

ClusteringInstance without_singleton_rule(ClusteringInstance instance) {
    if (std::exchange(instance.no_singletons, false)) {
        instance.metric = make_metric(std::make_unique<Shortened>(instance.metric));
        instance.opening_cost += 1;
    }
    return instance;
}

std::optional<Solution> partition_without_singletons(const Metric& graph, const Balls& shortened,
                                                     const std::function<bool()>& give_up) {
    Balls disjoint;
    for (Ball ball : shortened) {
        ball.radius += 1;
        while (true) {
            if (give_up()) {
                return std::nullopt;
            }
            const std::vector<double> row = graph.row(ball.center);
            const auto met = std::ranges::find_if(disjoint, [&](const Ball& other) {
                return row[other.center] <= ball.radius + other.radius;
            });
            if (met == disjoint.end()) {
                break;
            }
            ball = merged(graph.graph().value_or(Graph{}), ball, row, *met);
            disjoint.erase(met);
        }
        disjoint.push_back(ball);
    }
    return clusters_of_disjoint(graph.graph().value_or(Graph{}), disjoint);
}

}  // namespace circa::msr
