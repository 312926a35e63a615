#include "capacitated/exchanges.hpp"
#include "capacitated/model_builder.hpp"
#include "capacitated/split_search.hpp"
#include "support/site_instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

/// By one flow for each set of sites.
double least_over_flows(const Instance& instance) {
    using namespace engines::capacitated;
    const Model model =
        build_model(Task(instance, Demands::splittable), patient_host()).value_or(Model{});
    double least = infinity;
    for (unsigned set = 1; set < 1U << static_cast<unsigned>(model.facility_count()); ++set) {
        std::vector<bool> open;
        for (unsigned rest = set; size_of(open) < model.facility_count(); rest /= 2) {
            open.push_back(rest % 2 == 1);
        }
        if (const auto plan =
                plan_split(model, open, std::vector<double>(open.size()), patient_host())) {
            least = std::min(least, plan->cost);
        }
    }
    return least;
}

TEST(Moves, KeepTheirFactor) {
    int stated = 0;
    for (int seed = 0; seed < 200; ++seed) {
        SCOPED_TRACE(seed);
        Random random(seed);
        const host::Input input =
            input_of("cflp", random_metric_files(random, {10, 7}, seed % 3 == 0 ? 3 : 100,
                                                 seed % 2 == 0 ? 9 : 1, seed % 2 == 0 ? 9 : 20));
        const double optimum = least_over_flows(input.instance);
        const host::Result result = run("moves", input.instance);
        EXPECT_EQ(result.status == Status::infeasible, optimum == infinity);
        if (optimum < infinity) {
            expect_within(result, optimum,
                          engines::capacitated::has_equal_capacities(input.instance) ? 3.01 : 6.01);
            ++stated;
        }
    }
    EXPECT_GT(stated, 100);
}

/// Adds, drops and swaps alone stall on each of these.
TEST(Moves, ExchangeSeveralSitesAtOnce) {
    const auto after_exchanges = [](const std::string& sites, const std::vector<bool>& open) {
        using namespace engines::capacitated;
        const host::Input input =
            input_of("cflp", {{"data", "x,y,demand\n0,0,4\n"},
                              {"facilities", "x,y,capacity,opening_cost\n" + sites}});
        const Model model = build_model(Task(input.instance, Demands::splittable), patient_host())
                                .value_or(Model{});
        const RoutedPlan plan =
            plan_split(model, open, std::vector<double>(open.size()), patient_host())
                .value_or(RoutedPlan{});
        return find_exchange(
                   model, plan, 1e-6, [](const auto&) { return true; }, patient_host())
            .open;
    };
    using testing::ElementsAre;
    EXPECT_THAT(after_exchanges("0,0,4,100\n0,0,2,1\n0,0,2,1\n", {true, false, false}),
                ElementsAre(false, true, true));
    EXPECT_THAT(after_exchanges("0,0,4,3\n0,0,2,2\n0,0,2,2\n", {false, true, true}),
                ElementsAre(true, false, false));
    EXPECT_THAT(
        after_exchanges("0,0,2,10\n0,0,2,10\n0,0,3,13\n0,0,1,6\n", {true, true, false, false}),
        ElementsAre(false, false, true, true));
    EXPECT_THAT(
        after_exchanges("0,0,2,10\n0,0,2,10\n0,0,3,15\n0,0,1,6\n", {true, true, false, false}),
        ElementsAre());
}

}  // namespace
}  // namespace circa::test
