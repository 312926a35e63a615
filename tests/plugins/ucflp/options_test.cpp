/// Soft capacities, least loads, least counts and unserved demand, alone and combined.
#include "capacitated/ascent.hpp"
#include "capacitated/cutting.hpp"
#include "capacitated/first_prices.hpp"
#include "capacitated/model_builder.hpp"
#include "support/capacity_instances.hpp"
#include "ucflp/exact/reduction.hpp"

#include <fmt/format.h>

namespace circa::test {
namespace {

using namespace engines::capacitated;
using testing::HasSubstr;

class UcflpOptions : public OnThreads {};
CIRCA_ON_THREADS(UcflpOptions);

TEST_P(UcflpOptions, ExactMatchesBruteForceAndLocalSearchClaimsNothingFalse) {
    int solvable = 0;
    int missed = 0;
    for (int trial = 0; trial < 400; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial, threads());
        const host::Input input = random_capacity_input("ucflp", random, 7, 4);
        const double optimum = least_unsplit_cost(input.instance);
        expect_proved(within_allowed_loads(run("ucflp/exact", input.instance, threads())), optimum);
        const host::Result quick =
            run("ucflp/local-search", input.instance, threads(), {"effort=0.1"});
        expect_truthful(quick, optimum);
        solvable += optimum < infinity ? 1 : 0;
        missed += quick.objective > optimum * (1 + 1e-9) ? 1 : 0;
    }
    EXPECT_GT(solvable, 200);
    EXPECT_LT(missed, solvable / 10);
}

// The solver finds most small optima before it prunes anything, which would hide a wrong pruning.
TEST(UcflpOptionParts, AnyPricesGiveABoundAndTighteningKeepsAnOptimum) {
    for (int trial = 0; trial < 3000; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const host::Input input = random_capacity_input("ucflp", random, 6, 5);
        const double optimum = least_unsplit_cost(input.instance);
        if (optimum == infinity) {
            continue;
        }
        const Model model = *build_model(Task(input.instance, Demands::whole), patient_host(),
                                         {trial % 3 == 0 ? 1 : 1000});
        Relaxation relaxation(model);
        ASSERT_TRUE(relaxation.restrict_to(Domain::whole(model)));
        for (int round = 0; round < 3; ++round) {
            Ascent ascent(relaxation, better_first_prices(relaxation, optimum), 0.3, 3);
            ascent.ascend(random.below(80), optimum + 1, patient_host());
            ASSERT_LE(ascent.bound(), optimum + 1e-9);
            ASSERT_TRUE(relaxation.tighten(ascent.prices(), optimum + 1e-6));
        }
    }
}

/// Towns that need a little more than whole sites, which is where cardinality constraints and cuts
/// matter.
host::Input towns(Random& random) {
    std::string text = "x,y,demand\n";
    for (Index client = 0; client < 7; ++client) {
        const std::array cells{40 * (client % 2) + random.below(9), random.below(9),
                               1 + random.below(5)};
        text += fmt::format("{},{},{}\n", cells[0], cells[1], cells[2]);
    }
    Texts options{{"capacity", std::to_string(6 + random.below(4))}, {"opening-cost", "100"}};
    options.insert(random.pick(std::array<Texts::value_type, 3>{
        {{"k", "4"}, {"min-load", "3"}, {"unserved-cost", "45"}}}));
    return input_of("ucflp", {{"data", text}}, options);
}

bool keeps_optimum(const Model& model, const Subproblem& node, double optimum) {
    Relaxation relaxation(model);
    if (!relaxation.restrict_to(node.domain)) {
        return false;
    }
    Ascent ascent(relaxation, node.prices, 0.3, 3);
    ascent.ascend(60, optimum + 1, patient_host());
    return relaxation.tighten(ascent.prices(), optimum + 1e-6);
}

/// The whole model after a few rounds of cuts.
Subproblem with_region_cuts(const Model& model, double limit) {
    Subproblem root{Domain::whole(model), first_prices(model)};
    Relaxation relaxation(model);
    for (int round = 0; round < 3 && relaxation.restrict_to(root.domain); ++round) {
        Ascent ascent(relaxation, root.prices, 0.1, 10);
        ascent.ascend(300, limit, patient_host());
        root.prices = ascent.prices();
        root.bound = ascent.bound();
        root.domain.cuts =
            with_broken_cuts(priced_cuts(root.domain.cuts, root.prices), relaxation, ascent);
    }
    return root;
}

TEST(UcflpOptionParts, CutsKeepAnOptimumAndSoDoesOneSideOfAQuota) {
    int with_cuts = 0;
    for (int trial = 0; trial < 30; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const host::Input input = towns(random);
        const double optimum = least_unsplit_cost(input.instance);
        if (optimum == infinity) {
            continue;
        }
        const Model model = *build_model(Task(input.instance, Demands::whole), patient_host());
        const Subproblem root = with_region_cuts(model, optimum + 1);
        with_cuts += root.domain.all_cuts().empty() ? 0 : 1;
        ASSERT_LE(root.bound, optimum + 1e-9);
        ASSERT_TRUE(keeps_optimum(model, root, optimum));
        const auto town = std::make_shared<const std::vector<Index>>(std::vector{0, 2, 4, 6});
        const Index most = random.below(3);
        std::array sides{root, root};
        sides[0].domain.cardinalities.push_back({town, most, true});
        sides[1].domain.cardinalities.push_back({town, most + 1, false});
        ASSERT_TRUE(keeps_optimum(model, sides[0], optimum) ||
                    keeps_optimum(model, sides[1], optimum));
    }
    EXPECT_GT(with_cuts, 2);
}

TEST(UcflpOptionParts, OnceAllSitesAreDecidedAbsorbingTheCutsLosesNothing) {
    int priced = 0;
    for (int trial = 0; trial < 100; ++trial) {
        Random random(trial);
        const host::Input input = towns(random);
        const Model model = *build_model(Task(input.instance, Demands::whole), patient_host());
        Subproblem node = with_region_cuts(model, model.ceiling());
        for (Choice& choice : node.domain.facilities) {
            choice = choice == Choice::open || random.chance(0.6) ? Choice::open : Choice::closed;
        }
        Relaxation relaxation(model);
        if (relaxation.restrict_to(node.domain) && node.domain.cuts) {
            const double before = relaxation.evaluate(node.prices);
            priced += node.prices.limits.empty() ? 0 : 1;
            absorb_cuts(model, node.domain, node.prices);
            ASSERT_TRUE(relaxation.restrict_to(node.domain));
            EXPECT_GE(relaxation.evaluate(node.prices), before - 1e-6) << trial;
        }
    }
    EXPECT_GT(priced, 2);
}

TEST(UcflpOptionParts, NoMoreSitesMayOpenThanTheDemandCanFill) {
    const host::Input input =
        input_of("ucflp", {{"data", "x,y,demand\n0,0,5\n1,0,5\n2,0,5\n3,0,5\n"}},
                 {{"capacity", "20"}, {"min-load", "7"}});
    EXPECT_EQ(build_model(Task(input.instance, Demands::whole), patient_host())->max_open, 2);
}

TEST(UcflpOptionParts, ACompletedModelHasAnOptimumOfTheWholeTask) {
    int completed = 0;
    for (int trial = 0; trial < 300; ++trial) {
        SCOPED_TRACE(trial);
        Random random(trial);
        const host::Input input = random_capacity_input("ucflp", random, 5, 6);
        const double optimum = least_unsplit_cost(input.instance);
        const Task task(input.instance, Demands::whole);
        const Model model = *build_model(task, patient_host(), {1});
        if (optimum == infinity || model.is_complete()) {
            continue;
        }
        Assignment plan;
        for (Index client = 0; client < model.client_count(); ++client) {
            plan.push_back(model.arcs(client)[0].facility);
        }
        const ucflp::Reduction reduction(model, {Domain::whole(model), first_prices(model)},
                                         optimum + 1e-6);
        ASSERT_FALSE(reduction.is_empty());
        const Model whole = *reduction.completed(task, plan, 1000, patient_host());
        double least = infinity;
        const std::function<void(Index)> place = [&](Index client) {
            if (client == whole.client_count()) {
                least = std::min(least, whole.total_cost(plan));
                return;
            }
            for (const Arc& arc : whole.arcs(client)) {
                plan[client] = arc.facility;
                place(client + 1);
            }
        };
        place(0);
        EXPECT_NEAR(least, optimum, 1e-7);
        ++completed;
    }
    EXPECT_GT(completed, 50);
}

host::Result solve_tables(const std::string& clients, const std::string& sites,
                          const Texts& options, const std::string& solver = "ucflp/exact") {
    return run(solver,
               input_of("ucflp", {{"data", clients}, {"facilities", sites}}, options).instance);
}

const char* const three_clients = "id,x,y,demand\na,0,0,6\nb,1,0,6\nc,50,0,1\n";
const char* const two_sites = "id,x,y,capacity,opening_cost\nP,0,0,5,10\nQ,50,0,20,10\n";

TEST(UcflpOptionRules, ASoftSiteIsPaidForEachCopy) {
    const host::Result result = solve_tables(three_clients, two_sites, {{"soft", ""}});
    EXPECT_EQ(result.objective, 3 * 10 + 10 + 6);
    EXPECT_THAT(result.solution->group_figure("copies"), testing::ElementsAre(3, 1));
}

TEST(UcflpOptionRules, OtherSolversRefuseTheOptions) {
    for (const char* option : {"min-open", "min-load", "unserved-cost", "soft"}) {
        EXPECT_THAT(thrown([&] {
                        solve_tables(three_clients, two_sites,
                                     {{option, std::string(option) == "soft" ? "" : "1"}},
                                     "ucflp/rounding");
                    }),
                    HasSubstr(std::string("does not honour --") + option));
    }
}

TEST(UcflpOptionRules, InfeasibilityNamesItsCause) {
    const auto reason = [](const std::string& sites, const Texts& options) {
        return solve_tables(three_clients, sites, options).reason;
    };
    EXPECT_EQ(
        reason("id,x,y,capacity,opening_cost\nP,0,0,7,1\nR,2,0,4,1\nQ,50,0,20,1\n",
               {{"max-distance", "9"}}),
        "clients \"a\" and \"b\" need 12, but can be served only by site \"P\", which holds 7");
    EXPECT_EQ(reason("id,x,y,capacity,opening_cost\nP,0,0,8,1\nR,2,0,5,1\n", {}),
              "the totals fit, but no packing serves each client from a single site. With split "
              "demands there is a plan: solve it as cflp");
    EXPECT_EQ(reason(two_sites, {{"min-open", "3"}}),
              "at least 3 sites must open, but there are only 2");
    EXPECT_EQ(reason(two_sites, {{"min-load", "14"}}),
              "the sites that must open have to serve 14 or more, but the total demand is 13");
}

}  // namespace
}  // namespace circa::test
