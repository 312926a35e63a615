/// ucflp/soft-greedy (Behsaz 2012, section 3.1.2 and Proposition 3.6.1). Parameter: method.
#include "linear/site_ascent.hpp"
#include "ucflp/solvers.hpp"
#include "ucflp/thesis/conditions.hpp"
#include "ucflp/thesis/soft_moves.hpp"

namespace circa::ucflp {
namespace {

/// The table without capacities in which each unit of demand pays that share of its part of a copy.
engines::UnitCosts with_rent(const FacilityInstance& instance, double share,
                             const Context& context) {
    engines::UnitCosts costs(instance, instance.demand, context);
    for (Index site = 0; site < costs.site_count(); ++site) {
        for (Index client = 0; client < costs.client_count(); ++client) {
            costs.distances[site][client] +=
                instance.demand[client] > 0 ? share * costs.opening[site] / instance.capacity[site]
                                            : 0;
        }
    }
    return costs;
}

/// Jain and Vazirani split each opening cost: a quarter for the site, and the rest by load. No plan
/// pays less than that, so the duals are a bound. It also confirms the factor of the local search.
void solve_by_older_method(const FacilityInstance& instance, bool by_moves,
                           const Context& context) {
    constexpr double by_load = 0.75;
    engines::UnitCosts costs = with_rent(instance, by_load, context);
    std::ranges::for_each(costs.opening, [](double& cost) { cost *= 1 - by_load; });
    const auto [paid, times] = ascend_to_sites(costs, engines::Offers::stay, 1, context);
    std::vector<Index> assignment(instance.client_count());
    if (by_moves) {
        assignment =
            improve_by_copies(instance, with_rent(instance, 0, context), assignment, context);
    } else {
        assignment = costs.nearest_of(independent_sites(costs, paid, times));
    }
    context.submit({assignment});
    engines::confirm_factor(by_moves ? 3.74 : 4,
                            costs.bound_from(times) * (1 - 2 * CIRCA_LOAD_TOLERANCE), context);
}

void solve_softly(const FacilityInstance& instance, const Context& context) {
    if (const std::string method = context.arguments().text("method"); method != "greedy") {
        solve_by_older_method(instance, method == "moves", context);
        return;
    }
    // A site with the load l has at most 1 + l / capacity copies. The ascent pays for the first,
    // and each unit of demand for its part of the others.
    const engines::UnitCosts costs = with_rent(instance, 1, context);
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

void check_soft(const Instance& instance, const Arguments& arguments) {
    if (const std::string method = arguments.text("method");
        method != "greedy" && method != "primal-dual" && method != "moves") {
        throw Refusal("method is one of greedy, primal-dual and moves");
    }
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
        .source =
            "Mahdian, Ye and Zhang 2003; Jain and Vazirani 2001; Arya et al. 2004; Behsaz 2012, "
            "section 3.1.2 and Proposition 3.6.1",
        .guarantee =
            "With metric costs, at most twice the optimum. The older methods state 4 and 3.74 if a "
            "bound confirms it",
        .requirements =
            "--soft, capacities above 0, and at most 25 million pairs of a client and a site",
        .practical_size = "Up to its limit",
        .parameters = {{.name = "method",
                        .type = ParameterType::text,
                        .default_value = "greedy",
                        .help =
                            "greedy; primal-dual, of Jain and Vazirani; or moves, of Arya et al."}},
        .check = check_soft,
        .solve = until_given_up(solve_softly),
        .honours = {"soft"},
        .yields_name = true};
}

}  // namespace circa::ucflp
