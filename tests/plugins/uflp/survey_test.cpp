#include "linear/site_ascent.hpp"
#include "support/site_instances.hpp"
#include "support/solving.hpp"
#include "uflp/thesis/parts.hpp"

#include <numeric>

namespace circa::test {
namespace {

double least_cost_without_capacities(const Instance& instance) {
    return least_over_site_sets(
        instance, [&](std::span<const Index> open, std::span<const double> costs) {
            double total = std::accumulate(costs.begin(), costs.end(), 0.0);
            std::ranges::for_each(
                open, [&](Index site) { total += instance.facility().opening_cost[site]; });
            return open.empty() ? infinity : total;
        });
}

TEST(UflpSurvey, EachKeepsItsFactorInAMetric) {
    const std::vector<std::tuple<std::string, std::vector<std::string>, double>> solvers{
        {"primal-dual", {}, 3},
        {"greedy", {}, 1.61},
        {"greedy", {"scaled=true"}, 1.52},
        {"swaps", {}, 3.01},
        {"lp-rounding", {"method=filter"}, 3.16},
        {"lp-rounding", {"method=augment"}, 2.41},
        {"lp-rounding", {"method=random"}, 1.736},
        {"lp-rounding", {"method=scaled"}, 1.488}};
    for (int seed = 0; seed < 120; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const Texts files = random_metric_files(random, {14, 8}, seed % 2 == 0 ? 4 : 100);
        const host::Input input =
            input_of("uflp", files, seed % 3 == 0 ? Texts{{"unweighted", ""}} : Texts{});
        const double optimum = least_cost_without_capacities(input.instance);
        for (const auto& [solver, settings, factor] : solvers) {
            expect_within(run(solver, input.instance, 1, settings), optimum, factor);
        }
        const host::Input median = input_of("uflp", files, {{"k", "2"}, {"opening-cost", "0"}});
        expect_within(run("swaps", median.instance), least_cost_without_capacities(median.instance),
                      median.instance.facility().facility_count() > 2 ? 5.01 : 3.01);
    }
}

TEST(UflpSurvey, TheAscentsPayForTheirPlans) {
    for (int seed = 0; seed < 200; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const host::Input input =
            input_of("uflp", random_metric_files(random, {14, 8}, 100), {{"unweighted", ""}});
        const std::vector<double> ones(input.instance.size(), 1);
        const engines::UnitCosts costs(input.instance, ones, patient_host());
        const auto opening_and_service = [&](const std::vector<Index>& sites) {
            std::pair<double, double> parts;
            std::ranges::for_each(sites, [&](Index site) { parts.first += costs.opening[site]; });
            for (Index client = 0; const Index site : costs.nearest_of(sites)) {
                parts.second += costs.distances[site][client++];
            }
            return parts;
        };
        const auto greedy = ascend_to_sites(costs, engines::Offers::shrink, 1, patient_host());
        const auto [opening, service] = opening_and_service(greedy.sites);
        EXPECT_NEAR(opening + service,
                    std::accumulate(greedy.times.begin(), greedy.times.end(), 0.0), 1e-7);

        const auto [paid, duals] = ascend_to_sites(costs, engines::Offers::stay, 1, patient_host());
        const double sum = std::accumulate(duals.begin(), duals.end(), 0.0);
        const auto [kept, travelled] =
            opening_and_service(engines::independent_sites(costs, paid, duals));
        EXPECT_LE(3 * kept + travelled, 3 * sum + 1e-7);
        EXPECT_NEAR(costs.bound_from(duals), sum, 1e-6);
    }
}

/// Each of three clients is near two of three sites, so the program opens half of each.
TEST(UflpSurvey, AFractionalProgramIsRoundedAndCostsThatAreNoMetricGetNoFactor) {
    const auto triangle = [](const std::string& far) {
        return input_of("uflp", {{"data", "id,demand\na,1\nb,1\nc,1\n"},
                                 {"facilities", "id,opening_cost\nP,2\nQ,2\nR,2\n"},
                                 {"costs", "id,P,Q,R\na,1,1," + far + "\nb," + far + ",1,1\nc,1," +
                                               far + ",1\n"}});
    };
    for (const char* method :
         {"method=filter", "method=augment", "method=random", "method=scaled"}) {
        const host::Result result = run("lp-rounding", triangle("3").instance, 1, {method});
        EXPECT_NEAR(result.lower_bound, 6, 1e-6);
        EXPECT_EQ(result.objective, 7);
    }
    EXPECT_EQ(run("swaps", triangle("3").instance).guarantee.cost, 3.01);
    EXPECT_EQ(run("swaps", triangle("4").instance).guarantee.cost, std::nullopt);
}

}  // namespace
}  // namespace circa::test
