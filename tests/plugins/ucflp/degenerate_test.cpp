/// Every solver against brute force, on the shapes where preprocessing can change an instance.
#include "support/instances.hpp"
#include "support/solving.hpp"

namespace circa::test {
namespace {

constexpr int degenerate_trials = 600;

/// `check` gets each result that the solver did not refuse, and the optimum.
void on_degenerate_sites(const std::string& solver, std::uint64_t options,
                         const std::function<void(const host::Result&, double)>& check = {}) {
    int accepted = 0;
    for (int trial = 0; trial < degenerate_trials; ++trial) {
        SCOPED_TRACE(solver + ", trial " + std::to_string(trial));
        Random random(trial);
        const std::uint64_t some = random.chance(0.6) ? 0 : options & random.bits();
        const Sites sites = host::degenerate_sites(some, random);
        const double optimum = brute_force(sites);
        try {
            const host::Result result = run("ucflp/" + solver, Instance(sites.view()));
            ++accepted;
            expect_truthful(result, optimum);
            if (check) {
                check(result, optimum);
            }
        } catch (const Refusal&) {
            continue;
        }
    }
    EXPECT_GT(accepted, degenerate_trials / 20);
}

constexpr std::uint64_t thesis_options = option::forbidden_pairs | option::required;

TEST(UcflpDegenerate, TheExactSolversProveTheOptimum) {
    on_degenerate_sites("exact", thesis_options | option::max_open, expect_proved);
    on_degenerate_sites("matching", thesis_options, expect_proved);
}

TEST(UcflpDegenerate, TheSearchesFindAPlanWheneverThereIsOne) {
    const auto expect_plan = [](const host::Result& result, double optimum) {
        EXPECT_TRUE(result.solution || optimum == infinity);
    };
    on_degenerate_sites("exact", thesis_options | option::max_open | option::overload, expect_plan);
    on_degenerate_sites("rounding", thesis_options, expect_plan);
    on_degenerate_sites("qptas", 0, expect_plan);
}

TEST(UcflpDegenerate, NoOtherSolverClaimsWhatIsFalse) {
    on_degenerate_sites("local-search", thesis_options | option::max_open | option::overload);
    for (const char* solver : {"flow", "reduce", "three-halves", "four-thirds"}) {
        on_degenerate_sites(solver, thesis_options);
    }
}

}  // namespace
}  // namespace circa::test
