/// The solvers for unweighted graphs, and the thesis's hard instances.
#include "core/metrics/matrix_metric.hpp"
#include "msr/thesis/graphs/center.hpp"
#include "support/small_instances.hpp"
#include "support/solving.hpp"

#include <circa/metric_source.hpp>

#include <gmock/gmock.h>

namespace circa::test {
namespace {

using Edges = std::vector<std::pair<Index, Index>>;

host::Result on_graph(const std::string& solver, const ClusteringInstance& instance,
                      std::vector<std::string> parameters = {}, int threads = 1) {
    return run("msr/" + solver, {Problem::msr, instance}, threads, std::move(parameters));
}

/// One graph of each shape, up to the numbering of its vertices.
std::vector<Metric> connected_graphs(Index size) {
    Edges pairs;
    for (Index a = 0; a < size; ++a) {
        for (Index b = 0; b < a; ++b) {
            pairs.emplace_back(a, b);
        }
    }
    std::vector<Metric> graphs;
    std::vector<bool> seen(std::size_t{1} << pairs.size());
    for (std::size_t chosen = 0; chosen < seen.size(); ++chosen) {
        if (seen[chosen]) {
            continue;
        }
        Edges edges;
        std::ranges::copy_if(pairs, std::back_inserter(edges),
                             [&, bit = 0U](const auto&) mutable { return (chosen >> bit++) & 1U; });
        std::vector<Index> order = MetricSource::first_points(size);
        do {
            std::size_t renumbered = 0;
            for (const auto& [a, b] : edges) {
                const auto [low, high] = std::minmax(order[a], order[b]);
                renumbered |= std::size_t{1} << (high * (high - 1) / 2 + low);
            }
            seen[renumbered] = true;
        } while (std::ranges::next_permutation(order).found);
        if (const Metric graph = unweighted_graph(size, edges); graph.connected()) {
            graphs.push_back(graph);
        }
    }
    return graphs;
}

/// A path or cycle with leaves and a few chords: graphs where several balls beat one.
Metric long_graph(Index size, Random& random) {
    Edges edges;
    Index spine = 0;
    for (Index vertex = 1; vertex < size; ++vertex) {
        if (random.chance(0.97)) {
            edges.emplace_back(spine, vertex);
        }
        spine = random.chance(0.75) ? vertex : spine;
    }
    if (random.chance(0.5)) {
        edges.emplace_back(spine, random.below(1 + size / 4));
    }
    return unweighted_graph(size, edges);
}

Edges path(Index size) {
    Edges edges;
    for (Index vertex = 1; vertex < size; ++vertex) {
        edges.emplace_back(vertex - 1, vertex);
    }
    return edges;
}

void expect_right_without_singletons(const ClusteringInstance& instance, double optimum,
                                     int threads) {
    expect_proved(on_graph("graph-dp", instance, {}, threads), optimum);
    expect_proved(on_graph("exact", instance, {}, threads), optimum);
    const host::Result one = on_graph("single-ball", instance, {}, threads);
    expect_truthful(one, optimum);
    EXPECT_EQ(one.guarantee.cost, optimum < infinity ? std::optional(1.5) : std::nullopt);
}

/// The parameter that lists these vertices.
std::string listing(std::string name, const std::vector<Index>& vertices) {
    name += '=';
    for (const Index vertex : vertices) {
        name += (name.back() == '=' ? "" : ",") + std::to_string(vertex + 1);
    }
    return name;
}

/// Runs the solvers that are told the singletons or the centres of a canonical optimum.
void expect_right_with_hints(ClusteringInstance instance, double optimum) {
    ClusteringInstance fewest_balls = instance;
    fewest_balls.opening_cost = 1.0 / 64;
    const host::Result canonical = on_graph("exact", fewest_balls);
    std::vector<Index> centers;
    std::vector<Index> singletons;
    for (const host::Cluster& cluster : canonical.solution->clusters) {
        centers.push_back(cluster.center);
        if (cluster.size == 1) {
            singletons.push_back(cluster.center);
        }
    }
    const host::Result told = on_graph("given-centers", instance, {listing("centers", centers)});
    EXPECT_LE(told.objective, 2 * optimum);
    EXPECT_FALSE(told.guarantee.cost);
    instance.no_singletons = singletons.empty();
    EXPECT_EQ(on_graph("graph-dp", instance, {listing("singletons", singletons)}).objective,
              optimum);
}

TEST(MsrGraphs, EverySolverIsRightOnEveryConnectedGraphOfUpToSixVertices) {
    std::vector<std::size_t> counts;
    for (Index size = 1; size <= 6; ++size) {
        const std::vector<Metric> graphs = connected_graphs(size);
        counts.push_back(graphs.size());
        for (const Metric& graph : graphs) {
            for (Index k = 1; k <= size; ++k) {
                ClusteringInstance instance{.metric = graph, .k = k};
                const double optimum = brute_force(Problem::msr, instance);
                expect_proved(on_graph("random-partition", instance), optimum);
                for (const char* solver : {"primal-dual", "greedy"}) {
                    const host::Result result = on_graph(solver, instance);
                    EXPECT_TRUE(result.guarantee.cost) << solver;
                    expect_truthful(result, optimum);
                }
                expect_right_with_hints(instance, optimum);
                instance.no_singletons = true;
                expect_right_without_singletons(instance, brute_force(Problem::msr, instance), 1);
            }
        }
    }
    EXPECT_THAT(counts, testing::ElementsAre(1, 1, 2, 6, 21, 112));
}

class MsrLongGraphs : public OnThreads {};
CIRCA_ON_THREADS(MsrLongGraphs);

TEST_P(MsrLongGraphs, SolversWithoutSingletonsMatchBruteForceAndEachOther) {
    for (int trial = 0; trial < 90; ++trial) {
        Random random(trial, threads());
        const Index size = trial < 50 ? 7 + random.below(5) : 20 + random.below(25);
        ClusteringInstance instance{.metric = long_graph(size, random),
                                    .k = 1 + random.below(size / 2),
                                    .opening_cost = random.pick(std::array{0.0, 0.0, 0.3}),
                                    .no_singletons = true};
        SCOPED_TRACE("trial " + std::to_string(trial) + ", " + describe(instance));
        const host::Result serial = on_graph("graph-dp", instance);
        const double optimum = size < 12 ? brute_force(Problem::msr, instance) : serial.objective;
        expect_right_without_singletons(instance, optimum, threads());
        expect_truthful(on_graph("local-search", instance, {"rounds=0"}), optimum);
        if (optimum < infinity) {
            EXPECT_EQ(on_graph("graph-dp", instance, {}, threads()).solution->assignment,
                      serial.solution->assignment);
        }
        if (size < 12 && optimum < infinity) {
            instance = {.metric = instance.metric, .k = instance.k};
            expect_right_with_hints(instance, brute_force(Problem::msr, instance));
        }
    }
}

TEST(MsrGraphs, TheCenterSearchFindsTheRadius) {
    for (int trial = 0; trial < 60; ++trial) {
        Random random(trial);
        const Index size = 2 + random.below(150);
        Edges edges = path(size);
        for (Index chords = random.below(2 + size * (trial % 3)); chords > 0; --chords) {
            edges.emplace_back(random.below(size), random.below(size));
        }
        const Metric graph = unweighted_graph(size, edges);
        double radius = infinity;
        for (Index vertex = 0; vertex < size; ++vertex) {
            radius = std::min(radius, std::ranges::max(graph.row(vertex)));
        }
        const msr::GraphCenter center = msr::graph_center(*graph.graph(), patient_host());
        EXPECT_EQ(center.ball.radius, radius);
        EXPECT_EQ(center.least_radius, radius);
        EXPECT_EQ(std::ranges::max(graph.row(center.ball.center)), radius);
    }
}

TEST(MsrGraphs, ShortPathsShowTheRepairsAndTheTightFactor) {
    const ClusteringInstance four{.metric = unweighted_graph(4, path(4)), .k = 2};
    EXPECT_THAT(thrown([&] { on_graph("given-centers", four, {"centers=2,3"}); }),
                testing::HasSubstr("lead to 4 clusters, but k is 2"));
    EXPECT_THAT(thrown([&] { on_graph("graph-dp", four, {"singletons=2"}); }),
                testing::HasSubstr("need 3 clusters, but k is 2"));
    EXPECT_THAT(thrown([&] { on_graph("graph-dp", four); }), testing::HasSubstr("--no-singletons"));
    expect_right_without_singletons({.metric = four.metric, .k = 2, .no_singletons = true}, 2, 1);

    const ClusteringInstance six{
        .metric = unweighted_graph(6, path(6)), .k = 2, .no_singletons = true};
    EXPECT_EQ(on_graph("single-ball", six).objective, 3);
    expect_right_without_singletons(six, 2, 1);
}

TEST(MsrHardInstances, Figure24TheLocalityGap) {
    constexpr Index legs = 3;
    constexpr Index length = 4;
    constexpr Index k = legs * length + 1;
    Edges edges;  // The hub is vertex 0, the legs follow, and then the complete graph.
    for (Index vertex = 1; vertex < k; ++vertex) {
        edges.emplace_back(vertex, (vertex - 1) % length == 0 ? 0 : vertex - 1);
    }
    for (Index a = k; a < 2 * k - 1; ++a) {
        for (Index b = k; b < a; ++b) {
            edges.emplace_back(a, b);
        }
    }
    edges.emplace_back(1, k);
    expect_proved(on_graph("exact", {.metric = unweighted_graph(2 * k - 1, edges), .k = k}), 1);
}

/// Adds the tree T_height under `root`, and returns its number of leaves.
Index add_tree(Index root, Index height, Index leaves, Edges& edges) {
    Index total = 0;
    for (Index child = 0; child < (height == 1 ? leaves : leaves + 1); ++child) {
        const Index vertex = size_of(edges) + 1;
        edges.emplace_back(root, vertex);
        total += height == 1 ? 1 : add_tree(vertex, height - 1, leaves, edges);
    }
    return total;
}

TEST(MsrHardInstances, Figure25TheTreesWithAnUnboundedIntegralityGap) {
    for (const auto& [height, leaves] : Edges{{1, 5}, {2, 2}, {2, 4}, {3, 2}}) {
        Edges edges;
        const Index k = add_tree(0, height, leaves, edges);
        expect_proved(
            on_graph("exact", {.metric = unweighted_graph(size_of(edges) + 1, edges), .k = k}),
            height);
    }
}

TEST(MsrHardInstances, Figure26TheIntegralityGapWithoutSingletons) {
    for (const Index oval : {4, 8, 20}) {
        Edges edges{{0, oval}, {oval, oval + 1}, {oval + 1, oval + 2}, {oval + 1, oval + 3}};
        for (Index a = 0; a < oval; ++a) {
            for (Index b = 0; b < a - a % 2; ++b) {
                edges.emplace_back(a, b);
            }
        }
        expect_right_without_singletons(
            {.metric = unweighted_graph(oval + 4, edges), .k = 2, .no_singletons = true}, 3, 1);
    }
}

TEST(MsrHardInstances, Proposition262TheReductionFromSetCover) {
    constexpr Index sets = 7;
    constexpr Index elements = 12;
    constexpr Index size = sets + elements;
    for (int trial = 0; trial < 20; ++trial) {
        Random random(trial);
        host::DistanceMatrix matrix{std::vector<double>(std::size_t{size} * size, 1000), size};
        std::array<unsigned, elements> holders{};
        for (Index element = 0; element < elements; ++element) {
            for (const Index set : {random.below(sets), random.below(sets)}) {
                matrix.at(set, sets + element) = 1;
                holders[element] |= 1U << static_cast<unsigned>(set);
            }
        }
        int smallest_cover = sets;
        for (unsigned chosen = 0; chosen < (1U << 7U); ++chosen) {
            if (std::ranges::all_of(holders, [&](unsigned held) { return (held & chosen) != 0; })) {
                smallest_cover = std::min(smallest_cover, std::popcount(chosen));
            }
        }
        const ClusteringInstance instance{.metric = host::matrix_metric(matrix), .k = sets};
        expect_proved(on_graph("exact", instance), smallest_cover);
        expect_truthful(on_graph("greedy", instance), smallest_cover);
    }
}

}  // namespace
}  // namespace circa::test
