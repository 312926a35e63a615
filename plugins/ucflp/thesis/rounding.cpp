/// ucflp/rounding (Behsaz 2012, Proposition 3.6.3). Parameter: method.
#include "capacitated/split_search.hpp"
#include "ucflp/solvers.hpp"
#include "ucflp/thesis/conditions.hpp"
#include "ucflp/thesis/slot_rounding.hpp"

namespace circa::ucflp {
namespace {

/// The model then has every pair, as the analysis for unequal capacities needs.
bool fits_every_site(const FacilityInstance& instance) {
    return std::ranges::max(instance.demand) <= std::ranges::min(instance.capacity);
}

/// Shmoys, Tardos and Aardal's (9, 4). One more client adds a capacity to the 3 of their split
/// plan.
void round_the_program(const FacilityInstance& instance, const Context& context) {
    const std::optional<Model> model = complete_model(instance, context);
    if (!model) {
        return;
    }
    const std::vector tripled(instance.capacity.size(), 3 * instance.capacity[0]);
    FacilityInstance roomy = instance;
    roomy.capacity = tripled;
    const Reply split = context.solve("cflp/lp-rounding", Instance("cflp", roomy, {}),
                                      {.settings = {"method=filter"}});
    if (!split.solved()) {
        return;
    }
    context.state_guarantee({.capacity = 4});

    SplitAssignment shares;
    for (const auto& [client, site, share] : split.solution.shares) {
        shares.push_back({Client(client), Site(site), share});
    }
    context.submit({round_to_single_source(*model, shares, context)});
    // The value of the program is the bound of its other rounding.
    engines::confirm_factor(
        9, context.solve("cflp/lp-rounding", Instance("cflp", instance, {})).lower_bound, context);
}

void check_rounding(const FacilityInstance& instance, const Arguments& arguments) {
    check_searchable(instance, arguments);
    const std::string method = arguments.text("method");
    if (method != "search" && method != "program") {
        throw Refusal("method is search or program");
    }
    if (method == "program" && (!has_equal_capacities(instance) || has_required_sites(instance) ||
                                instance.has_forbidden_pairs)) {
        throw Refusal(
            "method=program needs equal capacities, no required site and no forbidden pair");
    }
}

void solve_by_rounding(const FacilityInstance& instance, Context& context) {
    if (context.arguments().text("method") == "program") {
        round_the_program(instance, context);
        return;
    }
    // The model has no arc to a site that is smaller than the client, so one more client at most
    // doubles a load.
    const std::optional<Model> model = complete_model(instance, context);
    if (!model) {
        return;
    }
    context.state_guarantee({.capacity = 2});
    const std::optional<RoutedPlan> last =
        search_split_plans(*model, context, [&](const RoutedPlan& plan) {
            context.submit({round_to_single_source(*model, plan.shares, context)});
        });
    if (!last) {
        context.state_infeasible(
            "the demand does not fit the sites that may serve it, even if clients are split");
    } else if (last->accurate && meets_conditions(instance, context)) {
        context.state_guarantee({.cost = 5});
    } else if (last->accurate && last->is_local_optimum && fits_every_site(instance) &&
               !has_required_sites(instance) && engines::has_metric_costs(instance, context)) {
        context.state_guarantee({.cost = 6.01});  // The search's own; the rounding adds no cost.
    }
}

}  // namespace

Solver rounding_solver() {
    return {
        .name = "rounding",
        .problem = Problem::ucflp,
        .summary = "Local search with split demands, then rounding; loads up to twice the capacity",
        .source = "Behsaz 2012, Proposition 3.6.3; Aggarwal et al. 2010; Shmoys and Tardos 1993",
        .guarantee =
            "Loads within twice the capacity. With equal capacities, metric costs and no extra "
            "constraints, at most 5 times the optimum; with other capacities 6.01, if every client "
            "fits every site",
        .requirements = "At most a million pairs of a client and a site",
        .practical_size = "1000 clients by 100 sites in 1 s; 3000 by 300 is not finished in 20 s",
        .options = tolerated_options,
        .parameters = {{.name = "method",
                        .type = ParameterType::text,
                        .default_value = "search",
                        .help = "where the split plan comes from: search, or program for the older "
                                "(9, 4) of Shmoys, Tardos and Aardal"}},
        .check = check_rounding,
        .solve = until_given_up(solve_by_rounding)};
}

}  // namespace circa::ucflp
