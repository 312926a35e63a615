/// Every exact solver on sites, under random mixes of all rules and options, against brute force.
#include "check/rule_checks.hpp"
#include "plugins/all/mixed_samples.hpp"
#include "search/checks.hpp"
#include "support/lowered_thresholds.hpp"

namespace circa::test {
namespace {

class UnderRules : public testing::TestWithParam<const char*> {
protected:
    /// Returns whether the instance had a plan.
    bool solves_a_sample(int seed) const {
        const host::ProblemEntry problem = registry_->problem(GetParam());
        const host::Sample sample = sample_for(problem, seed, *registry_);
        SCOPED_TRACE(testing::PrintToString(sample.options.all()) +
                     testing::PrintToString(sample.files));
        try {
            const host::Input input = host::read_sample(problem, sample, *registry_);
            const host::Result result = within_allowed_loads(host::solve(
                registry_, input, {.solver = problem.name + "/exact", .threads = 1 + seed % 2}));
            const bool splits = problem.has(CIRCA_PROBLEM_SPLITS_DEMAND);
            if (sample.columns.contains("closing-cost") && result.objective < 1e-3) {
                // Far below the closing costs, the last digits cannot be proved.
                EXPECT_LE(result.lower_bound, host::least_cost_of_all(input));
            } else if (splits && !has_plain_numbers(input.instance.facility())) {
                EXPECT_LE(result.objective,
                          host::least_cost_of_all(input) * (1 + host::optimal_gap));
            } else if (splits) {
                expect_nearly_proved(result, least_split_cost_under_rows(input.instance));
            } else {
                expect_proved(result, host::least_cost_of_all(input));
            }
            return result.solution != nullptr;
        } catch (const Refusal&) {
            return false;  // Some options do not go together.
        }
    }

private:
    std::shared_ptr<host::Registry> registry_ = registry_with();
};

TEST_P(UnderRules, TheExactSolverProvesTheOptimum) {
    constexpr int samples = engines::checks_enabled ? 150 : 600;  // Those builds are slow.
    int solvable = 0;
    for (int seed = 0; seed < samples && !HasFailure(); ++seed) {
        solvable += solves_a_sample(seed) ? 1 : 0;
    }
    EXPECT_GT(solvable, samples / 20);
}

INSTANTIATE_TEST_SUITE_P(All, UnderRules,
                         testing::Values("uflp", "ucflp", "cflp", "cover", "kcenter"));

TEST(BundledRules, HaveRowsThatAgreeWithTheirChecks) {
    const std::shared_ptr<host::Registry> registry = registry_with();
    const std::vector<host::RuleEntry> rules = registry->rules();
    EXPECT_EQ(rules.size(), 5);
    for (const host::RuleEntry& rule : rules) {
        const host::Verdict verdict = host::check_rule_on_samples(rule.name, *registry, {});
        EXPECT_EQ(verdict.kind, host::Verdict::passed) << rule.name << ": " << verdict.detail;
    }
}

/// These paths may give up the proof, and so are interrupted.
TEST(LargePathsUnderRules, ClaimNothingFalse) {
    const std::shared_ptr<host::Registry> registry = registry_with();
    const std::map<std::string, Thresholds> paths{
        {"ucflp", {{"model_clients", 2}, {"usual_arcs", 8}}},
        {"cflp", {{"row_flow_pairs", 8}, {"usual_arcs", 8}}},
        {"cover", {{"ruled_cover_entries", 4}}}};
    for (const auto& [name, thresholds] : paths) {
        const host::ProblemEntry problem = registry->problem(name);
        with_lowered_thresholds(thresholds, 150, [&](Random& random) {
            const host::Sample sample = sample_for(problem, random.below(1'000'000), *registry);
            try {
                const host::Input input = host::read_sample(problem, sample, *registry);
                const host::Result result = run_briefly(problem.name + "/exact", input.instance, 1);
                const double unsplit = host::least_cost_of_all(input);
                EXPECT_LE(result.lower_bound, unsplit * (1 + 1e-9));
                EXPECT_TRUE(result.status != Status::infeasible || unsplit == infinity);
            } catch (const Refusal&) {
                return;  // Some options do not go together.
            }
        });
    }
}

class WitnessesUnderRules : public UnderRules {};

TEST_P(WitnessesUnderRules, MayJoinOneByOne) {
    with_lowered_thresholds({{"ruled_witnesses", 1}}, 300,
                            [&](Random& random) { solves_a_sample(random.below(1'000'000)); });
}

INSTANTIATE_TEST_SUITE_P(All, WitnessesUnderRules, testing::Values("kcenter"));

}  // namespace
}  // namespace circa::test
