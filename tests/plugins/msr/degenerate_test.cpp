#include "support/degenerate_instances.hpp"
#include "support/program.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

constexpr std::uint64_t all_costs = option::power | option::opening_cost | option::outliers;

class DegenerateMsr : public OnThreads {
protected:
    static host::Result solve(const std::string& solver, const ClusteringInstance& instance,
                              const std::vector<std::string>& parameters = {}) {
        return run("msr/" + solver, {Problem::msr, instance}, threads(), parameters);
    }
};
CIRCA_ON_THREADS(DegenerateMsr);

TEST_P(DegenerateMsr, ExactProvesTheOptimum) {
    on_degenerate_instances(Problem::msr, all_costs, 7, threads(),
                            [](const auto& instance, double optimum) {
                                expect_proved(solve("exact", instance), optimum);
                            });
}

TEST_P(DegenerateMsr, EnumerateProvesTheOptimumAndLocalSearchClaimsNothingFalse) {
    on_degenerate_instances(
        Problem::msr, all_costs, 4, threads(), [](const auto& instance, double optimum) {
            expect_proved(solve("enumerate", instance), optimum);
            expect_truthful(solve("local-search", instance, {"rounds=1", "moves=50"}), optimum);
        });
}

TEST_P(DegenerateMsr, RandomPartitionProvesTheOptimum) {
    on_degenerate_instances(Problem::msr, option::power, 5, threads(),
                            [](const auto& instance, double optimum) {
                                expect_proved(solve("random-partition", instance), optimum);
                            });
}

TEST_P(DegenerateMsr, TheSolversOfThePlainSumKeepTheirPromises) {
    on_degenerate_instances(Problem::msr, 0, 5, threads(),
                            [](const ClusteringInstance& instance, double optimum) {
                                expect_truthful(solve("greedy", instance), optimum);
                                if (instance.metric.symmetric()) {
                                    expect_truthful(solve("primal-dual", instance), optimum);
                                }
                                if (const auto points = instance.metric.coordinates();
                                    points && points->dimension == 2) {
                                    expect_proved(solve("separator-dp", instance), optimum);
                                }
                            });
}

TEST_P(DegenerateMsr, CostsWhoseProductsOverflowOrVanishGiveTheSameOptimum) {
    Random random(3);
    const host::PointSet points = random_points(40, 2, 1, false, random);
    const double optimum = solve("exact", {plane_metric(points.values), 6, 4}).objective;
    for (const double unit : {1e-60, 1e60}) {
        std::vector<double> scaled = points.values;
        std::ranges::for_each(scaled, [&](double& value) { value *= unit; });
        const host::Result result = solve("exact", {plane_metric(scaled), 6, 4});
        EXPECT_EQ(result.status, Status::optimal);
        EXPECT_NEAR(result.objective / std::pow(unit, 4), optimum, 1e-9 * optimum);
    }
}

TEST_P(DegenerateMsr, AFirstCostThatOverflowsIsRefused) {
    const ClusteringInstance instance{host::graph_metric({4, {{0, 1, 1}, {2, 3, 1e9}}}), 2, 40};
    EXPECT_THAT(thrown([&] { solve("exact", instance); }), testing::HasSubstr("lower --power"));
}

using ExtremePower = ProgramTest;

TEST_F(ExtremePower, IsRefusedOnlyIfTheOptimumWouldVanish) {
    write("pairs.csv", "x,y\n0,0\n0.025,0\n1,0\n1.025,0\n");
    for (const std::string problem : {"msr", "msd"}) {
        const std::string solve = "circa solve " + problem + " pairs.csv ";
        expect_refusal(solve + "-k 2 --power 200", "lower --power");
        expect_refusal(solve + "-k 3 --power 300", "lower --power");
        for (const char* options :
             {"-k 2 --power 150", "-k 1 --power 300", "-k 2 --power 300 --opening-cost 1"}) {
            EXPECT_THAT(shell(solve + options).out, testing::HasSubstr("optimal")) << options;
        }
    }
}

}  // namespace
}  // namespace circa::test
