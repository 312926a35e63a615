/// The solvers from the literature, against brute force on random instances.
#include "core/metrics/matrix_metric.hpp"
#include "support/small_instances.hpp"
#include "support/solving.hpp"

#include <gmock/gmock.h>

namespace circa::test {
namespace {

class MsrThesis : public OnThreads {
protected:
    static host::Result solve(const std::string& solver, const ClusteringInstance& instance,
                              int count = threads()) {
        return run("msr/" + solver, {Problem::msr, instance}, count);
    }

    static void plain(ClusteringInstance& instance) {
        instance = {.metric = instance.metric, .k = instance.k};
    }
};
CIRCA_ON_THREADS(MsrThesis);

TEST_P(MsrThesis, SeparatorDpMatchesBruteForceAndTheExactSolver) {
    for (int trial = 0; trial < 90; ++trial) {
        Random random(trial, threads());
        const Index size = trial < 80 ? 1 + random.below(10) : 30;
        const ClusteringInstance instance{
            .metric = plane_metric(random_points(size, 2, 3, trial % 2 == 0, random).values),
            .k = 1 + random.below(std::min(size, 7))};
        SCOPED_TRACE("trial " + std::to_string(trial));
        expect_proved(solve("separator-dp", instance), size <= 10
                                                           ? brute_force(Problem::msr, instance)
                                                           : solve("exact", instance).objective);
    }
}

TEST_P(MsrThesis, RandomPartitionMatchesBruteForceOnAnyDistances) {
    on_small_instances(
        Problem::msr, 200, 7, threads(),
        [](const auto& instance, double optimum) {
            expect_proved(solve("random-partition", instance), optimum);
        },
        [](ClusteringInstance& instance) { instance.opening_cost = instance.outliers = 0; });
}

TEST_P(MsrThesis, PrimalDualKeepsItsBoundAndEarnsItsFactorInEveryMetric) {
    const auto check = [](const ClusteringInstance& instance, double optimum) {
        if (!instance.metric.symmetric()) {
            EXPECT_THAT(thrown([&] { solve("primal-dual", instance); }),
                        testing::HasSubstr("symmetric distances; use msr/exact"));
            return;
        }
        const host::Result result = solve("primal-dual", instance);
        expect_truthful(result, optimum);
        if (instance.metric.triangle_slack() == 0 && optimum < infinity) {
            EXPECT_EQ(result.guarantee.cost, 3.389);
            EXPECT_EQ(result.solution->assignment,
                      solve("primal-dual", instance, 1).solution->assignment);
        }
    };
    on_small_instances(Problem::msr, 300, 9, threads(), check, plain);
}

TEST(MsrPrimalDual, StatesNoFactorWithoutGuessing) {
    std::vector<double> line;
    for (int point = 0; point < 41; ++point) {
        line.insert(line.end(), {1.0 * point, 0});
    }
    const Instance instance(Problem::msr, {.metric = plane_metric(line), .k = 40});
    const host::Result plain = run("msr/primal-dual", instance, 1, {"guess_up_to=0"});
    EXPECT_FALSE(plain.guarantee.cost);
    EXPECT_GT(plain.lower_bound, 0);
    expect_truthful(plain, 1);
    EXPECT_EQ(run("msr/primal-dual", instance).objective, 1);
}

TEST_P(MsrThesis, GreedyStaysWithinTheHarmonicFactor) {
    const auto check = [](const ClusteringInstance& instance, double optimum) {
        const host::Result result = solve("greedy", instance);
        expect_truthful(result, optimum);
        EXPECT_TRUE(result.guarantee.cost || instance.metric.triangle_slack() > 0 ||
                    optimum == infinity);
    };
    on_small_instances(Problem::msr, 200, 7, threads(), check, plain);
}

/// Shortest paths over random one-way streets.
host::DistanceMatrix one_way_distances(Index size, Random& random) {
    host::DistanceMatrix matrix{std::vector<double>(static_cast<std::size_t>(size) * size), size};
    std::ranges::generate(matrix.values, [&] { return 1 + random.below(40); });
    for (Index via = 0; via < size; ++via) {
        matrix.at(via, via) = 0;
        for (Index a = 0; a < size; ++a) {
            for (Index b = 0; b < size; ++b) {
                matrix.at(a, b) = std::min(matrix.at(a, b), matrix.at(a, via) + matrix.at(via, b));
            }
        }
    }
    return matrix;
}

TEST(MsrGreedy, StatesItsFactorExactlyWhenOneWayDistancesKeepTheTriangleInequality) {
    for (int trial = 0; trial < 100; ++trial) {
        Random random(trial);
        host::DistanceMatrix matrix = one_way_distances(9, random);
        ClusteringInstance instance{.metric = host::matrix_metric(matrix), .k = 1 + trial % 6};
        const host::Result result = run("msr/greedy", {Problem::msr, instance});
        ASSERT_TRUE(result.guarantee.cost);
        EXPECT_LT(*result.guarantee.cost, 1 + std::log(9 - instance.k));
        expect_truthful(result, brute_force(Problem::msr, instance));

        matrix.at(trial % 9, (trial + 4) % 9) = 1000;
        instance.metric = host::matrix_metric(matrix);
        EXPECT_FALSE(run("msr/greedy", {Problem::msr, instance}).guarantee.cost);
    }
}

TEST(MsrThesisSolvers, RefuseWhatIsOutsideTheirDomainAndNameASolverThatFits) {
    Random random(1);
    const Instance points(Problem::msr,
                          {.metric = random_metric(MetricKind::space, 4001, random), .k = 2});
    for (const char* solver :
         {"graph-dp", "single-ball", "separator-dp", "random-partition", "primal-dual", "greedy"}) {
        EXPECT_THAT(thrown([&] { run(solver, points); }), testing::HasSubstr("; use msr/exact"));
    }
}

}  // namespace
}  // namespace circa::test
