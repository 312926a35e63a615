#include "support/capacity_instances.hpp"
#include "support/site_instances.hpp"
#include "support/solving.hpp"
#include "ucflp/thesis/counts/count_table.hpp"

#include <fmt/format.h>

#include <numeric>

namespace circa::test {
namespace {

/// Between all places, by Floyd and Warshall over all portals.
std::vector<std::vector<double>> portal_distances(const ucflp::PortalTree& tree) {
    std::vector<std::size_t> firsts{0};
    std::ranges::for_each(tree.regions, [&](const auto& region) {
        firsts.push_back(firsts.back() + region.portals.size());
    });
    const std::size_t size = firsts.back();
    std::vector ways(size, std::vector(size, infinity));
    for (std::size_t i = 0; const auto& [parent, portals, across] : tree.regions) {
        for (std::size_t own = 0; own < portals.size(); ++own) {
            std::ranges::copy(across[own], &ways[firsts[i] + own][firsts[i]]);
        }
        for (std::size_t own = 0; own < portals.size() && parent >= 0; ++own) {
            const std::size_t above = firsts[parent] + portals[own].above;
            ways[firsts[i] + own][above] = ways[above][firsts[i] + own] = portals[own].length;
        }
        ++i;
    }
    for (std::size_t via = 0; via < size; ++via) {
        for (std::size_t pair = 0; pair < size * size; ++pair) {
            double& way = ways[pair / size][pair % size];
            way = std::min(way, ways[pair / size][via] + ways[via][pair % size]);
        }
    }
    return ways;
}

TEST(CountTable, MatchesABruteForceOnPortalDistances) {
    int whole = 0;
    for (int seed = 0; seed < 90; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        Sites sites;
        const Index span = seed % 5 == 0 ? 2 : 50;
        const auto spot = [&] {
            return std::pair<double, double>{random.below(span), random.below(span)};
        };
        for (Index site = 0; site < 2 + seed % 2; ++site) {
            const auto [x, y] = spot();
            sites.add_site(x, y, 6, random.below(60));
        }
        for (Index client = 0; client < (seed % 3 == 0 ? 7 : 3); ++client) {
            const auto [x, y] = spot();
            sites.add_client(x, y, 2 + random.below(2));
        }
        FacilityInstance instance = sites.view();
        const auto tree = ucflp::PortalTree::of_plane(
            instance.metric.coordinates().value_or(Coordinates{}), 1 << (seed % 3), random);
        const ucflp::CountedPlan plan = best_counted_plan(
            instance, ucflp::RoundedDemands(instance, 0), tree, 1, patient_host());
        instance.service_costs = [&, ways = portal_distances(tree)](Index client, Index first,
                                                                    std::span<double> out) {
            for (Index i = 0; i < size_of(out); ++i) {
                out[i] =
                    instance.demand[client] * ways[first + i][instance.facility_count() + client];
            }
        };
        const double optimum = least_unsplit_cost(Instance(instance));
        EXPECT_LE(plan.bound, optimum * (1 + 1e-9));
        EXPECT_GE(plan.cost, optimum * (1 - 1e-9));
        whole += plan.bound >= plan.cost * (1 - 1e-9) ? 1 : 0;
    }
    EXPECT_EQ(whole, 90);
}

TEST(CountTable, BothSolversCutSmallDemandsAndKeepTheirLoads) {
    for (int seed = 0; seed < 4; ++seed) {
        Random random(seed);
        Sites sites;
        for (Index i = 0; i < 5; ++i) {
            const std::array spot{random.below(100), random.below(100)};
            sites.add_site(spot[0], spot[1], 100, 500);
        }
        for (Index i = 0; i < 60; ++i) {
            const std::array drawn{random.below(100), random.below(100), 1 + random.below(10)};
            sites.add_client(drawn[0], drawn[1],
                             i < 3 ? std::array{0.0, 1e-3, 45.0}.at(i) : drawn[2]);
        }
        const Instance instance(sites.view());
        ASSERT_TRUE(ucflp::RoundedDemands(instance, 0.5).has_pieces);
        const double optimum = run("exact", instance).objective;
        const host::Result result = seed % 2 == 0 ? run("trees", instance, 1, {"trees=2"})
                                                  : run("qptas", instance, 1, {"portals=1"});
        expect_truthful(result, optimum);
        EXPECT_EQ(result.guarantee.capacity, 1.5);
        EXPECT_LT(result.objective, 1.3 * optimum);
    }
}

TEST(CountTable, AVastCapacityMakesNoClientTiny) {
    Sites line;
    for (int place = 0; place < 40; ++place) {
        line.add_site(10.0 * place, 0, 1e9, 3000);
    }
    for (int place = 0; place < 40; ++place) {
        line.add_client(10.0 * place, 0, std::pow(1.6, place % 10));
    }
    expect_within(run("trees", Instance(line.view())),
                  run("exact", Instance(line.view())).objective, 1.5);
}

TEST(OlderMethods, ClaimNothingFalseAndStateTheirFactors) {
    for (int seed = 0; seed < 120; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const Texts files = random_metric_files(random, {6, 4}, seed % 3 == 0 ? 3 : 100, 1, 8);
        const host::Input soft = input_of("ucflp", files, {{"soft", ""}});
        for (const auto& [method, factor] :
             {std::pair{"method=primal-dual", 4.0}, std::pair{"method=moves", 3.74}}) {
            const host::Result result = run("soft-greedy", soft.instance, 1, {method});
            expect_truthful(result, least_unsplit_cost(soft.instance));
            // Without any demand, no dual pays for a site.
            EXPECT_TRUE(result.guarantee.cost == factor ||
                        std::ranges::max(soft.instance.facility().demand) == 0);
        }
        const FacilityInstance& given = soft.instance;
        // Enough for any packing.
        const std::string room =
            std::to_string(5 + std::accumulate(given.demand.begin(), given.demand.end(), 0.0) /
                                   given.facility_count());
        const host::Input hard = input_of("ucflp", files, {{"capacity", room}});
        expect_within(run("rounding", hard.instance, 1, {"method=program"}),
                      least_unsplit_cost(hard.instance), 9);
        expect_truthful(run("qptas", hard.instance, 1, {"table=counts", "portals=1"}),
                        least_unsplit_cost(hard.instance));
        const host::Input split =
            input_of("cflp", files, {{"capacity", room}, {"opening-cost", "40"}});
        expect_within(run("lp-rounding", split.instance), run("exact", split.instance).objective,
                      5);
        const host::Input unequal = input_of("cflp", files);
        expect_truthful(run("lp-rounding", unequal.instance),
                        run("exact", unequal.instance).objective);
        const host::Input open = input_of("uflp", files);
        expect_within(run("swaps", open.instance, 1, {"replace=true"}),
                      least_unsplit_cost(open.instance), 2.42);
        const host::Input median = input_of("uflp", files, {{"k", "2"}, {"opening-cost", "0"}});
        const host::Result swapped = run("swaps", median.instance, 1, {"size=2"});
        expect_within(swapped, least_unsplit_cost(median.instance),
                      median.instance.facility().facility_count() > 2 ? 4.01 : 3.01);
        EXPECT_LE(swapped.objective,
                  least_unsplit_cost(median.instance) * 1.001);  // Any pair is one swap away.
    }
}

TEST(OlderMethods, AVeryDearFirstSiteDoesNotSpoilTheProgram) {
    const host::Input input =
        input_of("uflp", {{"data", "x,y\n0,0\n50,0\n"},
                          {"facilities", "x,y,opening_cost\n25,0,1e15\n0,0,1\n50,0,1\n"}});
    expect_proved(run("lp-rounding", input.instance), 2);
}

TEST(OlderMethods, KCenterNeedsNoDistancesBetweenClients) {
    for (int seed = 0; seed < 100; ++seed) {
        Random random(seed);
        std::string roads = "from,to,length\n";
        for (Index edge = 0; edge < 12; ++edge) {
            const Index other = random.below(8);
            roads += fmt::format("{},{},{}\n", edge % 8, edge < 8 ? (edge + 1) % 8 : other,
                                 random.below(20));
        }
        const host::Input input = input_of("kcenter",
                                           {{"data", "node\n0\n2\n3\n5\n7\n"},
                                            {"facilities", "node\n1\n3\n4\n6\n"},
                                            {"network", roads}},
                                           {{"k", "2"}});
        for (const char* solver : {"farthest-first", "threshold"}) {
            const host::Result result = run(solver, input.instance);
            expect_truthful(result, run("exact", input.instance).objective);
            EXPECT_LE(result.guarantee.cost.value_or(infinity), 3) << seed << solver;
        }
    }
}

}  // namespace

}  // namespace circa::test
