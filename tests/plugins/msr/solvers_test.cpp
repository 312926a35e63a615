#include "support/lowered_thresholds.hpp"
#include "support/small_instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

class Msr : public OnThreads {
protected:
    static host::Result solve(const std::string& solver, const ClusteringInstance& instance,
                              int count = threads()) {
        const std::vector<std::string> short_search{"rounds=1", "moves=300"};
        return run("msr/" + solver, {Problem::msr, instance}, count,
                   solver == "local-search" ? short_search : std::vector<std::string>{});
    }
};
CIRCA_ON_THREADS(Msr);

TEST_P(Msr, ExactMatchesBruteForce) {
    on_small_instances(Problem::msr, 400, 7, threads(), [](const auto& instance, double optimum) {
        expect_proved(solve("exact", instance), optimum);
    });
}

TEST_P(Msr, EnumerateMatchesBruteForceWithOneAssignmentOnAnyThreads) {
    on_small_instances(Problem::msr, 200, 4, threads(), [](const auto& instance, double optimum) {
        const host::Result result = solve("enumerate", instance);
        expect_proved(result, optimum);
        if (result.solution) {
            EXPECT_EQ(result.solution->assignment,
                      solve("enumerate", instance, 1).solution->assignment);
        }
    });
}

TEST_P(Msr, ExactProvesTheOptimumAtAnyHeuristicEffort) {
    on_small_instances(Problem::msr, 20, 7, threads(), [](const auto& instance, double optimum) {
        for (const char* effort : {"heuristic_effort=0.01", "heuristic_effort=100"}) {
            expect_proved(run("msr/exact", {Problem::msr, instance}, threads(), {effort}), optimum);
        }
    });
}

TEST_P(Msr, LocalSearchNearlyAlwaysFindsSmallOptima) {
    int missed = 0;
    on_small_instances(Problem::msr, 200, 7, threads(), [&](const auto& instance, double optimum) {
        const host::Result result = solve("local-search", instance);
        expect_truthful(result, optimum);
        EXPECT_EQ(result.objective, solve("local-search", instance, 1).objective);
        missed += result.objective > optimum * (1 + 1e-5) ? 1 : 0;
    });
    EXPECT_LE(missed, 6);
}

// Large enough for the tree to prune, for rows to be generated, and for branching.
TEST_P(Msr, ExactMatchesEnumerationOnDozensOfPoints) {
    for (int trial = 0; trial < 40; ++trial) {
        Random random(trial, 10 + threads());
        const Metric metric = random_metric(all_metric_kinds[trial % all_metric_kinds.size()],
                                            20 + random.below(20), random);
        const ClusteringInstance instance = random_options(metric, 3, random);
        SCOPED_TRACE("trial " + std::to_string(trial) + ", " + describe(instance));
        expect_proved(solve("exact", instance), solve("enumerate", instance).objective);
    }
}

TEST_P(Msr, ExactFindsPlantedClustersAmongThousandsOfPoints) {
    Random random(1);
    std::vector<double> coordinates;
    for (const double x : {0, 100, 200, 300}) {
        coordinates.insert(coordinates.end(), {x, 0, x - 3, 0, x + 3, 0});
        for (int point = 0; point < 1000; ++point) {
            coordinates.insert(coordinates.end(),
                               {x + random.uniform(-2, 2), random.uniform(-2, 2)});
        }
    }
    coordinates.insert(coordinates.end(), {150, 500});
    const ClusteringInstance instance{
        .metric = plane_metric(coordinates), .k = 4, .power = 2, .outliers = 1};
    expect_proved(solve("exact", instance), 4 * 9);
    EXPECT_EQ(solve("local-search", instance).objective, 4 * 9);
}

TEST_P(Msr, ManyBallsAreImprovedRegionByRegion) {
    std::vector<double> coordinates;
    for (int group = 0; group < 64; ++group) {
        for (int offset = -4; offset <= 4; ++offset) {
            coordinates.insert(coordinates.end(),
                               {100.0 * (group % 8) + offset, 100.0 * (group >> 3)});
        }
    }
    const ClusteringInstance instance{.metric = plane_metric(coordinates), .k = 64, .power = 2};
    EXPECT_LE(solve("local-search", instance).objective, 64 * 16);
}

TEST_P(Msr, OneSeedGivesOneAssignmentOnOneThreadAndOneObjectiveOnAny) {
    Random random(5);
    const ClusteringInstance instance{
        .metric = random_metric(MetricKind::plane, 60, random), .k = 6, .power = 2};
    const host::Result first = solve("exact", instance, 1);
    EXPECT_EQ(solve("exact", instance, 1).solution->assignment, first.solution->assignment);
    EXPECT_EQ(solve("exact", instance).objective, first.objective);
}

TEST_P(Msr, TheScaleOfTheDistancesDoesNotMatter) {
    Random random(6);
    const host::PointSet points = random_points(10, 2, 1, false, random);
    for (const double scale : {1e-30, 1e-9, 1e9, 1e30}) {
        std::vector<double> scaled = points.values;
        std::ranges::for_each(scaled, [&](double& value) { value *= scale; });
        scaled[0] = 1e6 * scale;
        const ClusteringInstance instance{.metric = plane_metric(scaled), .k = 4, .power = 4};
        expect_proved(solve("exact", instance), brute_force(Problem::msr, instance));
    }
}

TEST(MsrLargePaths, MatchBruteForce) {
    const Thresholds thresholds{{"annealed_points", 4},   {"sampled_points", 2},
                                {"searched_vertices", 4}, {"first_balls_on_graph", 2},
                                {"first_rows", 2},        {"open_node_bytes", 100},
                                {"radial_witnesses", 2}};
    with_lowered_thresholds(thresholds, 100, [](Random& random) {
        const Metric metric =
            random_metric(random.pick(all_metric_kinds), 6 + random.below(5), random);
        const ClusteringInstance instance = random_options(metric, 5, random);
        expect_proved(run("msr/exact", {Problem::msr, instance}, 1 + random.below(2)),
                      brute_force(Problem::msr, instance));
    });
}

}  // namespace
}  // namespace circa::test
