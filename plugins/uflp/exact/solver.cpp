#include "uflp/solvers.hpp"
#include "uflp/terms.hpp"
#include "uncapacitated/search.hpp"

#include <numeric>

namespace circa::uflp {

namespace {

/// Under rules or with plants, a client's nearest site need not be its best, and a site's cost may
/// be below 0. The search with capacities takes both, and here no capacity limits anything.
void solve_as_ucflp(const Instance& instance, const Context& context) {
    FacilityInstance sites = instance.facility();
    const std::vector<double> ample(
        sites.facility_count(),
        1 + 2 * std::accumulate(sites.demand.begin(), sites.demand.end(), 0.0));
    sites.capacity = ample;

    const Reply reply =
        context.solve("ucflp/exact", {Problem::ucflp, sites, instance.extras()},
                      {.start = context.start(), .draft = context.draft(), .hands_over = true});
    if (reply.status == Status::infeasible) {
        context.state_infeasible(reply.reason);
    }
}

void solve_exactly(const Instance& instance, Context& context) {
    if (const InstanceExtras& extras = instance.extras();
        !extras.rows.empty() || !extras.column("closing_cost").empty() || !extras.plants.empty()) {
        solve_as_ucflp(instance, context);
        return;
    }
    engines::uncapacitated::Task task(instance, context, terms_of(instance));
    engines::uncapacitated::solve_exactly(task);
}

}  // namespace

Solver exact_solver() {
    std::vector<std::string> honours = all_extras();
    honours.insert(honours.end(), {"closing_cost", CIRCA_SITE_ROWS, CIRCA_PAIR_ROWS, CIRCA_PLANTS});
    return {.name = "exact",
            .problem = "uflp",
            .summary = "Lagrangian branch and bound on near pairs; anytime, with a bound",
            .source = "Cornuéjols, Fisher and Nemhauser 1977; Barahona and Anbil 2000",
            .guarantee = "Optimal if it finishes; a lower bound at any time",
            .requirements = "None",
            .practical_size = "Proofs for tens of thousands of points; a small gap for a million",
            .options = all_options,
            .solve = solve_exactly,
            .honours = honours};
}

}  // namespace circa::uflp
