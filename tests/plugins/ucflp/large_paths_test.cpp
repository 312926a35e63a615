#include "capacitated/diagnosis.hpp"
#include "support/capacity_instances.hpp"
#include "support/lowered_thresholds.hpp"
#include "support/site_instances.hpp"
#include "ucflp/heuristics/start/least_loads.hpp"

namespace circa::test {
namespace {

TEST(UcflpLargePaths, ThoseThatKeepTheProofMatchBruteForce) {
    const Thresholds thresholds{
        {"indexed_pairs", 4},     {"model_clients", 3},    {"first_choices", 3},
        {"resolved_sites", 2},    {"plain_price_arcs", 4}, {"bottleneck_routes", 4},
        {"shortlist_arcs", 10},   {"scanned_arcs", 3},     {"restart_clients", 4},
        {"unordered_clients", 2}, {"cluster_pairs", 4}};
    with_lowered_thresholds(thresholds, 150, [](Random& random) {
        const host::Input input = random_capacity_input("ucflp", random, 8, 5);
        expect_proved(within_allowed_loads(run("ucflp/exact", input.instance, 1 + random.below(2))),
                      least_unsplit_cost(input.instance));
    });
}

TEST(UcflpLargePaths, ThoseThatLeaveOutPairsClaimNothingFalse) {
    const Thresholds thresholds{
        {"usual_arcs", 12}, {"largest_arcs", 30}, {"tree_arcs", 20}, {"whole_start_pairs", 1}};
    with_lowered_thresholds(thresholds, 100, [](Random& random) {
        const host::Input input = random_capacity_input("ucflp", random, 8, 5);
        expect_truthful(run_briefly("ucflp/exact", input.instance, 1 + random.below(2)),
                        least_unsplit_cost(input.instance));
    });
}

TEST(UcflpLargePaths, TheBoundWithoutCapacitiesHolds) {
    for (int trial = 0; trial < 120; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const host::Input input = random_capacity_input("ucflp", random, 8, 5);
        set_variable("CIRCA_THRESHOLDS", "usual_arcs=1");
        const host::Result result = run_briefly("ucflp/exact", input.instance, 1);
        set_variable("CIRCA_THRESHOLDS", "");
        expect_truthful(result, least_unsplit_cost(input.instance));
    }
}

/// Two sites of sixty hold all demand, so a shortlist is far smaller than the list of all.
TEST(UcflpLargePaths, ShortlistsGiveAPlanAndNoBoundOfTheirOwn) {
    const Thresholds thresholds{
        {"usual_arcs", 12}, {"largest_arcs", 12}, {"shortlist_spare_sites", 1}};
    with_lowered_thresholds(thresholds, 10, [](Random& random) {
        const Texts files{{"data", random_plane_text(6, random)},
                          {"facilities", random_plane_text(60, random)}};
        const host::Input input = input_of("ucflp", files, {{"capacity", "3"}, {"k", "2"}});
        const FacilityInstance& sites = input.instance;
        double optimum = infinity;
        for (Index pair = 0; pair < 60 * 60; ++pair) {
            // The three clients that gain most by it go to the second site.
            double cost = 0;
            std::vector<double> rises;
            for (Index client = 0; client < 6; ++client) {
                cost += sites.service_cost(client, pair / 60);
                rises.push_back(sites.service_cost(client, pair % 60) -
                                sites.service_cost(client, pair / 60));
            }
            std::ranges::sort(rises);
            if (pair / 60 != pair % 60) {
                optimum = std::min(optimum, cost + rises[0] + rises[1] + rises[2]);
            }
        }
        const host::Result result = run_briefly("ucflp/exact", input.instance, 1, true);
        EXPECT_TRUE(result.solution);
        expect_truthful(result, optimum);
    });
}

/// Each client has arcs only to its own site and the next, and only the first site has too many.
TEST(LeastLoads, SpareLoadIsPassedAlongAChainOfSites) {
    using namespace ucflp;
    Model model;
    model.facilities.assign(4, {.capacity = 9, .least_load = 3});
    model.max_open = 4;
    const Assignment plan{0, 0, 0, 0, 0, 1, 1, 1, 2, 2, 2, 3};
    for (const Index site : plan) {
        model.add_client(1, std::array{Arc{0, Site(site)}, Arc{1, Site(site < 3 ? site + 1 : 0)}});
    }
    const auto filled = [&](double other_cost) {
        const PairCost cost = [&](Index /*client*/, Index /*site*/) { return other_cost; };
        return with_least_loads(model, plan, cost, patient_host()).value_or(plan);
    };
    EXPECT_EQ(model.total_cost(filled(infinity)), 6);

    std::ranges::for_each(model.facilities, [](Facility& site) { site.least_load = 4; });
    EXPECT_TRUE(model.keeps_loads_and_counts(filled(5))) << "one site must close";
}

TEST(CapacityObstacles, CountsShowWhatTheTotalsHide) {
    using namespace ucflp;
    const auto obstacle = [](const Texts& options) {
        const Texts files{{"data", "x,y,demand\n0,0,6\n1,0,6\n2,0,6\n3,0,6\n4,0,6\n"}};
        const host::Input input = input_of("ucflp", files, options);
        return find_obstacle(Task(input.instance, Demands::whole), patient_host()).value_or("");
    };
    using testing::HasSubstr;
    EXPECT_THAT(obstacle({{"capacity", "17"}, {"k", "2"}}), HasSubstr("no packing"));
    EXPECT_EQ(obstacle({{"capacity", "18"}, {"k", "2"}}), "");
    EXPECT_THAT(obstacle({{"capacity", "12"}, {"min-load", "13"}}),
                HasSubstr("no site can have its least load"));
    EXPECT_EQ(obstacle({{"capacity", "12"}, {"min-load", "11"}}),
              "at most 2 of the sites can open with the least load, and they hold only 24 of the "
              "30 that must be served");
}

}  // namespace
}  // namespace circa::test
