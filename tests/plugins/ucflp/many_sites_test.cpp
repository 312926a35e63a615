/// The searches for instances with many open sites.
#include "capacitated/first_prices.hpp"
#include "capacitated/model_builder.hpp"
#include "support/capacity_instances.hpp"
#include "support/instances.hpp"
#include "support/lowered_thresholds.hpp"
#include "support/site_instances.hpp"
#include "support/solving.hpp"
#include "support/workers.hpp"
#include "ucflp/exact/part_search.hpp"
#include "ucflp/heuristics/site_market.hpp"

namespace circa::test {
namespace {

using namespace circa::ucflp;

/// Offers every assignment that completes this one.
void try_all_plans(const Model& model, Assignment& plan, Incumbent& best) {
    if (size_of(plan) == model.client_count()) {
        best.offer(plan);
        return;
    }
    for (const Arc& arc : model.arcs(size_of(plan))) {
        plan.push_back(arc.facility);
        try_all_plans(model, plan, best);
        plan.pop_back();
    }
}

Root rough_root(const Model& model, double optimum, Random& random) {
    Relaxation relaxation(model);
    relaxation.restrict_to(Domain::whole(model));
    Ascent ascent(relaxation, first_prices(model), 0.3, 3);
    ascent.ascend(random.below(60), optimum + 1, patient_host());
    Root root{ascent.prices(), ascent.bound()};
    root.prices.opening += random.chance(0.3) ? random.uniform(0, 5) : 0;
    for (Index site = 0; site < model.facility_count(); ++site) {
        root.facility_shares.push_back(ascent.facility_share(site));
    }
    return root;
}

TEST(CapacitatedParts, TheirTreesNeverPassTheOptimum) {
    int gained = 0;
    set_variable("CIRCA_THRESHOLDS", "part_clients=1 open_sites_per_part=1 fewest_parts=1");
    for (int trial = 0; trial < 300; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const Sites sites = random_sites(2 + random.below(5), 2 + random.below(4), random);
        const Context host = patient_host();
        const Model model = *build_model(sites.view(), host, {trial % 4 == 0 ? 1 : 1000});
        Incumbent best(model, model.ceiling());
        Assignment plan;
        try_all_plans(model, plan, best);
        if (best.best()) {
            auto root = std::make_shared<const Root>(rough_root(model, best.cost(), random));
            PartSearch search(model, [&] { return root; }, [] { return 0; }, best, host);
            const engines::Worker worker = search.worker();
            run_alone(worker.run, worker.width);
            EXPECT_LE(search.bound(), brute_force(sites));
            gained += search.bound() > root->bound + 1e-3 ? 1 : 0;
        }
    }
    set_variable("CIRCA_THRESHOLDS", "");
    EXPECT_GT(gained, 20);
}

TEST(CapacitatedParts, TheWholeSolverMatchesBruteForceWithPartsAndTrades) {
    set_variable(
        "CIRCA_THRESHOLDS",
        "part_clients=1 open_sites_per_part=1 fewest_parts=1 work_before_parts=0 untraded_sites=1");
    for (int trial = 0; trial < 150; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const host::Input input = random_capacity_input("ucflp", random, 8, 5);
        const double optimum = least_unsplit_cost(input.instance);
        expect_proved(within_allowed_loads(run("ucflp/exact", input.instance, 1 + trial % 2)),
                      optimum);
        expect_truthful(within_allowed_loads(run("ucflp/local-search", input.instance)), optimum);
    }
    set_variable("CIRCA_THRESHOLDS", "");
}

TEST(SiteMarket, PairsAChangeThatWantsASiteWithOneThatGivesItUp) {
    const Assignment plan{0, 0, 1, 2, 3, 3};
    const SiteMarket::Changes split{{Client(1), Site(4)}};
    const SiteMarket::Changes merge{{Client(3), Site(1)}};
    SiteMarket market;
    EXPECT_THAT(market.trade(split, true, plan, plan), testing::IsEmpty());
    EXPECT_GT(market.price(10), 10);
    EXPECT_THAT(market.trade(merge, false, plan, plan),
                testing::UnorderedElementsAre(split[0], merge[0]));
    EXPECT_EQ(market.price(10), 10);

    market.trade(split, true, plan, plan);
    const Assignment moved_on{0, 3, 1, 2, 3, 3};
    EXPECT_THAT(market.trade(merge, false, moved_on, moved_on), testing::IsEmpty());
    EXPECT_LT(market.price(10), 10);
}

}  // namespace
}  // namespace circa::test
