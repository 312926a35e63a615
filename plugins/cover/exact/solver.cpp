#include "cover/exact/cheapest_cover.hpp"
#include "cover/exact/under_rules.hpp"
#include "cover/solvers.hpp"
#include "uncapacitated/search.hpp"

namespace circa::cover {
namespace {

/// With -k, this is location with free service and a penalty for each client that is left out.

void solve_exactly(const Instance& instance, Context& context) {
    if (!instance.extras().rows.empty() || instance.extras().count("times", 1) > 1) {
        solve_under_rules(instance, context);
        return;
    }
    if (!instance.extras().is_set(CIRCA_OPTION_K_GIVEN)) {
        find_cheapest_cover(instance, instance.extras().number("share").value_or(1), context);
        return;
    }
    const FacilityInstance& sites = instance;
    engines::uncapacitated::Task task(instance, context,
                                      {.opening = std::vector<double>(sites.facility_count()),
                                       .penalty = {sites.demand.begin(), sites.demand.end()},
                                       .free_service = true});
    engines::uncapacitated::solve_exactly(task);
}

}  // namespace

Solver exact_solver() {
    return {
        .name = "exact",
        .problem = "cover",
        .summary = "Branch and bound with local search beside it; anytime, with a bound",
        .source = "Barahona and Anbil 2000; local search after Zhang et al. 2020",
        .guarantee = "Optimal if it finishes; a lower bound at any time",
        .requirements = "With --share, --times or a rule, at most 100 million pairs within reach",
        .practical_size = "Proofs for a few thousand clients; a bound for a hundred thousand",
        .options = option::max_open | option::forbidden_pairs | option::required,
        .solve = solve_exactly,
        .honours = {"share", "times", CIRCA_COLUMN_FIXED, CIRCA_SITE_ROWS, CIRCA_PAIR_ROWS}};
}

}  // namespace circa::cover
