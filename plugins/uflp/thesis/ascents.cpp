/// uflp/primal-dual, and uflp/greedy with the parameter scaled.
#include "linear/site_ascent.hpp"
#include "uflp/solvers.hpp"
#include "uflp/thesis/parts.hpp"

namespace circa::uflp {
namespace {

void solve_by_primal_dual(const Instance& instance, const UnitCosts& costs,
                          const Context& context) {
    constexpr double factor = 3;
    const auto [paid, times] = ascend_to_sites(costs, engines::Offers::stay, 1, context);
    context.submit({costs.nearest_of(independent_sites(costs, paid, times))});
    engines::confirm_factor(factor, costs.bound_from(times), context);
    if (is_metric(instance, costs, context)) {
        context.state_guarantee({.cost = factor});
    }
}

/// The greedy times overpay some sites, so they give their best bound when scaled down. The
/// analysis shows that dividing by the factor is enough.
double fitted_bound(const UnitCosts& costs, std::vector<double> times, double factor) {
    constexpr int tries = 20;
    double best = costs.bound_from(times);
    for (int step = 0; step < tries; ++step) {
        std::ranges::for_each(times, [&](double& time) { time /= std::pow(factor, 1.0 / tries); });
        best = std::max(best, costs.bound_from(times));
    }
    return best;
}

void solve_greedily(const Instance& instance, const UnitCosts& costs, const Context& context) {
    constexpr double plain_factor = 1.61;
    constexpr double scaled_factor = 1.52;
    constexpr double opening_scale = 1.504;  // Mahdian, Ye and Zhang's.
    const bool scaled = context.arguments().boolean("scaled");
    const auto [sites, times] =
        ascend_to_sites(costs, engines::Offers::shrink, scaled ? opening_scale : 1, context);
    context.submit({costs.nearest_of(scaled ? augmented(costs, sites, context) : sites)});
    const double factor = scaled ? scaled_factor : plain_factor;
    engines::confirm_factor(factor, fitted_bound(costs, times, plain_factor), context);
    if (is_metric(instance, costs, context)) {
        context.state_guarantee({.cost = factor});
    }
}

}  // namespace

Solver primal_dual_solver() {
    return {
        .name = "primal-dual",
        .problem = "uflp",
        .summary = "Raises the clients' duals until they pay for sites; within 3, with a bound",
        .source = "Jain and Vazirani 2001; Behsaz 2012, section 3.1.1",
        .guarantee = "At most 3 times the optimum, if the costs are metric or its bound shows it",
        .requirements = "At most 25 million pairs of a client and a site",
        .practical_size = "Up to its limit",
        .check = check_table_size,
        .solve = on_table(solve_by_primal_dual)};
}

Solver greedy_solver() {
    return {
        .name = "greedy",
        .problem = "uflp",
        .summary = "Opens a site once the clients' offers pay for it; within 1.61, or 1.52",
        .source =
            "Jain, Mahdian and Saberi 2002; Mahdian, Ye and Zhang 2006; Behsaz 2012, section 3.1.1",
        .guarantee =
            "At most 1.61 times the optimum, or 1.52 if scaled, if the costs are metric or its "
            "bound shows it",
        .requirements = "At most 25 million pairs of a client and a site",
        .practical_size = "Up to its limit",
        .parameters = {{.name = "scaled",
                        .type = ParameterType::boolean,
                        .default_value = "false",
                        .help = "run with dearer sites first, and then add those that pay"}},
        .check = check_table_size,
        .solve = on_table(solve_greedily)};
}

}  // namespace circa::uflp
