#include "ucflp/thesis/slot_rounding.hpp"
/// The algorithms of Behsaz 2012, chapter 3, against brute force and on their tight examples.
#include "capacitated/model_builder.hpp"
#include "capacitated/split_search.hpp"
#include "support/instances.hpp"
#include "support/solving.hpp"

#include <gmock/gmock.h>

namespace circa::test {
namespace {

host::Result solve_sites(const Sites& sites, const std::string& solver,
                         std::vector<std::string> parameters = {}, int threads = 1) {
    return run("ucflp/" + solver, Instance(sites.view()), threads, std::move(parameters));
}

void expect_promise(const host::Result& result, double optimum, double cost, double capacity) {
    expect_truthful(result, optimum);
    if (optimum < infinity) {
        EXPECT_LE(result.guarantee.cost.value_or(infinity), cost);
        EXPECT_DOUBLE_EQ(result.guarantee.capacity.value_or(0), capacity);
    }
}

class UcflpThesis : public OnThreads {
protected:
    static void on_planes(double least, const std::function<void(const Sites&, double)>& check) {
        for (int trial = 0; trial < 80; ++trial) {
            SCOPED_TRACE("trial " + std::to_string(trial));
            Random random(trial, threads());
            const Index clients = 1 + random.below(least > 0 ? 5 : 8);
            const Sites plane = random_plane_sites(clients, 2 + random.below(4), least, random);
            check(plane, brute_force(plane));
        }
    }
};
CIRCA_ON_THREADS(UcflpThesis);

TEST_P(UcflpThesis, MatchingIsExactAboveHalfTheCapacity) {
    on_planes(6, [](const Sites& plane, double optimum) {
        expect_proved(solve_sites(plane, "matching", {}, threads()), optimum);
    });
}

TEST_P(UcflpThesis, FlowKeepsItsFactorAndDecidesFeasibility) {
    on_planes(4, [](const Sites& plane, double optimum) {
        const host::Result result = solve_sites(plane, "flow", {}, threads());
        expect_promise(result, optimum, std::ranges::max(plane.opening_cost) > 0 ? 21 : 7, 1);
        EXPECT_EQ(result.status == Status::infeasible, optimum == infinity);
    });
}

TEST_P(UcflpThesis, TheReductionsAndTheRoundingKeepTheirFactorsOnAnyThreads) {
    on_planes(0, [](const Sites& plane, double optimum) {
        expect_promise(solve_sites(plane, "three-halves", {}, threads()), optimum, 9, 1.5);
        expect_promise(solve_sites(plane, "four-thirds", {}, threads()), optimum, 29.315, 4.0 / 3);
        expect_promise(solve_sites(plane, "reduce", {"epsilon=0.25"}, threads()), optimum, 12.02,
                       1.25);
        expect_promise(solve_sites(plane, "reduce", {"epsilon=0.4", "large=rounding"}, threads()),
                       optimum, 36.06, std::ranges::max(plane.demand) > 4.8 ? 2 : 1.4);
        const host::Result rounded = solve_sites(plane, "rounding", {}, threads());
        expect_promise(rounded, optimum, 5, 2);
        EXPECT_EQ(rounded.objective, solve_sites(plane, "rounding").objective);
    });
}

TEST_P(UcflpThesis, QptasKeepsCostAndLoadWithinEpsilon) {
    on_planes(0, [trial = 0](const Sites& plane, double optimum) mutable {
        const double epsilon = ++trial % 2 == 0 ? 1 : 0.25;
        const host::Result result =
            solve_sites(plane, "qptas", {"epsilon=" + std::to_string(epsilon)}, threads());
        expect_promise(result, optimum, 1 + epsilon, 1 + epsilon);
    });
}

TEST_P(UcflpThesis, WithoutTheConditionsOnlyTheCapacityFactorIsStated) {
    int solved = 0;
    for (int trial = 0; trial < 120; ++trial) {
        SCOPED_TRACE("trial " + std::to_string(trial));
        Random random(trial, threads());
        Sites sites = random_sites(7, 4, random);
        sites.max_open = 4;
        sites.overload = 1;
        sites.capacity[0] += 1;
        const double optimum = brute_force(sites);
        for (const char* solver : {"rounding", "reduce", "three-halves", "four-thirds"}) {
            const host::Result result = run(solver, Instance(sites.view()), threads());
            expect_truthful(result, optimum);
            EXPECT_FALSE(result.guarantee.cost) << solver;
            EXPECT_LE(result.guarantee.capacity.value_or(1),
                      solver == std::string("reduce") ? 1.1 : 2);
            solved += result.solution ? 1 : 0;
        }
    }
    EXPECT_GT(solved, 200);
}

TEST(UcflpConditions, ATableOfCostsEarnsAFactorExactlyIfItIsMetric) {
    Sites plane;
    plane.add_site(0, 0, 9, 5)
        .add_site(4, 0, 9, 5)
        .add_client(0, 1, 2)
        .add_client(2, 0, 3)
        .add_client(4, 1, 4);
    plane.places.clear();
    EXPECT_EQ(run("rounding", Instance(plane.view())).guarantee.cost, 5);
    plane.costs[0][1] = 100;
    EXPECT_FALSE(run("rounding", Instance(plane.view())).guarantee.cost);
}

TEST(UcflpLargeClients, AHugeCostThatStandsForForbiddenDoesNotBlurTheOthers) {
    const Sites sites{.demand = {2, 2},
                      .capacity = {3, 3, 3},
                      .opening_cost = {0, 0, 0},
                      .costs = {{1.5, 1e30, 1}, {1e30, 1.25, 1}}};
    expect_proved(run("matching", Instance(sites.view())), 2.25);
}

TEST(UcflpLargeClients, ExactlyAHalfOrAThirdIsNotLarge) {
    for (const double unit : {1.0, 0.1}) {
        Sites thirds;
        thirds.add_site(0, 0, unit == 1 ? 3 : 0.3, 1)
            .add_client(1, 0, unit)
            .add_client(1, 0, unit)
            .add_client(1, 0, unit);
        EXPECT_THAT(thrown([&] { solve_sites(thirds, "flow"); }),
                    testing::HasSubstr("above a third"));
        EXPECT_EQ(solve_sites(thirds, "four-thirds").status, Status::feasible);
        Sites halves;
        halves.add_site(0, 0, 2 * unit, 1).add_client(1, 0, unit).add_client(1, 0, unit);
        EXPECT_THAT(thrown([&] { solve_sites(halves, "matching"); }),
                    testing::HasSubstr("above half"));
        EXPECT_EQ(solve_sites(halves, "flow").status, Status::feasible);
        EXPECT_EQ(solve_sites(halves, "three-halves").status, Status::feasible);
    }
}

TEST(UcflpLargeClients, ASiteLargerThanAllDemandKeepsBothItsPlaces) {
    for (const bool has_far_site : {false, true}) {
        Sites plane;
        plane.add_site(0, 0, 100, 0);
        if (has_far_site) {
            plane.add_site(1000, 0, 100, 0);
        }
        plane.add_client(1, 0, 40).add_client(0, 1, 35);
        EXPECT_EQ(solve_sites(plane, "flow").objective, 75);
        EXPECT_EQ(solve_sites(plane, "four-thirds").objective, 75);
    }
}

TEST(UcflpLargeClients, AClientPaysItsShareOfTheOpeningCost) {
    EXPECT_EQ(
        solve_sites(Sites().add_site(0, 0, 100, 100).add_site(99, 0, 100, 0).add_client(0, 0, 100),
                    "flow")
            .objective,
        100);
}

// In both figures the client in the middle is a hair nearer to the wrong site.
TEST(UcflpTightExamples, Figure32CostsThreeTimesTheOptimum) {
    Sites plane;
    plane.add_site(0, 0, 8, 0).add_site(2, 0, 8, 0).add_client(1 + 1e-9, 0, 4);
    for (int client = 0; client < 6; ++client) {
        plane.add_client(client < 2 ? 0 : 2, 0, 2);
    }
    EXPECT_NEAR(brute_force(plane), 4, 1e-6);
    EXPECT_NEAR(solve_sites(plane, "reduce", {"epsilon=0.25"}).objective, 12, 1e-6);
}

TEST(UcflpTightExamples, Figure34CostsNearlySevenTimesTheOptimum) {
    Sites plane;
    plane.add_site(0, 0, 1000, 0).add_site(2, 0, 1000, 0);
    plane.add_client(0, 0, 499)
        .add_client(1 + 1e-9, 0, 501)
        .add_client(2, 0, 500)
        .add_client(2, 0, 500);
    EXPECT_NEAR(brute_force(plane), 501, 1e-3);
    EXPECT_NEAR(solve_sites(plane, "flow").objective, 3499, 1e-3);
}

TEST(UcflpOverload, ASiteOfTheLargeClientsCanBeOverloadedAndIsBilledApart) {
    Sites plane;
    plane.add_site(0, 0, 4, 8).add_site(50, 0, 4, 8).add_client(0, 0, 3).add_client(0, 0, 2);
    const host::Result result = solve_sites(plane, "three-halves");
    EXPECT_EQ(result.status, Status::overloaded);
    EXPECT_EQ(result.objective, 8);
    EXPECT_EQ(result.solution->figures.at("overload_surcharge"), 2);
}

TEST(UcflpOverload, NoClientIsSplitOntoASiteSmallerThanIt) {
    Sites plane;
    plane.add_site(0, 0, 1, 0)
        .add_site(0, 0, 1, 0)
        .add_site(0, 0, 1, 0)
        .add_site(5, 0, 3, 0)
        .add_client(0, 0, 3);
    EXPECT_THAT(solve_sites(plane, "rounding").solution->assignment, testing::ElementsAre(3));
}

TEST(UcflpOverload, TheSearchClosesOneSiteForTwoWhereCapacitiesDiffer) {
    Sites plane;
    plane.add_site(0, 0, 2, 100)
        .add_site(0, 0, 1, 1)
        .add_site(0, 0, 1, 1)
        .add_client(0, 0, 1)
        .add_client(0, 0, 1);
    expect_within(solve_sites(plane, "rounding"), 2, 6.01);
    plane.add_client(0, 0, 2);  // It does not fit every site.
    EXPECT_FALSE(solve_sites(plane, "rounding").guarantee.cost);
}

TEST(UcflpQptas, RefusesLargerInputAndPointsToThePracticalWay) {
    Sites plane;
    plane.add_site(0, 0, 100, 1);
    for (int client = 0; client < 1000; ++client) {
        plane.add_client(client, 0, 1);
    }
    EXPECT_THAT(thrown([&] { solve_sites(plane, "qptas"); }),
                testing::HasSubstr("--overload 1.1 --gap 0.09"));
}

TEST(UcflpRounding, CostsNoMoreAndAddsAtMostOneClientToASite) {
    constexpr Index facilities = 5;
    for (int trial = 0; trial < 300; ++trial) {
        Random random(trial);
        ucflp::Model model;
        model.facilities.resize(facilities);
        ucflp::SplitAssignment split;
        std::array<double, facilities> allowed{};
        std::array<double, facilities> largest{};
        double cost = 0;
        for (Index client = 0; client < 12; ++client) {
            std::vector<ucflp::Arc> arcs;
            for (Index facility = 0; facility < facilities; ++facility) {
                arcs.push_back({random.uniform(0, 10), ucflp::Site(facility)});
            }
            model.add_client(random.below(9), arcs);
            random.shuffle(arcs);
            arcs.resize(1 + random.below(3));
            for (const ucflp::Arc& arc : arcs) {
                const double fraction = 1.0 / size_of(arcs);
                split.push_back({ucflp::Client(client), arc.facility, fraction});
                cost += fraction * arc.cost;
                allowed[arc.facility] += fraction * model.demand(client);
                largest[arc.facility] = std::max(largest[arc.facility], model.demand(client));
            }
        }
        const ucflp::Assignment rounded = round_to_single_source(model, split, patient_host());
        for (Index client = 0; client < 12; ++client) {
            cost -= model.cost(ucflp::Client(client), ucflp::Site(rounded[client]));
            allowed[rounded[client]] -= model.demand(client);
            EXPECT_GE(allowed[rounded[client]] + largest[rounded[client]], -1e-9);
        }
        EXPECT_GE(cost, -1e-9);
    }
}

// The bounds and the warm starts must not hide a move that pays.
TEST(UcflpSplitSearch, EndsWhereNoAddDropOrSwapPays) {
    for (int trial = 0; trial < 40; ++trial) {
        Random random(trial);
        Sites sites = random_sites(25, 9, random);
        sites.required.clear();
        const ucflp::Model model = *ucflp::build_model(sites.view(), patient_host());
        const auto last = search_split_plans(model, patient_host(), [](const auto&) {});
        for (Index pair = 0; last && pair < 81; ++pair) {
            std::vector<bool> open = last->open;
            const Index a = pair / 9;
            const Index b = pair % 9;
            open[a] = !last->open[a];
            open[b] = !last->open[b];
            const auto next = plan_split(model, open, std::vector<double>(9), patient_host());
            if (next && (a == b || open[a] != open[b])) {
                EXPECT_GE(next->cost, last->cost * (1 - 1e-5)) << "trial " << trial;
            }
        }
    }
}

}  // namespace
}  // namespace circa::test
