#include "support/lowered_thresholds.hpp"
#include "support/small_instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

using testing::HasSubstr;

void plain_costs(ClusteringInstance& instance) {
    instance.power = 1;
    instance.outliers = 0;
}

class Msd : public OnThreads {
protected:
    static host::Result solve(const std::string& solver, const ClusteringInstance& instance,
                              const std::vector<std::string>& parameters = {}) {
        return run("msd/" + solver, {Problem::msd, instance}, threads(), parameters);
    }
};
CIRCA_ON_THREADS(Msd);

TEST_P(Msd, ExactMatchesBruteForce) {
    on_small_instances(Problem::msd, 400, 7, threads(), [](const auto& instance, double optimum) {
        expect_proved(solve("exact", instance), optimum);
    });
}

TEST_P(Msd, ExactProvesTheOptimumAtAnyHeuristicEffort) {
    on_small_instances(Problem::msd, 20, 7, threads(), [](const auto& instance, double optimum) {
        for (const char* effort : {"heuristic_effort=0.01", "heuristic_effort=100"}) {
            expect_proved(run("msd/exact", {Problem::msd, instance}, threads(), {effort}), optimum);
        }
    });
}

TEST_P(Msd, LocalSearchNearlyAlwaysFindsSmallOptima) {
    int missed = 0;
    on_small_instances(Problem::msd, 100, 7, threads(), [&](const auto& instance, double optimum) {
        const host::Result result = solve("local-search", instance, {"rounds=1", "moves=100"});
        expect_truthful(result, optimum);
        EXPECT_EQ(result.objective,
                  run("msd/local-search", {Problem::msd, instance}, 1, {"rounds=1", "moves=100"})
                      .objective);
        missed += result.objective > optimum * (1 + 1e-9) ? 1 : 0;
    });
    EXPECT_LE(missed, 5);
}

TEST_P(Msd, TwoSatMatchesBruteForceOnAnyDistances) {
    on_small_instances(
        Problem::msd, 300, 2, threads(),
        [](const auto& instance, double optimum) {
            expect_proved(solve("two-sat", instance), optimum);
        },
        [](ClusteringInstance& instance) { instance.outliers = 0; });
}

TEST_P(Msd, ConstantKIsExactInATrueMetricAndClaimsNothingFalseElsewhere) {
    const auto check = [](const ClusteringInstance& instance, double optimum) {
        const host::Result result = solve("constant-k", instance);
        expect_truthful(result, optimum);
        if (instance.metric.triangle_slack() == 0) {
            EXPECT_TRUE(optimum == infinity || result.status == Status::optimal);
        }
        if (result.solution) {
            EXPECT_EQ(result.solution->assignment,
                      run("msd/constant-k", {Problem::msd, instance}).solution->assignment);
        }
    };
    on_small_instances(Problem::msd, 200, 5, threads(), check, plain_costs);
}

TEST_P(Msd, ConstantKClaimsNothingOnItsKnownCounterexamples) {
    const Metric square =
        host::matrix_metric({{0, 1, 3, 1, 1, 0, 1, 3, 3, 1, 0, 1, 1, 3, 1, 0}, 4});
    const Metric rounded = host::coordinate_metric(
        {{6, 2, 7, 1, 2, 4, 0, 1, 4, 3, 7, 4, 4, 2, 0, 4}, 2}, host::Formula::rounded_euclidean);
    for (const auto& [metric, optimum] : {std::pair(square, 2), std::pair(rounded, 7)}) {
        const host::Result result = solve("constant-k", {metric, 2});
        EXPECT_EQ(result.objective, optimum + 1);
        EXPECT_EQ(result.status, Status::feasible);
        EXPECT_EQ(result.lower_bound, -infinity);
        expect_proved(solve("exact", {metric, 2}), optimum);
        expect_proved(solve("two-sat", {metric, 2}), optimum);
    }
}

TEST_P(Msd, FromMsrKeepsItsFactorAndStatesItOnlyInATrueMetric) {
    on_small_instances(Problem::msd, 150, 5, threads(),
                       [](const ClusteringInstance& instance, double optimum) {
                           const host::Result result = solve("from-msr", instance);
                           expect_truthful(result, optimum);
                           if (result.solution && instance.metric.triangle_slack() == 0) {
                               EXPECT_EQ(result.guarantee.cost, std::pow(2, instance.power));
                           }
                       });
    EXPECT_FALSE(
        solve("from-msr", {host::matrix_metric({{0, 1, 1, 1, 0, 9, 1, 9, 0}, 3})}).guarantee.cost);
    EXPECT_FALSE(
        solve("from-msr", {plane_metric({0, 0, 1, 1})}, {"msr=local-search"}).guarantee.cost);
}

TEST_P(Msd, PtasKeepsItsFactorAlsoOnCollinearAndRepeatedPoints) {
    for (int trial = 0; trial < 150; ++trial) {
        Random random(trial, threads());
        host::PointSet points =
            random_points(1 + random.below(10), 2, trial % 3 == 0 ? 2 : 20, trial % 3 != 1, random);
        for (std::size_t x = 0; x < points.values.size() && trial % 5 == 0; x += 2) {
            points.values[x + 1] = points.values[x] / 2;
        }
        const ClusteringInstance instance{plane_metric(points.values),
                                          std::min(points.size(), 1 + random.below(7))};
        const double epsilon = random.pick(std::array{0.0, 0.0, 0.125, 1.0});
        SCOPED_TRACE("trial " + std::to_string(trial) + ", " + describe(instance));
        const host::Result result = solve("ptas", instance, {"epsilon=" + std::to_string(epsilon)});
        EXPECT_EQ(result.guarantee.cost, 1 + epsilon);
        expect_truthful(result, brute_force(Problem::msd, instance));
    }
}

// Above 100 points, exact has to find its witnesses.
TEST_P(Msd, ExactAgreesWithTheOtherExactSolversOnLargerInput) {
    for (int trial = 0; trial < 20; ++trial) {
        Random random(trial, 10 + threads());
        ClusteringInstance instance = random_options(
            random_metric(all_metric_kinds[trial % all_metric_kinds.size()], 150, random), 2,
            random);
        instance.outliers = 0;
        SCOPED_TRACE("trial " + std::to_string(trial) + ", " + describe(instance));
        expect_proved(solve("exact", instance), solve("two-sat", instance).objective);
        const ClusteringInstance plane{random_metric(MetricKind::plane, 22, random), 3 + trial % 2};
        const double optimum = solve("constant-k", plane).objective;
        expect_proved(solve("exact", plane), optimum);
        expect_proved(solve("ptas", plane, {"epsilon=0"}), optimum);
    }
}

TEST_P(Msd, ManyClustersAreImprovedRegionByRegion) {
    std::vector<double> coordinates;
    for (int point = 0; point < 50 * 5; ++point) {
        coordinates.insert(coordinates.end(), {100.0 * (point % 50) + point % 251 * 0.004, 0});
    }
    const ClusteringInstance instance{.metric = plane_metric(coordinates), .k = 50, .power = 2};
    EXPECT_NEAR(solve("local-search", instance).objective, 50 * 0.8 * 0.8, 1e-6);
}

TEST(MsdDomains, ARefusalNamesASolverThatFits) {
    Random random(1);
    const Instance instance(Problem::msd, {random_metric(MetricKind::space, 300, random), 3});
    EXPECT_THAT(thrown([&] { run("ptas", instance); }),
                HasSubstr("in the plane with unrounded euclidean distances; use msd/exact"));
    EXPECT_THAT(thrown([&] { run("two-sat", instance); }), HasSubstr("k is 3; use msd/exact"));
    EXPECT_THAT(thrown([&] { run("constant-k", instance); }),
                HasSubstr("at most 256 points; use msd/exact"));
}

TEST(MsdLargePaths, MatchBruteForce) {
    const Thresholds thresholds{
        {"annealed_points", 4},        {"sampled_points", 2},   {"far_points", 2},
        {"searched_vertices", 4},      {"clusters_at_once", 2}, {"quick_diameter_points", 4},
        {"adopted_witness_points", 4}, {"gap_clusters", 3}};
    with_lowered_thresholds(thresholds, 100, [](Random& random) {
        const Metric metric =
            random_metric(random.pick(all_metric_kinds), 6 + random.below(5), random);
        const ClusteringInstance instance = random_options(metric, 5, random);
        expect_proved(run("msd/exact", {Problem::msd, instance}, 1 + random.below(2)),
                      brute_force(Problem::msd, instance));
    });
}

/// With too few witnesses the first proof fails, and the other bounds get their turns.
TEST(MsdLargePaths, WithFullTablesItClaimsNothingFalse) {
    const Thresholds thresholds{
        {"witnesses", 6},  {"gap_table_bytes", 500},      {"relaxed_points", 6},
        {"area_cells", 2}, {"clusters_without_radii", 2}, {"points_without_radii", 2}};
    with_lowered_thresholds(thresholds, 30, [](Random& random) {
        const Metric metric =
            random_metric(random.pick(all_metric_kinds), 9 + random.below(2), random);
        const ClusteringInstance instance = random_options(metric, 5, random);
        expect_truthful(run_briefly("msd/exact", {Problem::msd, instance}, 1 + random.below(2)),
                        brute_force(Problem::msd, instance));
    });
}

}  // namespace
}  // namespace circa::test
