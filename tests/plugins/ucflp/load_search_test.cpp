/// The dynamic program over loads, against every assignment to the open sites.
#include "ucflp/exact/load_search.hpp"

#include "capacitated/ascent.hpp"
#include "capacitated/first_prices.hpp"
#include "capacitated/model_builder.hpp"
#include "support/capacity_instances.hpp"

#include <cmath>

namespace circa::test {
namespace {

using namespace engines::capacitated;

/// With a random choice of the sites required, and no others in use.
Model with_decided_sites(const Model& given, Random& random) {
    Model model = given.without_clients();
    for (Facility& facility : model.facilities) {
        facility.required = facility.required || random.chance(0.8);
    }
    for (Client client{0}; client < given.client_count(); ++client) {
        std::vector<Arc> arcs;
        std::ranges::copy_if(given.arcs(client), std::back_inserter(arcs), [&](const Arc& arc) {
            return model.facilities[arc.facility].required;
        });
        model.add_client(given.demand(client), arcs);
    }
    model.min_open = 0;
    model.max_open = model.facility_count();
    model.index_pairs();
    return model;
}

double cheapest_completion(const Model& model, Assignment& plan) {
    if (size_of(plan) == model.client_count()) {
        return model.total_cost(plan);
    }
    double least = infinity;
    for (const Arc& arc : model.arcs(size_of(plan))) {
        plan.push_back(arc.facility);
        least = std::min(least, cheapest_completion(model, plan));
        plan.pop_back();
    }
    return least;
}

struct Tally {
    int solved = 0;
    int cut_short = 0;
};

void check_load_search(const Model& model, Random& random, Tally& tally) {
    Assignment none;
    const double optimum = cheapest_completion(model, none);
    Domain domain = Domain::whole(model);
    std::ranges::replace(domain.facilities, Choice::free, Choice::closed);
    Relaxation relaxation(model);
    if (!relaxation.restrict_to(domain) || relaxation.residual().clients.empty()) {
        return;
    }
    Ascent ascent(relaxation, first_prices(model), 0.3, 3);
    ascent.ascend(random.below(40), model.ceiling(), patient_host());
    Prices prices = ascent.prices();
    const double noise = random.pick(std::array{0.0, 0.0, 0.5, 3.0});
    std::ranges::for_each(prices.clients,
                          [&](double& price) { price *= 1 + noise * random.uniform(-1, 1); });
    relaxation.evaluate(prices);
    const double limit =
        optimum < infinity && random.chance(0.5) ? optimum + 1e-6 : model.ceiling();
    const auto search = [&](double work) {
        return ucflp::search_loads(relaxation, prices, limit, work, patient_host());
    };
    for (const double work : {0.0, 2e3, 3e4}) {
        const double bound = search(work).bound;
        ASSERT_LE(bound, optimum + 1e-9) << work;
        tally.cut_short += bound < std::min(optimum, limit) - 1e-3 ? 1 : 0;
    }
    const ucflp::LoadSearchEnd end = search(3e6);
    ASSERT_NEAR(end.bound, std::min(optimum, limit), 1e-6);
    ASSERT_EQ(end.best.has_value(), optimum < infinity);
    if (end.best) {
        ASSERT_NEAR(model.total_cost(*end.best), optimum, 1e-6);
        ++tally.solved;
    }
}

TEST(UcflpLoadSearch, AnyPricesAndWorkGiveABoundAndEnoughWorkGivesTheOptimum) {
    Tally tally;
    for (int trial = 0; trial < 1500 && !HasFailure(); ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const host::Input input = random_capacity_input("ucflp", random, 8, 4);
        if (const auto model = build_model(Task(input.instance, Demands::whole), patient_host())) {
            check_load_search(with_decided_sites(*model, random), random, tally);
        }
    }
    EXPECT_GT(tally.solved, 400);
    EXPECT_GT(tally.cut_short, 20);
}

}  // namespace
}  // namespace circa::test
