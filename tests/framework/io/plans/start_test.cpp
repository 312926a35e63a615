#include "check/samples.hpp"
#include "check/shapes/shape_sampling.hpp"
#include "core/run/verify.hpp"
#include "io/input/shape_reading.hpp"
#include "io/plans/plan.hpp"
#include "support/solving.hpp"

#include <circa/random.hpp>

namespace circa::test {
namespace {

host::Plan random_plan(const host::Input& input, Random& random) {
    const Instance& instance = input.instance;
    const Index groups =
        instance.is_clustering() ? instance.size() : instance.facility().facility_count();
    Solution solution{std::vector<Index>(instance.size())};
    std::ranges::generate(solution.assignment, [&] { return random.below(groups + 1) - 1; });
    host::reading_for(instance).complete(input.problem, instance, solution);
    return {"", std::make_shared<const host::Verified>(
                    host::evaluate(input.problem, instance, solution))};
}

/// A start must not cost the proof, whatever it is.
TEST(Start, AnyPlanLeadsToTheSameOptimumAndMostAreRepaired) {
    const auto registry = registry_with();
    const std::vector<host::OptionNames> choices{{},
                                                 {"max-open"},
                                                 {"max-open", "required", "forbidden-pairs"},
                                                 {"outliers", "power"},
                                                 {"unserved-cost"},
                                                 {"min-open", "fixed"},
                                                 {"soft"},
                                                 {"min-load"}};
    for (const host::ProblemEntry& problem : registry->problems()) {
        int solvable = 0;
        int started = 0;
        for (int seed = 0; seed < 80; ++seed) {
            SCOPED_TRACE(problem.name + ", seed " + std::to_string(seed));
            host::OptionNames options = choices[seed % choices.size()];
            options.merge(host::needed_options(problem, *registry));
            if (problem.name == "capture") {
                options.erase("fixed");     // Its clients choose for themselves.
                options.erase("required");  // The sample may have made that site a rival.
            }
            const host::Input input = host::read_sample(
                problem, host::sampling_for(problem).small_sample(problem, options, seed),
                *registry);
            Random random(seed);
            host::SolveSettings settings{.threads = 1};
            const double optimum = host::solve(registry, input, settings).objective;
            settings.call.first = host::valid_start(random_plan(input, random), input);
            const host::Result again = host::solve(registry, input, settings);
            EXPECT_EQ(again.status, optimum < infinity ? Status::optimal : Status::infeasible);
            EXPECT_TRUE(optimum == infinity ||
                        std::abs(again.objective - optimum) <= host::optimal_gap * optimum);
            solvable += optimum < infinity ? 1 : 0;
            started += settings.call.first ? 1 : 0;
        }
        EXPECT_GT(started, solvable / 2) << problem.name;
    }
}

TEST(Start, ARepairMovesOnlyWhatItMust) {
    const host::Input input =
        input_of("ucflp", {{"data", "id,x,y,demand\na,0,0,4\nb,0,0,3\nc,0,0,1\n"},
                           {"facilities", "id,x,y,capacity\nP,0,0,5\nQ,9,0,5\nR,1,0,5\n"}});
    const host::Plan plan{"", std::make_shared<const host::Verified>(
                                  host::evaluate(input.problem, input.instance, {{0, 0, 1}}))};
    EXPECT_THAT(host::valid_start(plan, input).value_or(Solution{}).assignment,
                testing::ElementsAre(0, 1, 1));
}

}  // namespace
}  // namespace circa::test
