#include "cover/exact/cheapest_cover.hpp"
#include "cover/exact/under_rules.hpp"
#include "cover/solvers.hpp"
#include "uncapacitated/search.hpp"

namespace circa::cover {
namespace {

/// With -k, this is location with free service and a penalty for each client that is left out.
/// Without, the same search takes over from a model that would not fit in memory.
void solve_exactly(const Instance& instance, Context& context) {
    if (!instance.extras().rows.empty() || instance.extras().count("times", 1) > 1) {
        solve_under_rules(instance, context);
        return;
    }
    const FacilityInstance& sites = instance;
    const double share = instance.extras().number("share").value_or(1);
    engines::uncapacitated::Terms terms{.opening = std::vector<double>(sites.facility_count()),
                                        .penalty = {sites.demand.begin(), sites.demand.end()},
                                        .free_service = true};
    if (!instance.extras().is_set(CIRCA_OPTION_K_GIVEN)) {
        if (find_cheapest_cover(instance, share, context)) {
            return;
        }
        if (share < 1) {
            throw Refusal(
                "with --share, at most 100 million pairs of a client and a site may be within "
                "reach; give fewer sites, or use -k");
        }
        std::ranges::copy(sites.opening_cost, terms.opening.begin());
        std::ranges::fill(terms.penalty, infinity);
    }
    engines::uncapacitated::Task task(instance, context, std::move(terms));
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
