/// The first plans, the models that are cut down to size, and stopping in a flow.
#include "capacitated/ascent.hpp"
#include "capacitated/first_prices.hpp"
#include "capacitated/model_builder.hpp"
#include "capacitated/transport.hpp"
#include "core/shapes/verified.hpp"
#include "geometry/domain.hpp"
#include "support/instances.hpp"
#include "support/solving.hpp"
#include "ucflp/heuristics/crossover.hpp"
#include "ucflp/heuristics/start/allocation.hpp"
#include "ucflp/heuristics/start/shortlist_search.hpp"
#include "ucflp/heuristics/start/site_choice.hpp"
#include "ucflp/heuristics/start/site_moves.hpp"
#include "ucflp/heuristics/tuning.hpp"

namespace circa::test {
namespace {

std::optional<ucflp::Assignment> first_allocation(const FacilityInstance& instance) {
    const std::vector<Index> sites = ucflp::first_sites(instance, patient_host());
    return sites.empty() ? std::nullopt : ucflp::allocate(instance, sites, patient_host());
}

TEST(UcflpStart, EveryPlanIsFeasibleAndSweepsSaveWhatTheySay) {
    int planned = 0;
    for (int trial = 0; trial < 300; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const Sites sites = random_sites(40, 12, random);
        const auto plan = first_allocation(sites.view());
        if (!plan) {
            continue;
        }
        ++planned;
        const ucflp::Model model = *ucflp::build_model(sites.view(), patient_host(), {120, *plan});
        const double before = model.total_cost(*plan);
        ASSERT_LT(before, infinity);
        ucflp::SiteMoves moves(model, *plan);
        const double saved = moves.sweep(patient_host(), random);
        EXPECT_LE(model.total_cost(moves.assignment()), before - saved + 1e-9);
    }
    EXPECT_GT(planned, 200);
}

TEST(UcflpStart, AModelThatKeepsAPlanStillBoundsTheWholeInstance) {
    for (int trial = 0; trial < 200; ++trial) {
        Random random(trial);
        const Sites sites = random_sites(7, 12, random);
        const ucflp::Assignment plan = first_allocation(sites.view()).value_or(ucflp::Assignment());
        const ucflp::Model model = *ucflp::build_model(sites.view(), patient_host(), {1, plan});
        ucflp::Relaxation relaxation(model);
        double bound = infinity;
        if (relaxation.restrict_to(ucflp::Domain::whole(model))) {
            ucflp::Ascent ascent(relaxation, first_prices(model), 0.1, 10);
            ascent.ascend(100, model.ceiling(), patient_host());
            bound = ascent.bound();
        }
        EXPECT_LE(bound, brute_force(sites) + 1e-9) << "trial " << trial;
    }
}

// A shortlist has few of the sites, and no client's cheapest sites reach another town.
TEST(UcflpStart, FewSitesAmongThousandsGoToTheRightTowns) {
    constexpr Index towns = 6;
    constexpr Index homes_per_town = 601;
    const auto place = [](Index home) {
        const Index town = home / homes_per_town;
        return 1e5 * town + home % homes_per_town;
    };
    const std::vector<double> demand(std::size_t{towns} * homes_per_town, 1);
    const std::vector<double> capacity(demand.size(), 2 * homes_per_town);
    const std::vector<double> opening_cost(demand.size(), 0);
    FacilityInstance instance{
        .demand = demand,
        .capacity = capacity,
        .opening_cost = opening_cost,
        .service_costs =
            [&](Index client, Index site, std::span<double> out) {
                std::ranges::generate(out, [&] { return std::abs(place(client) - place(site++)); });
            },
        .max_open = towns};
    circa_context raw{};
    raw.self = &instance;
    raw.should_stop = [](void* /*self*/) { return 0; };
    raw.submit = [](void* self, const circa_solution* plan, double* cost) -> circa_code {
        const std::span assignment(plan->assignment, plan->assignment_count);
        *cost = verified_by_problem(Instance(*static_cast<FacilityInstance*>(self)),
                                    {{assignment.begin(), assignment.end()}})
                    .objective;
        return CIRCA_OK;
    };
    const ucflp::Task task(instance);
    ucflp::BestPlan best(task, Context(raw));
    ucflp::ShortlistSearch search(task, best, Context(raw));
    ASSERT_TRUE(search.start());
    search.move_sites(ucflp::shortlist_tuning.patient_saving);
    const double optimum = towns * 300 * 301;
    EXPECT_LE(best.cost(), 1.001 * optimum);
}

TEST(UcflpCrossover, TakesEachRegionFromItsBetterPlanWithinTheLimitOnSites) {
    Sites sites{{1, 1, 1, 1},
                {2, 2, 2, 2},
                {1, 1, 1, 1},
                {{0, 5, 99, 99}, {5, 0, 99, 99}, {99, 99, 0, 3}, {99, 99, 3, 0}}};
    const auto mixed = [&] {
        return best_of_both(*ucflp::build_model(sites.view(), patient_host()), {0, 0, 2, 3},
                            {0, 1, 2, 2});
    };
    EXPECT_THAT(mixed(), testing::ElementsAre(0, 1, 2, 3));
    sites.max_open = 3;
    EXPECT_THAT(mixed(), testing::ElementsAre(0, 1, 2, 2));
}

TEST(UcflpStopping, AFlowEndsBetweenItsPivots) {
    Random random(1);
    ucflp::Transport transport{std::vector<std::int64_t>(100, 1),
                               std::vector<std::int64_t>(100, 1)};
    for (Index pair = 0; pair < 100 * 100; ++pair) {
        transport.routes.push_back({pair / 100, pair % 100, random.uniform()});
    }
    struct Patience {
        int asked = 0;
        int most = INT32_MAX;
    } patience;
    circa_context raw{};
    raw.self = &patience;
    raw.should_stop = [](void* self) {
        auto& own = *static_cast<Patience*>(self);
        return ++own.asked >= own.most ? 1 : 0;
    };
    EXPECT_TRUE(cheapest_shipment(transport, Context(raw)));
    // Building the network asks once for 256 arcs; the later questions come from the pivots.
    EXPECT_GT(patience.asked, 100 * 101 / 256 + 1);
    patience = {0, patience.asked};
    EXPECT_THROW(cheapest_shipment(transport, Context(raw)), engines::GiveUp);
}

}  // namespace
}  // namespace circa::test
