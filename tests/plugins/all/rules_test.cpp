/// Every exact solver on sites, under random mixes of all rules and options, against brute force.
#include "check/rule_checks.hpp"
#include "check/samples.hpp"
#include "check/shapes/shape_sampling.hpp"
#include "core/run/admission.hpp"
#include "linear/linear_program.hpp"
#include "search/checks.hpp"
#include "support/capacity_instances.hpp"
#include "support/lowered_thresholds.hpp"

namespace circa::test {
namespace {

/// The cheapest shares from these open sites, by the simplex method.
double least_service_under_rows(const CapacityRules& given, const Rows& rows,
                                const std::vector<Index>& open) {
    const Index clients = given.sites.client_count();
    std::vector<double> lower = rows.least;
    std::vector<double> upper = rows.most;
    for (const Term& term : rows.site_terms) {
        if (std::ranges::binary_search(open, term.site)) {
            lower[term.row] -= term.factor;
            upper[term.row] -= term.factor;
        }
    }
    lower.insert(lower.end(), clients, 1);
    upper.insert(upper.end(), clients, 1);
    for (const Index site : open) {
        lower.push_back(given.least_load[site]);
        upper.push_back(given.sites.capacity[site]);
    }
    engines::LinearProgram::Vectors columns;
    std::vector<double> costs;
    for (Index client = 0; client < clients; ++client) {
        for (Index i = 0; i <= size_of(open); ++i) {
            const double cost =
                i < size_of(open) ? given.costs[client][open[i]] : given.unserved[client];
            if (cost == infinity) {
                continue;
            }
            std::vector<Term> terms;
            if (i < size_of(open) && rows.pair_terms) {
                rows.pair_terms(client, open[i], 1, terms);
            }
            for (const Term& term : terms) {
                columns.add(term.row, term.factor);
            }
            columns.add(rows.size() + client);
            if (i < size_of(open) && given.sites.demand[client] > 0) {
                columns.add(rows.size() + clients + i, given.sites.demand[client]);
            }
            columns.finish_vector();
            costs.push_back(cost);
        }
    }
    engines::LinearProgram program([] { return false; });
    program.add_rows({.starts = std::vector<int>(lower.size() + 1)}, lower, upper);
    program.add_columns(columns, costs);
    return !costs.empty() && program.solve() ? program.objective() : infinity;
}

double least_split_cost_under_rows(const Instance& instance) {
    const CapacityRules given(instance);
    const std::span<const double> closing = instance.extras().column("closing_cost");
    double least = infinity;
    given.for_each_open_set([&](const std::vector<Index>& open) {
        double cost = least_service_under_rows(given, instance.extras().rows, open);
        for (Index site = 0; site < given.sites.facility_count(); ++site) {
            if (std::ranges::binary_search(open, site)) {
                cost += given.sites.opening_cost[site];
            } else if (!closing.empty()) {
                cost += closing[site];
            }
        }
        least = std::min(least, cost);
    });
    return least;
}

host::OptionNames random_options(const host::ProblemEntry& problem, Random& random) {
    std::vector<std::string> choices{"max-open", "max-distance", "forbidden-pairs", "required",
                                     "fixed"};
    if (problem.takes("overload")) {
        choices.emplace_back("overload");
    }
    for (const circa_parameter* option : problem.options()) {
        choices.push_back(host::option_key(option->name));
    }
    for (const circa_role* role : problem.roles()) {
        choices.push_back(host::option_key(role->name));
    }
    for (const host::RuleEntry& rule : problem.rules) {
        choices.push_back(rule.name);
    }
    host::OptionNames chosen{random.pick(problem.rules).name};
    for (const std::string& choice : choices) {
        if (random.chance(0.25)) {
            chosen.insert(choice);
        }
    }
    return chosen;
}

host::Sample sample_for(const host::ProblemEntry& problem, int seed, host::Registry& registry) {
    Random random(seed, 2);
    host::OptionNames options = random_options(problem, random);
    options.merge(host::needed_options(problem, registry));
    return host::sampling_for(problem).small_sample(problem, options, seed);
}

/// A flow may use the tolerance of a row, and so cost a little less than the program's optimum.
void expect_nearly_proved(const host::Result& result, double optimum) {
    ASSERT_EQ(result.status, optimum < infinity ? Status::optimal : Status::infeasible);
    if (optimum < infinity) {
        EXPECT_NEAR(result.objective, optimum, host::optimal_gap * optimum);
    }
}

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
    /// On others, the simplex method is less exact than the solver.
    static bool has_plain_numbers(const FacilityInstance& sites) {
        const auto is_plain = [](double number) {
            return number < 1e4 && number == std::floor(number);
        };
        return std::ranges::all_of(sites.demand, is_plain) &&
               std::ranges::all_of(sites.capacity, is_plain) &&
               std::ranges::all_of(sites.opening_cost, is_plain);
    }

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
