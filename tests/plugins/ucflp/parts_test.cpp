#include "capacitated/first_prices.hpp"
#include "capacitated/model_builder.hpp"
#include "support/instances.hpp"
#include "support/solving.hpp"
#include "ucflp/heuristics/annealing.hpp"
#include "ucflp/heuristics/dive.hpp"

#include <numeric>
#include <type_traits>

namespace circa::test {
namespace {

using namespace circa::ucflp;

// The solver finds most small optima before it prunes anything, which would hide a wrong pruning.
TEST(Relaxation, AnyPricesGiveABoundAndTighteningKeepsAnOptimum) {
    for (int trial = 0; trial < 500; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const Sites sites = random_sites(1 + random.below(8), 2 + random.below(4), random);
        const double optimum = brute_force(sites);
        const Model model = *build_model(sites.view(), patient_host(), {trial % 4 == 0 ? 1 : 1000});
        Relaxation relaxation(model);
        if (optimum == infinity) {
            continue;
        }
        ASSERT_TRUE(relaxation.restrict_to(Domain::whole(model)));
        for (int round = 0; round < 3; ++round) {
            Ascent ascent(relaxation, first_prices(model), 0.3, 3);
            ascent.ascend(random.below(60), optimum + 1, patient_host());
            ASSERT_LE(ascent.bound(), optimum);
            ASSERT_TRUE(!model.is_complete() ||
                        relaxation.tighten(ascent.prices(), optimum + 1e-6));
        }
    }
}

static_assert(!std::is_constructible_v<Client, Site> && !std::is_constructible_v<Site, Client>);
static_assert(!std::is_convertible_v<Index, Client> && sizeof(Client) == sizeof(Index));

TEST(Plan, EveryMoveGainsWhatItPredicts) {
    int moves = 0;
    for (int trial = 0; trial < 50; ++trial) {
        Random random(trial);
        Model model = *build_model(random_sites(12, 6, random).view(), patient_host());
        for (Facility& facility : model.facilities) {
            facility.least_load = trial % 3 == 1 ? facility.capacity / 2 : 0;
            facility.copy_capacity = trial % 4 == 1 ? facility.capacity / 3 : 0;
            facility.copy_cost = facility.opening_cost;
        }
        Plan plan(model);
        plan.set_penalties(random.uniform(0, 5));
        plan.scale_penalty(Site{0}, 3);
        plan.reset(Assignment(12, -1));
        for (int move = 0; move < 100 && plan.is_placed(); ++move) {
            const Client client(random.below(12));
            const Arc arc = random.pick(model.arcs(client));
            if (arc.facility == plan.assignment()[client]) {
                continue;
            }
            const Client other = plan.clients_of(arc.facility).empty() || random.chance(0.5)
                                     ? Client{-1}
                                     : random.pick(plan.clients_of(arc.facility));
            const double gain =
                other < 0 ? plan.shift_gain(client, arc) : plan.swap_gain(client, arc, other);
            const double before = plan.penalised_cost();
            if (gain > -infinity) {
                other < 0 ? plan.shift(client, arc) : plan.swap(client, arc, other);
                ASSERT_NEAR(before - plan.penalised_cost(), gain, 1e-7);
                ASSERT_TRUE(plan.is_consistent());
                ++moves;
            }
        }
    }
    EXPECT_GT(moves, 1000);
}

TEST(Dive, ItsPlansFitAndAreMostlyOptimal) {
    int solvable = 0;
    int optimal = 0;
    for (int trial = 0; trial < 300; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const Sites sites = random_sites(1 + random.below(8), 2 + random.below(4), random);
        const double optimum = brute_force(sites);
        const Model model = *build_model(sites.view(), patient_host());
        Dive dive(model, patient_host(), first_prices(model), model.ceiling());
        solvable += optimum < infinity ? 1 : 0;
        if (const auto plan =
                dive.choose_sites(0, random) ? dive.assign_clients(100, random) : std::nullopt) {
            const double cost = model.total_cost(*plan);
            ASSERT_LT(cost, infinity);
            ASSERT_GE(cost, optimum - 1e-9);
            optimal += cost <= optimum + 1e-9 ? 1 : 0;
        }
    }
    EXPECT_GT(optimal, solvable * 3 / 4);
}

TEST(Annealing, PacksSitesThatHaveNoRoomToSpare) {
    for (int trial = 0; trial < 20; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        Sites sites;
        std::vector<double> demands(40);
        std::ranges::generate(demands, [&] { return 5 + random.below(30); });
        for (auto first = demands.begin(); first != demands.end(); first += 8) {
            sites.add_site(random.uniform(), random.uniform(),
                           std::accumulate(first, first + 8, 0.0), 0);
        }
        for (const double demand : demands) {
            sites.add_client(random.uniform(), random.uniform(), demand);
        }
        sites.required.assign(5, 1);
        const Model model = *build_model(sites.view(), patient_host());
        Relaxation relaxation(model);
        ASSERT_TRUE(relaxation.restrict_to(Domain::whole(model)));
        Ascent ascent(relaxation, first_prices(model), 0.1, 10);
        ascent.ascend(200, model.ceiling(), patient_host());
        const auto plan = Annealing(relaxation, ascent).run(1000, patient_host(), random);
        ASSERT_TRUE(plan);
        EXPECT_LT(model.total_cost(*plan), 1.1 * ascent.bound());
    }
}

}  // namespace
}  // namespace circa::test
