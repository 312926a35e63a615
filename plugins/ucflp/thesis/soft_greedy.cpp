/// ucflp/soft-greedy (Behsaz 2012, section 3.1.2 and Proposition 3.6.1). No parameters.
#include "linear/site_ascent.hpp"
#include "ucflp/solvers.hpp"
#include "ucflp/thesis/conditions.hpp"

namespace circa::ucflp {
namespace {

void solve_softly(const FacilityInstance& instance, const Context& context) {
    // A site with the load l has at most 1 + l / capacity copies. The ascent pays for the first,
    // and each unit of demand for its part of the others.
    engines::UnitCosts costs(instance, instance.demand, context);
    for (Index site = 0; site < costs.site_count(); ++site) {
        for (Index client = 0; client < costs.client_count(); ++client) {
            costs.distances[site][client] +=
                instance.demand[client] > 0 ? costs.opening[site] / instance.capacity[site] : 0;
        }
    }
    // Proposition 3.6.1: the nearest of any plan's sites, at these distances, at most double its
    // cost.
    if (const std::optional<Solution> start = context.start()) {
        std::vector<Index> sites = start->assignment;
        std::ranges::sort(sites);
        sites.erase(std::ranges::unique(sites).begin(), sites.end());
        context.submit({costs.nearest_of(sites)});
    }
    context.submit(
        {costs.nearest_of(ascend_to_sites(costs, engines::Offers::shrink, 1, context).sites)});
    if (engines::has_metric_costs(instance, context)) {
        context.state_guarantee({.cost = 2});
    }
}

void check_soft(const Instance& instance, const Arguments& /*arguments*/) {
    constexpr std::int64_t most_pairs = 25'000'000;  // 200 MB.
    engines::require_pairs_at_most(most_pairs, instance);
    if (!instance.extras().is_set("soft") || std::ranges::min(instance.facility().capacity) == 0) {
        throw Refusal("it needs --soft, and capacities above 0");
    }
}

}  // namespace

Solver soft_greedy_solver() {
    return {
        .name = "soft-greedy",
        .problem = Problem::ucflp,
        .summary = "Soft capacities within 2, by the greedy method without capacities",
        .source = "Mahdian, Ye and Zhang 2003; Behsaz 2012, section 3.1.2 and Proposition 3.6.1",
        .guarantee = "With metric costs, at most twice the optimum",
        .requirements =
            "--soft, capacities above 0, and at most 25 million pairs of a client and a site",
        .practical_size = "Up to its limit",
        .check = check_soft,
        .solve = until_given_up(solve_softly),
        .honours = {"soft"},
        .yields_name = true};
}

}  // namespace circa::ucflp
