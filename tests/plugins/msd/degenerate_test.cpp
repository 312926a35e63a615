#include "support/degenerate_instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

constexpr std::uint64_t all_costs = option::power | option::opening_cost | option::outliers;

class DegenerateMsd : public OnThreads {
protected:
    static host::Result solve(const std::string& solver, const ClusteringInstance& instance,
                              const std::vector<std::string>& parameters = {}) {
        return run("msd/" + solver, {Problem::msd, instance}, threads(), parameters);
    }
};
CIRCA_ON_THREADS(DegenerateMsd);

TEST_P(DegenerateMsd, ExactProvesTheOptimum) {
    on_degenerate_instances(Problem::msd, all_costs, 7, threads(),
                            [](const auto& instance, double optimum) {
                                expect_proved(solve("exact", instance), optimum);
                            });
}

TEST_P(DegenerateMsd, TwoSatProvesTheOptimum) {
    on_degenerate_instances(Problem::msd, option::power | option::opening_cost, 2, threads(),
                            [](const auto& instance, double optimum) {
                                expect_proved(solve("two-sat", instance), optimum);
                            });
}

TEST_P(DegenerateMsd, TheHeuristicsClaimNothingFalse) {
    on_degenerate_instances(
        Problem::msd, all_costs, 5, threads(), [](const auto& instance, double optimum) {
            expect_truthful(solve("from-msr", instance), optimum);
            expect_truthful(solve("local-search", instance, {"rounds=1", "moves=20"}), optimum);
        });
}

TEST_P(DegenerateMsd, TheSolversOfThePlainSumKeepTheirPromises) {
    on_degenerate_instances(Problem::msd, 0, 5, threads(),
                            [](const ClusteringInstance& instance, double optimum) {
                                expect_truthful(solve("constant-k", instance), optimum);
                                if (const auto points = instance.metric.coordinates();
                                    points && points->dimension == 2) {
                                    expect_proved(solve("ptas", instance, {"epsilon=0"}), optimum);
                                }
                            });
}

TEST_P(DegenerateMsd, ADiameterWhoseCostOverflowsIsAvoidedOrRefused) {
    const Metric line = plane_metric({0, 0, -1, 0, 1, 0});
    expect_proved(solve("exact", {line, 2, 2000}), 1);
    EXPECT_THAT(thrown([&] { solve("exact", {line, 1, 2000}); }),
                testing::HasSubstr("lower --power"));
}

}  // namespace
}  // namespace circa::test
