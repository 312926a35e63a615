#include "linear/linear_program.hpp"
#include "support/instances.hpp"
#include "support/solving.hpp"
#include "ucflp/thesis/configurations/realization.hpp"

#include <circa/metric_source.hpp>

namespace circa::test {
namespace {

using ucflp::ClientType, ucflp::CostTable, ucflp::Realization, ucflp::SiteType;

TEST(Configurations, FindAPlanWheneverThereIsOne) {
    int close = 0;
    for (int seed = 0; seed < 200; ++seed) {
        Random random(seed);
        const Index clients = 1 + random.below(7);
        const Sites sites = random_plane_sites(clients, 1 + random.below(5), 3, random);
        const double optimum = brute_force(sites);
        const host::Result result = run("configurations", Instance(sites.view()));
        expect_truthful(result, optimum);
        EXPECT_TRUE(result.solution || optimum == infinity) << seed;
        close += result.objective <= 1.1 * optimum ? 1 : 0;
    }
    EXPECT_GT(close, 160);
}

/// Observation 3.7.2.
TEST(Configurations, EachHalfOfARealizationIsOptimalForTheOther) {
    const std::vector<ClientType> types{{2, {0, 1}}, {1, {2, 3, 4}}};
    const std::vector<SiteType> slots{{1, 1}, {1, 0}, {0, 2}, {0, 0}};
    for (int seed = 0; seed < 50; ++seed) {
        Random random(seed);
        CostTable costs(5, std::vector<double>(4));
        std::ranges::for_each(costs, [&](auto& row) {
            std::ranges::generate(row, [&] { return random.below(50); });
        });
        const std::vector<double> opening{3, 20, 0, 9};
        const auto cost_of = [&](const std::vector<Index>& assignment) {
            double total = 0;
            for (Index client = 0; client < 5; ++client) {
                const bool is_first = std::ranges::find(assignment, assignment[client]) ==
                                      assignment.begin() + client;
                total += costs[client][assignment[client]] +
                         (is_first ? opening[assignment[client]] : 0);
            }
            return total;
        };
        Realization plan(costs, opening, types, slots, patient_host());
        double least = infinity;
        std::vector<Index> tried{0, 1, 0, 2, 2};
        do {
            do {
                least = std::min(least, cost_of(tried));
            } while (std::next_permutation(tried.begin() + 2, tried.end()));
        } while (std::next_permutation(tried.begin(), tried.begin() + 2));
        EXPECT_NEAR(plan.cost(), least, 1e-9);

        while (plan.move_groups()) {
        }
        std::vector<Index> moved{0, 1, 2, 3};
        do {
            std::ranges::transform(plan.assignment(), tried.begin(),
                                   [&](Index site) { return moved[site]; });
            EXPECT_GE(cost_of(tried), plan.cost() - 1e-9);
        } while (std::ranges::next_permutation(moved).found);
    }
}

/// Figure 3.5: clients and sites alternate on a cycle. The even sites have edges of 1, and the odd
/// ones of 1 / n.
TEST(Configurations, TheLocalSearchStallsAtNTimesTheOptimum) {
    constexpr Index n = 4;
    constexpr double short_edge = 1.0 / n;
    constexpr double period = 2 + 2 * short_edge;
    CostTable costs(2 * std::size_t{n});
    std::vector<SiteType> slots;
    for (Index i = 0; i < 2 * n; ++i) {
        const Index turn = i / 2;
        const double place = turn * period + (i % 2 == 0 ? -1 : 1);
        for (Index site = 0; site < 2 * n; ++site) {
            costs[i].push_back(std::abs(std::remainder(place - site * period / 2, n * period)));
        }
        slots.push_back({i % 2 == 0 ? 2 : 0});
    }
    const std::vector<ClientType> types{{1, MetricSource::first_points(2 * n)}};
    const std::vector<double> opening(slots.size());
    Realization stalled(costs, opening, types, slots, patient_host());
    EXPECT_FALSE(stalled.swap_types() || stalled.move_groups());
    std::ranges::rotate(slots, slots.begin() + 1);
    EXPECT_NEAR(stalled.cost(),
                n * Realization(costs, opening, types, slots, patient_host()).cost(), 1e-9);
}

/// Figure 3.6: two places, each with an odd number of clients and of sites, which must be served in
/// pairs. The program is that of section 3.7.2, with the equal types of sites joined into one.
TEST(Configurations, TheLinearProgramHasAnUnboundedGap) {
    constexpr Index s = 3;
    constexpr Index count = 2 * s;
    CostTable costs(count);
    for (Index pair = 0; pair < count * count; ++pair) {
        costs[pair / count].push_back(pair / count / s == pair % count / s ? 0 : 1);
    }
    // Rows: s sites are used; each client is served; a used site has two; a pair needs its site.
    std::vector<double> lower{s};
    lower.resize(1 + count, 1);
    lower.resize(1 + 2 * count + count * count, 0);
    std::vector<double> upper = lower;
    std::fill(upper.end() - std::ptrdiff_t{count} * count, upper.end(), infinity);
    engines::LinearProgram program([] { return false; });
    program.add_rows({.starts = std::vector<int>(lower.size() + 1)}, lower, upper);
    for (Index site = 0; site < count; ++site) {
        engines::LinearProgram::Vectors used;
        used.add(0);
        used.add(1 + count + site, 2);
        for (Index client = 0; client < count; ++client) {
            const Index link = 1 + 2 * count + site * count + client;
            used.add(link);
            program.add_columns({{0, 3}, {1 + client, 1 + count + site, link}, {1, -1, -1}},
                                std::array{costs[client][site]});
        }
        used.finish_vector();
        program.add_columns(used, std::array{0.0});
    }
    ASSERT_TRUE(program.solve());
    EXPECT_NEAR(program.objective(), 0, 1e-9);

    const std::vector<ClientType> types{{1, MetricSource::first_points(count)}};
    const std::vector<double> opening(count);
    std::vector<SiteType> slots{{0}, {0}, {0}, {2}, {2}, {2}};
    double least = infinity;
    do {
        least = std::min(least, Realization(costs, opening, types, slots, patient_host()).cost());
    } while (std::ranges::next_permutation(slots).found);
    EXPECT_NEAR(least, 1, 1e-9);
}

}  // namespace
}  // namespace circa::test
