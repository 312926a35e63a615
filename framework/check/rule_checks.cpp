#include "check/rule_checks.hpp"

#include "check/shapes/shape_sampling.hpp"
#include "core/rules/applied_rule.hpp"
#include "core/run/verify.hpp"
#include "core/text/strings.hpp"

#include <fmt/format.h>
#include <fmt/ranges.h>

namespace circa::host {
namespace {

struct PlanCounts {
    int kept = 0;
    int broken = 0;
};

std::string plan_text(const Input& input, const Verified& plan) {
    const FacilityInstance& sites = input.instance.facility();
    std::vector<std::string> open;
    std::vector<std::string> served;
    for (const OpenFacility& site : plan.facilities) {
        open.push_back(sites.facility_id(site.index));
    }
    for (const Index site : plan.assignment) {
        served.push_back(site == outlier ? "none" : sites.facility_id(site));
    }
    return fmt::format("the plan that opens {} and gives the clients {}", fmt::join(open, ", "),
                       fmt::join(served, ", "));
}

/// Throws a Fault at the first plan on which rows and checks differ.
void compare_on_every_plan(const Input& input, PlanCounts& counts) {
    ProblemEntry by_rows = input.problem;
    by_rows.applied_rules.clear();  // Then only the rows judge a plan.
    sampling_for(input.problem)
        .for_each_solution(input.problem, input.instance, [&](const Solution& solution) {
            const Verified checked = evaluate(input.problem, input.instance, solution);
            const bool is_kept = checked.broken_rules.empty();
            if (is_kept != evaluate(by_rows, input.instance, solution).broken_rules.empty()) {
                throw Fault(fmt::format("its {} {}",
                                        is_kept ? "check accepts, but its rows forbid,"
                                                : "rows allow, but its check forbids,",
                                        plan_text(input, checked)));
            }
            ++(is_kept ? counts.kept : counts.broken);
        });
}

Verdict verdict_on(const PlanCounts& counts) {
    if (counts.kept == 0 || counts.broken == 0) {
        return {
            Verdict::skipped,
            fmt::format(
                "no plan {} it; give it other examples, or add your own instance with --instance",
                counts.kept == 0 ? "kept" : "broke")};
    }
    return {Verdict::passed, counted(counts.kept + counts.broken, "plan")};
}

}  // namespace

Verdict check_rule_on_samples(const std::string& rule, Registry& registry,
                              const std::filesystem::path& folder) {
    constexpr int samples = 60;
    const ProblemEntry problem = registry.problem("uflp");
    const auto entry = std::ranges::find(problem.rules, rule, &RuleEntry::name);
    if (entry == problem.rules.end()) {
        return {Verdict::skipped, "uflp has an option of that name"};
    }
    PlanCounts counts;
    std::string refusal;
    for (int seed = 0; seed < samples; ++seed) {
        try {
            const Sample sample = sampling_for(problem).small_sample(problem, {rule}, seed);
            save_sample(problem, sample, {"--plugin-path", entry->library.string()}, folder);
            compare_on_every_plan(read_sample(problem, sample, registry), counts);
        } catch (const Refusal& reason) {
            refusal = reason.what();
        } catch (const Fault& fault) {
            return {Verdict::failed, fault.what()};
        }
    }
    return counts.kept + counts.broken == 0
               ? Verdict{Verdict::skipped, "it took no instance: " + refusal}
               : verdict_on(counts);
}

Verdict check_rules_on(const Input& input) {
    if (!suits_brute_force(input)) {
        return {Verdict::skipped, "it is too large for brute force"};
    }
    PlanCounts counts;
    try {
        compare_on_every_plan(input, counts);
    } catch (const Fault& fault) {
        return {Verdict::failed, fault.what()};
    }
    return verdict_on(counts);
}

}  // namespace circa::host
